package view

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/rewrite/rewrite/internal/language"
	"github.com/rewrite/rewrite/internal/view/latex"
)

// LaTeX writes a sequence as an aligned derivation.
type LaTeX struct {
	Page
	standalone bool
	phrase     *language.Head
	typ        string
	rows       int // of this phrase
	lines      int // in the open display
	elided     bool
}

// TeX holds a display in memory, so a long derivation is a run of displays.
const linesInDisplay = 200

// NewLaTeX starts a derivation whose terms take at most this many columns, or a
// page's width if that is 0.
func NewLaTeX(page Page, standalone bool, width int) *LaTeX {
	page.View.ASCII, page.View.Width = false, cmp.Or(width, 92)
	if standalone {
		page.Printf("%s", latex.Preamble)
	}
	page.Printf("%s", latex.Macros)
	return &LaTeX{Page: page, standalone: standalone}
}

// Begin implements [Sequence].
func (l *LaTeX) Begin(phrase *language.Head, typ string) { l.phrase, l.typ, l.rows = phrase, typ, 0 }

// Step implements [Sequence].
func (l *LaTeX) Step(p *language.Step) error {
	if IsTrivial(l.phrase, p) {
		return nil
	}
	options := l.View
	if !p.Transition {
		options.Width = max(options.Width-typeWidth(l.typ)*3/2, 20) // typewriter letters are wide
	}
	return l.row(RowOf(options, p))
}

func (l *LaTeX) line(left, right string) {
	if l.lines == linesInDisplay {
		l.endDisplay()
	}
	if l.lines++; l.lines == 1 {
		l.Printf("\\begin{flalign*}\n")
	} else {
		l.Printf(" \\\\\n")
	}
	l.Printf("%s & %s &&", cmp.Or(left, `\rwlabel{}{}`), right)
}

func (l *LaTeX) endDisplay() {
	if l.lines > 0 {
		l.Printf("\n\\end{flalign*}\n")
	}
	l.lines = 0
}

func (l *LaTeX) row(row Row, err error) error {
	if err == nil {
		err = ReserveEscaped(l.View, row.Block)
	}
	for _, note := range row.Notes {
		err = cmp.Or(err, ReserveEscaped(l.View, note.Block))
	}
	if err != nil {
		return err
	}
	if l.rows++; l.rows == 1 && l.phrase.Kind != language.Expression {
		l.line("", latex.Note(Heading(l.phrase)))
	}
	arrow := ""
	if row.Number > 0 {
		arrow = fmt.Sprintf(`\rw%s{%s}`, map[bool]string{false: "reduces", true: "moves"}[row.Transition], latex.Rule(row.Rule))
	}
	label := fmt.Sprintf(`\rwlabel{%d}{%s}`, row.Number, arrow)
	for i, line := range row.Block.Lines {
		text := latex.Line(line)
		if i == len(row.Block.Lines)-1 && l.typ != "" {
			text += `\rwtype{` + latex.Text(l.typ) + `}`
		}
		l.line(label, text)
		label = ""
	}
	for _, note := range row.Notes {
		for i, line := range note.Block.Lines {
			l.line("", strings.Repeat(latex.Note(note.Label+" "), 1-min(i, 1))+latex.Line(line))
		}
	}
	l.elided = l.elided || row.Block.Elided
	return nil
}

// End implements [Sequence].
func (l *LaTeX) End(r *language.Result, _ string) {
	if r.Err != nil {
		l.line("", latex.Note(Ending(r)))
	}
	if l.endDisplay(); r.Status == language.Stuck || r.Status == language.Limit {
		l.Failure(r, false)
	}
}

// Close implements [Sequence].
func (l *LaTeX) Close() error {
	if l.standalone {
		l.Printf("\\mbox{}\n\\end{document}\n") // a document must have a page
	}
	if l.elided {
		l.NoteElision()
	}
	return nil
}
