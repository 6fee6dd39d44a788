package context

import (
	"slices"

	"github.com/rewrite/rewrite/term"
)

// A Kind says which production of the grammar of contexts a frame is.
type Kind uint8

// The kinds of frame, as they are from left to right. From right to left, values
// and terms change sides: Fun is t [ ], Arg is [ ] v, and Con is Con(t…, [ ], v…).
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
// operands that are evaluated before the hole are values.
//
// In general a frame holds the node, and ignores what stands in its hole. The
// frames that pile up in a deep recursion hold only what the paper's do, so that
// they keep no dead term alive: ARG(t) holds t, FUN(v) holds v, and SUCC nothing.
type Frame struct {
	held  term.Term
	span  term.Span
	hole  int32
	blank int32 // if not 0, the node is this one of blanks, and held is its other operand
}

// A partial is a constructor with a value for one more of its operands. It is how
// a frame moves along n operands in time n, where n copies of the node would take
// n². It is never changed, since a captured context may be resumed many times.
type partial struct {
	*term.Con // as it was before any of these values
	place     int
	value     term.Term
	earlier   *partial
}

const (
	blankApp = iota + 1
	blankCons
	blankPrim // and up, by operation
)

var blanks = func() []term.Term {
	x := term.NewVar("", 0)
	nodes := []term.Term{blankApp: term.NewApp(x, x), blankCons: term.NewCon(term.Cons, x, x)}
	for op := term.Succ; op <= term.Assign; op++ {
		nodes = append(nodes, term.NewPrim(op, []term.Term{x, x}[:op.Arity()]...))
	}
	return nodes
}()

// operands returns how many of the first subterms of t are evaluated before t
// acts. A delimiter has no operand: it starts a new context.
func operands(t term.Term, strategy term.Strategy) int {
	switch t := t.(type) {
	case *term.App:
		if strategy.IsByName() {
			return 1
		}
		return 2
	case *term.Prim:
		return len(t.Args)
	case *term.Con:
		return len(t.Args)
	case *term.If, *term.Seq, *term.Match:
		return 1
	case *term.Let:
		if !strategy.IsByName() {
			return 1
		}
	}
	return 0
}

// order returns the place of the ith to be evaluated of n operands, or -1 if there
// is none. This is the order of evaluation. It is its own inverse.
func order(i, n int, strategy term.Strategy) int {
	switch {
	case i < 0 || i >= n:
		return -1
	case strategy.IsRightToLeft():
		return n - 1 - i
	}
	return i
}

// at returns the operand of t at a place, or nil at -1.
func at(t term.Term, place int) term.Term {
	if place < 0 {
		return nil
	}
	switch t := t.(type) {
	case *term.App:
		if place == 0 {
			return t.Fun
		}
		return t.Arg
	case *term.Prim:
		return t.Args[place]
	case *term.Con:
		return t.Args[place]
	case *term.If:
		return t.Cond
	case *term.Seq:
		return t.First
	case *term.Match:
		return t.Subject
	}
	return t.(*term.Let).Bound
}

// Place returns where among the subterms of t the one stands that is evaluated
// ith, or -1 if the strategy evaluates no more. Both count from 0, and from left
// to right they are the same.
func Place(t term.Term, i int, strategy term.Strategy) int {
	return order(i, operands(t, strategy), strategy)
}

// Operand returns the subterm of t that is evaluated ith, counting from 0, or nil
// if the strategy evaluates no more. It stands at [Place].
func Operand(t term.Term, i int, strategy term.Strategy) term.Term {
	return at(t, Place(t, i, strategy))
}

// Pending returns the first [Operand] of t that is not a value, and its place.
// It returns nil if all are.
func Pending(t term.Term, strategy term.Strategy) (operand term.Term, place int) {
	n := operands(t, strategy)
	for i := range n {
		place = order(i, n, strategy)
		if operand = at(t, place); !term.IsValue(operand) {
			return operand, place
		}
	}
	return nil, n
}

// Open returns the frame that is t with a hole for the operand at a [Place].
func Open(t term.Term, place int) Frame {
	f := Frame{span: term.SpanOf(t), hole: int32(place)}
	switch t := t.(type) {
	case *term.App:
		f.blank = blankApp
	case *term.Con:
		if len(t.Args) == 2 && t.Name == term.Cons {
			f.blank = blankCons
		}
	case *term.Prim:
		if len(t.Args) == t.Op.Arity() && t.Op <= term.Assign {
			if f.blank = blankPrim + int32(t.Op); len(t.Args) == 1 {
				return f
			}
		}
	}
	if f.held = t; f.blank != 0 {
		f.held = at(t, 1-place)
	}
	return f
}

// Hole returns the place of the hole among the node's subterms.
func (f Frame) Hole() int { return int(f.hole) }

// node returns a node of the same form as f's.
func (f Frame) node() term.Term {
	if f.blank != 0 {
		return blanks[f.blank]
	}
	if p, ok := f.held.(*partial); ok {
		return p.Con
	}
	return f.held
}

// Next puts the value v in the hole, and moves the hole to the operand that is
// evaluated next, in constant time. It returns the new frame and that operand, or
// f and nil if there is none.
//
//	[ ] t  becomes  v [ ],  and from right to left  t [ ]  becomes  [ ] v
func (f Frame) Next(v term.Term, strategy term.Strategy) (Frame, term.Term) {
	node := f.node()
	n := operands(node, strategy)
	place := order(order(f.Hole(), n, strategy)+1, n, strategy)
	if place < 0 {
		return f, nil
	}
	if f.blank != 0 {
		return Frame{v, f.span, int32(place), f.blank}, f.held
	}
	if con, ok := node.(*term.Con); ok {
		earlier, _ := f.held.(*partial)
		return Frame{held: &partial{con, f.Hole(), v, earlier}, hole: int32(place)}, con.Args[place]
	}
	return Open(f.Fill(v), place), at(node, place)
}

// Fill returns the node with t in the hole.
func (f Frame) Fill(t term.Term) term.Term {
	switch {
	case f.blank == 0:
		if p, ok := f.held.(*partial); ok {
			return p.fill(f.Hole(), t)
		}
		return term.Replace(f.held, f.Hole(), t)
	case f.held == nil:
		return term.Refill(f.span, blanks[f.blank], t)
	case f.hole == 0:
		return term.Refill(f.span, blanks[f.blank], t, f.held)
	}
	return term.Refill(f.span, blanks[f.blank], f.held, t)
}

func (p *partial) fill(hole int, t term.Term) term.Term {
	args := slices.Clone(p.Args)
	for q := p; q != nil; q = q.earlier {
		args[q.place] = q.value
	}
	args[hole] = t
	return term.Refill(term.SpanOf(p.Con), p.Con, args...)
}

// Kind returns the production that f is.
func (f Frame) Kind() Kind {
	switch f.node().(type) {
	case *term.App:
		return Arg + Kind(f.hole)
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
