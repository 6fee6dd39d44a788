package source

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// An Error is a fault at a place in a program.
type Error struct {
	Place
	Message string
	Notes   []*Error // other places that bear on it
	Cause   error    // the limit that was reached, if that is the fault
}

// Errorf returns an error at a span of f or of a file before it.
func (f *File) Errorf(span Span, format string, args ...any) *Error {
	place, _ := f.Locate(span)
	return &Error{Place: place, Message: Clean(fmt.Sprintf(format, args...))}
}

// Note adds another place to e, and returns e.
func (e *Error) Note(note *Error) *Error {
	e.Notes = append(e.Notes, note)
	return e
}

func (e *Error) Unwrap() error { return e.Cause }

// Error returns the position and the message, and the line with a caret.
func (e *Error) Error() string {
	text := e.Message
	if e.Line > 0 {
		text = fmt.Sprintf("%s: %s\n%s", e.Place, e.Message, e.Excerpt())
	}
	for _, note := range e.Notes {
		text += "\n" + note.Error()
	}
	return text
}

// Excerpt returns the line of p, shortened if it is long, over a line of carets.
func (p Place) Excerpt() string {
	const keep = 60 // bytes on each side, and within
	head := func(text string) string {
		if len(text) > keep {
			return strings.ToValidUTF8(text[:keep], "") + "…"
		}
		return text
	}
	before, within, after := p.before, head(p.within), head(p.after)
	if len(before) > keep {
		before = "…" + strings.ToValidUTF8(before[len(before)-keep:], "")
	}
	if within != p.within {
		after = ""
	}
	show := func(text string) string { return Clean(strings.ReplaceAll(text, "\t", "    ")) }
	before, within = show(before), show(within)
	return fmt.Sprintf("  %s%s%s\n  %s%s", before, within, show(after),
		strings.Repeat(" ", Width(before)), strings.Repeat("^", max(Width(within), 1)))
}

// Clean returns text with everything that a terminal would act on spelled out,
// except for newlines and tabs.
func Clean(text string) string {
	active := func(r rune) bool {
		return r == utf8.RuneError || unicode.IsControl(r) && r != '\n' && r != '\t' || unicode.Is(unicode.Bidi_Control, r)
	}
	if !strings.ContainsFunc(text, active) {
		return text
	}
	var b strings.Builder
	for _, r := range text {
		switch {
		case !active(r) || r == utf8.RuneError:
			b.WriteRune(r)
		case r < utf8.RuneSelf:
			fmt.Fprintf(&b, `\x%02x`, r)
		default:
			fmt.Fprintf(&b, `\u{%x}`, r)
		}
	}
	return b.String()
}
