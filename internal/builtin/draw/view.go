// Package draw lays out the terms of a reduction sequence, with their parts
// marked. Terminals, LaTeX and the browser all draw these lines.
package draw

import (
	"fmt"
	"math"
	"slices"

	"github.com/rewrite/rewrite/context"
	"github.com/rewrite/rewrite/internal/builtin/printer"
	"github.com/rewrite/rewrite/internal/language"
	"github.com/rewrite/rewrite/internal/view/layout"
	"github.com/rewrite/rewrite/term"
)

// Options say how terms are shown.
type Options struct {
	ASCII, Expand bool
	Split         bool // show C2 # C1[redex]
	Full          bool // never elide
	Detailed      bool // mark the context, the contractum and a captured value too
	Width         int

	Reserve func(bytes int64) error
}

// A Block is something laid out in lines.
type Block struct {
	Lines  []layout.Line
	Elided bool
}

// A zoom says how much is shown around a redex: how many frames, about how many
// bytes beside each, and how many of the redex itself.
type zoom struct{ frames, bytes, redex int }

// zooms are tried in order, until the term takes few enough lines.
var zooms = []zoom{{100, 600, redexBytes}, {24, 100, redexBytes}, {10, 24, redexBytes}, {4, 1, redexBytes}, {4, 1, 300}}

const (
	linesAround = 8      // that a term may take besides those of its redex
	linesInAll  = 120    // beyond which the redex is elided too
	redexBytes  = 10_000 // beyond which even a redex or a value is elided
)

// Printer returns the options for printing a whole term.
func (o Options) Printer() printer.Options {
	return printer.Options{ASCII: o.ASCII, Expand: o.Expand, Reserve: o.Reserve}
}

// Spell returns one of two spellings.
func (o Options) Spell(unicode, ascii string) string {
	if o.ASCII {
		return ascii
	}
	return unicode
}

// Term lays out a term in which nothing is marked.
func (o Options) Term(t term.Term) (Block, error) {
	w := o.NewWriter(redexBytes)
	w.Term(t)
	return w.Block()
}

// Point lays out the term of a point. A long one is elided around its redex.
func (o Options) Point(p *language.Point) (block Block, err error) {
	if !p.HasRedex && !o.Detailed {
		return o.Term(p.Term())
	}
	attempts := zooms
	if o.Full {
		attempts = []zoom{{frames: math.MaxInt}}
	} else if !p.HasRedex {
		attempts = []zoom{{bytes: redexBytes}}
	}
	for i, z := range attempts {
		if i > 0 && z.redex < redexBytes && len(block.Lines) <= linesInAll {
			break
		}
		w := o.NewWriter(z.bytes)
		if w.redexBudget = z.redex; o.Split && p.HasRedex {
			w.split(p.Focus, z.frames)
		} else {
			w.whole(p, z.frames)
		}
		if block, err = w.Block(); err != nil || linesBesideRedex(block.Lines) <= linesAround && len(block.Lines) <= linesInAll {
			break
		}
	}
	return block, err
}

func linesBesideRedex(lines []layout.Line) (n int) {
	for _, line := range lines {
		if !slices.ContainsFunc(line, func(t printer.Token) bool { return t.Marks&printer.Redex != 0 }) {
			n++
		}
	}
	return n
}

// whole writes the term of p, as far out as this many frames.
func (w *Writer) whole(p *language.Point, frames int) {
	m := marking{marks: map[term.Term]printer.Mark{}}
	var mark printer.Mark
	if p.HasRedex {
		mark = printer.Redex
	}
	shown := m.plug(p.Focus, mark, frames, w.Detailed)
	options := w.printer(m.marks)
	if w.Detailed && p.Number > 0 {
		m.markContractum(p, p.Focus.Depth()-shown)
		options.Arrived = arrived(&p.Last)
	}
	w.around(p.Focus.Depth()-shown, func() { w.print(options, m.root) })
}

// around says how many frames were left out around what write writes.
func (w *Writer) around(hidden int, write func()) {
	if hidden == 0 {
		write()
		return
	}
	w.elided = true
	w.Symbol(fmt.Sprintf("%s%d more%[1]s (", w.Spell("…", "..."), hidden))
	write()
	w.Symbol(")")
}

// Context writes C1 with its hole, as far out as this many frames.
func (w *Writer) Context(c *context.Context, frames int) {
	m := marking{marks: map[term.Term]printer.Mark{}}
	shown := m.plug(context.Split{Context: c, Term: w.Hole()}, 0, frames, false)
	w.around(c.Depth()-shown, func() { w.print(w.printer(m.marks), m.root) })
}

// Hole returns the term that shows a hole.
func (o Options) Hole() term.Term { return term.NewOpaque(o.Spell("□", "_"), nil) }

// A Layer is one entry of a meta-context: a context, outside a delimiter.
type Layer struct {
	Context *context.Context
	Level   int
}

// Layers returns at most n entries of m, outermost first, and whether those are all.
func Layers(m *context.Meta, n int) (layers []Layer, all bool) {
	for m != nil && len(layers) < n {
		var l Layer
		l.Context, l.Level, m = m.Pop()
		layers = append(layers, l)
	}
	slices.Reverse(layers)
	return layers, m == nil
}

// Meta writes C2 as •·C1·C1′, with write for each context.
func Meta[L any](w *Writer, layers []L, all bool, write func(L) (level int)) {
	w.Open(printer.Fill)
	if all {
		w.Symbol(w.Spell("•", "*"))
	} else {
		w.Ellipsis()
	}
	for _, l := range layers {
		w.Gap(" ", 2)
		w.Symbol(w.Spell("· ", ". "))
		if level := write(l); level > 1 {
			w.Symbol(fmt.Sprintf(" (level %d)", level))
		}
	}
	w.Close()
}

// split writes C2 # C1[redex].
func (w *Writer) split(s context.Split, frames int) {
	w.Open(printer.Fill)
	layers, all := Layers(s.Meta, max(frames/4, 1))
	Meta(w, layers, all, func(l Layer) int {
		w.enclosedContext(l.Context, frames)
		return l.Level
	})
	w.Gap(" ", 0)
	w.Symbol("# ")
	w.enclosedContext(s.Context, frames)
	w.Gap("", 2)
	w.Symbol("[")
	redex := term.At(term.Span{}, s.Term)
	w.print(w.printer(map[term.Term]printer.Mark{redex: printer.Redex}), redex)
	w.Symbol("]")
	w.Close()
}

func (w *Writer) enclosedContext(c *context.Context, frames int) {
	if c != nil {
		w.Symbol("(")
		defer w.Symbol(")")
	}
	w.Context(c, frames)
}
