// Package graph writes a reduction graph as text, JSON, DOT or SVG. It knows no
// calculus: a [language.Graph] has the edges, and draws each term when it is asked.
//
// All formats give a term the same marks, and end with the same summary. All but JSON
// elide a long term. Package layered places the boxes and the arrows of an SVG.
package graph

import (
	"math"
	"strings"

	"github.com/rewrite/rewrite/internal/base/source"
	"github.com/rewrite/rewrite/internal/language"
	"github.com/rewrite/rewrite/internal/view"
	"github.com/rewrite/rewrite/internal/view/layout"
)

// A Format is a way to write a graph.
type Format string

// The formats.
const (
	Text Format = "text"
	JSON Format = "json"
	DOT  Format = "dot"
	SVG  Format = "svg"
)

// A Writer writes the graphs of one program.
type Writer struct {
	view.Page
	Format  Format
	Columns int // of a term in a picture; 0 is what suits the graph

	figures []figure // that wait for Close, since an SVG starts with its size
	started bool
	elided  bool
}

// About so many bytes of a term are shown, in so many frames of its context.
const textBytes, pictureBytes, frames = 600, 200, 12

// NewTerm returns a writer in which to draw one term of a graph.
func (w *Writer) NewTerm() *layout.Writer {
	term := &layout.Writer{Options: w.View}
	switch {
	case w.Format == JSON || w.View.Full:
		term.Full, term.Frames = true, math.MaxInt
	case w.Format == Text:
		term.Zoom = layout.Zoom{Frames: frames, Bytes: textBytes, RedexBytes: textBytes}
	default:
		term.Zoom = layout.Zoom{Frames: frames, Bytes: pictureBytes, RedexBytes: pictureBytes}
	}
	return term
}

// Write writes a graph whose terms are drawn in writers from [Writer.NewTerm]. It fails
// only if there is no memory for the text of one.
func (w *Writer) Write(g *language.Graph) error {
	write := map[Format]func(marked) error{Text: w.text, JSON: w.json, DOT: w.dot, SVG: w.figure}[w.Format]
	defer func() { w.started = true }()
	return write(mark(g))
}

// Close ends the output.
func (w *Writer) Close() {
	if len(w.figures) > 0 {
		w.svg()
	}
	if w.elided {
		w.NoteElision()
	}
}

// A term is cut off after so many lines, and a line after so many characters past its margin.
const mostLines, overhang = 16, 60

// lines returns a term in lines of about this many columns, with no control character.
func (w *Writer) lines(g marked, term, columns int) ([]string, error) {
	drawn := g.Draw(term)
	drawn.Width = columns
	text, err := drawn.Text()
	ellipsis := w.View.Spell("…", "...")
	w.elided = w.elided || text.Elided
	var lines []string
	for i, tokens := range text.Lines {
		if i == mostLines && !w.View.Full {
			w.elided = true
			return append(lines, ellipsis), err
		}
		line := clean(tokens.String())
		if most := columns + overhang; len(line) > most && !w.View.Full {
			if runes := []rune(line); len(runes) > most {
				line, w.elided = string(runes[:most])+ellipsis, true
			}
		}
		lines = append(lines, line)
	}
	return lines, err
}

// unfit spells out what [source.Clean] lets through, but a line or XML cannot hold.
var unfit = strings.NewReplacer("\n", `\n`, "\t", `\t`, "\uFFFE", `\u{fffe}`, "\uFFFF", `\u{ffff}`)

func clean(text string) string {
	return unfit.Replace(source.Clean(strings.ToValidUTF8(text, "\uFFFD")))
}

// rule returns the name of a rule as people see it.
func (w *Writer) rule(name string) string { return clean(w.RuleName(name)) }
