package draw

import (
	"github.com/rewrite/rewrite/internal/builtin/printer"
	"github.com/rewrite/rewrite/internal/view/layout"
	"github.com/rewrite/rewrite/term"
)

// A Writer puts terms and symbols together into one block.
type Writer struct {
	Options
	budget      int // the bytes shown beside each marked node, or of an unmarked term; 0 is all
	redexBudget int // the same for the redex
	tokens      []printer.Token
	reserved    int // the tokens that memory has been asked for
	elided      bool
	err         error
}

// NewWriter returns a writer that elides each term beyond about this many bytes,
// unless the options say never.
func (o Options) NewWriter(budget int) *Writer {
	if o.Full {
		budget = 0
	}
	return &Writer{Options: o, budget: budget}
}

func (w *Writer) printer(marks map[term.Term]printer.Mark) printer.Options {
	options := w.Printer()
	options.Marks, options.Budget, options.RedexBudget = marks, w.budget, w.redexBudget
	return options
}

func (w *Writer) print(options printer.Options, t term.Term) {
	if w.err != nil {
		return
	}
	var doc printer.Document
	if doc, w.err = options.Document(t); w.tokens == nil {
		w.tokens = doc.Tokens
	} else {
		w.tokens = append(w.tokens, doc.Tokens...)
	}
	w.elided = w.elided || doc.Elided
}

// Term writes a term.
func (w *Writer) Term(t term.Term) { w.print(w.printer(nil), t) }

// Token writes text of some kind.
func (w *Writer) Token(kind printer.Kind, text string) {
	w.tokens = append(w.tokens, printer.Token{Kind: kind, Text: text})
}

// Symbol writes punctuation.
func (w *Writer) Symbol(text string) { w.Token(printer.Symbol, text) }

// Ellipsis stands for something that is left out.
func (w *Writer) Ellipsis() {
	w.elided = true
	w.Symbol(w.Spell("…", "..."))
}

// Open starts a group of some kind.
func (w *Writer) Open(kind printer.Kind) { w.Token(kind, "") }

// Close ends a group.
func (w *Writer) Close() { w.Token(printer.End, "") }

// Gap writes text where a line may break instead.
func (w *Writer) Gap(text string, indent int8) {
	w.tokens = append(w.tokens, printer.Token{Kind: printer.Break, Text: text, Indent: indent})
}

// Len returns the number of tokens written.
func (w *Writer) Len() int { return len(w.tokens) }

// HasRoom reports whether there is memory to write more.
func (w *Writer) HasRoom() bool {
	const tokenBytes = 24
	if w.err == nil && w.Reserve != nil && len(w.tokens) > w.reserved {
		w.reserved = len(w.tokens) + len(w.tokens)/2 + 1000
		w.err = w.Reserve(int64(w.reserved) * tokenBytes)
	}
	return w.err == nil
}

// Block lays out what was written.
func (w *Writer) Block() (Block, error) {
	return Block{layout.Lines(w.tokens, w.Width), w.elided}, w.err
}

// Text returns what was written on one line.
func (w *Writer) Text() (string, error) { return layout.Line(w.tokens).String(), w.err }
