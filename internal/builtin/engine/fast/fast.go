// Package fast is the engine behind "rewrite run". It compiles call-by-value terms
// to register code, and still counts every reduction step exactly.
//
// # Frames
//
// All frames lie on one stack of values. A frame's register 0 is its return slot:
// the instruction to go on with, and the distance to the caller's frame. The result
// comes back in that slot. Its other registers are the arguments, the closure if
// the function has free variables, and then locals and temporaries. A curried
// function that gets all its arguments is entered once, and a tail call is a jump.
//
// # Values
//
// A value is one word (value.go), and its block lies in a heap of the engine's own
// (heap.go). The inner loop (execute.go) thus calls nothing, not even to allocate.
// The collector takes every register below an instruction's live one for a value,
// once those that will not be read again are cleared (liveness.go).
//
// # Control
//
// The body of a delimiter or of a control operator is compiled as a function of
// its free variables. So the context up to a delimiter is a run of whole frames,
// and since return slots hold distances, it can be copied anywhere.
//
// A delimiter is a mark on the stack; adjacent ones share a mark and a count. A
// capture copies the frames above the mark, or only cuts them off if k is unused.
// A resumption copies back just the top few. For the rest it leaves an underflow
// frame that points into the captured segment and fetches more when it is returned
// to, as in Hieb, Dybvig and Bruggeman, "Representing Control in the Presence of
// First-Class Continuations". The next capture then shares what was never fetched.
// Frames are copied whole, so the compiler keeps them narrow (see wide.go).
// A stack that nears the limit on memory is moved to the heap in the same way.
//
// # Steps
//
// The compiler knows how many steps lie between two instructions of a function,
// so the machine adds them up only at calls, returns and jumps. Each instruction
// knows how many are still unpaid, which makes the count exact when it is stuck.
// The step limit is tested at calls and before effects. Running a little past it
// cannot be observed, and is reported as stopping at it.
package fast

import (
	"github.com/rewrite/rewrite/internal/base/limit"
	"github.com/rewrite/rewrite/internal/builtin/engine"
	"github.com/rewrite/rewrite/internal/builtin/prim"
	"github.com/rewrite/rewrite/term"
)

// An Engine compiles and runs the phrases of one program.
type Engine struct{ machine }

// New returns an engine with an empty store. It follows the order of a strategy,
// which must be by value.
func New(strategy term.Strategy) *Engine {
	return &Engine{machine{program: newProgram(strategy.IsRightToLeft())}}
}

// Evaluate implements [engine.Engine].
func (e *Engine) Evaluate(t term.Term, run *engine.Run) (term.Term, error) {
	main, err := e.compile(t, run.Meter)
	if err != nil {
		return nil, err
	}
	v, err := e.evaluate(main, run)
	if err != nil {
		return nil, err
	}
	if !v.isTuple() {
		return opaque(e.hold(v), 0), nil
	}
	results := e.hold(e.fields(v)...)
	parts := make([]term.Term, len(*results))
	for i := range parts {
		parts[i] = opaque(results, i)
	}
	return term.NewCon(term.Tuple, parts...), nil
}

func opaque(results *[]value, i int) term.Term {
	return term.NewOpaque(prim.OpaqueFunction, held{results, i})
}

// ReadBack implements [engine.Engine]. Only a captured context stays opaque.
func (e *Engine) ReadBack(v term.Term, meter *limit.Meter) (term.Term, error) {
	return e.reader(meter, true).Term(v), meter.Check()
}
