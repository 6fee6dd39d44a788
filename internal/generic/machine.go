package generic

import (
	"github.com/rewrite/rewrite/internal/generic/derive"
	"github.com/rewrite/rewrite/internal/generic/semantics"
	"github.com/rewrite/rewrite/internal/generic/step"
)

// Machine returns the calculus's abstract machine, and the text of its file. A session of
// it shows configurations, and counts as steps only the transitions that contract.
// If there is none, the error is a [derive.Refusal].
func (c *Calculus) Machine() (machine *Calculus, text string, err error) {
	derived, err := derive.Derive(c.Calculus, c.Matcher.Meter)
	if err != nil {
		return nil, "", err
	}
	machine = &Calculus{Calculus: derived.Calculus, reductions: map[string]bool{}}
	for _, rule := range c.Rules {
		machine.reductions[rule.Name] = true
	}
	if machine.Relation, err = step.New(derived.Calculus.Calculus, derived.Matcher); err != nil {
		return nil, "", err
	}
	return machine, derived.Text, nil
}

// Contracts reports whether a rule is a reduction, and not just a transition of a derived machine.
func (c *Calculus) Contracts(rule *semantics.Clause) bool {
	return c.reductions == nil || c.reductions[rule.Name]
}
