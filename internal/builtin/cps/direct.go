package cps

import (
	"slices"

	"github.com/rewrite/rewrite/term"
)

// direct translates a trivial term. Only the functions and delimiters in it change.
func (tr *transform) direct(t term.Term, e environment) code {
	return later(func() code {
		switch t := t.(type) {
		case *term.Var:
			if tr.Style == Selective {
				defined, used := tr.Purity.Coercion(t)
				return tr.coerce(e.At(t.Index).code, defined, used)
			}
			return e.At(t.Index).code
		case *term.Lam:
			return tr.lambdaOf(t.Param, t.Body, e, tr.takesContinuation(t))
		case *term.Fix:
			return tr.fix(t, e, tr.function)
		case *term.LetRec:
			return tr.letRec(t, e, tr.function, func(e environment) code { return tr.direct(t.Body, e) })
		case *term.Captured:
			return tr.direct(tr.asLambda(t), nil)
		case *term.Reset: // ⟨t⟩ = t (λv.v)
			return tr.cps(t.Body, e, tr.initial(1))
		case *term.Let:
			if tr.Style == ByName {
				return tr.seriousTerm(t, e, tr.initial(1))
			}
		}
		if tr.needsLet(t) {
			return tr.operands(t, e, tr.initial(1), func(vs []code, _ []cont) code { return tr.rebuild(t, vs, nil) })
		}
		return tr.rebuild(t, nil, tr.directUnder(e))
	}, tr)
}

func (tr *transform) directUnder(e environment) func(term.Term, []code) code {
	return func(t term.Term, vars []code) code { return tr.direct(t, extend(e, vars, false)) }
}

// λx.t = λx k.t k
func (tr *transform) lambdaOf(param string, body term.Term, e environment, takesContinuation bool) code {
	return tr.abstraction(param, takesContinuation, func(x code, ks []cont) code {
		return tr.cps(body, e.Extend(variable{x, tr.Style == ByName}), ks)
	})
}

// A functionRule translates the λ that a member of a recursive group is.
type functionRule func(f term.Function, e environment) code

func (tr *transform) function(f term.Function, e environment) code {
	return tr.lambdaOf(f.Param, f.Body, e, tr.Style != Selective || tr.Purity.TakesContinuationAt(f.Body))
}

// group translates a recursive group, and then builds a term in its scope.
func (tr *transform) group(group []term.Function, e environment, rule functionRule, build func([]term.Function, environment) term.Term) code {
	names := make([]string, len(group))
	for i, f := range group {
		names[i] = f.Name
	}
	return func() term.Term {
		return tr.under(names, func(vars []code) code {
			e, translated := extend(e, vars, false), slices.Clone(group)
			for i, f := range group {
				translated[i].Body = rule(f, e)().(*term.Lam).Body
			}
			return constant(build(translated, e))
		})
	}
}

func (tr *transform) fix(t *term.Fix, e environment, rule functionRule) code {
	return tr.group(t.Group, e, rule, func(group []term.Function, _ environment) term.Term {
		return term.NewFix(group[0], group[1:]...) // in a source, a fix is its group's first member
	})
}

func (tr *transform) letRec(t *term.LetRec, e environment, rule functionRule, body func(environment) code) code {
	return tr.group(t.Group, e, rule, func(group []term.Function, e environment) term.Term {
		return term.NewLetRec(group, body(e)())
	})
}

// delay translates an argument under call by name: it awaits its continuation.
func (tr *transform) delay(t term.Term, e environment) code {
	if tr.Plain {
		return tr.plain(t, e)
	}
	if x, ok := t.(*term.Var); ok && e.At(x.Index).delayed {
		return e.At(x.Index).code
	}
	return tr.lambda(tr.contNames(1, 1), func(k []code) code { return tr.cps(t, e, dynamic(k)) })
}

// coerce adapts a function to a use that passes continuations where it takes none:
// f becomes λv k.k (f v).
func (tr *transform) coerce(f code, defined, used []bool) code {
	if slices.Equal(defined, used) {
		return f
	}
	return tr.named(func(name string) code {
		return tr.abstraction(name, used[0], func(x code, ks []cont) code {
			rest := func(g result, ks []cont) code {
				if slices.Equal(defined[1:], used[1:]) {
					return tr.give(g, ks)
				}
				coerced := func(g code) code { return tr.give(result{tr.coerce(g, defined[1:], used[1:]), true}, ks) }
				if g.inert {
					return coerced(g.code)
				}
				return tr.let(tr.fresh("f"), g.code, coerced)
			}
			if defined[0] {
				return call(f, x, tr.reify(with(ks, rest)[0], 1))
			}
			return rest(result{call(f, x), false}, ks)
		})
	})
}
