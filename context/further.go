package context

import (
	"slices"

	"github.com/rewrite/rewrite/term"
)

// The frames that the ML adds to the paper's.
//
// Those that pile up in a deep recursion, n + [ ] and v :: [ ], hold only their
// other operand, as ARG and FUN do, and so keep no dead term alive. The rest hold
// their whole node.

// Open returns the frame that is t with a hole for the operand at a [Place].
func Open(t term.Term, place int) Frame {
	f := Frame{t, term.SpanOf(t), int32(place), form{kind: Delimiter, whole: true}}
	switch t := t.(type) {
	case *term.App:
		if place == 0 {
			return ARG(t.Arg, f.span)
		}
		return FUN(t.Fun, f.span)
	case *term.Prim:
		f.kind, f.op = Prim, t.Op
		if len(t.Args) == t.Op.Arity() && int(t.Op) < len(primitives) && t.Args[0] != nil && t.Args[len(t.Args)-1] != nil {
			f.term, f.whole = other(t.Args, place), false
		}
	case *term.Con:
		f.kind = Con
		if len(t.Args) == 2 && t.Name == term.Cons {
			f.term, f.whole = other(t.Args, place), false
		}
	case *term.If:
		f.kind = If
	case *term.Let:
		f.kind = Let
	case *term.Seq:
		f.kind = Seq
	case *term.Match:
		f.kind = Match
	}
	return f
}

// other returns the one of two operands that is not at this place, or nil if there is only one.
func other(operands []term.Term, place int) term.Term {
	switch {
	case len(operands) == 1:
		return nil
	case place == 0:
		return operands[1]
	}
	return operands[0]
}

// A node of each form that a frame does not hold whole, for [term.Refill] to copy.
var (
	application = &term.App{}
	cons        = &term.Con{Name: term.Cons, Args: make([]term.Term, 2)}
	primitives  = func() (nodes [term.Fail + 1]*term.Prim) {
		for op := range term.Fail + 1 {
			nodes[op] = &term.Prim{Op: op, Args: cons.Args[:op.Arity()]}
		}
		return nodes
	}()
)

func (f Frame) fillFurther(t term.Term) term.Term {
	if p, ok := f.term.(*partial); ok {
		return p.fill(f.Hole(), t)
	}
	if f.whole {
		return term.Replace(f.Term(), f.Hole(), t)
	}
	var node term.Term = cons
	if f.kind == Prim {
		node = primitives[f.op]
	}
	if f.hole == 0 {
		return term.Refill(f.span, node, t, f.term)
	}
	return term.Refill(f.span, node, f.term, t)
}

// A partial is a constructor with a value for one more of its operands. It is how
// a frame moves along n operands in time n, where n copies of the node would take
// n². It is never changed, since a captured context may be resumed many times.
type partial struct {
	term.Con // as it was before any of these values
	place    int
	value    term.Term
	earlier  *partial
}

func (p *partial) fill(hole int, t term.Term) term.Term {
	args := slices.Clone(p.Args)
	for q := p; q != nil; q = q.earlier {
		args[q.place] = q.value
	}
	args[hole] = t
	return term.Refill(term.SpanOf(&p.Con), &p.Con, args...)
}
