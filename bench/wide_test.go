package bench

import (
	"fmt"
	"strconv"
	"strings"
	"testing"

	"github.com/rewrite/rewrite/internal/builtin"
	"github.com/rewrite/rewrite/term"
)

// BenchmarkWideFrames makes n calls that each capture and resume, from one function
// that holds n values. Four times the size should take four times as long.
func BenchmarkWideFrames(b *testing.B) {
	for _, n := range []int{5_000, 20_000} {
		each := func(text, separator string) string {
			parts := make([]string, n)
			for i := range parts {
				parts[i] = strings.ReplaceAll(text, "§", strconv.Itoa(i))
			}
			return strings.Join(parts, separator)
		}
		for _, shape := range [][2]string{
			{"list", "[" + each("f §", ", ") + "]"},
			{"tuple", "Some (" + each("f §", ", ") + ")"},
			{"sum", each("f § + (", "") + "0" + each(")", "") + " + " + each("f §", " + ")},
			{"lets", each("let x§ = f § in ", "") + "(" + each("x§", ", ") + ")"},
			{"arguments", "let rec eat x = f x; eat in eat " + each("(f §)", " ")},
		} {
			for i, strategy := range []term.Strategy{term.ByValue, term.RightToLeft} {
				b.Run(fmt.Sprintf("%s/%s/%d", shape[0], []string{"ltr", "rtl"}[i], n), func(b *testing.B) {
					text := []byte("(λf.⟨" + shape[1] + "⟩) (λx.Sk.k x)")
					for b.Loop() {
						s, _ := builtin.New(builtin.Config{Engine: "fast", Strategy: strategy})
						program, err := s.Read(b.Context(), "bench", text)
						if err != nil {
							b.Fatal(err)
						}
						if r := s.Run(b.Context(), program.Evaluated()[0], builtin.Observer{}); r.Err != nil {
							b.Fatal(r.Err)
						}
					}
				})
			}
		}
	}
}
