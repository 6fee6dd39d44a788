package context

import "github.com/rewrite/rewrite/term"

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

// Next puts the value v in the hole, and moves the hole to the operand that is
// evaluated next, in constant time. It returns the new frame and that operand, or
// f and nil if there is none.
//
//	[ ] t  becomes  v [ ],  and from right to left  t [ ]  becomes  [ ] v
func (f Frame) Next(v term.Term, strategy term.Strategy) (Frame, term.Term) {
	n := f.operands(strategy)
	place := order(order(f.Hole(), n, strategy)+1, n, strategy)
	switch {
	case place < 0:
		return f, nil
	case f.kind == Arg:
		return FUN(v, f.span), f.term
	case f.kind == Fun:
		return ARG(v, f.span), f.term
	case !f.whole:
		return Frame{v, f.span, int32(place), f.form}, f.term
	case f.kind == Con:
		earlier, _ := f.term.(*partial)
		return Frame{&partial{*f.Term().(*term.Con), f.Hole(), v, earlier}, f.span, int32(place), f.form}, at(f.Term(), place)
	}
	return Open(f.Fill(v), place), at(f.Term(), place)
}

// operands returns how many operands the node of f evaluates.
func (f Frame) operands(strategy term.Strategy) int {
	switch {
	case If <= f.kind && f.kind <= Match:
		return 1
	case f.whole:
		return operands(f.Term(), strategy)
	case f.kind == Prim && f.term == nil, f.kind <= Fun && strategy.IsByName():
		return 1
	}
	return 2
}
