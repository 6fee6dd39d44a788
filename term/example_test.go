package term_test

import (
	"fmt"

	"github.com/rewrite/rewrite/syntax"
	"github.com/rewrite/rewrite/term"
)

func Example() {
	// λf.λx.f x, where f is one binder further out than x.
	apply := term.NewLam("f", term.NewLam("x", term.NewApp(term.NewVar("f", 1), term.NewVar("x", 0))))
	identity := term.NewLam("y", term.NewVar("y", 0))

	fmt.Println(syntax.Print(term.Substitute(apply.Body, identity)))
	fmt.Println(term.Equal(identity, term.NewLam("z", term.NewVar("z", 0))))
	// Output:
	// λx.(λy.y) x
	// true
}
