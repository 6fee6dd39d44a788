package syntax_test

import (
	"fmt"

	"github.com/rewrite/rewrite/syntax"
)

func Example() {
	t, _ := syntax.Parse("reset (fun () -> 1 + shift (fun k -> fun x -> k x))")
	fmt.Println(syntax.Print(t))
	fmt.Println(syntax.Printer{ASCII: true}.Print(t))
	// Output:
	// ⟨1 + Sk.λx.k x⟩
	// reset (1 + Sk.\x.k x)
}
