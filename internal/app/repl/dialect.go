package repl

import (
	"context"
	"maps"

	"github.com/rewrite/rewrite/internal/app/command"
	"github.com/rewrite/rewrite/internal/app/repl/prompt"
	"github.com/rewrite/rewrite/internal/language"
	"github.com/rewrite/rewrite/internal/view/layout"
)

// A dialect is a session, with what the REPL must know of its language.
type dialect interface {
	prompt.Language
	session() language.Session

	// completions returns the word that a text ends with, and all that a word may be.
	completions(text string) (word string, words []string)

	// commands and settings return those that only this language has.
	commands() map[string]phraseCommand
	settings(*layout.Options) map[string]setting
	// settle puts a changed setting into effect, or refuses it.
	settle() error

	// admit returns a job that is about to run, as it is to run.
	admit(ctx context.Context, job command.Job) command.Job
	// keep undoes all but the first n definitions. It is called after each entry too.
	keep(n int)
	// load calls run, which runs the file of this name. It may have a remark for a terminal.
	load(name string, run func()) (remark string)
}

// use makes the REPL go on in another session.
func (r *REPL) use(d dialect) {
	r.dialect, r.Session, r.defined = d, d.session(), 0
	r.commands = maps.Clone(phraseCommands)
	maps.Copy(r.commands, d.commands())
	if r.input != nil {
		r.input.Language = d
	}
}
