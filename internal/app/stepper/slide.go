package stepper

import (
	"cmp"
	"strings"

	"github.com/rewrite/rewrite/internal/base/source"
	"github.com/rewrite/rewrite/internal/language"
	"github.com/rewrite/rewrite/internal/view"
	"github.com/rewrite/rewrite/internal/view/layout"
)

// A span is text of one kind and with one set of marks, as [text, kind, marks].
type span [3]any

type lines [][]span

func linesOf(block layout.Text) lines {
	result := make(lines, len(block.Lines))
	for i, line := range block.Lines {
		result[i] = []span{}
		for len(line) > 0 {
			n := 1
			for n < len(line) && line[n].Kind == line[0].Kind && line[n].Marks == line[0].Marks {
				n++
			}
			result[i], line = append(result[i], span{layout.Line(line[:n]).String(), kindNames[line[0].Kind], line[0].Marks}), line[n:]
		}
	}
	return result
}

var kindNames = map[layout.Kind]string{
	layout.Keyword: "keyword",
}

// A slide is all that the page shows of one step. Its fields are described in
// page/viewer.js.
type slide struct {
	Step     int64   `json:"step"`
	Rule     string  `json:"rule"`
	Schema   string  `json:"schema"`
	Control  bool    `json:"control"`
	Captures bool    `json:"captures"`
	Next     string  `json:"next"`
	Term     lines   `json:"term"`
	Elided   bool    `json:"elided"`
	Stack    []entry `json:"stack"`
	Deeper   bool    `json:"deeper"`
	Store    []entry `json:"store"`
	Cells    int     `json:"cells"`
	Printed  string  `json:"printed"`
}

// An entry is a context of the stack, or a cell of the store.
type entry struct {
	Number  int   `json:"number"` // the level of the delimiter inside it, or the location
	Changed bool  `json:"changed,omitempty"`
	Lines   lines `json:"lines"`
}

// How much a slide shows beside its term.
const (
	shownLayers, shownCells, shownFrames = 8, 12, 12
	entryBytes, outputBytes              = 160, 8 << 10
)

func slideOf(options layout.Options, rules []language.Rule, step *language.Step) (slide, error) {
	options.Detailed, options.Split = true, false
	text, err := language.Lay(options, step.HasRedex, step.State.Draw)
	if err == nil {
		err = view.ReserveEscaped(options, text)
	}
	if err != nil {
		return slide{}, err
	}
	rule := language.Describe(rules, step.Rule)
	s := slide{
		Step: step.Number, Rule: step.Rule, Schema: rule.Schema, Control: rule.Control, Captures: rule.Captures, Next: step.Next,
		Term: linesOf(text), Elided: text.Elided, Stack: []entry{}, Store: []entry{}, Printed: source.Clean(tail(step.Output)),
	}
	inspector, ok := step.State.(language.Inspector)
	if !ok {
		return s, nil
	}

	options.Full, options.Width = false, max(options.Width*2/3-6, 24)
	render := func(entries []language.Entry) []entry {
		rendered := make([]entry, len(entries))
		for i, e := range entries {
			w := options.NewWriter(entryBytes)
			w.Frames = shownFrames
			e.Draw(w)
			text, failure := w.Text()
			rendered[i], err = entry{e.Number, e.Changed, linesOf(text)}, cmp.Or(err, failure)
		}
		return rendered
	}
	stack, deeper := inspector.Stack(shownLayers)
	store, cells := inspector.Store(shownCells)
	s.Schema, s.Stack, s.Deeper, s.Store, s.Cells = inspector.Schema(), render(stack), deeper, render(store), cells
	return s, err
}

// tail returns as much of the end of some output as is shown.
func tail(output string) string {
	if len(output) > outputBytes {
		return "…" + strings.ToValidUTF8(output[len(output)-outputBytes:], "")
	}
	return output
}

// A summary describes the sequence of one phrase.
type summary struct {
	Phrase int             `json:"phrase"` // its place among those that have a term
	Title  string          `json:"title"`
	Steps  int64           `json:"steps"`
	Status language.Status `json:"status"`
	Ending string          `json:"ending"`
}

// summarise reports false for a definition that takes no step.
func summarise(file *source.File, number int, r *language.Result) (summary, bool) {
	text := file.Slice(r.Phrase.Span)
	title := []rune(strings.Join(strings.Fields(strings.ToValidUTF8(text[:min(len(text), 400)], "")), " "))
	if len(title) > 48 {
		title = append(title[:47], '…')
	}
	ending, _, _ := strings.Cut(view.Ending(r), " (--") // the page has no flags
	s := summary{number, source.Clean(string(title)), r.Steps, r.Status, source.Clean(ending)}
	return s, r.Phrase.Kind == language.Expression || r.Steps > 0 || r.Err != nil
}
