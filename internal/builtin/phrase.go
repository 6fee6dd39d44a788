package builtin

import (
	"context"

	"github.com/rewrite/rewrite/contract"
	"github.com/rewrite/rewrite/internal/builtin/printer"
	"github.com/rewrite/rewrite/internal/builtin/program"
	"github.com/rewrite/rewrite/internal/language"
	"github.com/rewrite/rewrite/internal/view/layout"
	"github.com/rewrite/rewrite/term"
)

// Load implements [language.Session]. The program's Own is a [*program.Program].
func (s *Session) Load(ctx context.Context, name string, data []byte) (*language.Program, error) {
	own, err := s.Read(ctx, name, data)
	if err != nil {
		return nil, err
	}
	return s.Adopt(own), nil
}

// Adopt returns a program whose phrases run in this session.
func (s *Session) Adopt(own *program.Program) *language.Program {
	phrases := make([]language.Phrase, len(own.Phrases))
	for i, p := range own.Phrases {
		phrases[i] = &phrase{session: s, own: p, head: HeadOf(p)}
	}
	return &language.Program{File: own.File, Phrases: phrases, Warnings: own.Warnings, Own: own}
}

// HeadOf describes a phrase.
func HeadOf(p *program.Phrase) language.Head {
	head := language.Head{Kind: language.Definition, Span: p.Span, Keyword: "let", Names: p.Names}
	switch p.Kind {
	case program.Expression:
		head.Kind = language.Expression
	case program.Declaration:
		head.Kind = language.Declaration
	}
	for _, name := range p.Names {
		head.Written = append(head.Written, printer.Standalone(name))
	}
	return head
}

// A phrase is a [language.Phrase].
type phrase struct {
	session *Session
	own     *program.Phrase
	head    language.Head
	start   term.Term // while it is traced
}

func (p *phrase) Head() *language.Head { return &p.head }

func (p *phrase) Run(ctx context.Context, observer language.Observer) language.Result {
	switch {
	case observer.Visit == nil:
		return p.result(ctx, p.session.Run(ctx, p.own, Observer{Print: observer.Print}))
	case observer.Machine:
		return p.result(ctx, p.transitions(ctx, observer))
	}
	return p.trace(ctx, observer)
}

func (p *phrase) result(ctx context.Context, r Result) language.Result {
	result := language.End(&p.head, &r.Tally, r.failure())
	result.Value = func(i int) (language.Printable, error) {
		if i == language.Whole {
			v, err := p.session.ValueOf(r, p.session.Meter(ctx))
			return Value{v}, err
		}
		v, err := p.session.ValueOfName(r, i, p.session.Meter(ctx))
		return Value{v}, err
	}
	return result
}

// A Value is a term as a [language.Printable].
type Value struct{ Term term.Term }

// Draw implements [language.Printable].
func (v Value) Draw(w *layout.Writer) { writer{w}.Term(v.Term) }

// Text implements [language.Printable].
func (v Value) Text(o layout.Options, bytes int) (text string, elided bool, err error) {
	if bytes > 0 {
		text, elided = Printer(o).Brief(v.Term, bytes, bytes)
	} else {
		text, err = Printer(o).Text(v.Term)
	}
	return text, elided, err
}

// failure returns the error of r, with a stuck redex made ready to show.
func (r Result) failure() error {
	stuck, ok := r.Err.(*contract.Stuck)
	if !ok {
		return r.Err
	}
	parts := []language.Picture{{Label: "redex", Draw: picture(stuck.At.Term)}}
	if r.HasContext {
		parts = append(parts, language.Picture{Label: "context", HasRedex: true, Draw: func(w *layout.Writer) {
			around := Point{Focus: stuck.At, hasRedex: true, last: &contract.Step{}}
			around.Focus.Term = hole(w.Options)
			around.Draw(w)
		}})
	}
	return &language.Impasse{Reason: stuck.Reason, Span: term.SpanOf(stuck.At.Term), Parts: parts, Cause: stuck}
}
