package types

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/rewrite/rewrite/internal/base/source"
	"github.com/rewrite/rewrite/internal/builtin/operator"
	"github.com/rewrite/rewrite/term"
)

func (c *Checker) errorAt(t term.Term, format string, args ...any) *source.Error {
	return c.file.Errorf(cmp.Or(term.SpanOf(t), c.at), format, args...)
}

func (c *Checker) fail(report *source.Error) { panic(failure{&Error{Report: report}}) }

// show prints types with consistent names for their variables.
func (c *Checker) show(types ...*Type) []string {
	texts, _ := Printer{Formula: c.Classical, Limit: 2000}.all(types)
	return texts
}

// expect unifies the type of t with the one that is expected. The message reads
// "this has type A, but WHO B".
func (c *Checker) expect(t term.Term, actual, expected *Type, who string) {
	c.expectAt(term.SpanOf(t), "this has type", actual, expected, who)
}

func (c *Checker) expectAt(at term.Span, what string, actual, expected *Type, who string) {
	clash := c.unify(actual, expected)
	if clash == 0 {
		return
	}
	texts, _ := Printer{Formula: c.Classical, Limit: 2000, Explicit: clash&inAnswer != 0}.all([]*Type{actual, expected})
	report := c.file.Errorf(cmp.Or(at, c.at), "%s %s, but %s %s", what, texts[0], who, texts[1])
	if texts[0] == texts[1] {
		report.Message += "; they are two declarations of one name"
	}
	if clash&circular != 0 {
		report.Message += "; no type can contain itself"
	}
	if clash&inAnswer != 0 {
		report.Message += "; the clash is between their answer types"
		c.noteSites(report, nil, actual.follow().site, expected.follow().site)
	}
	c.failMismatch(report, actual, expected)
}

// failMismatch fails with a note on each type that is a delimiter's answer.
func (c *Checker) failMismatch(report *source.Error, types ...*Type) {
	for _, t := range types {
		if t = t.follow(); t.answer != nil {
			report.Note(c.errorAt(t.answer, "%s is the answer type that this %s gives its delimiter", c.show(t)[0], siteName(t.answer)))
		}
	}
	c.fail(report)
}

// failAnswer reports two answer types that differ. The format takes the two
// types and the name of the site.
func (c *Checker) failAnswer(site term.Term, format string, a, b *Type, others ...term.Term) {
	texts := c.show(a, b)
	report := c.errorAt(site, "answer types clash: %s", fmt.Sprintf(format+"%.0[3]s", texts[0], texts[1], siteName(site)))
	c.noteSites(report, site, append(others, a.follow().answer, b.follow().answer)...)
	c.failWithHint(report)
}

// failDelimiter reports a delimited term whose type is not what its context was
// taken to answer.
func (c *Checker) failDelimiter(body, delimiter term.Term, typ *Type, r answer) {
	site := cmp.Or(r.site, body)
	texts := c.show(r.typ, typ)
	report := c.errorAt(site, "answer types clash: the context of this %s must answer %s, but it answers %s", siteName(site), texts[0], texts[1])
	if delimiter == nil && site == body {
		report.Message += ", which is the type of the phrase"
	} else if delimiter == nil {
		report.Note(c.errorAt(body, "the context reaches to the top of this phrase, which gives %s", texts[1]))
	} else {
		report.Note(c.errorAt(delimiter, "the context reaches to this delimiter, whose body gives %s", texts[1]))
	}
	c.noteSites(report, site, r.typ.follow().answer)
	c.failWithHint(report)
}

// failWithHint explains the usual way for a pure program to have a clash of answer types.
func (c *Checker) failWithHint(report *source.Error) {
	if x := c.weakCall; x != nil {
		report.Note(c.errorAt(x, "the definition of %s is not a value, so all its calls share one answer type; give it a parameter, as in let %[1]s x = … x", x.Name))
	}
	c.fail(report)
}

// noteSites points at the captures and calls that set the answer types in a clash.
func (c *Checker) noteSites(report *source.Error, shown term.Term, sites ...term.Term) {
	for i, site := range sites {
		if site != nil && site != shown && !slices.Contains(sites[:i], site) {
			report.Note(c.errorAt(site, "this %s sets one of those answer types", siteName(site)))
		}
	}
}

func siteName(site term.Term) string {
	switch site := site.(type) {
	case *term.Capture:
		return operator.Table[site.Operator].Word
	case *term.App:
		return "call"
	}
	return "term"
}
