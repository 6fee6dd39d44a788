package fast_test

import (
	"fmt"
	"strings"
	"testing"
)

// each joins the copies of a text for i from 1 to n, in which § stands for i and ¶ for i/2.
func each(n int, text, separator string) string {
	parts := make([]string, n)
	for i := range parts {
		parts[i] = strings.NewReplacer("§", fmt.Sprint(i+1), "¶", fmt.Sprint((i+1)/2)).Replace(text)
	}
	return strings.Join(parts, separator)
}

// Each body fills a frame in its own way. It runs in a recursive closure, so that
// it has variables of every place, and some of its captures resume twice.
func TestAgreesOnWideFrames(t *testing.T) {
	for _, n := range []int{33, 70, 1100} {
		few := min(n, 400) // refocus takes time n² over n binders
		for _, body := range []string{
			"[" + each(n, "f (a + §)", ", ") + "]",
			"Some (" + each(n, "f §, a, b, (λx.x + a), 1", ", ") + ") = None",
			"(" + each(n, "f § + b", ", ") + ")",
			each(n, "f § + (", "") + "go 0 + b" + strings.Repeat(")", n),
			each(n, "f § * a", " - "),
			each(n, "f § + (", "") + "a / 0" + strings.Repeat(")", n),
			"let x0 = a in " + each(few, "let x§ = f § + x¶ in let y§ = x¶ in let g§ z = z + y§ in", " ") + " (" + each(few, "g§ x§, ⟨y§ + b⟩, go 0", ", ") + ")",
			"(λ" + each(few, "x§", " ") + ".[" + each(few, "f x§", ", ") + "]) " + each(few, "(f §)", " "),
			"let rec eat x = print x; f 1; eat in eat " + each(n, "(f §)", " "),
			"match (" + each(few, "f §", ", ") + ") with (" + each(few, "x§", ", ") + ") -> " + each(few, "if f x§ > a then print x§ else ()", "; "),
		} {
			text := `let f x = if x = 30 then Sk.(k 0, k x) else Fk.k x;;
				let outer b = let rec go a = if a = 0 then b else (` + body + `) in go;;
				⟨outer 2 3⟩`
			agree(t, text, 0)
			agree(t, text, int64(2*n))
		}
	}
}
