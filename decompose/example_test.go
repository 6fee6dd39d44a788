package decompose_test

import (
	"fmt"

	"github.com/rewrite/rewrite/decompose"
	"github.com/rewrite/rewrite/syntax"
	"github.com/rewrite/rewrite/term"
)

func Example() {
	t, _ := syntax.Parse("succ ⟨(λx.x) (succ 0)⟩")
	for _, strategy := range []term.Strategy{term.ByValue, term.ByName} {
		split, _ := decompose.Decompose(t, strategy)
		fmt.Println(syntax.Print(split.Term), "at depth", split.Depth())
	}
	// Output:
	// succ 0 at depth 3
	// (λx.x) (succ 0) at depth 2
}
