package term

// A Pattern is a literal if Literal is set, a constructor with Args if Con is
// set, and otherwise the variable Var. The zero Pattern is the wildcard.
type Pattern struct {
	Literal Term // an *Int or a *Str
	Con     string
	Args    []*Pattern
	Var     string
	Span    Span
}

// Vars returns the variables of p from left to right.
func (p *Pattern) Vars() []string { return p.appendVars(nil) }

func (p *Pattern) appendVars(names []string) []string {
	if p.Var != "" {
		return append(names, p.Var)
	}
	for _, arg := range p.Args {
		names = arg.appendVars(names)
	}
	return names
}

// An Arm is p -> t. Its body is under a binder for each variable of p, in order.
type Arm struct {
	Pattern *Pattern
	Body    Term
	binders int
}

// NewArm returns p -> body.
func NewArm(p *Pattern, body Term) Arm { return Arm{p, body, len(p.Vars())} }
