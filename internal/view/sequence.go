package view

import (
	"cmp"
	"context"
	"strings"
	"unicode"

	"github.com/rewrite/rewrite/contract"
	"github.com/rewrite/rewrite/internal/builtin/draw"
	"github.com/rewrite/rewrite/internal/builtin/machine"
	"github.com/rewrite/rewrite/internal/builtin/printer"
	"github.com/rewrite/rewrite/internal/builtin/program"
	"github.com/rewrite/rewrite/internal/builtin/session"
	"github.com/rewrite/rewrite/internal/language"
	"github.com/rewrite/rewrite/internal/view/layout"
	"github.com/rewrite/rewrite/term"
)

// A Sequence draws the rows of a trace, or of a machine's run, in one format.
type Sequence interface {
	// Begin starts a phrase. If its type is not "", every step preserves that type.
	Begin(phrase *program.Phrase, typ string)
	Point(p *language.Point) error
	Configuration(c *machine.Configuration) error
	// End ends a phrase. It may change the result, if it cannot write the value.
	End(ctx context.Context, r *session.Result, output string)
	// Close ends the whole.
	Close() error
}

// A Row is one term or configuration, laid out, for the formats that draw lines.
type Row struct {
	Number int64
	Rule   contract.Rule // "" for the first row, and for a transition that is no reduction
	Block  layout.Text
	Notes  []Note

	Transition bool // the row is a configuration
}

// A Note is an effect of the step that led to a row.
type Note struct {
	Label string
	Block layout.Text
}

// RowOf lays out a point.
func RowOf(options layout.Options, p *language.Point) (Row, error) {
	block, err := draw.Point(options, p)
	if err != nil {
		return Row{}, err
	}
	notes, err := NotesOf(options, p.Last.Output, p.Last.Cell, p.Last.Content)
	return Row{p.Number, p.Last.Rule, block, notes, false}, err
}

// ConfigurationRow lays out a configuration.
func ConfigurationRow(options layout.Options, c *machine.Configuration) (Row, error) {
	block, err := c.Block(options)
	if err != nil {
		return Row{}, err
	}
	notes, err := NotesOf(options, c.Output, nil, nil)
	return Row{c.Number, c.Rule, block, notes, true}, err
}

// NotesOf lays out what a step printed and what it stored.
func NotesOf(options layout.Options, output string, cell *term.Loc, content term.Term) ([]Note, error) {
	const labelWidth, budget = 7, 400
	options.Width -= labelWidth
	w, label := draw.Writer{Writer: options.NewWriter(budget)}, "output"
	switch {
	case cell != nil:
		label = "store"
		w.Term(cell)
		w.Symbol(options.Spell(" ↦ ", " = "))
		w.Term(content)
	case output != "":
		w.Term(term.NewStr(output))
	default:
		return nil, nil
	}
	block, err := w.Text()
	return []Note{{label, block}}, err
}

// ReserveEscaped asks for the memory to write a block in a format that escapes its
// text, such as LaTeX or HTML.
func ReserveEscaped(options layout.Options, block layout.Text) error {
	const escape, copies = 16, 3 // the bytes of \textbackslash{}; a text that grows is copied
	size := int64(0)
	for _, line := range block.Lines {
		for _, token := range line {
			for _, r := range token.Text {
				if size++; r > unicode.MaxASCII || !unicode.IsLetter(r) && !unicode.IsDigit(r) {
					size += escape
				}
			}
		}
	}
	if options.Reserve == nil {
		return nil
	}
	return options.Reserve(copies * size)
}

// Heading returns the words that introduce the sequence of a definition.
func Heading(phrase *program.Phrase) string {
	names := make([]string, len(phrase.Names))
	for i, name := range phrase.Names {
		names[i] = printer.Standalone(name)
	}
	return "let " + cmp.Or(strings.Join(names, ", "), "_") + " ="
}

// IsTrivial reports whether p is all there is to a definition, and not worth a row.
func IsTrivial(phrase *program.Phrase, p *language.Point) bool {
	return phrase.Kind != program.Expression && p.Number == 0 && !p.HasRedex
}

// typeWidth returns the columns to leave for a type after a term. A long one
// passes the margin rather than squeeze the term.
func typeWidth(typ string) int {
	if typ == "" {
		return 0
	}
	return min(len(typ)+4, 24)
}
