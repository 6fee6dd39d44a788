package rewrite_test

import (
	"context"
	"fmt"

	"github.com/rewrite/rewrite"
)

func ExampleRun() {
	results, err := rewrite.Run(context.Background(), "1 + reset (10 + shift k in 100 + k (k 0))", rewrite.Options{})
	if err != nil {
		panic(err)
	}
	fmt.Println(results[0], "in", results[0].Steps, "steps")
	// Output: 121 in 10 steps
}

func ExampleTrace() {
	steps, err := rewrite.Trace(context.Background(), "succ ⟨Sk.k 0⟩", rewrite.Options{})
	if err != nil {
		panic(err)
	}
	for step := range steps {
		fmt.Printf("%d %-4s %s\n", step.Number, step.Rule, step)
	}
	// Output:
	// 0      succ ⟨Sk.k 0⟩
	// 1 Sλ   succ ⟨⌜□⌝ 0⟩
	// 2 βctx succ ⟨⟨0⟩⟩
	// 3 val  succ ⟨0⟩
	// 4 val  succ 0
	// 5 δ    1
}
