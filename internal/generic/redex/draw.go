package redex

import (
	"strings"

	"github.com/rewrite/rewrite/internal/base/deep"
	"github.com/rewrite/rewrite/internal/generic/notation"
	"github.com/rewrite/rewrite/internal/generic/scheme"
	"github.com/rewrite/rewrite/internal/generic/tree"
	"github.com/rewrite/rewrite/internal/view/layout"
)

// sExpressions is the [notation.Notation] of a model.
type sExpressions struct {
	pen      notation.Pen
	model    *model
	scope    *scheme.Scope   // in which a program's escapes run
	literals map[string]bool // of the relation's language

	// These are for the figure of the model.
	root     *scheme.Module
	relation *relation // nil if there is none
}

// Draw writes a term at the writer's zoom. What is not elided reads back.
func (n *sExpressions) Draw(w *layout.Writer, t notation.Term) {
	n.pen.AvoidPrimes()
	n.pen.Draw(w, t, n.term)
}

func (n *sExpressions) term(part notation.Part) {
	p := &n.pen
	if label := p.Label(part); label != "" {
		p.Marked(part, layout.Constructor, p.Constant(label))
		return
	} else if p.Omits(part) {
		p.Ellipsis()
		return
	}
	visit := p.Enter(&part)
	if visit.Deep {
		n.onNewStack(part)
	} else {
		n.node(part)
	}
	p.Leave(visit)
}

func (n *sExpressions) onNewStack(part notation.Part) { deep.Hop(func() { n.node(part) }) }

func (n *sExpressions) node(part notation.Part) {
	switch p := &n.pen; {
	case part.Kind() == tree.Variable && n.literals[part.Text()]:
		p.Token(layout.Keyword, scheme.Write(scheme.Symbol(p.Variable(part))))
	case part.Kind() == tree.Variable:
		p.Token(layout.Name, scheme.Write(scheme.Symbol(p.Variable(part))))
	case part.Kind() == tree.Place:
		p.Token(layout.Keyword, "hole")
	case part.Kind() == tree.Sequence: // the end of a list whose start is too far away to be shown
		n.items(part, false)
	case part.Kind() == tree.Compound && part.Form().Arity == 1:
		n.list(part.Slot(0))
	default:
		n.atom(scheme.Write(n.model.value(part.Node)))
	}
}

func (n *sExpressions) atom(text string) {
	switch {
	case strings.HasPrefix(text, `"`):
		n.pen.Token(layout.String, text)
	case strings.HasPrefix(text, "#"):
		n.pen.Token(layout.Constructor, text)
	default:
		n.pen.Token(layout.Number, text)
	}
}

// list writes a list on one line, or else as Lisp is indented: an item to a line, but for
// the first after a keyword. One with many items fills its lines.
func (n *sExpressions) list(items notation.Part) {
	const few = 6
	group, rest := layout.Fill, items.Node
	for i := 0; i < few && rest.IsCons(); i++ {
		if rest.Kid(0).Form().Arity > 0 {
			group = layout.Block
		}
		rest = rest.Kid(1)
	}
	if rest.IsCons() {
		group = layout.Fill
	}
	n.pen.Token(group, "")
	n.pen.Token(layout.Symbol, "(")
	n.items(items, items.IsCons() && items.Kid(0).Kind() == tree.Variable && n.literals[items.Kid(0).Text()])
	n.pen.Token(layout.Symbol, ")")
	n.pen.Token(layout.End, "")
}

func (n *sExpressions) items(sequence notation.Part, hasKeyword bool) {
	items := sequence.Items()
	for i := 0; !items.Done(); i++ {
		switch {
		case i == 0:
		case i == 1 && hasKeyword:
			n.pen.Token(layout.Symbol, " ")
		case hasKeyword:
			n.pen.Gap(" ", 2)
		default:
			n.pen.Gap(" ", 1)
		}
		n.term(n.pen.Next(&items))
	}
}

// text returns a term on one line, short enough for a message.
func (n *sExpressions) text(term *tree.Node) string {
	const bytes = 2000
	w := layout.Options{}.NewWriter(bytes)
	n.Draw(w, notation.Term{Focus: term})
	text, _ := w.Flat() // only a lack of memory fails, and none is asked for
	return text
}
