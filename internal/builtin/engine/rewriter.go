package engine

import (
	"context"

	"github.com/rewrite/rewrite/contract"
	"github.com/rewrite/rewrite/internal/base/limit"
	"github.com/rewrite/rewrite/term"
)

// A Rewriter is an engine that works on terms through package contract.
type Rewriter struct {
	Rules contract.Rules
	Loop  func(context.Context, term.Term, *contract.Rules) (term.Term, error)
}

// Evaluate runs the loop. The run's meter sees to cancellation.
func (r *Rewriter) Evaluate(t term.Term, run *Run) (term.Term, error) {
	run.Attach(&r.Rules)
	return r.Loop(context.Background(), t, &r.Rules)
}

// ReadBack returns v, which is a term already.
func (r *Rewriter) ReadBack(v term.Term, _ *limit.Meter) (term.Term, error) { return v, nil }
