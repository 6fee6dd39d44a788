package term

// An Operator is a control operator.
type Operator uint8

// The control operators.
const (
	Shift    Operator = iota // Sᵢk.t
	Control                  // Fk.t
	Shift0                   // S₀k.t
	Control0                 // F₀k.t
	CallCC                   // Kk.t
	C                        // Ck.t
	Abort                    // abort t
)

// level returns the level that op has when it is asked to have this one.
func (op Operator) level(level int) int {
	if op != Shift {
		return 1
	}
	return max(level, 1)
}

// An Op is a primitive operation.
type Op uint8

// The primitives.
const (
	Succ Op = iota
	Pred
	IsZero
	Not
	Fst
	Snd
	StringOfInt
	Ref
	Deref
	Print
	PrintInt
	PrintString
	PrintNewline
	Add
	Sub
	Mul
	Div
	Mod
	Less
	LessEq
	Greater
	GreaterEq
	Eq
	NotEq
	Concat
	Append
	Assign

	// What the library cannot say in the language. Each takes one operand.
	StringLength
	StringSlice  // of (s, start, length)
	StringCode   // of a string of one byte
	StringOfCode // the inverse
	Order        // of (a, b): -1, 0 or 1
	Fail         // is stuck, with a string as the reason
)

var opNames = [...]string{
	Succ: "succ", Pred: "pred", IsZero: "iszero", Not: "not", Fst: "fst", Snd: "snd",
	StringOfInt: "string_of_int", Ref: "ref", Deref: "!",
	Print: "print", PrintInt: "print_int", PrintString: "print_string", PrintNewline: "print_newline",
	Add: "+", Sub: "-", Mul: "*", Div: "/", Mod: "%",
	Less: "<", LessEq: "<=", Greater: ">", GreaterEq: ">=", Eq: "=", NotEq: "<>",
	Concat: "^", Append: "@", Assign: ":=",
	StringLength: "String.length", StringSlice: "String.slice", StringCode: "String.code", StringOfCode: "String.of_code",
	Order: "Stdlib.order", Fail: "Stdlib.stuck",
}

// String returns the name that a program calls op by.
func (op Op) String() string {
	if int(op) >= len(opNames) {
		return "?"
	}
	return opNames[op]
}

// Arity returns the number of operands that op takes.
func (op Op) Arity() int {
	if op < Add || op > Assign {
		return 1
	}
	return 2
}
