package view

import (
	"cmp"
	"context"
	"fmt"
	"strings"

	"github.com/rewrite/rewrite/contract"
	"github.com/rewrite/rewrite/internal/base/limit"
	"github.com/rewrite/rewrite/internal/base/source"
	"github.com/rewrite/rewrite/internal/builtin/draw"
	"github.com/rewrite/rewrite/internal/builtin/printer"
	"github.com/rewrite/rewrite/internal/builtin/program"
	"github.com/rewrite/rewrite/internal/builtin/session"
	"github.com/rewrite/rewrite/internal/language"
	"github.com/rewrite/rewrite/internal/view/layout"
	"github.com/rewrite/rewrite/term"
)

// A Page is a console that shows one session.
type Page struct {
	*Console
	Session *session.Session
	View    layout.Options

	Definitions bool // whether a result shows the value of each name that it defines
}

// Defines is the field that marks the JSON lines of a definition.
type Defines struct {
	Defines []string `json:"defines,omitzero"`
}

// DefinesOf returns the field for a phrase.
func DefinesOf(phrase *program.Phrase) Defines {
	if phrase.Kind == program.Expression {
		return Defines{}
	}
	return Defines{append([]string{}, phrase.Names...)}
}

func defines(phrase *program.Phrase) field { return list("defines", DefinesOf(phrase).Defines) }

// ResultJSON writes the line of a result. If a value is too large to write,
// it makes that the result.
func (p Page) ResultJSON(ctx context.Context, r *session.Result, output string) {
	var value, reason string
	var values []string
	if p.View.Full = true; r.Err == nil {
		value, _ = p.value(ctx, r, p.Session.ValueOf)
	}
	if p.Definitions && r.Phrase.Kind != program.Expression {
		values = make([]string, len(r.Phrase.Names))
		for i := 0; i < len(values) && r.Err == nil; i++ {
			values[i], _ = p.value(ctx, r, p.defined(i))
		}
	}
	if r.Err != nil {
		value, values, reason = "", nil, r.Reason()
	}
	line := object{
		{"status", r.Status}, defines(r.Phrase), optional("value", value), list("values", values),
		{"steps", r.Steps}, {"output", output}, optional("reason", reason),
	}
	if r.Stats != nil {
		line = append(line, field{"rules", r.Stats.Rules})
		if depth := p.depth(r); depth != nil {
			line = append(line, field{"depth", depth})
		}
	}
	_ = line.writeLine(p.Console) // Flush reports any error
}

// A value is printed whole up to wholeBytes. Of a longer one, only a start is of use.
const wholeBytes, startBytes = 16 << 20, 1000

// A readBack returns one of the values of a result, as a term.
type readBack func(session.Result, *limit.Meter) (term.Term, error)

// defined reads back the value of a definition's i-th name.
func (p Page) defined(i int) readBack {
	return func(r session.Result, meter *limit.Meter) (term.Term, error) {
		return p.Session.ValueOfName(r, i, meter)
	}
}

// value returns the text of a value. If it fails, it changes the result.
func (p Page) value(ctx context.Context, r *session.Result, read readBack) (text string, elided bool) {
	options := draw.Printer(p.View)
	v, err := read(*r, p.Session.Meter(ctx))
	if err == nil && !p.View.Full {
		return options.Brief(v, wholeBytes, startBytes)
	}
	if err == nil {
		text, err = options.Text(v)
	}
	if err != nil {
		r.Status, r.Err = session.StatusOf(err), fmt.Errorf("the value is too large to print: %w", err)
		return "", false
	}
	return text, false
}

// nameless labels the value of a definition that binds no name.
const nameless = "_ = "

// ResultText writes the value of an expression, or why a phrase has none.
func (p Page) ResultText(ctx context.Context, r *session.Result) {
	show := func(label string, read readBack) {
		if r.Err != nil {
			return
		}
		// Of let () = … and the like, only the effect is of interest.
		if text, elided := p.value(ctx, r, read); r.Err == nil && (label != nameless || text != "()") {
			p.EndLine()
			if p.put(label, text, "\n"); elided {
				p.NoteElision()
			}
		}
	}
	switch {
	case r.Phrase.Kind == program.Expression:
		show("", p.Session.ValueOf)
	case p.Definitions && len(r.Phrase.Names) == 0:
		show(nameless, p.Session.ValueOf)
	case p.Definitions:
		for i, name := range r.Phrase.Names {
			show(printer.Standalone(name)+" = ", p.defined(i))
		}
	}
	if r.Err != nil {
		p.EndLine()
		p.Failure(r, true)
	}
	if r.Stats != nil && (r.Phrase.Kind == program.Expression || r.Steps > 0) {
		p.stats(r)
	}
}

// NoteElision says that something was left out.
func (p Page) NoteElision() {
	p.Errorf("%s marks what was elided; --full prints everything", p.View.Spell("…", "..."))
}

func (p Page) depth(r *session.Result) *int {
	if r.Stats.Depth < 0 && r.Steps > 0 {
		return nil
	}
	return new(max(r.Stats.Depth, 0))
}

func (p Page) stats(r *session.Result) {
	p.Printf("  %s", Count(r.Steps, "step"))
	if depth := p.depth(r); depth != nil {
		p.Printf("; the deepest context has %s", Count(*depth, "frame"))
	}
	p.Printf("\n")
	for _, info := range language.Rules {
		if n := r.Stats.Rules[info.Rule]; n > 0 {
			p.Printf("  %*s  %s\n", len(Commas(r.Steps))+2, Commas(n), p.RuleName(info.Rule))
		}
	}
}

// RuleName returns the name of a rule in the page's notation.
func (p Page) RuleName(rule contract.Rule) string {
	if p.View.ASCII {
		return language.Describe(rule).ASCII
	}
	return string(rule)
}

// Ending says in a few words how a phrase ended.
func Ending(r *session.Result) string {
	switch r.Status {
	case session.Value:
		return "a value after " + Count(r.Steps, "step")
	case session.Stuck:
		return "stuck after " + Count(r.Steps, "step") + ": " + r.Reason()
	}
	return r.Reason()
}

// Failure reports a phrase that has no value. A stuck one gets its place in the
// source, and its redex and context if those are not on show already.
func (p Page) Failure(r *session.Result, showRedex bool) {
	file := p.Session.File()
	stuck, ok := r.Err.(*contract.Stuck)
	if !ok {
		place, _ := file.Locate(r.Phrase.Span)
		p.Errorf("%s: %s", place, source.Clean(Ending(r)))
		return
	}
	span := cmp.Or(term.SpanOf(stuck.At.Term), r.Phrase.Span)
	report := []string{file.Errorf(span, "%s", Ending(r)).Error()}
	if showRedex {
		options := p.View
		options.Width, options.Full = max(p.Width-11, 20), false
		redex, _ := draw.Term(options, stuck.At.Term)
		report = append(report, labelled("  redex    ", redex.Lines))
		if r.HasContext {
			around := language.Point{Focus: stuck.At, HasRedex: true}
			around.Focus.Term, options.Split = draw.Hole(options), false
			context, _ := draw.Point(options, &around)
			report = append(report, labelled("  context  ", context.Lines))
		}
	}
	p.Errorf("%s", strings.Join(report, "\n"))
}

func labelled(label string, lines []layout.Line) string {
	texts := make([]string, len(lines))
	for i, line := range lines {
		texts[i] = line.String()
	}
	return label + strings.Join(texts, "\n"+strings.Repeat(" ", len(label)))
}
