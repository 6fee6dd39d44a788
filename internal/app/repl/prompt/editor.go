package prompt

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"os"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/term"
)

const (
	ctrlC = 'C' - '@'
	ctrlR = 'R' - '@'

	// editorLimit is the length at which a [term.Terminal] drops what is typed.
	editorLimit = 4096
)

// An editor stands between a [term.Terminal] and the terminal itself. It adds
// completion, search, and pastes of any length.
type editor struct {
	*feed
	in       *os.File
	out      io.Writer
	history  *history
	complete func(before string) (word string, candidates []string)

	cooked  *term.State // to go back to, while the terminal is raw
	width   int
	session *term.Terminal // of the current line
	listing string         // candidates that are still to be shown
	sought  string         // by Ctrl-R
	found   int
}

// line lets the user edit a line. The terminal stays raw until [editor.release].
func (e *editor) line(prompt string) (line string, err error) {
	if e.cooked == nil {
		if e.cooked, err = term.MakeRaw(int(e.in.Fd())); err != nil {
			return "", err
		}
		fmt.Fprint(e.out, bracketsOn)
	}
	width, height, _ := term.GetSize(int(e.in.Fd()))
	e.width, e.found = cmp.Or(width, 80), -1
	e.session = term.NewTerminal(e, prompt)
	e.session.History, e.session.AutoCompleteCallback = e.history, e.key
	_ = e.session.SetSize(e.width, height) // nothing is drawn yet, so nothing fails
	if line, err = e.session.ReadLine(); err != nil {
		fmt.Fprint(e.out, "\r\n")
	}
	return unmask(line), err
}

// release gives the terminal back, so that Ctrl-C is a signal again.
func (e *editor) release() {
	if e.cooked != nil {
		fmt.Fprint(e.out, bracketsOff)
		_ = term.Restore(int(e.in.Fd()), e.cooked) // it fails only if the terminal is gone
		e.cooked = nil
	}
}

// Read gives one byte at a time, so that all that follows a key is still waiting.
func (e *editor) Read(p []byte) (int, error) {
	if e.listing != "" {
		_, _ = e.session.Write([]byte(e.listing)) // the next write meets the same error
		e.listing = ""
	}
	if len(e.waiting) == 0 {
		if err := e.wait(); err != nil {
			return 0, err
		}
	}
	if p[0] = e.take(1)[0]; p[0] == ctrlC {
		return 0, ErrAborted
	}
	return 1, nil
}

func (e *editor) Write(p []byte) (int, error) {
	_, err := io.WriteString(e.out, show(string(p)))
	return len(p), err
}

// key answers a key that the Terminal has no use for but to insert it.
func (e *editor) key(line string, at int, key rune) (string, int, bool) {
	var text string
	switch {
	case key == ctrlR:
		line = e.search(line)
		return line, len(line), true
	case key == '\t':
		text = e.tab(line[:at])
	case key < ' ' || !utf8.ValidRune(key):
		return "", 0, false
	default:
		// Text that came at once is inserted at once.
		text = string(key) + e.take(textLength(e.waiting))
		if text == string(key) && len(line) < editorLimit {
			return "", 0, false
		}
	}
	return line[:at] + text + line[at:], at + len(text), true
}

// textLength counts the bytes before the first key that is no whole character.
func textLength(keys []byte) (n int) {
	for n < len(keys) {
		r, size := utf8.DecodeRune(keys[n:])
		if r == utf8.RuneError || unicode.IsControl(r) {
			break
		}
		n += size
	}
	return n
}

// tab returns what the Tab key inserts after some text. It is a tab where there is
// nothing to complete, and amid text that comes at once: not every terminal puts
// a paste in brackets.
func (e *editor) tab(before string) string {
	if len(e.waiting) > 0 || e.more() {
		if next := bytes.TrimLeft(e.waiting, "\t"); len(next) > 0 && (next[0] >= ' ' || next[0] == '\n') {
			return mask("\t")
		}
	}
	word, candidates := e.complete(unmask(before))
	if len(candidates) == 0 {
		if word == "" {
			return mask("\t")
		}
		return ""
	}
	common := candidates[0]
	for _, candidate := range candidates {
		for !strings.HasPrefix(candidate, common) {
			_, size := utf8.DecodeLastRuneInString(common)
			common = common[:len(common)-size]
		}
	}
	if len(common) <= len(word) && len(candidates) > 1 {
		e.listing = columns(candidates, e.width)
	}
	return mask(strings.TrimPrefix(common, word))
}

// columns lays out as many words as are of use to look at.
func columns(words []string, width int) string {
	shown, widest := words[:min(len(words), 100)], 0
	for _, word := range shown {
		widest = max(widest, utf8.RuneCountInString(word)+2)
	}
	var text strings.Builder
	for i, word := range shown {
		if (i+1)%max(1, width/widest) == 0 || i+1 == len(shown) {
			fmt.Fprintln(&text, mask(word))
		} else {
			fmt.Fprintf(&text, "%-*s", widest, mask(word))
		}
	}
	if len(words) > len(shown) {
		fmt.Fprintf(&text, "and %d more\n", len(words)-len(shown))
	}
	return text.String()
}

// search returns the last entry that contains the line, or if the line is what it
// found last, the one before.
func (e *editor) search(line string) string {
	before := e.found
	if before < 0 || e.history.entries[before] != line {
		e.sought, before = line, e.history.Len()
	}
	if i := e.history.search(e.sought, before); i >= 0 {
		e.found, line = i, e.history.entries[i]
	}
	return line
}
