package draw

import (
	"github.com/rewrite/rewrite/internal/builtin/printer"
	"github.com/rewrite/rewrite/internal/view/layout"
	"github.com/rewrite/rewrite/term"
)

// A Writer writes terms of the built-in language.
type Writer struct{ *layout.Writer }

// Printer returns the options for printing a whole term.
func Printer(o layout.Options) printer.Options {
	return printer.Options{ASCII: o.ASCII, Expand: o.Expand, Reserve: o.Reserve}
}

func (w Writer) printer(marks map[term.Term]layout.Mark) printer.Options {
	options := Printer(w.Options)
	options.Marks, options.Budget, options.RedexBudget = marks, w.Bytes, w.RedexBytes
	return options
}

func (w Writer) print(options printer.Options, t term.Term) {
	if w.Err() == nil {
		doc, err := options.Document(t)
		w.Append(doc.Tokens, doc.Elided, err)
	}
}

// Term writes a term.
func (w Writer) Term(t term.Term) { w.print(w.printer(nil), t) }
