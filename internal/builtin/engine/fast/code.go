package fast

import (
	"github.com/rewrite/rewrite/internal/builtin/operator"
	"github.com/rewrite/rewrite/term"
)

type opcode uint8

// In these descriptions a, b, c and d are the instruction's registers, and k is
// its constant.
const (
	opMove   opcode = iota // a = b
	opConst                // a = k
	opFree                 // a = the value at c in the closure or block b
	opMember               // a = the closure b, as the member k of its group

	// From here to opJump, each gives a result: in a, or to the caller if a is 0.

	// b op c, or b op k. Any operand but a small integer takes the slow path.
	opAdd
	opAddK
	opSub
	opMul
	opMulK
	opDiv
	opDivK
	opMod
	opModK
	opPred
	opProject // the field at c of the pair b
	opDeref
	opAssign
	opPrim // any primitive of b and c, on the slow path

	opPair      // the constructor k of b and c
	opBlock     // the constructor or closure k of args
	opConstruct // the user's constructor k, of b

	// opAddK, and then without a dispatch the call that follows it, as in f (n - 1).
	opAddKCall1
	opAddKCall2
	opAddKCall3
	opAddKTail1
	opAddKTail2
	opAddKTail3

	// Each of these jumps if its test holds.
	opJump
	opIfLess
	opIfLessEq
	opIfEq
	opIfNotEq
	opIfLessK
	opIfGreaterK
	opIfEqK
	opIfNotEqK
	opIfBool // b is the boolean k

	// Each of these jumps unless b fits its pattern, and loads what it holds from a on.
	opMatchInt
	opMatchAtom // a string or a big integer
	opMatchBare
	opMatchPair
	opMatchBlock
	opMatchWrapped // a user's constructor, whatever its argument
	opNoMatch

	// A call's frame starts at a. A tail call's is the current one.
	opCall1 // a known function, with the arguments b, c and d
	opCall2
	opCall3
	opCallN // with args
	opTail1
	opTail2
	opTail3
	opTailN
	opApply    // anything b, to c
	opApplyAll // b to args if it takes exactly those, and then goes to the target; else nothing
	opReturn   // b
	opReturnK

	opReset   // calls its function on args, inside a delimiter
	opCapture // calls its function on args and the context

	// These are returned to, and stand in no function.
	opLeave     // a delimiter
	opUnderflow // fetches frames from a captured segment
	opHalt
)

// An instruction's frame is a tail call's if its register a is 0.
type instruction struct {
	op         opcode
	a, b, c, d register

	// unpaid is the steps taken since the last payment. For a call or a return
	// they are paid here, and include the call's own.
	unpaid int32
	// toll is paid if the instruction jumps, so that all ways to its target agree
	// on what is unpaid; it may be negative. It is also paid if a result is returned.
	toll int32

	k      value
	target *instruction // of a jump, or the first of a known function
	*details
}

// details are what an instruction needs only rarely, or only if it is slow anyway.
type details struct {
	args []register
	node term.Term // the redex, for when it is stuck

	// For the slow path of a primitive: its constant operand, if it has one, and for
	// a test the result at which to jump.
	operands [2]operand
	jumpIf   bool

	// For a delimiter or a control operator.
	level int
	row   *operator.Row
	keeps bool // whether the body uses k
}

// An operand is in a register, or is a constant.
type operand struct {
	register register
	constant bool
	value    value
}

// A function is compiled code.
type function struct {
	entry  *instruction
	arity  int
	number int

	// For reading a closure back: its term, and what that term's free indices mean.
	source term.Term
	outer  map[int]variable

	closed bool // it has no closure
}

// A program is everything that has been compiled.
type program struct {
	rightToLeft bool

	functions []*function
	names     []string // of the constructors, by number
	numbers   map[string]int
	constants map[term.Term]value
	groups    map[*term.Function][]*function // the closed ones, by their first member

	registers register // the most that a function has
	length    int      // the most instructions that one has
}

func newProgram(rightToLeft bool) program {
	p := program{rightToLeft: rightToLeft, numbers: map[string]int{}, constants: map[term.Term]value{}, groups: map[*term.Function][]*function{}}
	for _, name := range builtinNames {
		p.number(name)
	}
	return p
}

// number returns the number of a constructor.
func (p *program) number(name string) int {
	n, ok := p.numbers[name]
	if !ok {
		n = len(p.names)
		p.names, p.numbers[name] = append(p.names, name), n
	}
	return n
}

// tag returns the tag of f's closures.
func (f *function) tag() int64 { return tag(closureKind, 0, f.number) }
