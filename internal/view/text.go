package view

import (
	"fmt"
	"strings"

	"github.com/rewrite/rewrite/internal/base/source"
	"github.com/rewrite/rewrite/internal/language"
	"github.com/rewrite/rewrite/internal/view/layout"
)

// Text draws a sequence as a derivation: each term after the rule that led to it,
// with a line under its redex.
type Text struct {
	Page
	phrase  *language.Head
	heading string // that waits for the phrase's first row
	quiet   bool   // in a definition that has shown no row
	typ     string
	rules   int // the columns for the name of a rule
	started bool
	elided  bool
}

// Begin implements [Sequence].
func (t *Text) Begin(phrase *language.Head, typ string) {
	t.phrase, t.heading, t.quiet, t.typ = phrase, "", phrase.Kind != language.Expression, typ
	if t.rules == 0 {
		t.rules = t.ruleWidth()
	}
	if t.started {
		t.heading = "\n"
	}
	if t.quiet {
		t.heading += Heading(phrase) + "\n"
	}
}

// ruleWidth returns the columns that hold the name of any rule.
func (t *Text) ruleWidth() int {
	width := 6
	if t.View.ASCII {
		width = 12
	}
	for _, rule := range t.Session.Rules() {
		width = max(width, source.Width(t.View.Spell(rule.Name, rule.ASCII)))
	}
	return width
}

// gutter returns what stands before the term of a row.
func (t *Text) gutter(row Row) (painted string, width int) {
	arrow := ""
	if row.Number > 0 && row.Transition {
		arrow = t.View.Spell("⇒", "=>")
	} else if row.Number > 0 {
		arrow = t.View.Spell("→", "->")
	}
	number, rule := fmt.Sprintf("%3d", row.Number), fmt.Sprintf("%*s %-*s", len(t.View.Spell(">", "->")), arrow, t.rules, t.RuleName(row.Rule))
	return t.Paint(Dim, number) + " " + t.Paint(Accent, rule) + " ", len(number) + source.Width(rule) + 2
}

// options returns the view for the row with this number.
func (t *Text) options(number int64) layout.Options {
	_, gutter := t.gutter(Row{Number: number})
	options := t.View
	options.Width = max(t.Width-gutter-2-typeWidth(t.typ), 20)
	return options
}

// Step implements [Sequence].
func (t *Text) Step(p *language.Step) error {
	if IsTrivial(t.phrase, p) {
		return nil
	}
	return t.row(RowOf(t.options(p.Number), p))
}

func (t *Text) row(row Row, err error) error {
	if err != nil {
		return err
	}
	var b strings.Builder
	b.WriteString(t.heading)
	t.heading, t.quiet, t.started = "", false, true
	gutter, width := t.gutter(row)
	margin := strings.Repeat(" ", width)
	for i, line := range row.Block.Lines {
		text, underline := t.line(line)
		if i == len(row.Block.Lines)-1 && t.typ != "" {
			text += t.Paint(Dim, "  : "+t.typ)
		}
		if b.WriteString(gutter + text + "\n"); underline != "" {
			b.WriteString(margin + t.Paint(Strong, underline) + "\n")
		}
		gutter = margin
	}
	t.elided = t.elided || row.Block.Elided
	for _, note := range row.Notes {
		b.WriteString(t.Paint(Good, labelled(fmt.Sprintf("%s%-*s ", margin, noteLabel-1, note.Label), note.Block.Lines)) + "\n")
		t.elided = t.elided || note.Block.Elided
	}
	t.put(b.String())
	return nil
}

// line returns the text of a line, and the mark to go under its part of the redex.
func (t *Text) line(line layout.Line) (text, underline string) {
	first, last := len(line), len(line)
	for i, token := range line {
		if token.Marks&layout.Redex != 0 {
			first, last = min(first, i), i+1
		}
	}
	before, redex := line[:first].String(), line[first:last].String()
	if redex == "" {
		return before, ""
	}
	underline = strings.Repeat(" ", source.Width(before)) + strings.Repeat(t.View.Spell("‾", "^"), source.Width(redex))
	return before + t.Paint(Strong, redex) + line[last:].String(), underline
}

// End implements [Sequence].
func (t *Text) End(r *language.Result, _ string) {
	switch {
	case r.Status == language.Stuck || r.Status == language.Limit:
		t.Failure(r, false)
	case !t.quiet:
		_, width := t.gutter(Row{})
		t.Printf("%s%*s%s\n", t.heading, width, "", t.Paint(Dim, Ending(r)))
		t.started = true
	}
}

// Close implements [Sequence].
func (t *Text) Close() error {
	if t.elided {
		t.NoteElision()
	}
	return nil
}
