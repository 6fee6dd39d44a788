package operator

import "github.com/rewrite/rewrite/term"

// IsInert reports whether an operand takes no step by value: it is a value, or a
// variable that stands for one. So it does not matter when it is evaluated.
func IsInert(t term.Term) bool {
	_, isVar := t.(*term.Var)
	return isVar || term.IsValue(t)
}
