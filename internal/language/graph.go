package language

import (
	"context"
	"fmt"

	"github.com/rewrite/rewrite/internal/base/limit"
	"github.com/rewrite/rewrite/internal/view/layout"
)

// A Graph is the terms that a phrase reaches. The first is where it starts.
type Graph struct {
	Nodes []Node
	Cut   error // why the graph is not complete, if it is not

	// Draw returns a writer in which a term has been drawn.
	Draw func(term int) *layout.Writer
}

// A Node is what is known of one term.
type Node struct {
	Edges    []Edge
	Status   Status // Value or Stuck for a term with no step, and otherwise ""
	Frontier bool   // it may have steps that the graph lacks
}

// An Edge is a step by a rule, to the term with some number.
type Edge struct {
	Rule string `json:"rule"`
	To   int    `json:"to"`
}

// An Explorer is a [Phrase] that may step in several ways.
type Explorer interface {
	// Explore does the work of the function [Explore].
	Explore(ctx context.Context, most int, newWriter func() *layout.Writer) (*Graph, error)
}

// TooManyTerms is the cut of a graph that has more than n terms.
func TooManyTerms(n int) error {
	if n == 1 {
		return limit.Error("reached the limit of 1 term (--max-terms)")
	}
	return limit.Error(fmt.Sprintf("reached the limit of %d terms (--max-terms)", n))
}

// Explore returns the graph of an expression, with no more than the most terms unless that
// is 0. It fails only if there is no first term. Unless the phrase is an [Explorer], the
// graph is its one reduction sequence: a chain, or a lasso if it comes back to a position.
func Explore(ctx context.Context, s Session, phrase Phrase, most int, newWriter func() *layout.Writer) (*Graph, error) {
	if explorer, ok := phrase.(Explorer); ok {
		return explorer.Explore(ctx, most, newWriter)
	}
	var drawn []*layout.Writer // since a state lasts only while it is visited
	var rules []string         // that lead to each
	r := Follow(ctx, s, phrase, Range{}, Observer{Print: func(string) {}, Visit: func(step *Step) error {
		// One term more than the most may yet turn out to be an earlier one.
		if most > 0 && len(drawn) > most {
			return ErrEnough
		}
		w := newWriter()
		step.State.Draw(w)
		if w.Err() == nil {
			drawn, rules = append(drawn, w), append(rules, step.Rule)
		}
		return w.Err()
	}})
	if len(drawn) == 0 {
		return nil, r.Err
	}
	g := &Graph{Nodes: make([]Node, len(drawn)), Draw: func(term int) *layout.Writer { return drawn[term] }}
	last := len(drawn) - 1
	for i := range last {
		g.Nodes[i].Edges = []Edge{{rules[i+1], i + 1}}
	}
	switch again, isLasso := r.Err.(repeat); {
	case isLasso:
		g.Nodes = g.Nodes[:last]
		g.Nodes[last-1].Edges[0].To = int(again.earlier)
	case most > 0 && last == most:
		g.Nodes, g.Cut = append(g.Nodes[:last-1], Node{Frontier: true}), TooManyTerms(most)
	case r.Status == Value || r.Status == Stuck:
		g.Nodes[last].Status = r.Status
	default:
		g.Nodes[last].Frontier, g.Cut = true, r.Err
	}
	return g, nil
}
