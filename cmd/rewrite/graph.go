package main

import (
	"context"
	"math"

	"github.com/spf13/cobra"

	"github.com/rewrite/rewrite/internal/app/command"
	"github.com/rewrite/rewrite/internal/base/source"
	"github.com/rewrite/rewrite/internal/view/graph"
)

func (a *app) graph() *cobra.Command {
	o := withProgram(&cobra.Command{
		Use:   "graph [FILE]",
		Short: "Show every way in which a program can reduce",
		Long: `Show all the terms that a program reaches, and the steps between them. Terms
that differ only in the names of bound variables count as one.

Normal forms, stuck terms and cycles are marked. The built-in language is
deterministic, so its graph is a chain, which may end in a cycle.`,
		Example: `  rewrite graph -c beta -e '(\x.x x) ((\y.y) z)'
  rewrite graph -c beta --format svg -e '(\x.x x) ((\y.y) z)' > graph.svg
  rewrite graph -c beta --format dot --max-terms 50 program.rw | dot -Tpdf > graph.pdf`,
	}).withCalculus().withStrategy().withFormats("json", "dot", "svg").withNotation()
	o.traced = true
	most := count(1000)
	o.cmd.Flags().Var(&most, "max-terms", "cut short a graph that has more terms; 0 is no limit")
	o.cmd.Flags().Lookup("width").Usage = "columns of text, or of a term in a picture (default: what fits)"
	return a.onJob(o, func(ctx context.Context, job command.Job) (command.Exit, error) {
		out := &graph.Writer{Page: job.Page, Format: graph.Format(o.format)}
		if o.width > 0 {
			out.Columns = job.Width
		}
		exit, err := job.Graph(ctx, int(min(most, math.MaxInt32)), out)
		if err == nil && exit == command.OK && !job.Written() && len(job.Program.Phrases) > 0 {
			job.Errorf("%s: the program only defines things, so it has no graph", source.Clean(job.Program.File.Name))
		}
		return exit, err
	})
}
