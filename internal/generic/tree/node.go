// Package tree holds the terms of any calculus. It knows forms, binders and
// contexts, and nothing of how they are written.
//
// A term is an immutable [Node]. From its construction a node knows which
// variables are free in it, and its [Shape]: the classes of a tree grammar that
// it belongs to. So "is this a value?" and "is x in here?" take constant time.
//
// Variables have names, and a binder is renamed only where it would capture.
// Sequences, maps and captured contexts are nodes too, of forms that every
// signature has, so one automaton and one substitution serve for all of them.
//
// A [Signature] fills its tables on demand. It and its nodes belong to one
// goroutine at a time.
package tree

import "math/big"

// A Node is a term.
type Node struct {
	shape *Shape
	free  Variables
	kids  [3]*Node
	more  *extra

	// word is the value of a small integer, the identity of a variable or the
	// index of a name. A compound node keeps its hash here, once that is known.
	word uint64
}

// extra is what few nodes need.
type extra struct {
	kids []*Node // all of them, if there are more than three
	text string
	big  *big.Int

	written bool // whether it is the variable that its text stands for
}

// Form returns the form of n.
func (n *Node) Form() *Form { return n.shape.form }

// Kind returns the kind of its form.
func (n *Node) Kind() Kind { return n.shape.form.Kind }

// Shape returns what the automaton knows of n.
func (n *Node) Shape() *Shape { return n.shape }

// Free returns the variables that are free in n.
func (n *Node) Free() Variables { return n.free }

// Kids returns the subterms of n, which must not be changed.
func (n *Node) Kids() []*Node {
	if arity := n.shape.arity; arity <= len(n.kids) {
		return n.kids[:arity]
	}
	return n.more.kids
}

// Kid returns one subterm.
func (n *Node) Kid(i int) *Node {
	if i < len(n.kids) {
		return n.kids[i]
	}
	return n.more.kids[i]
}

// New returns the term of this form with these subterms, one for each slot.
func (f *Form) New(kids ...*Node) *Node {
	if len(kids) == 0 {
		return f.constant()
	}
	f.signature.count()
	if len(kids) == 2 {
		return f.pair(kids[0], kids[1])
	}
	n := new(Node)
	for i, kid := range kids[:min(len(kids), len(n.kids))] {
		n.kids[i] = kid
	}
	if len(kids) > len(n.kids) {
		n.more = &extra{kids: append([]*Node(nil), kids...)}
	}
	n.settle(f, kids)
	return n
}

// pair is New for two subterms, which all the cells of sequences have.
func (f *Form) pair(a, b *Node) *Node {
	n := new(Node)
	n.kids[0], n.kids[1] = a, b
	if first := f.shapes.after(a.shape.state); first != nil {
		if shape := first.after(b.shape.state); shape != nil && shape.scope == nil {
			n.shape, n.free = shape, a.free.Union(b.free)
			return n
		}
	}
	n.settle(f, n.kids[:2])
	return n
}

// settle gives a compound node its shape and its free variables.
func (n *Node) settle(f *Form, kids []*Node) {
	shape := f.shapes
	for _, kid := range kids {
		if shape = shape.after(kid.shape.state); shape == nil {
			shape = f.classify(kids)
			break
		}
	}
	if n.shape = shape; shape.scope != nil {
		n.free = shape.scope.free(n)
		return
	}
	free := kids[0].free
	for _, kid := range kids[1:] {
		free = free.Union(kid.free)
	}
	n.free = free
}

// With returns n with another subterm in one slot. That is n itself if it is there already.
func (n *Node) With(i int, kid *Node) *Node {
	if n.Kid(i) == kid {
		return n
	}
	switch f := n.Form(); {
	case f.Arity == 1:
		return f.New(kid)
	case f.Arity == 2 && i == 0:
		return f.New(kid, n.kids[1])
	case f.Arity == 2:
		return f.New(n.kids[0], kid)
	}
	var room [6]*Node
	kids := append(room[:0], n.Kids()...)
	kids[i] = kid
	return n.Form().New(kids...)
}

// Map returns n with each subterm replaced by what f makes of it.
func (n *Node) Map(f func(i int, kid *Node) *Node) *Node {
	var room [6]*Node
	kids, changed := room[:0], false
	for i, kid := range n.Kids() {
		kids = append(kids, f(i, kid))
		changed = changed || kids[i] != kid
	}
	if !changed {
		return n
	}
	return n.Form().New(kids...)
}

// Copy returns an equal node that can be told from n by its address. A variable
// is its address, and so has no copy.
func (n *Node) Copy() *Node {
	if n.Kind() == Variable {
		return n
	}
	return new(*n)
}

// Walk visits n and all below it, each node before its subterms, and skips the
// subterms of a node for which visit returns false.
func (n *Node) Walk(visit func(*Node) bool) {
	for todo := []*Node{n}; len(todo) > 0; {
		n, todo = todo[len(todo)-1], todo[:len(todo)-1]
		if visit(n) {
			for kids, i := n.Kids(), n.shape.arity-1; i >= 0; i-- {
				todo = append(todo, kids[i])
			}
		}
	}
}
