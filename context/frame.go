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
//
// In general a frame holds the node, and ignores what stands in its hole. The
// frames that pile up in a deep recursion hold only what the paper's do, so that
// they keep no dead term alive: FUN(v) holds v, and SUCC nothing.
type Frame struct {
	held  term.Term
	span  term.Span
	hole  int32
	blank int32 // if not 0, the node is this one of blanks, and held is its left operand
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

// Operand returns the subterm of t that is evaluated ith, counting from 0, or nil
// if the strategy evaluates no more. This is the order of evaluation.
// A delimiter has no operand: it starts a new context.
func Operand(t term.Term, i int, strategy term.Strategy) term.Term {
	var first term.Term
	switch t := t.(type) {
	case *term.App:
		if i == 1 && !strategy.IsByName() {
			return t.Arg
		}
		first = t.Fun
	case *term.Prim:
		return nth(t.Args, i)
	case *term.Con:
		return nth(t.Args, i)
	case *term.If:
		first = t.Cond
	case *term.Seq:
		first = t.First
	case *term.Match:
		first = t.Subject
	case *term.Let:
		if !strategy.IsByName() {
			first = t.Bound
		}
	}
	if i != 0 {
		return nil
	}
	return first
}

func nth(args []term.Term, i int) term.Term {
	if i < 0 || i >= len(args) {
		return nil
	}
	return args[i]
}

// Pending returns the first [Operand] of t that is not a value, and its place.
// It returns nil if all are.
func Pending(t term.Term, strategy term.Strategy) (operand term.Term, i int) {
	for ; ; i++ {
		if operand = Operand(t, i, strategy); operand == nil || !term.IsValue(operand) {
			return operand, i
		}
	}
}

// Open returns the frame that is t with a hole for its ith [Operand].
func Open(t term.Term, i int) Frame {
	switch t := t.(type) {
	case *term.App:
		if i == 1 {
			return Frame{t.Fun, term.SpanOf(t), 1, blankApp}
		}
	case *term.Con:
		if i == 1 && len(t.Args) == 2 && t.Name == term.Cons {
			return Frame{t.Args[0], term.SpanOf(t), 1, blankCons}
		}
	case *term.Prim:
		if i+1 == len(t.Args) && i+1 == t.Op.Arity() && t.Op <= term.Assign {
			return Frame{nth(t.Args, i-1), term.SpanOf(t), int32(i), blankPrim + int32(t.Op)}
		}
	}
	return Frame{held: t, hole: int32(i)}
}

// Hole returns the place of the hole among the node's operands.
func (f Frame) Hole() int { return int(f.hole) }

// Fill returns the node with t in the hole.
func (f Frame) Fill(t term.Term) term.Term {
	switch {
	case f.blank == 0:
		return term.Replace(f.held, f.Hole(), t)
	case f.hole == 0:
		return term.Refill(f.span, blanks[f.blank], t)
	}
	return term.Refill(f.span, blanks[f.blank], f.held, t)
}

// Kind returns the production that f is.
func (f Frame) Kind() Kind {
	node := f.held
	if f.blank != 0 {
		node = blanks[f.blank]
	}
	switch node.(type) {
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
