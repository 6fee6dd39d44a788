package reduce_test

import (
	"context"
	"fmt"

	"github.com/rewrite/rewrite/contract"
	"github.com/rewrite/rewrite/reduce"
	"github.com/rewrite/rewrite/syntax"
)

func Example() {
	t, _ := syntax.Parse("succ (Sk.k (k 0))")
	rules := &contract.Rules{Watch: func(step contract.Step) error {
		fmt.Print(step.Rule, " ")
		return nil
	}}
	v, _ := reduce.Evaluate(context.Background(), t, rules)
	fmt.Println(syntax.Print(v))
	// Output: Sλ βctx δ val βctx δ val 2
}
