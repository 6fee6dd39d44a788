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
func (r *Rules) capture(c *Contractum, redex *term.Capture) error {
	row := &operator.Table[redex.Operator]
	p, c2 := context.Cut(c.Meta, c.Context, redex.Level)
	switch {
	case row.RemovesDelimiter:
		if c2 == nil {
			return prim.NoDelimiter(redex.Operator)
		}
		c1, level, c2 := c2.Pop()
		if level != 1 {
			return prim.NoDelimiter(redex.Operator)
		}
		c.Meta, c.Context = c2, c1
	case !row.KeepsContext:
		c.Meta, c.Context = c2, nil
	}
	if term.Free(redex.Body) == 0 {
		return c.is(CaptureRule(redex.Operator), redex.Body)
	}
	return c.is(CaptureRule(redex.Operator), redex.Body, r.reify(redex, p))
}

// reify returns the value that a capture of p binds k to.
func (r *Rules) reify(redex *term.Capture, p term.Context) term.Term {
	if r.Continuations == AsContexts {
		return term.NewCaptured(redex.Operator, redex.Level, p)
	}
	return operator.AsLambda(redex.Operator, redex.Level, p)
}

// resume contracts C2 # C1[k v], where k is a captured context.
func resume(c *Contractum, k *term.Captured, v term.Term) error {
	c2, c1, rule := c.Meta, c.Context, BetaContext
	switch operator.Table[k.Operator].Resumption {
	// (βctx)  C2 # C1[C1' v] → C2·C1 # C1'[v]
	case operator.Delimited:
		c.Split = context.Reinstate(c2.Push(c1, k.Level), nil, k.Context, v)

	// (βctx)  C2 # C1[C1' v] → C2 # C1[C1'[v]]
	case operator.Composed:
		c.Split = context.Reinstate(c2, c1, k.Context, v)

	// (βE)  C2 # C1[C1' v] → C2 # C1'[v]
	default:
		c.Split, rule = context.Reinstate(c2, nil, k.Context, v), BetaEscape
	}
	return c.is(rule, c.Term)
}
