// Package growth measures how the time of each engine grows with the size of a term.
package growth

import (
	"fmt"
	"regexp"
	"strconv"
)

// A Workload is a family of programs.
type Workload struct {
	Name, About string
	Sizes       []int
	Program     func(size int) string
}

// repeated returns a small term that composes an action with itself size times,
// where size is a power of two.
func repeated(action string, size int) string {
	for ; size > 1; size /= 2 {
		action = "(λf x.f (f x)) (" + action + ")"
	}
	return action
}

func doublings(from, to int) (sizes []int) {
	for size := from; size <= to; size *= 2 {
		sizes = append(sizes, size)
	}
	return sizes
}

func nested(body string) func(int) string {
	return func(size int) string { return fmt.Sprintf("⟨%s (λy.y) 0⟩", repeated("λg y."+body, size)) }
}

// Workloads are the built-in ones, all in the core calculus.
var Workloads = []Workload{
	{"shallow", "the context stays small", doublings(1<<8, 1<<18), func(size int) string { return repeated("λy.succ y", size) + " 0" }},
	{"deep", "the context grows as deep as the size", doublings(1<<8, 1<<18), nested("succ (g y)")},
	{"control", "as many captures as the size", doublings(1<<8, 1<<18), nested("succ (Sk.k (g y))")},
}

// placeholder is the word in a user's program that stands for its size.
const placeholder = "SIZE"

// Of returns a user's program as a workload. If it has the word SIZE, that is
// replaced by growing numbers. If not, it has the one size 1.
func Of(name, text string) Workload {
	word := regexp.MustCompile(`\b` + placeholder + `\b`)
	w := Workload{Name: name, Sizes: []int{1}, About: "write " + placeholder + " in it for a number that is to grow"}
	w.Program = func(size int) string { return word.ReplaceAllLiteralString(text, strconv.Itoa(size)) }
	if word.MatchString(text) {
		w.About = "with growing numbers for " + placeholder
		// By a quarter each time, since the work may be exponential in it.
		for size := 2; size < 1<<24; size += max(size/4, 1) {
			w.Sizes = append(w.Sizes, size)
		}
	}
	return w
}
