package term

// A Strategy says which operands are evaluated before a contraction, and in which
// order. It is [ByValue] or [ByName], with or without [RightToLeft]:
//
//	term.ByValue | term.RightToLeft
type Strategy uint8

// The strategies.
const (
	ByValue     Strategy = iota // an application and a let evaluate what they substitute
	ByName                      // they substitute it as it is
	RightToLeft                 // the argument comes before the function, and the last operand first
)

// IsByName reports whether s substitutes arguments without evaluating them.
func (s Strategy) IsByName() bool { return s&ByName != 0 }

// IsRightToLeft reports whether s evaluates the last operand first.
func (s Strategy) IsRightToLeft() bool { return s&RightToLeft != 0 }
