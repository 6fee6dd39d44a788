// Package decompose finds the next redex of a term.
//
// A closed term is a value, or it splits in exactly one way into a meta-context,
// a context and a potential redex:
//
//	p ::= succ v | v v | Sk.t | ⟨v⟩ | …
//
// A potential redex is a node whose operands are all values. Whether a rule
// fits it is for package contract to say.
package decompose

import (
	"github.com/rewrite/rewrite/context"
	"github.com/rewrite/rewrite/term"
)

// Decompose returns t as C2 # C1[p]. If t is a value, or nil, it returns • # [t]
// and false.
func Decompose(t term.Term, strategy term.Strategy) (context.Split, bool) {
	s := context.Split{Term: t}
	if t == nil || term.IsValue(t) {
		return s, false
	}
	for {
		// decompose(⟨t⟩, C1, C2) = decompose(t, [ ], C2·C1)
		if reset, ok := s.Term.(*term.Reset); ok && !term.IsValue(reset.Body) {
			s = context.Split{Meta: s.Meta.Push(s.Context, reset.Level), Term: reset.Body}
			continue
		}

		// decompose(t0 t1, C1, C2)     = decompose(t0, ARG(t1, C1), C2)
		// decompose(v, ARG(t, C1), C2) = decompose(t, FUN(v, C1), C2)
		operand, place := context.Pending(s.Term, strategy)
		if operand == nil {
			return s, true
		}
		s.Context, s.Term = s.Context.Push(context.Open(s.Term, place)), operand
	}
}
