// Package prompt gathers lines into phrases and commands: from a terminal with
// editing, history and completion, or else as they come. All that it knows of a
// language is the answers of a [Language].
package prompt

import (
	"errors"
	"fmt"
	"io"
	"os"

	"golang.org/x/term"
)

// A Language says where its phrases may end.
type Language interface {
	// Scanner returns a function that is given the lines of a text in turn. It
	// takes time only for the new line.
	Scanner() func(line string) Shape

	// Judge reads a whole text. It is asked a few times for each phrase.
	Judge(text string) Verdict

	// Apart reports whether texts that end with separators read as a phrase each.
	Apart(texts []string) bool
}

// A Shape is what can be seen of a text, and of its last line, without parsing.
type Shape struct {
	Blank  bool // the line has only space and comments
	Sequel bool // the line begins as no phrase can

	Quoted    bool // the text ends within a string or a comment
	Open      bool // it is surely unfinished
	Separated bool // it ends with a sign that may end a phrase, or stand within one
	Closed    bool // it ends with a sign that ends a phrase
}

// A Verdict says whether a text can be run.
type Verdict uint8

// The verdicts.
const (
	Sound      Verdict = iota
	Unfinished         // it stops in the middle
	Mendable           // it has an error that a sequel often mends
	Faulty
)

// Options describe what is typed at a prompt.
type Options struct {
	Language Language

	// Command returns the command that a line begins with, or "", and the rest of
	// the line. A phrase follows unless the command is plain.
	Command func(line string) (name, rest string, plain bool)

	// Complete returns the word that a text ends with, and what it may become.
	Complete func(before string) (word string, candidates []string)
}

// A Prompt is a source of entries.
type Prompt struct {
	Options
	feed    *feed
	editor  *editor   // nil unless the terminal can edit
	prompts io.Writer // nil unless there is a terminal

	unread  []string // lines that were taken too early
	pending []Entry
	last    *draft // the last phrase, if a late line may yet go on with it
}

// ErrAborted is for an entry that Ctrl-C ended.
var ErrAborted = errors.New("aborted")

// New returns a prompt that reads from in. The screen is nil unless the answers go
// to a terminal.
func New(in io.Reader, screen io.Writer, options Options) *Prompt {
	file, ok := in.(*os.File)
	if !ok || screen == nil || !term.IsTerminal(int(file.Fd())) {
		return &Prompt{Options: options, feed: newFeed(chunksOf(in))}
	}
	if os.Getenv("TERM") == "dumb" {
		return &Prompt{Options: options, feed: newFeed(chunksOf(in)), prompts: screen}
	}
	feed := newFeed(keysOf(in))
	return &Prompt{Options: options, feed: feed, prompts: screen,
		editor: &editor{feed: feed, in: file, out: screen, history: loadHistory(), complete: options.Complete}}
}

// Interactive reports whether someone is at a terminal.
func (p *Prompt) Interactive() bool { return p.prompts != nil }

// Ask returns one line, which is no entry.
func (p *Prompt) Ask(prompt string) (string, error) {
	defer p.release()
	return p.line(prompt)
}

// Back makes a line the next one again.
func (p *Prompt) Back(line string) { p.unread = append(p.unread, line) }

func (p *Prompt) line(prompt string) (line string, err error) {
	if n := len(p.unread); n > 0 {
		line, p.unread = p.unread[n-1], p.unread[:n-1]
		return line, nil
	}
	if p.editor != nil {
		return p.editor.line(prompt)
	}
	if p.prompts != nil {
		fmt.Fprint(p.prompts, prompt)
	}
	return p.feed.line()
}

func (p *Prompt) release() {
	if p.editor != nil {
		p.editor.release()
	}
}

func (p *Prompt) record(entry string) {
	if p.editor != nil {
		p.editor.history.record(entry)
	}
}
