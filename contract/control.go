package contract

import (
	"github.com/rewrite/rewrite/context"
	"github.com/rewrite/rewrite/internal/control"
	"github.com/rewrite/rewrite/internal/prim"
	"github.com/rewrite/rewrite/term"
)

// capture contracts every control operator, by its row of the table.
//
//	(Sλ)   C2 # C1[Sk.t]       → C2 # [t{C1/k}]      and so Fλ, Cλ and A
//	(S0λ)  C2·C1' # C1[S₀k.t]  → C2 # C1'[t{C1/k}]   and so F0λ
//	(Kλ)   C2 # C1[Kk.t]       → C2 # C1[t{C1/k}]
func (r *Rules) capture(s *Step, redex *term.Capture) error {
	if int(redex.Operator) >= len(control.Table) {
		return prim.Stuck("unknown control operator")
	}
	row := &control.Table[redex.Operator]
	p, meta := context.Cut(s.Before.Meta, s.Before.Context, redex.Level)
	switch {
	case row.RemovesDelimiter:
		if meta == nil {
			return prim.NoDelimiter(redex.Operator)
		}
		outside, level, rest := meta.Pop()
		if level > 1 {
			return prim.NoDelimiter(redex.Operator)
		}
		s.After = context.Split{Meta: rest, Context: outside}
	case !row.KeepsContext:
		s.After = context.Split{Meta: meta}
	}
	body := redex.Body
	if term.Free(body) > 0 {
		body = term.Substitute(body, r.reify(redex, p))
	}
	return s.to(CaptureRule(redex.Operator), body)
}

// reify returns the value that a capture of p binds k to.
func (r *Rules) reify(redex *term.Capture, p *context.Prefix) term.Term {
	if r.Continuations == AsContexts {
		return term.NewCaptured(redex.Operator, redex.Level, p)
	}
	return control.AsLambda(redex.Operator, redex.Level, p)
}

// resume contracts k v, where k is a captured context.
func resume(s *Step, k *term.Captured, v term.Term) error {
	p, ok := k.Context.(*context.Prefix)
	if !ok || int(k.Operator) >= len(control.Table) {
		return prim.Stuck("the context was not captured by these rules")
	}
	c2, c1 := s.Before.Meta, s.Before.Context
	switch control.Table[k.Operator].Resumption {
	// (βctx)  C2 # C1[C1' v] → C2·C1 # C1'[v]
	case control.Delimited:
		s.Rule, s.After = BetaContext, p.Reinstate(c2.Push(c1, k.Level), nil, v)

	// (βctx)  C2 # C1[C1' v] → C2 # C1[C1'[v]]
	case control.Composed:
		s.Rule, s.After = BetaContext, p.Reinstate(c2, c1, v)

	// (βE)  C2 # C1[C1' v] → C2 # C1'[v]
	case control.Abortive:
		s.Rule, s.After = BetaEscape, p.Reinstate(c2, nil, v)
	}
	return nil
}
