// Package repl reads phrases one at a time into a session that lasts.
package repl

import (
	"cmp"
	"context"
	"errors"
	"io"
	"os"
	"os/signal"
	"slices"
	"strings"

	"github.com/rewrite/rewrite/internal/command"
	"github.com/rewrite/rewrite/internal/cps"
	"github.com/rewrite/rewrite/internal/reader"
	"github.com/rewrite/rewrite/internal/render"
	"github.com/rewrite/rewrite/internal/session"
	"github.com/rewrite/rewrite/internal/source"
	"github.com/rewrite/rewrite/internal/types"
	"github.com/rewrite/rewrite/internal/view"
)

// A REPL is a session with its settings.
type REPL struct {
	render.Page
	input *input

	// The checker sees every phrase that runs, so that :type knows the definitions.
	checker *types.Checker
	typed   bool
	style   cps.Style
}

// New returns a REPL with nothing defined. It runs on refocus, so that a traced
// phrase shares the store with the others.
func New(console *render.Console, config session.Config, options view.Options) *REPL {
	config.Engine, config.Traced, config.Syntax = "", true, cmp.Or(config.Syntax, reader.RW)
	s, _ := session.New(config) // the default engine always serves
	r := &REPL{Page: render.Page{Console: console, Session: s, View: options}, checker: &types.Checker{}, style: cps.Iterated}
	r.checker.TrackPurity()
	return r
}

// Run answers each phrase and command until the input ends.
func (r *REPL) Run(in io.Reader) error {
	// Ctrl-C ends a phrase at most. This takes the ones that come between phrases.
	interrupts := make(chan os.Signal, 1)
	signal.Notify(interrupts, os.Interrupt)
	defer signal.Stop(interrupts)

	r.input = newInput(in, r.Terminal)
	defer r.input.close()
	if r.input.editor != nil {
		r.Printf("Type a term or a definition, :help for the commands, or Ctrl-D to leave.\n")
	}
	for {
		if err := r.Flush(); err != nil {
			return err
		}
		line, err := r.input.line("> ")
		if err == nil {
			err = r.answer(line)
		}
		switch {
		case err == io.EOF:
			return nil
		case err != nil && err != errAborted:
			return err
		}
	}
}

// answer does what a line starts.
func (r *REPL) answer(line string) error {
	name, text := commandOf(line)
	if do := plainCommands[name]; do != nil {
		return do(r, text)
	}
	do := phraseCommands[name]
	if do == nil {
		r.Errorf("there is no command %s; :help lists them", source.Clean(name))
		return nil
	}
	if strings.TrimSpace(text) == "" {
		if name != "" {
			r.Errorf("%s needs a phrase after it", name)
		}
		return nil
	}
	text, err := r.gather(text)
	if err == nil {
		r.work("<repl>", []byte(text), do)
	}
	return err
}

// gather reads the rest of a phrase. It goes on while the text is unfinished. A
// text that is whole may still go on in the next line, if that is indented or
// starts with an arm, and, else or in. It waits to see only where that is likely.
func (r *REPL) gather(text string) (string, error) {
	indent := func(line string) int { return len(line) - len(strings.TrimLeft(line, " \t")) }
	margin := indent(text)
	continues := func(line string) bool {
		words := strings.Fields(line)
		return len(words) > 0 && (indent(line) > margin || slices.Contains([]string{"and", "else", "in", ";;"}, words[0]) || words[0][0] == '|')
	}
	for last := ""; ; {
		_, err := r.Session.Read(context.Background(), "", []byte(text))
		unfinished := errors.Is(err, reader.Unfinished{})
		awaitsAnd := err != nil && strings.HasPrefix(strings.TrimSpace(text), "let rec")
		if !unfinished && (strings.HasSuffix(strings.TrimSpace(text), ";") || !continues(last) && !awaitsAnd && !r.input.ready()) {
			return text, nil
		}
		if last, err = r.input.line("| "); err == io.EOF {
			return text, nil
		} else if err != nil {
			return "", err
		}
		if name, _ := commandOf(last); plainCommands[name] != nil || name != "" && phraseCommands[name] != nil || !unfinished && !continues(last) {
			r.input.back(last)
			return text, nil
		}
		text += "\n" + last
	}
}

// commandOf takes apart a line such as ":trace t". A phrase has the name "".
func commandOf(line string) (name, rest string) {
	if trimmed := strings.TrimSpace(line); strings.HasPrefix(trimmed, ":") {
		name, rest, _ = strings.Cut(strings.Replace(trimmed, "\t", " ", 1), " ")
		return name, strings.TrimSpace(rest)
	}
	return "", line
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
	if names := r.Session.Names()[before:]; len(names) > 0 && r.input != nil && r.input.editor != nil {
		r.Printf("%s\n", r.Paint(render.Dim, "defined "+strings.Join(names, ", ")))
	}
}

// Load runs the phrases of a file.
func (r *REPL) Load(name string, data []byte) {
	defer func(syntax reader.Syntax) { r.Session.Syntax = syntax }(r.Session.Syntax)
	r.Session.Syntax = cmp.Or(reader.SyntaxOf(name), r.Session.Syntax)
	r.work(name, data, (*REPL).evaluate)
}
