// Package repl reads phrases one at a time into a session that lasts.
package repl

import (
	"cmp"
	"context"
	"io"
	"os"
	"os/signal"
	"strings"

	"github.com/rewrite/rewrite/internal/app/command"
	"github.com/rewrite/rewrite/internal/app/repl/prompt"
	"github.com/rewrite/rewrite/internal/base/source"
	"github.com/rewrite/rewrite/internal/builtin/cps"
	"github.com/rewrite/rewrite/internal/builtin/reader"
	"github.com/rewrite/rewrite/internal/builtin/session"
	"github.com/rewrite/rewrite/internal/builtin/types"
	"github.com/rewrite/rewrite/internal/view"
	"github.com/rewrite/rewrite/internal/view/layout"
)

// A REPL is a session with its settings.
type REPL struct {
	view.Page
	input   *prompt.Prompt
	defined int    // how many names there were before the last phrase
	order   string // ltr or rtl, or "" to follow the syntax

	// The checker sees every phrase that runs, so that :type knows the definitions.
	checker *types.Checker
	typed   bool
	style   cps.Style
}

// New returns a REPL with nothing defined. It runs on refocus, so that a traced
// phrase shares the store with the others. The order is "" unless the user chose one.
func New(console *view.Console, config session.Config, order string, options layout.Options) *REPL {
	config.Engine, config.Traced, config.Syntax = "", true, cmp.Or(config.Syntax, reader.RW)
	s, _ := session.New(config) // the default engine always serves
	r := &REPL{Page: view.Page{Console: console, Session: s, View: options}, checker: &types.Checker{}, style: cps.Iterated, order: order}
	r.checker.TrackPurity()
	r.settle()
	return r
}

// Run answers each phrase and command until the input ends.
func (r *REPL) Run(in io.Reader) error {
	// Ctrl-C ends a phrase at most. This takes the ones that come between phrases.
	interrupts := make(chan os.Signal, 1)
	signal.Notify(interrupts, os.Interrupt)
	defer signal.Stop(interrupts)

	var screen io.Writer
	if r.Terminal {
		screen = flushing{r.Console}
	}
	r.input = prompt.New(in, screen, prompt.Options{Language: dialect{r.Session}, Command: commandOf, Complete: r.complete})
	if r.input.Interactive() {
		r.Printf("Type a term or a definition, :help for the commands, or Ctrl-D to leave.\n")
	}
	for {
		if err := r.Flush(); err != nil {
			return err
		}
		entry, err := r.input.Next()
		if err == nil {
			err = r.answer(entry)
		}
		switch {
		case err == io.EOF:
			return nil
		case err != nil && err != prompt.ErrAborted:
			return err
		}
	}
}

// flushing is a console that holds nothing back.
type flushing struct{ *view.Console }

func (f flushing) Write(p []byte) (int, error) {
	n, err := f.Console.Write(p)
	return n, cmp.Or(err, f.Flush())
}

// answer does what an entry says.
func (r *REPL) answer(entry prompt.Entry) error {
	if do := plainCommands[entry.Command]; do != nil {
		return do(r, entry.Text)
	}
	switch do := phraseCommands[entry.Command]; {
	case do == nil:
		r.Errorf("there is no command %s; :help lists them", source.Clean(entry.Command))
	case entry.Text == "":
		r.Errorf("%s needs a phrase after it", entry.Command)
	default:
		if entry.Again {
			r.Errorf("this goes on with the phrase above, which runs again from its start")
			r.Session.Forget(r.defined)
			r.checker.Keep(r.defined)
		}
		r.defined = len(r.Session.Names())
		r.work("<repl>", []byte(entry.Text), do)
	}
	return nil
}

// commandOf takes apart a line such as ":trace t". A phrase has the name "", even
// if it begins with :: or :=.
func commandOf(line string) (name, rest string, plain bool) {
	trimmed := strings.TrimSpace(line)
	if len(trimmed) < 2 || trimmed[0] != ':' || strings.ContainsAny(trimmed[1:2], ":= \t") {
		return "", line, false
	}
	name = trimmed[:strings.IndexAny(trimmed+" ", " \t\n")]
	return name, strings.TrimSpace(trimmed[len(name):]), phraseCommands[name] == nil
}

// work reads a program and does something with it, until Ctrl-C.
func (r *REPL) work(name string, data []byte, do func(*REPL, context.Context, command.Job)) {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	program, err := r.Session.Read(ctx, name, data)
	if err != nil {
		r.Errorf("%v", err)
		return
	}
	for _, warning := range program.Warnings {
		r.Errorf("%v", warning)
	}
	job := command.Job{Page: r.Page, Program: program}
	job.View.Reserve, r.checker.Meter = r.Session.Reserve(ctx), r.Session.Meter(ctx)
	do(r, ctx, job)
	r.checker.Keep(len(r.Session.Names()))
	r.EndLine()
}

// checked returns a job that is about to run, once the checker is sure to see it.
func (r *REPL) checked(job command.Job) command.Job {
	if r.typed {
		job.Types = r.checker
		return job
	}
	for _, phrase := range job.Program.Phrases {
		_, _ = r.checker.Check(job.Program, phrase) // it remembers what has no type
	}
	return job
}

func (r *REPL) evaluate(ctx context.Context, job command.Job) {
	before := len(r.Session.Names())
	r.checked(job).Run(ctx)
	if names := r.Session.Names()[before:]; len(names) > 0 && r.input != nil && r.input.Interactive() {
		r.Printf("%s\n", r.Paint(view.Dim, "defined "+strings.Join(names, ", ")))
	}
}

// Load runs the phrases of a file, in the syntax that its name stands for.
func (r *REPL) Load(name string, data []byte) {
	syntax, strategy, before := r.Session.Syntax, r.Session.Strategy, len(r.Session.Names())
	r.Session.Syntax = cmp.Or(reader.SyntaxOf(name), syntax)
	r.settle()
	r.work(name, data, (*REPL).evaluate)
	if r.Terminal && r.Session.Strategy != strategy && len(r.Session.Names()) > before {
		r.Printf("%s\n", r.Paint(view.Dim, "the file ran in another order; :set order "+orderOf(r.Session.Strategy)+" calls its functions in that order too"))
	}
	r.Session.Syntax = syntax
	r.settle()
}
