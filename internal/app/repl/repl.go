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
	"github.com/rewrite/rewrite/internal/builtin"
	"github.com/rewrite/rewrite/internal/view"
	"github.com/rewrite/rewrite/internal/view/layout"
)

// A REPL is a session with its settings.
type REPL struct {
	view.Page
	input   *prompt.Prompt
	defined int // how many names there were before the last phrase

	dialect  dialect
	builtin  dialect                  // keeps its definitions while a calculus is in use
	commands map[string]phraseCommand // those of every language, and the dialect's
}

// A Config says how a REPL starts.
type Config struct {
	Builtin builtin.Config // its limits are those of any calculus too
	Order   string         // of the built-in language; "" unless the user chose one
	View    layout.Options
}

// New returns a REPL of the built-in language with nothing defined.
func New(console *view.Console, config Config) *REPL {
	r := &REPL{Page: view.Page{Console: console, View: config.View}, builtin: newML(config.Builtin, config.Order)}
	r.use(r.builtin)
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
	r.input = prompt.New(in, screen, prompt.Options{Language: r.dialect, Command: r.commandOf, Complete: r.complete})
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
	switch do := r.commands[entry.Command]; {
	case do == nil:
		r.Errorf("there is no command %s; :help lists them", source.Clean(entry.Command))
	case entry.Text == "":
		r.Errorf("%s needs a phrase after it", entry.Command)
	default:
		if entry.Again {
			r.Errorf("this goes on with the phrase above, which runs again from its start")
			r.dialect.keep(r.defined)
		}
		r.work("<repl>", []byte(entry.Text), do)
	}
	return nil
}

// commandOf takes apart a line such as ":trace t". A phrase has the name "", even
// if it begins with :: or :=.
func (r *REPL) commandOf(line string) (name, rest string, plain bool) {
	trimmed := strings.TrimSpace(line)
	if len(trimmed) < 2 || trimmed[0] != ':' || strings.ContainsAny(trimmed[1:2], ":= \t") {
		return "", line, false
	}
	name = trimmed[:strings.IndexAny(trimmed+" ", " \t\n")]
	return name, strings.TrimSpace(trimmed[len(name):]), r.commands[name] == nil
}

// work reads a program and does something with it, until Ctrl-C.
func (r *REPL) work(name string, data []byte, do phraseCommand) {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	r.defined = len(r.Session.Names())
	program, err := r.Session.Load(ctx, name, data)
	if err != nil {
		r.Errorf("%v", err)
		return
	}
	for _, warning := range program.Warnings {
		r.Errorf("%v", warning)
	}
	job := command.Job{Page: r.Page, Program: program}
	job.View.Reserve = r.Session.Limits().Reserve(ctx)
	do(r, ctx, job)
	r.dialect.keep(len(r.Session.Names()))
	r.EndLine()
}

func (r *REPL) evaluate(ctx context.Context, job command.Job) {
	r.dialect.admit(ctx, job).Run(ctx)
	if names := r.Session.Names()[r.defined:]; len(names) > 0 && r.input != nil && r.input.Interactive() {
		r.Printf("%s\n", r.Paint(view.Dim, "defined "+strings.Join(names, ", ")))
	}
}

// Load runs the phrases of a file.
func (r *REPL) Load(name string, data []byte) {
	if remark := r.dialect.load(name, func() { r.work(name, data, (*REPL).evaluate) }); remark != "" && r.Terminal {
		r.Printf("%s\n", r.Paint(view.Dim, remark))
	}
}
