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
  rewrite run --engine naive --format json program.rw
  rewrite run --calculus state -e 'let r = ref 1 in r := !r + 1; !r'`,
	}).withCalculus().withSemantics(0).withFormats("json").withNotation().withTypes()
	choose(o.cmd, &o.engine, "engine", "", "the engine (default: the fastest that supports the other flags)", builtin.Engines()...)
	o.cmd.Flags().BoolVar(&o.stats, "stats", false, "add the steps by rule, and the deepest context")
	o.cmd.Flags().BoolVar(&o.definitions, "definitions", false, "print each defined name with its value too")
	return a.onJob(o, func(ctx context.Context, job command.Job) (command.Exit, error) {
		job.Definitions = o.definitions
		exit := job.Run(ctx)
		if exit == command.OK && !o.definitions && !job.Written() && len(job.Program.Phrases) > 0 {
			job.Errorf("%s: the program only defines things; --definitions shows their values", source.Clean(job.Program.File.Name))
		}
		return exit, nil
	})
}
