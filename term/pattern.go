package term

import "slices"

// A Pattern is a literal if Literal is set, a constructor with Args if Con is
// set, p | q | … if Or is set, and otherwise the variable Var, or p as Var if As
// is p. The zero Pattern is the wildcard.
type Pattern struct {
	Literal Term // an *Int or a *Str
	Con     string
	Args    []*Pattern
	Var     string
	Span    Span

	// Or holds alternatives, of which the first that fits is taken. All have the
	// same variables by name, in any order, and the first gives the order of the whole.
	Or []*Pattern
	As *Pattern
}

// Vars returns the variables of p from left to right.
func (p *Pattern) Vars() []string { return p.appendVars(nil) }

func (p *Pattern) appendVars(names []string) []string {
	switch {
	case len(p.Or) > 0:
		return p.Or[0].appendVars(names)
	case p.As != nil:
		return append(p.As.appendVars(names), p.Var)
	case p.Var != "":
		return append(names, p.Var)
	}
	for _, arg := range p.Args {
		names = arg.appendVars(names)
	}
	return names
}

// Places returns, for each variable of the alternative p.Or[i] from left to
// right, its place among the variables of p.
func (p *Pattern) Places(i int) []int {
	all, own := p.Vars(), p.Or[i].Vars()
	places := make([]int, len(own))
	for j, name := range own {
		if places[j] = j; j >= len(all) || all[j] != name {
			places[j] = slices.Index(all, name)
		}
	}
	return places
}

// An Arm is p -> t. Its body is under a binder for each variable of p, in order.
type Arm struct {
	Pattern *Pattern
	Body    Term
	binders int
}

// NewArm returns p -> body.
func NewArm(p *Pattern, body Term) Arm { return Arm{p, body, len(p.Vars())} }
