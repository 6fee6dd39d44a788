// Package reduce evaluates a term by the letter of the reduction semantics:
// decompose, contract, plug, and again.
//
// Each step walks from the root to the redex and back, so n steps under n frames
// take time n². Package refocus takes the same steps without the walk.
package reduce

import (
	stdcontext "context"

	"github.com/rewrite/rewrite/contract"
	"github.com/rewrite/rewrite/decompose"
	"github.com/rewrite/rewrite/plug"
	"github.com/rewrite/rewrite/term"
)

// Evaluate reduces the closed term t to a value. It stops early with the error
// of [contract.Rules.Contract], or when ctx is done.
func Evaluate(ctx stdcontext.Context, t term.Term, rules *contract.Rules) (term.Term, error) {
	if t == nil {
		return nil, contract.ErrNil
	}
	for ctx.Err() == nil {
		split, found := decompose.Decompose(t, rules.Strategy)
		if !found {
			return t, nil
		}
		contractum, _, err := rules.Contract(split)
		if err != nil {
			return nil, err
		}
		t = plug.Plug(contractum)
	}
	return nil, stdcontext.Cause(ctx)
}
