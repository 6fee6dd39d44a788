package contract_test

import (
	"fmt"

	"github.com/rewrite/rewrite/contract"
	"github.com/rewrite/rewrite/decompose"
	"github.com/rewrite/rewrite/plug"
	"github.com/rewrite/rewrite/syntax"
	"github.com/rewrite/rewrite/term"
)

func Example() {
	t, _ := syntax.Parse("⟨succ (Sk.k 0)⟩")
	redex, _ := decompose.Decompose(t, term.ByValue)
	for _, rules := range []contract.Rules{{}, {Continuations: contract.AsLambdas}} {
		contractum, rule, _ := rules.Contract(redex)
		fmt.Println(rule, syntax.Print(plug.Plug(contractum)))
	}
	// Output:
	// Sλ ⟨⌜succ □⌝ 0⟩
	// Sλ ⟨(λy.⟨succ y⟩) 0⟩
}
