package stepper

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/rewrite/rewrite/contract"
	"github.com/rewrite/rewrite/internal/app/command"
	"github.com/rewrite/rewrite/internal/base/source"
	"github.com/rewrite/rewrite/internal/builtin/cps"
	"github.com/rewrite/rewrite/internal/builtin/draw"
	"github.com/rewrite/rewrite/internal/builtin/program"
	"github.com/rewrite/rewrite/internal/builtin/session"
	"github.com/rewrite/rewrite/internal/language"
	"github.com/rewrite/rewrite/internal/view"
	"github.com/rewrite/rewrite/internal/view/layout"
	"github.com/rewrite/rewrite/term"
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
	Step     int64         `json:"step"`
	Rule     contract.Rule `json:"rule"`
	Schema   string        `json:"schema"`
	Control  bool          `json:"control"`
	Captures bool          `json:"captures"`
	Next     contract.Rule `json:"next"`
	Term     lines         `json:"term"`
	Elided   bool          `json:"elided"`
	Stack    []entry       `json:"stack"`
	Deeper   bool          `json:"deeper"`
	Store    []entry       `json:"store"`
	Cells    int           `json:"cells"`
	Printed  string        `json:"printed"`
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

func slideOf(options layout.Options, p *language.Point, store []term.Term) (slide, error) {
	options.Detailed, options.Split = true, false
	block, err := draw.Point(options, p)
	if err == nil {
		err = view.ReserveEscaped(options, block)
	}
	if err != nil {
		return slide{}, err
	}
	info := language.Describe(p.Last.Rule)
	s := slide{
		Step: p.Number, Rule: p.Last.Rule, Schema: language.Schema(&p.Last), Control: info.IsControl(), Captures: info.Captures(), Next: p.Next,
		Term: linesOf(block), Elided: block.Elided, Store: []entry{}, Cells: len(store), Printed: source.Clean(tail(p.Last.Output)),
	}

	options.Full, options.Width = false, max(options.Width*2/3-6, 24)
	render := func(write func(draw.Writer)) lines {
		w := draw.Writer{Writer: options.NewWriter(entryBytes)}
		write(w)
		block, failure := w.Text()
		err = cmp.Or(err, failure)
		return linesOf(block)
	}
	layers, all := draw.Layers(p.Focus.Meta, shownLayers)
	s.Deeper = !all
	for _, l := range slices.Backward(append(layers, draw.Layer{Context: p.Focus.Context})) {
		s.Stack = append(s.Stack, entry{Number: l.Level, Lines: render(func(w draw.Writer) { w.Context(l.Context, shownFrames) })})
	}

	cell := func(i int) {
		changed := p.Last.Cell != nil && p.Last.Cell.Index == i
		s.Store = append(s.Store, entry{i, changed, render(func(w draw.Writer) { w.Term(store[i]) })})
	}
	first := max(len(store)-shownCells, 0)
	if p.Last.Cell != nil && p.Last.Cell.Index < first {
		cell(p.Last.Cell.Index)
	}
	for i := first; i < len(store); i++ {
		cell(i)
	}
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
	Phrase int            `json:"phrase"` // its place among those that have a term
	Title  string         `json:"title"`
	Steps  int64          `json:"steps"`
	Status session.Status `json:"status"`
	Ending string         `json:"ending"`
}

// summarise reports false for a definition that takes no step.
func summarise(file *source.File, number int, r *session.Result) (summary, bool) {
	text := file.Slice(r.Phrase.Span)
	title := []rune(strings.Join(strings.Fields(strings.ToValidUTF8(text[:min(len(text), 400)], "")), " "))
	if len(title) > 48 {
		title = append(title[:47], '…')
	}
	ending, _, _ := strings.Cut(view.Ending(r), " (--") // the page has no flags
	s := summary{number, source.Clean(string(title)), r.Steps, r.Status, source.Clean(ending)}
	return s, r.Phrase.Kind == program.Expression || r.Steps > 0 || r.Err != nil
}

// asides are what the commands type and cps print for a program.
type asides struct {
	Types string `json:"types"`
	CPS   string `json:"cps"`
}

func asidesOf(ctx context.Context, config session.Config, program *program.Program, style cps.Style, width int) asides {
	output := func(do func(command.Job) error) string {
		var text limited
		s, _ := session.New(config) // it has served once
		job := command.Job{Page: view.Page{Console: view.NewConsole(&text, &text), Session: s}, Program: program}
		job.Width, job.Types, job.View.Reserve = width, command.NewChecker(ctx, s), s.Reserve(ctx)
		if err := do(job); err != nil {
			job.Errorf("%v", err)
		}
		_ = job.Flush() // a limited never fails
		return strings.TrimSpace(text.String())
	}
	a := asides{Types: "The types describe call by value."}
	if !config.Strategy.IsByName() {
		a.Types = output(func(job command.Job) error { job.Type(false); return nil })
	} else {
		style = cps.ByName
	}
	a.CPS = output(func(job command.Job) error { _, err := job.CPS(ctx, cps.Options{Style: style}); return err })
	return a
}

// A limited keeps the start of what is written to it.
type limited struct{ strings.Builder }

func (l *limited) Write(p []byte) (int, error) {
	const most = 256 << 10
	if room := most - l.Len(); len(p) > room && room >= 0 {
		l.WriteString(strings.ToValidUTF8(string(p[:room]), "") + "\n… and more, which is not shown")
	} else if room >= 0 {
		l.Builder.Write(p)
	}
	return len(p), nil
}
