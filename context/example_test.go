package context_test

import (
	"fmt"

	"github.com/rewrite/rewrite/context"
	"github.com/rewrite/rewrite/syntax"
	"github.com/rewrite/rewrite/term"
)

func Example() {
	t, _ := syntax.Parse("(λx.x) (succ 0)")
	var c *context.Context
	c = c.Push(context.Open(t, 1))                                   // FUN(λx.x, [ ])
	c = c.Push(context.Open(context.Operand(t, 1, term.ByValue), 0)) // SUCC(FUN(λx.x, [ ]))

	fmt.Println(c.Depth(), syntax.Print(c.Plug(term.NewInt(7))))
	// Output: 2 (λx.x) (succ 7)
}
