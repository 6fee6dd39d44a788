package contract

import (
	"github.com/rewrite/rewrite/context"
	"github.com/rewrite/rewrite/internal/builtin/operator"
	"github.com/rewrite/rewrite/internal/builtin/prim"
	"github.com/rewrite/rewrite/term"
)

// capture contracts every control operator, by its row of the table.
//
//	(Sλ)   C2 # C1[Sk.t]       → C2 # [t{C1/k}]      and so Fλ, Cλ and A
//	(S0λ)  C2·C1' # C1[S₀k.t]  → C2 # C1'[t{C1/k}]   and so F0λ
//	(Kλ)   C2 # C1[Kk.t]       → C2 # C1[t{C1/k}]
func (r *Rules) capture(s context.Split, redex *term.Capture) (context.Split, Rule, error) {
	row := &operator.Table[redex.Operator]
	p, c2 := context.Cut(s.Meta, s.Context, redex.Level)
	switch {
	case row.RemovesDelimiter:
		level := 0
		if c2 != nil {
			s.Context, level, s.Meta = c2.Pop()
		}
		if level != 1 {
			return s, "", prim.NoDelimiter(redex.Operator)
		}
	case !row.KeepsContext:
		s = context.Split{Meta: c2}
	}
	body := redex.Body
	if term.Free(body) > 0 {
		body = term.Substitute(body, r.reify(redex, p))
	}
	return to(s, CaptureRule(redex.Operator), body)
}

// reify returns the value that a capture of p binds k to.
func (r *Rules) reify(redex *term.Capture, p term.Context) term.Term {
	if r.Continuations == AsContexts {
		return term.NewCaptured(redex.Operator, redex.Level, p)
	}
	return operator.AsLambda(redex.Operator, redex.Level, p)
}

// resume contracts C2 # C1[k v], where k is a captured context.
func resume(c2 *context.Meta, c1 *context.Context, k *term.Captured, v term.Term) (context.Split, Rule, error) {
	switch operator.Table[k.Operator].Resumption {
	// (βctx)  C2 # C1[C1' v] → C2·C1 # C1'[v]
	case operator.Delimited:
		return context.Reinstate(c2.Push(c1, k.Level), nil, k.Context, v), BetaContext, nil

	// (βctx)  C2 # C1[C1' v] → C2 # C1[C1'[v]]
	case operator.Composed:
		return context.Reinstate(c2, c1, k.Context, v), BetaContext, nil

	// (βE)  C2 # C1[C1' v] → C2 # C1'[v]
	default:
		return context.Reinstate(c2, nil, k.Context, v), BetaEscape, nil
	}
}
