package term

import (
	"slices"

	"github.com/rewrite/rewrite/internal/base/deep"
	"github.com/rewrite/rewrite/internal/builtin/env"
)

// Substitute returns t{v1/x1}…{vn/xn}, where x1 … xn are the n binders just
// outside t, outermost first. The values must be closed.
func Substitute(t Term, values ...Term) Term {
	return (&substitution{inner: values}).apply(t, 0, 1)
}

// Body returns the body of let x = t in body, which is under a binder for x.
func (l *Let) Body() Term {
	if l.pending == nil {
		return l.body
	}
	return (&substitution{outer: l.pending}).apply(l.body, 1, 1)
}

// Instantiate returns Substitute(l.Body(), v), in one pass.
func (l *Let) Instantiate(v Term) Term {
	return (&substitution{inner: []Term{v}, outer: l.pending}).apply(l.body, 0, 1)
}

// A substitution gives closed terms for the lowest free indices: first those of
// inner, from its end, then those of outer.
type substitution struct {
	inner []Term
	outer *env.List[Term]
}

// apply substitutes in t, which is under this many binders that stay, and this
// many levels into the recursion.
func (s *substitution) apply(t Term, binders, level int) Term {
	if Free(t) <= binders {
		return t
	}
	if level++; level%deep.Stride == 0 {
		return applyOnNewStack(slices.Clone(s.inner), s.outer, t, binders)
	}
	switch t := t.(type) {
	case *Var:
		return s.lookup(t, t.Index-binders)
	case *Lam:
		return (&Lam{t.node, t.Param, s.apply(t.Body, binders+1, level), ""}).seal()
	case *App:
		return (&App{t.node, s.apply(t.Fun, binders, level), s.apply(t.Arg, binders, level)}).seal()
	case *Let:
		// The substitution waits at a let that it closes, and enters the body
		// together with that let's own. So n nested lets cost n, and not n².
		if binders == 0 && t.pending == nil && Free(t) <= len(s.inner)+s.outer.Len() && Free(t.body) > 1 {
			return (&Let{t.node, t.Name, s.apply(t.Bound, 0, level), t.body, s.outer.Extend(s.inner...)}).seal()
		}
	}
	return Map(t, func(subterm Term, more int) Term { return s.apply(subterm, binders+more, level) })
}

func (s *substitution) lookup(x *Var, index int) Term {
	if index < len(s.inner) {
		return s.inner[len(s.inner)-1-index]
	}
	if index -= len(s.inner); index < s.outer.Len() {
		return s.outer.At(index)
	}
	return NewVar(x.Name, x.Index-len(s.inner)-s.outer.Len())
}

func applyOnNewStack(inner []Term, outer *env.List[Term], t Term, binders int) (result Term) {
	deep.Hop(func() { result = (&substitution{inner, outer}).apply(t, binders, 1) })
	return result
}

// Close returns t with value(i) for each variable whose index, seen from outside
// t, is i. The values must be closed.
func Close(t Term, value func(index int) Term) Term {
	return replaceFree(t, func(x *Var, binders int) Term { return value(x.Index - binders) })
}

// replaceFree returns t with f of each free variable in that variable's place.
func replaceFree(t Term, f func(x *Var, binders int) Term) Term {
	var guard deep.Guard
	var visit func(Term, int) Term
	visit = func(t Term, binders int) Term {
		if Free(t) <= binders {
			return t
		}
		if x, ok := t.(*Var); ok {
			return f(x, binders)
		}
		return Map(t, func(subterm Term, more int) Term { return deep.Call(&guard, visit, subterm, binders+more) })
	}
	return visit(t, 0)
}
