package contract

import (
	"slices"

	"github.com/rewrite/rewrite/context"
	"github.com/rewrite/rewrite/term"
)

// A Contractum is the right-hand side of a rule, C2 # C1[t{v…/x…}], with its substitution
// yet to be carried out. A machine would take the top of t{v…/x…} apart at once, so it
// does better to substitute in the parts of t.
type Contractum struct {
	context.Split      // C2 # C1[t]
	Rule          Rule // that gave it

	values [8]term.Term
	count  int
}

// Values returns the v…, as [term.Substitute] takes them. They last until the next step.
func (c *Contractum) Values() []term.Term { return c.values[:c.count] }

// Substitute carries out the substitution, and leaves no values.
func (c *Contractum) Substitute() {
	if c.count > 0 {
		c.substitute()
	}
}

func (c *Contractum) substitute() { c.Term, c.count = term.Substitute(c.Term, c.Values()...), 0 }

// Set makes c be C2 # C1[t], with no values.
func (c *Contractum) Set(c2 *context.Meta, c1 *context.Context, t term.Term) *Contractum {
	c.Meta, c.Context, c.Term, c.count = c2, c1, t, 0
	return c
}

// is makes c the result t{v…/x…} of a rule, in the contexts that c has. Any values that
// the redex awaited come before these.
func (c *Contractum) is(rule Rule, t term.Term, values ...term.Term) error {
	if c.Rule, c.Term = rule, t; c.count+len(values) > len(c.values) {
		c.Term, c.count = term.Substitute(t, slices.Concat(c.Values(), values)...), 0
		return nil
	}
	for _, v := range values {
		c.values[c.count] = v
		c.count++
	}
	return nil
}
