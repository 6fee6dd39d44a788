package cps

import (
	"iter"
	"slices"

	"github.com/rewrite/rewrite/internal/base/deep"
	"github.com/rewrite/rewrite/internal/builtin/operator"
	"github.com/rewrite/rewrite/term"
)

// later returns code that does its translating only when it is placed, as one
// level of the recursion.
func later(translate func() code, tr *transform) code {
	return func() term.Term {
		if tr.Meter.Check() != nil {
			return term.NewCon(term.Unit)
		}
		return deep.Call(&tr.guard, func(_ *transform, translate func() code) term.Term { return translate()() }, tr, translate)
	}
}

// cps translates t, given its continuations.
func (tr *transform) cps(t term.Term, e environment, ks []cont) code {
	return later(func() code {
		if !tr.serious[t] {
			return tr.give(result{tr.direct(t, e), operator.IsInert(t)}, ks)
		}
		return tr.seriousTerm(t, e, ks)
	}, tr)
}

func (tr *transform) seriousTerm(t term.Term, e environment, ks []cont) code {
	switch t := t.(type) {
	case *term.Var: // by name: x k
		x := e.At(t.Index)
		if x.delayed {
			return call(x.code, tr.reifyAll(ks)...)
		}
		return tr.give(result{x.code, true}, ks)

	case *term.App:
		if tr.Style == ByName {
			return tr.cps(t.Fun, e, with(ks, func(f result, ks []cont) code {
				return call(f.code, tr.delay(t.Arg, e), tr.reify(ks[0], 1))
			}))
		}
		return tr.operands(t, e, ks, func(vs []code, ks []cont) code {
			if !tr.takesContinuation(t) {
				return tr.give(result{call(vs[0], vs[1]), false}, ks)
			}
			return call(vs[0], append([]code{vs[1]}, tr.reifyAll(ks)...)...)
		})

	case *term.Reset:
		return tr.cps(t.Body, e, tr.delimited(ks, t.Level))

	case *term.Capture:
		return tr.capture(t, e, ks)

	case *term.LetRec:
		return tr.letRec(t, e, tr.function, func(e environment) code { return tr.cps(t.Body, e, ks) })

	case *term.Let:
		if tr.Style == ByName {
			return tr.let(t.Name, tr.delay(t.Bound, e), func(x code) code { return tr.cps(t.Body(), e.Extend(variable{x, true}), ks) })
		}
		body := func(x code, above []cont) code {
			return tr.cps(t.Body(), e.Extend(variable{code: x}), append([]cont{ks[0]}, above...))
		}
		binding := cont{name: t.Name, bound: body, static: func(v result, above []cont) code {
			return tr.let(t.Name, v.code, func(x code) code { return body(x, above) })
		}}
		return tr.cps(t.Bound, e, append([]cont{binding}, ks[1:]...))

	case *term.Seq:
		return tr.cps(t.First, e, with(ks, func(v result, ks []cont) code {
			if v.inert {
				return tr.cps(t.Then, e, ks)
			}
			return func() term.Term { return term.NewSeq(v.code(), tr.cps(t.Then, e, ks)()) }
		}))
	}

	return tr.operands(t, e, ks, func(vs []code, ks []cont) code {
		rest := slices.Collect(subterms(t))[len(vs):]
		if !slices.ContainsFunc(rest, tr.isMarked) {
			return tr.give(result{tr.rebuild(t, vs, tr.directUnder(e)), false}, ks)
		}
		// Branches share their continuations, so that the output grows linearly.
		shared := len(ks)
		if len(rest) == 1 {
			shared = 0
		}
		return tr.share(ks, shared, func(ks []cont) code {
			return tr.rebuild(t, vs, func(branch term.Term, vars []code) code { return tr.cps(branch, extend(e, vars, false), ks) })
		})
	})
}

func (tr *transform) isMarked(t term.Term) bool { return tr.serious[t] }

