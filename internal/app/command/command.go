// Package command does the work of the subcommands that take a program. The
// command line and the REPL both call it.
package command

import (
	"context"
	"errors"

	"github.com/rewrite/rewrite/internal/base/limit"
	"github.com/rewrite/rewrite/internal/builtin/machine"
	"github.com/rewrite/rewrite/internal/builtin/program"
	"github.com/rewrite/rewrite/internal/builtin/session"
	"github.com/rewrite/rewrite/internal/builtin/types"
	"github.com/rewrite/rewrite/internal/language"
	"github.com/rewrite/rewrite/internal/view"
)

// An Exit is an exit code. Of two, the greater is reported.
type Exit int

// The exit codes.
const (
	OK      Exit = iota
	Failed       // a phrase is stuck or ill-typed, or a property fails
	Misused      // wrong usage, or a program that cannot be read
	Limited      // a limit was reached, or the program diverges
)

// ExitOf returns the code for an error that kept a command from its work.
func ExitOf(err error) Exit {
	if _, ok := errors.AsType[limit.Error](err); ok {
		return Limited
	}
	return Misused
}

// A Job is a program and where its results go.
type Job struct {
	view.Page
	Program *program.Program
	JSON    bool
	Types   *types.Checker // if set, only what has a type is run
}

// each calls run on the phrases that can be evaluated, until one is fatal.
func (j Job) each(run func(phrase *program.Phrase, typ string) session.Result) (exit Exit) {
	for _, phrase := range j.Program.Phrases {
		var typed typeLine
		if j.Types != nil {
			var err error
			if typed, err = j.typeOf(phrase); err != nil {
				if exit = max(exit, j.untyped(phrase, err)); phrase.Kind != program.Expression {
					break
				}
				continue
			}
		}
		if phrase.Kind == program.Declaration {
			continue
		}
		r := run(phrase, typed.Type)
		exit = max(exit, map[session.Status]Exit{session.Stuck: Failed, session.Limit: Limited}[r.Status])
		if r.Fatal {
			break
		}
	}
	return exit
}

// Run prints the output and the value of each phrase.
func (j Job) Run(ctx context.Context) Exit {
	return j.each(func(phrase *program.Phrase, _ string) (r session.Result) {
		if j.JSON {
			output := j.Session.NewOutput(ctx)
			r = j.Session.Run(ctx, phrase, session.Observer{Print: output.Print})
			j.ResultJSON(ctx, &r, output.End(&r))
		} else {
			r = j.Session.Run(ctx, phrase, session.Observer{Print: j.Print})
			j.ResultText(ctx, &r)
		}
		return r
	})
}

// Trace draws the reduction sequence of each phrase.
func (j Job) Trace(ctx context.Context, steps language.Range, out view.Sequence) Exit {
	return j.sequences(ctx, out, func(phrase *program.Phrase, print func(string)) session.Result {
		return language.Follow(ctx, j.Session, phrase, steps, print, out.Point)
	})
}

// Machine draws the configurations that each phrase goes through.
func (j Job) Machine(ctx context.Context, rows language.Range, out view.Sequence) Exit {
	return j.sequences(ctx, out, func(phrase *program.Phrase, print func(string)) session.Result {
		return machine.Follow(ctx, j.Session, phrase, rows, print, out.Configuration)
	})
}

func (j Job) sequences(ctx context.Context, out view.Sequence, follow func(*program.Phrase, func(string)) session.Result) Exit {
	exit := j.each(func(phrase *program.Phrase, typ string) session.Result {
		output := j.Session.NewOutput(ctx)
		out.Begin(phrase, typ)
		r := follow(phrase, func(text string) {
			if j.JSON {
				output.Print(text)
			}
		})
		out.End(ctx, &r, output.End(&r))
		return r
	})
	if err := out.Close(); err != nil {
		j.Errorf("rewrite: %v", err)
		return max(exit, ExitOf(err))
	}
	return exit
}
