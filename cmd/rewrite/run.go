package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/rewrite/rewrite/internal/app/command"
	"github.com/rewrite/rewrite/internal/base/source"
	"github.com/rewrite/rewrite/internal/builtin"
)

func (a *app) run() *cobra.Command {
	o := withProgram(&cobra.Command{
		Use:   "run [FILE]",
		Short: "Print the value of each expression",
		Example: `  rewrite run -e '1 + reset (10 + shift k in 100 + k (k 0))'
  rewrite run --definitions monad.ml
  rewrite run --stats queens.rw
  rewrite run --engine naive --format json program.rw`,
	}).withSemantics(0).withFormats("json").withNotation().withTypes()
	choose(o.cmd, &o.engine, "engine", "", "who evaluates (default: the fastest that can)", builtin.Engines()...)
	o.cmd.Flags().BoolVar(&o.stats, "stats", false, "add the steps by rule, and the deepest context")
	definitions := o.cmd.Flags().Bool("definitions", false, "print each defined name with its value too")
	return a.onJob(o, func(ctx context.Context, job command.Job) (command.Exit, error) {
		job.Definitions = *definitions
		exit := job.Run(ctx)
		if exit == command.OK && !*definitions && !job.Written() && len(job.Program.Phrases) > 0 {
			job.Errorf("%s: the program only defines things; --definitions shows their values", source.Clean(job.Program.File.Name))
		}
		return exit, nil
	})
}
