package stepper

import (
	"context"
	"errors"

	"github.com/rewrite/rewrite/internal/base/source"
	"github.com/rewrite/rewrite/internal/language"
	"github.com/rewrite/rewrite/internal/view/layout"
)

// A request is a program, how it is run, and which of its steps are wanted.
type request struct {
	Start
	Style  string `json:"style"`
	Width  int    `json:"width"`
	Phrase int    `json:"phrase"`
	From   int64  `json:"from"`
	Count  int64  `json:"count"`

	output string // the end of what the program has printed
}

// A problem is an error in the program or a warning about it, with its place if it has one.
type problem struct {
	Message   string `json:"message"`
	Line      int    `json:"line"`
	Column    int    `json:"column"`
	EndLine   int    `json:"endLine"`
	EndColumn int    `json:"endColumn"`
}

func problemOf(e *source.Error) problem {
	return problem{e.Message, e.Line, e.Column, e.EndLine, e.EndColumn}
}

func failure(err error) any {
	p := problem{Message: err.Error()}
	if e, ok := errors.AsType[*source.Error](err); ok {
		p = problemOf(e)
	}
	return map[string]problem{"error": p}
}

func warningsOf(program *language.Program) []problem {
	warnings := make([]problem, len(program.Warnings))
	for i, warning := range program.Warnings {
		warnings[i] = problemOf(warning)
	}
	return warnings
}

func (r *request) width() int { return min(max(r.Width, 24), 200) }

func (r *request) print(text string) { r.output = tail(r.output + tail(text)) }

func (r *request) read(ctx context.Context) (language.Session, *language.Program, error) {
	s := r.openBuiltin()
	program, err := s.Load(ctx, "program", []byte(r.Program))
	return s, program, err
}

// pass runs a phrase without showing any of it.
func (r *request) pass(ctx context.Context, s language.Session, phrase language.Phrase) language.Result {
	return language.Follow(ctx, s, phrase, language.Range{From: requestSteps + 1}, language.Observer{Print: r.print})
}

// load runs the whole program, and describes its phrases.
func (r *request) load(ctx context.Context) any {
	s, program, err := r.read(ctx)
	if err != nil {
		return failure(err)
	}
	answer := struct {
		Phrases  []summary `json:"phrases"`
		Warnings []problem `json:"warnings"`
		asides
	}{[]summary{}, warningsOf(program), asidesOf(ctx, s, program, r.Style, r.width())}
	for i, phrase := range program.Evaluated() {
		result := r.pass(ctx, s, phrase)
		if summary, ok := summarise(program.File, i, &result); ok {
			answer.Phrases = append(answer.Phrases, summary)
		}
		if result.Fatal {
			break
		}
	}
	return answer
}

// follow runs the program up to the request's phrase, and visits that from a step on.
func (r *request) follow(ctx context.Context, from int64, visit func(language.Session, *language.Step) error) error {
	s, program, err := r.read(ctx)
	if err != nil {
		return err
	}
	for i, phrase := range program.Evaluated() {
		if i == r.Phrase {
			language.Follow(ctx, s, phrase, language.Range{From: from}, language.Observer{Print: r.print, Visit: func(p *language.Step) error { return visit(s, p) }})
			return context.Cause(ctx)
		}
		if result := r.pass(ctx, s, phrase); result.Fatal {
			return result.Err
		}
	}
	return errors.New("the program has no such phrase")
}

// slides returns a page of slides, and the output before the first.
func (r *request) slides(ctx context.Context) any {
	page := struct {
		Output string  `json:"output"`
		Slides []slide `json:"slides"`
	}{Slides: []slide{}}
	err := r.follow(ctx, r.From, func(s language.Session, p *language.Step) error {
		next, err := slideOf(layout.Options{Width: r.width(), Reserve: s.Limits().Reserve(ctx)}, s.Rules(), p)
		if err != nil {
			return err
		}
		if len(page.Slides) == 0 {
			page.Output, next.Printed = source.Clean(r.output), ""
		}
		if page.Slides = append(page.Slides, next); int64(len(page.Slides)) >= min(r.Count, requestSlides) {
			return language.ErrEnough
		}
		return nil
	})
	if err != nil {
		return failure(err)
	}
	return page
}

// seek returns the first step after From that captures or resumes, or -1.
func (r *request) seek(ctx context.Context) any {
	step := int64(-1)
	err := r.follow(ctx, min(r.From, requestSteps)+1, func(s language.Session, p *language.Step) error {
		if step < 0 && language.Describe(s.Rules(), p.Rule).Control {
			step = p.Number
			return language.ErrEnough
		}
		return nil
	})
	if err != nil {
		return failure(err)
	}
	return map[string]int64{"step": step}
}