func subterms(t term.Term) iter.Seq[term.Term] {
	return func(yield func(term.Term) bool) {
		term.Subterms(t)(func(subterm term.Term, _ int) bool { return yield(subterm) })
	}
}

// operands translates the operands of t in their order. A result that computes is
// named if what comes after it could overtake it, which keeps the order of effects.
func (tr *transform) operands(t term.Term, e environment, ks []cont, done func(vs []code, ks []cont) code) code {
	ts, places := tr.strict(t)
	overtaken := tr.overtaken(ts, places)
	vs := make([]code, len(ts)) // each continuation below is placed once
	var from func(i int, ks []cont) code
	from = func(i int, ks []cont) code {
		if i == len(ts) {
			return done(vs, ks)
		}
		place := places[i]
		return tr.cps(ts[place], e, with(ks, func(v result, ks []cont) code {
			next := func(x code) code {
				vs[place] = x
				return from(i+1, ks)
			}
			if v.inert || !overtaken[place] {
				return next(v.code)
			}
			return tr.named(func(name string) code { return tr.let(name, v.code, next) })
		}))
	}
	return from(0, ks)
}

// capture translates a control operator. In the style of one continuation:
//
//	Sx.t    = λk.t{λv k'.k' (k v)/x} (λv.v)
//	Kx.t    = λk.t{λv k'.k v/x} k
//	Cx.t    = λk.t{λv k'.k v/x} (λv.v)
//	abort t = λk.t (λv.v)
func (tr *transform) capture(t *term.Capture, e environment, ks []cont) code {
	row := &operator.Table[t.Operator]
	body := func(k code, ks []cont) code {
		if !row.KeepsContext {
			ks = slices.Concat(tr.initial(t.Level), ks[t.Level:])
		}
		return tr.cps(t.Body, e.Extend(variable{code: k}), ks)
	}
	if !uses(t.Body) {
		return body(nil, ks)
	}
	shared := 0
	if row.KeepsContext {
		shared = 1
	}
	return tr.share(ks, shared, func(ks []cont) code {
		return tr.let(t.Param, tr.captured(t, ks[:t.Level]), func(k code) code { return body(k, ks) })
	})
}

// captured returns the function that t makes of the continuations up to its level.
func (tr *transform) captured(t *term.Capture, captured []cont) code {
	delimited := operator.Table[t.Operator].Resumption == operator.Delimited
	return reduced(tr.named(func(name string) code {
		return tr.abstraction(name, tr.takesContinuation(t), func(x code, ks []cont) code {
			resume := func(above []cont) code {
				if tr.Style == ByName {
					return call(x, tr.reify(captured[0], 1))
				}
				return tr.give(result{x, true}, slices.Concat(captured, above))
			}
			switch {
			case !delimited:
				return resume(ks[1:])
			case tr.Style == Iterated:
				return resume(tr.delimited(ks, t.Level)[t.Level:])
			}
			return tr.give(result{resume(nil), false}, ks)
		})
	}))
}

// abstraction returns λx k….body, or λx.body with the initial continuation.
func (tr *transform) abstraction(param string, takesContinuation bool, body func(x code, ks []cont) code) code {
	if !takesContinuation {
		return tr.lambda([]string{param}, func(vars []code) code { return body(vars[0], tr.initial(1)) })
	}
	return tr.lambda(append([]string{param}, tr.contNames(1, tr.conts)...), func(vars []code) code { return body(vars[0], dynamic(vars[1:])) })
}

// uses reports whether the nearest variable may occur in t.
func uses(t term.Term) bool {
	budget := 10_000 // beyond which it is cheaper to bind the variable than to look
	var occurs func(term.Term, int) bool
	occurs = func(t term.Term, index int) bool {
		if x, ok := t.(*term.Var); ok || term.Free(t) <= index {
			return ok && x.Index == index
		}
		if budget--; budget < 0 || term.Free(t) == index+1 {
			return true
		}
		for subterm, binders := range term.Subterms(t) {
			if occurs(subterm, index+binders) {
				return true
			}
		}
		return false
	}
	return occurs(t, 0)
}
