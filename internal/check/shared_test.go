package check

import (
	"testing"

	"github.com/rewrite/rewrite/internal/reader"
	"github.com/rewrite/rewrite/term"
)

// One node stands for every use of a library function, be it pure or impure.
func TestSelectiveTransformOfASharedNode(t *testing.T) {
	o := options(0)
	o.prepare()
	for _, function := range []string{"λf.λx.f (f x)", "let rec go f x = if x > 1 then x else go f (f x) in go"} {
		for _, uses := range []string{"g succ 0 + g (λx.Sk.k (k 2)) 0", "g (λx.Sk.k (k 2)) 0 + g succ 0"} {
			let, err := reader.Term("test", "let g = "+function+" in "+uses, reader.Options{})
			if err != nil {
				t.Fatal(err)
			}
			inlined := let.(*term.Let).Instantiate(let.(*term.Let).Bound)
			for _, strategy := range []term.Strategy{term.ByValue, term.RightToLeft} {
				if err := selectiveSimulates(o.subjectOf(inlined, strategy)); err != nil {
					t.Errorf("%s, with strategy %d:\n%v", show(inlined), strategy, err)
				}
			}
		}
	}
}
