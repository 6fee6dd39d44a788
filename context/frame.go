package context

import "github.com/rewrite/rewrite/term"

// A Kind says which production of the grammar of contexts a frame is.
type Kind uint8

// The kinds of frame.
const (
	Arg       Kind = iota // [ ] t, the paper's ARG
	Fun                   // v [ ], the paper's FUN
	Prim                  // op(v…, [ ], t…), of which the paper's SUCC is one
	Con                   // Con(v…, [ ], t…)
	If                    // if [ ] then t else t
	Let                   // let x = [ ] in t
	Seq                   // [ ]; t
	Match                 // match [ ] with …
	Delimiter             // ⟨[ ]⟩ᵢ, which belongs to a meta-context and never to a context
)

// A Frame is one node of a term with a hole for one of its operands. The
// operands to the left of the hole are values.
type Frame struct {
	node term.Term // as it was before its operands were evaluated
	done *operand  // the values to the left of the hole
}

// An operand is an entry in a list of values, from right to left.
type operand struct {
	value term.Term
	left  *operand
	count int
}

// First returns the frame of t that has the hole for its first operand, and that
// operand. It reports false if the strategy evaluates no operand of t.
// A delimiter has no frame: it starts a new context.
func First(t term.Term, strategy term.Strategy) (Frame, term.Term, bool) {
	f := Frame{node: t}
	switch t := t.(type) {
	case *term.App:
		return f, t.Fun, true
	case *term.If:
		return f, t.Cond, true
	case *term.Let:
		return f, t.Bound, strategy == term.ByValue
	case *term.Seq:
		return f, t.First, true
	case *term.Match:
		return f, t.Subject, true
	}
	if args := f.args(); len(args) > 0 {
		return f, args[0], true
	}
	return Frame{}, nil, false
}

// Next returns f with v in its hole and the hole moved to the next operand, and
// that operand. It reports false if the strategy evaluates no more of them.
func (f Frame) Next(v term.Term, strategy term.Strategy) (Frame, term.Term, bool) {
	hole := f.Hole() + 1
	var next term.Term
	if app, ok := f.node.(*term.App); ok && hole == 1 && strategy == term.ByValue {
		next = app.Arg
	} else if args := f.args(); hole < len(args) {
		next = args[hole]
	} else {
		return Frame{}, nil, false
	}
	return Frame{f.node, &operand{v, f.done, hole}}, next, true
}

func (f Frame) args() []term.Term {
	switch t := f.node.(type) {
	case *term.Prim:
		return t.Args
	case *term.Con:
		return t.Args
	}
	return nil
}

// Hole returns the place of the hole among the node's [term.Subterms].
func (f Frame) Hole() int {
	if f.done == nil {
		return 0
	}
	return f.done.count
}

// Fill returns the node with t in the hole.
func (f Frame) Fill(t term.Term) term.Term {
	operands := make([]term.Term, f.Hole()+1)
	operands[f.Hole()] = t
	for o := f.done; o != nil; o = o.left {
		operands[o.count-1] = o.value
	}
	return term.Refill(f.node, operands...)
}

// Kind returns the production that f is.
func (f Frame) Kind() Kind {
	switch f.node.(type) {
	case *term.App:
		return Arg + Kind(f.Hole())
	case *term.Prim:
		return Prim
	case *term.Con:
		return Con
	case *term.If:
		return If
	case *term.Let:
		return Let
	case *term.Seq:
		return Seq
	case *term.Match:
		return Match
	}
	return Delimiter
}
