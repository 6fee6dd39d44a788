// Package growth measures how the time of each engine grows with the size of its work.
package growth

import "fmt"

// A Workload is a family of programs, of sizes that double.
type Workload struct {
	Name, About string
	Least, Most int
	Program     func(size int) string

	// Prefixes says that there is one program, and the size is how many of its
	// steps are taken.
	Prefixes bool
}

// repeated returns a small term that composes an action with itself size times,
// where size is a power of two.
func repeated(action string, size int) string {
	for ; size > 1; size /= 2 {
		action = "(λf x.f (f x)) (" + action + ")"
	}
	return action
}

func nested(body string) func(int) string {
	return func(size int) string { return fmt.Sprintf("⟨%s (λy.y) 0⟩", repeated("λg y."+body, size)) }
}

// Workloads are the built-in ones, all in the core calculus.
var Workloads = []Workload{
	{"shallow", "succ applied size times; the context stays small", 1 << 7, 1 << 16, func(size int) string { return repeated("λy.succ y", size) + " 0" }, false},
	{"deep", "the context grows size frames deep", 1 << 7, 1 << 16, nested("succ (g y)"), false},
	{"control", "size captures, each resumed inside the last", 1 << 7, 1 << 16, nested("succ (Sk.k (g y))"), false},
}

// Of returns a user's program as a workload.
func Of(name, text string) Workload {
	return Workload{name, "the size is how many of its steps are taken", 1 << 7, 1 << 22, func(int) string { return text }, true}
}
