package plug_test

import (
	"fmt"

	"github.com/rewrite/rewrite/decompose"
	"github.com/rewrite/rewrite/plug"
	"github.com/rewrite/rewrite/syntax"
	"github.com/rewrite/rewrite/term"
)

func Example() {
	t, _ := syntax.Parse("succ ⟨succ (succ 0)⟩")
	split, _ := decompose.Decompose(t, term.ByValue)
	split.Term = term.NewInt(41)
	fmt.Println(syntax.Print(plug.Plug(split)))
	// Output: succ ⟨succ 41⟩
}
