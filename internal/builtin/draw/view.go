// Package draw lays out the terms of a reduction sequence, with their parts
// marked. Terminals, LaTeX and the browser all draw these lines.
package draw

import (
	"fmt"
	"slices"

	"github.com/rewrite/rewrite/context"
	"github.com/rewrite/rewrite/internal/language"
	"github.com/rewrite/rewrite/internal/view/layout"
	"github.com/rewrite/rewrite/term"
)

// Term lays out a term in which nothing is marked.
func Term(o layout.Options, t term.Term) (layout.Text, error) {
	return o.Plain(func(w *layout.Writer) { Writer{w}.Term(t) })
}

// Point lays out the term of a point. A long one is elided around its redex.
func Point(o layout.Options, p *language.Point) (layout.Text, error) {
	switch {
	case !p.HasRedex && !o.Detailed:
		return Term(o, p.Term())
	case !p.HasRedex:
		return o.Plain(func(w *layout.Writer) { Writer{w}.whole(p, 0) })
	case o.Split:
		return o.Fit(func(w *layout.Writer) { Writer{w}.split(p.Focus, w.Frames) })
	}
	return o.Fit(func(w *layout.Writer) { Writer{w}.whole(p, w.Frames) })
}

// whole writes the term of p, as far out as this many frames.
func (w Writer) whole(p *language.Point, frames int) {
	m := marking{marks: map[term.Term]layout.Mark{}}
	var mark layout.Mark
	if p.HasRedex {
		mark = layout.Redex
	}
	shown := m.plug(p.Focus, mark, frames, w.Detailed)
	options := w.printer(m.marks)
	if w.Detailed && p.Number > 0 {
		m.markContractum(p, p.Focus.Depth()-shown)
		options.Arrived = arrived(&p.Last)
	}
	w.Around(p.Focus.Depth()-shown, func() { w.print(options, m.root) })
}

// Context writes C1 with its hole, as far out as this many frames.
func (w Writer) Context(c *context.Context, frames int) {
	m := marking{marks: map[term.Term]layout.Mark{}}
	shown := m.plug(context.Split{Context: c, Term: Hole(w.Options)}, 0, frames, false)
	w.Around(c.Depth()-shown, func() { w.print(w.printer(m.marks), m.root) })
}

// Hole returns the term that shows a hole.
func Hole(o layout.Options) term.Term { return term.NewOpaque(o.Spell("□", "_"), nil) }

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
func Meta[L any](w Writer, layers []L, all bool, write func(L) (level int)) {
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
func (w Writer) split(s context.Split, frames int) {
	w.Open(layout.Fill)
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
	w.print(w.printer(map[term.Term]layout.Mark{redex: layout.Redex}), redex)
	w.Symbol("]")
	w.Close()
}

func (w Writer) enclosedContext(c *context.Context, frames int) {
	if c != nil {
		w.Symbol("(")
		defer w.Symbol(")")
	}
	w.Context(c, frames)
}
