package refocus_test

import (
	"fmt"

	"github.com/rewrite/rewrite/contract"
	"github.com/rewrite/rewrite/refocus"
	"github.com/rewrite/rewrite/syntax"
)

func Example() {
	var m refocus.Machine
	m.Term, _ = syntax.Parse("⟨succ 0⟩")
	for rules := new(contract.Rules); !m.Final(); {
		fmt.Print(m.State, " ")
		if rule, _ := m.Transition(rules); rule != "" {
			fmt.Printf("(%s) ", rule)
		}
	}
	fmt.Println(m.State, syntax.Print(m.Term))
	// Output: eval eval eval cont1 (δ) cont1 cont2 (val) cont1 cont2 1
}
