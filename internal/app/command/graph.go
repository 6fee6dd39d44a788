package command

import (
	"context"
	"slices"

	"github.com/rewrite/rewrite/internal/language"
	"github.com/rewrite/rewrite/internal/view/graph"
)

// Graph writes the graph of each expression, with no more than the most terms unless that is 0.
func (j Job) Graph(ctx context.Context, most int, out *graph.Writer) (Exit, error) {
	var failure error
	exit := j.each(func(phrase language.Phrase, _ string) language.Result {
		r := language.Result{Phrase: phrase.Head()}
		if r.Phrase.Kind != language.Expression {
			unseen := language.Observer{Print: func(string) {}, Visit: func(*language.Step) error { return nil }}
			if r = language.Follow(ctx, j.Session, phrase, language.Range{}, unseen); r.Err != nil {
				j.Failure(&r, true)
			}
			return r
		}
		g, err := language.Explore(ctx, j.Session, phrase, most, out.NewTerm)
		if err != nil {
			r.Status, r.Err = language.StatusOf(err), err
			j.Failure(&r, true)
			return r
		}
		if g.Cut != nil {
			r.Status, r.Err = language.Limit, g.Cut
			if out.Format != graph.Text && out.Format != graph.JSON { // these are seldom read as they are written
				j.Failure(&r, false)
			}
		} else if slices.ContainsFunc(g.Nodes, func(n language.Node) bool { return n.Status == language.Stuck }) {
			r.Status = language.Stuck
		}
		failure = out.Write(g)
		r.Fatal = failure != nil
		return r
	})
	out.Close()
	return exit, failure
}
