package builtin

import (
	"fmt"
	"slices"

	"github.com/rewrite/rewrite/context"
	"github.com/rewrite/rewrite/internal/builtin/printer"
	"github.com/rewrite/rewrite/internal/view/layout"
	"github.com/rewrite/rewrite/term"
)

// A writer writes terms of the built-in language.
type writer struct{ *layout.Writer }

// Printer returns the options for printing a whole term.
func Printer(o layout.Options) printer.Options {
	return printer.Options{ASCII: o.ASCII, Expand: o.Expand, Reserve: o.Reserve}
}

func (w writer) printer(marks map[term.Term]layout.Mark) printer.Options {
	options := Printer(w.Options)
	options.Marks, options.Budget, options.RedexBudget = marks, w.Bytes, w.RedexBytes
	return options
}

func (w writer) print(options printer.Options, t term.Term) {
	if w.Err() == nil {
		options.Write(w.Writer, t)
	}
}

// Term writes a term.
func (w writer) Term(t term.Term) { w.print(w.printer(nil), t) }

// picture returns what draws a term in which nothing is marked.
func picture(t term.Term) func(*layout.Writer) {
	return func(w *layout.Writer) { writer{w}.Term(t) }
}

// whole writes the term of p, as far out as this many frames.
func (w writer) whole(p *Point, frames int) {
	m := marking{marks: map[term.Term]layout.Mark{}}
	var mark layout.Mark
	if p.hasRedex {
		mark = layout.Redex
	}
	shown := m.plug(p.Focus, mark, frames, w.Detailed)
	options := w.printer(m.marks)
	if w.Detailed && p.next.Rule != "" {
		options.Taken = m.markDeparture(p, p.Focus.Depth()-shown)
	}
	if w.Detailed && p.last.Rule != "" {
		m.markArrival(p, p.Focus.Depth()-shown)
		options.Arrived = arrived(p.last)
	}
	w.Around(p.Focus.Depth()-shown, func() { w.print(options, m.root) })
}

// Context writes C1 with its hole, as far out as this many frames.
func (w writer) Context(c *context.Context, frames int) {
	m := marking{marks: map[term.Term]layout.Mark{}}
	shown := m.plug(context.Split{Context: c, Term: hole(w.Options)}, 0, frames, false)
	w.Around(c.Depth()-shown, func() { w.print(w.printer(m.marks), m.root) })
}

// hole returns the term that shows a hole.
func hole(o layout.Options) term.Term { return term.NewOpaque(o.Spell("□", "_"), nil) }

// A layer is one entry of a meta-context: a context, outside a delimiter.
type layer struct {
	Context *context.Context
	Level   int
}

// layersOf returns at most n entries of m, outermost first, and whether those are all.
func layersOf(m *context.Meta, n int) (layers []layer, all bool) {
	for m != nil && len(layers) < n {
		var l layer
		l.Context, l.Level, m = m.Pop()
		layers = append(layers, l)
	}
	slices.Reverse(layers)
	return layers, m == nil
}

// writeMeta writes C2 as •·C1·C1′, with write for each context.
func writeMeta[L any](w writer, layers []L, all bool, write func(L) (level int)) {
	w.Open(layout.Fill)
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
func (w writer) split(s context.Split, frames int) {
	w.Open(layout.Fill)
	layers, all := layersOf(s.Meta, max(frames/4, 1))
	writeMeta(w, layers, all, func(l layer) int {
		w.enclosedContext(l.Context, frames)
		return l.Level
	})
	w.Gap(" ", 0)
	w.Symbol("# ")
	w.enclosedContext(s.Context, frames)
	w.Gap("", 2)
	w.Symbol("[")
	redex := term.At(term.Span{}, s.Term)
	w.print(w.printer(map[term.Term]layout.Mark{redex: layout.Redex}), redex)
	w.Symbol("]")
	w.Close()
}

func (w writer) enclosedContext(c *context.Context, frames int) {
	if c != nil {
		w.Symbol("(")
		defer w.Symbol(")")
	}
	w.Context(c, frames)
}
