package term

import (
	"slices"

	"github.com/rewrite/rewrite/internal/base/deep"
	"github.com/rewrite/rewrite/internal/builtin/env"
)

// Substitute returns t{v1/x1}…{vn/xn}, where x1 … xn are the n binders just
// outside t, outermost first. The values, like the result, stand outside those
// binders. They may be open, and no binder of t captures their variables.
func Substitute(t Term, values ...Term) Term {
	if Free(t) == 0 {
		return t
	} else if x, ok := t.(*Var); ok && x.Index < len(values) {
		return values[len(values)-1-x.Index]
	}
	for _, v := range values {
		if Free(v) > 0 {
			return substituteOpen(t, slices.Clone(values)) // so that values stays on the stack
		}
	}
	return (&substitution{inner: values}).apply(t, 0, 1)
}

// substituteOpen is the textbook's substitution, which shifts a value past the
// binders that it goes under.
func substituteOpen(t Term, values []Term) Term {
	return replaceFree(t, func(x *Var, binders int) Term {
		if index := x.Index - binders; index < len(values) {
			return shift(values[len(values)-1-index], binders)
		}
		return shift(x, -len(values))
	})
}

// shift adds n to the index of each free variable of t.
func shift(t Term, n int) Term {
	if n == 0 {
		return t
	}
	return replaceFree(t, func(x *Var, _ int) Term { return At(x.span, NewVar(x.Name, x.Index+n)) })
}

// Body returns the body of let x = t in body, which is under a binder for x.
func (l *Let) Body() Term {
	if l.pending == nil {
		return l.body
	}
	return (&substitution{let: l}).apply(l.body, 1, 1)
}

// Instantiate returns Substitute(l.Body(), v), in one pass.
func (l *Let) Instantiate(v Term) Term {
	if Free(v) > 0 {
		return substituteOpen(l.Body(), []Term{v})
	}
	return (&substitution{inner: []Term{v}, let: l}).apply(l.body, 0, 1)
}

// A substitution gives closed terms for the lowest free indices: first those of
// inner, from its end, then those that wait at let.
type substitution struct {
	inner []Term
	let   *Let // and not its list, which escapes and would take inner to the heap with it
}

func (s *substitution) outer() *env.List[Term] {
	if s.let == nil {
		return nil
	}
	return s.let.pending
}

// apply substitutes in t, which is under this many binders that stay, and this
// many levels into the recursion.
func (s *substitution) apply(t Term, binders, level int) Term {
	if Free(t) <= binders {
		return t
	}
	if level++; level%deep.Stride == 0 {
		return applyOnNewStack(slices.Clone(s.inner), s.outer(), t, binders)
	}
	switch t := t.(type) {
	case *Var:
		return s.lookup(t, t.Index-binders)
	case *Lam:
		return (&Lam{t.node, t.Param, s.apply(t.Body, binders+1, level), ""}).seal()
	case *App:
		return (&App{t.node, s.apply(t.Fun, binders, level), s.apply(t.Arg, binders, level)}).seal()
	case *Prim:
		p := t.clone()
		for i, arg := range p.Args {
			p.Args[i] = s.apply(arg, binders, level)
		}
		return p.seal()
	case *If:
		return (&If{t.node, s.apply(t.Cond, binders, level), s.apply(t.Then, binders, level), s.apply(t.Else, binders, level)}).seal()
	case *Let:
		// The substitution waits at a let that it closes, and enters the body
		// together with that let's own. So n nested lets cost n, and not n².
		if binders == 0 && t.pending == nil && Free(t) <= len(s.inner)+s.outer().Len() && Free(t.body) > 1 {
			return (&Let{t.node, t.Name, s.apply(t.Bound, 0, level), t.body, s.outer().Extend(s.inner...)}).seal()
		}
	}
	return Map(t, func(subterm Term, more int) Term { return s.apply(subterm, binders+more, level) })
}

func (s *substitution) lookup(x *Var, index int) Term {
	if index < len(s.inner) {
		return s.inner[len(s.inner)-1-index]
	}
	if index -= len(s.inner); index < s.outer().Len() {
		return s.outer().At(index)
	}
	return NewVar(x.Name, x.Index-len(s.inner)-s.outer().Len())
}

func applyOnNewStack(inner []Term, outer *env.List[Term], t Term, binders int) (result Term) {
	deep.Hop(func() { result = (&substitution{inner, &Let{pending: outer}}).apply(t, binders, 1) })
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
