package cps

import (
	"slices"
	"strconv"

	"github.com/rewrite/rewrite/internal/builtin/operator"
	"github.com/rewrite/rewrite/term"
)

// plain translates t into a function of its continuation, clause by clause. The
// higher continuations appear only at shift and reset; elsewhere they are η-reduced.
func (tr *transform) plain(t term.Term, e environment) code {
	return later(func() code {
		switch t := t.(type) {
		case *term.Reset:
			return tr.plainReset(t, e)
		case *term.Capture:
			return tr.plainCapture(t, e)
		}
		return tr.lambda([]string{"k"}, func(k []code) code { return tr.plainBody(t, e, k[0]) })
	}, tr)
}

// plainBody returns what follows the λk of a clause.
func (tr *transform) plainBody(t term.Term, e environment, k code) code {
	byName := tr.Style == ByName
	operands, places := tr.strict(t)
	switch t := t.(type) {
	// x = λk.k x,  and by name  x = λk.x k
	case *term.Var:
		if x := e.At(t.Index); x.delayed {
			return call(x.code, k)
		}
		return call(k, e.At(t.Index).code)

	// t0 t1 = λk.t0 (λv0.t1 (λv1.v0 v1 k)),  and by name  λk.t0 (λv0.v0 t1 k)
	case *term.App:
		if byName {
			return tr.plainOperands(operands[:1], []int{0}, e, func(vs []code) code { return call(vs[0], tr.plain(t.Arg, e), k) })
		}
		return tr.plainOperands(operands, places, e, func(vs []code) code { return call(vs[0], vs[1], k) })

	// succ t = λk.t (λv.k (succ v))
	case *term.Prim, *term.Con:
		return tr.plainOperands(operands, places, e, func(vs []code) code { return call(k, tr.rebuild(t, vs, nil)) })

	case *term.LetRec:
		return tr.letRec(t, e, tr.plainFunction, func(e environment) code { return call(tr.plain(t.Body, e), k) })

	// if t0 then t1 else t2 = λk.t0 (λv.if v then t1 k else t2 k), and so the others
	case *term.If, *term.Match, *term.Seq, *term.Let:
		_, delayed := t.(*term.Let)
		delayed = delayed && byName
		node := func(vs []code) code {
			return tr.rebuild(t, vs, func(rest term.Term, vars []code) code { return call(tr.plain(rest, extend(e, vars, delayed)), k) })
		}
		if delayed {
			return node([]code{tr.plain(operands[0], e)})
		}
		return tr.plainOperands(operands, places, e, node)
	}
	// λx.t = λk.k (λx k.t k),  m = λk.k m
	return call(k, tr.plainValue(t, e))
}

func (tr *transform) plainValue(t term.Term, e environment) code {
	switch t := t.(type) {
	case *term.Lam:
		return tr.plainFunction(term.Function{Param: t.Param, Body: t.Body}, e)
	case *term.Fix:
		return tr.fix(t, e, tr.plainFunction)
	case *term.Captured:
		return tr.plainValue(tr.asLambda(t), nil)
	}
	return constant(t)
}

func (tr *transform) plainFunction(f term.Function, e environment) code {
	return tr.lambda([]string{f.Param, "k"}, func(vars []code) code {
		return call(tr.plain(f.Body, e.Extend(variable{vars[0], tr.Style == ByName})), vars[1])
	})
}

// plainOperands evaluates ts in the order of their places. From right to left:
//
//	t0 t1 = λk.t1 (λv1.t0 (λv0.v0 v1 k))
func (tr *transform) plainOperands(ts []term.Term, places []int, e environment, done func(vs []code) code) code {
	vs := make([]code, len(ts)) // each continuation below is placed once
	var from func(i int) code
	from = func(i int) code {
		if i == len(ts) {
			return done(vs)
		}
		place, name := places[i], "v"
		if len(ts) > 1 {
			name += strconv.Itoa(place)
		}
		return call(tr.plain(ts[place], e), tr.lambda([]string{name}, func(v []code) code {
			vs[place] = v[0]
			return from(i + 1)
		}))
	}
	return from(0)
}

// thetas returns the initial continuations of the lowest levels.
func (tr *transform) thetas(levels int) []code { return tr.reifyAll(tr.initial(tr.conts))[:levels] }

// onward returns λw.k1 w k2 … kn.
func (tr *transform) onward(name string, ks []code) code {
	return tr.lambda([]string{name}, func(w []code) code { return call(ks[0], slices.Concat(w, ks[1:])...) })
}

// ⟨t⟩ = λk.k (t (λv.v)),  and iterated  λk1 k2.t θ1 (λv.k1 v k2)
func (tr *transform) plainReset(t *term.Reset, e environment) code {
	body := call(tr.plain(t.Body, e), tr.thetas(t.Level)...)
	if tr.Style != Iterated {
		return tr.lambda([]string{"k"}, func(k []code) code { return call(k[0], body) })
	}
	return tr.lambda(tr.contNames(1, t.Level+1), func(ks []code) code { return call(body, tr.onward("v", ks)) })
}

// Sx.t = λk.t{λv k'.k' (k v)/x} (λv.v),  and iterated
// Sx.t = λk1 k2.t{λv k1' k2'.k1 v (λw.k1' w k2')/x} θ1 k2
func (tr *transform) plainCapture(t *term.Capture, e environment) code {
	row := &operator.Table[t.Operator]
	names := tr.contNames(1, min(t.Level+1, tr.conts))
	return tr.lambda(names, func(ks []code) code {
		params := []string{"v"}
		for _, name := range names {
			params = append(params, name+"'")
		}
		c := tr.lambda(params, func(vars []code) code {
			v, own := vars[0], vars[1:]
			resume := call(ks[0], append([]code{v}, ks[1:t.Level]...)...)
			if tr.Style == ByName {
				resume = call(v, ks[0])
			}
			switch {
			case row.Resumption == operator.Abortive:
				return call(resume, own[1:]...)
			case tr.Style == Iterated:
				return call(resume, tr.onward("w", own))
			}
			return call(own[0], resume)
		})
		inside := slices.Concat(tr.thetas(t.Level), ks[t.Level:])
		if row.KeepsContext {
			inside = ks
		}
		return call(tr.plain(t.Body, e.Extend(variable{code: c})), inside...)
	})
}
