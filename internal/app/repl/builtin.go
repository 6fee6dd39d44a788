package repl

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/rewrite/rewrite/contract"
	"github.com/rewrite/rewrite/internal/app/command"
	"github.com/rewrite/rewrite/internal/app/repl/prompt"
	"github.com/rewrite/rewrite/internal/builtin"
	"github.com/rewrite/rewrite/internal/builtin/cps"
	"github.com/rewrite/rewrite/internal/builtin/reader"
	"github.com/rewrite/rewrite/internal/builtin/types"
	"github.com/rewrite/rewrite/internal/language"
	"github.com/rewrite/rewrite/internal/view/layout"
	"github.com/rewrite/rewrite/term"
)

// An ml is the dialect of the built-in language.
type ml struct {
	*builtin.Session
	order string // ltr or rtl, or "" to follow the syntax

	// The checker sees every phrase that runs, so that :type knows the definitions.
	checker *types.Checker
	typed   bool
	style   cps.Style
}

// newML returns the built-in language with nothing defined. It runs on refocus, so that a
// traced phrase shares the store with the others.
func newML(config builtin.Config, order string) *ml {
	config.Engine, config.Traced, config.Syntax = "", true, cmp.Or(config.Syntax, reader.RW)
	s, _ := builtin.New(config) // the default engine always serves
	l := &ml{Session: s, order: order, checker: &types.Checker{}, style: cps.Iterated}
	l.checker.TrackPurity()
	l.propagate()
	return l
}

func (l *ml) session() language.Session { return l.Session }

func (l *ml) Scanner() func(string) prompt.Shape {
	outline := &reader.Outline{Syntax: l.Syntax}
	return func(line string) prompt.Shape { return prompt.Shape(outline.Add(line)) }
}

func (l *ml) Judge(text string) prompt.Verdict {
	if text = strings.TrimSpace(text); !strings.HasSuffix(text, ";;") && l.Syntax != reader.ShiftPL {
		text = strings.TrimSuffix(text, ";") // as the end of a file, it would cut the text at every ;
	}
	switch _, err := l.Read(context.Background(), "", []byte(text)); {
	case err == nil:
		return prompt.Sound
	case errors.Is(err, reader.Unfinished{}):
		return prompt.Unfinished
	case strings.HasPrefix(text, "let rec"): // an and may bind what is unbound
		return prompt.Mendable
	}
	return prompt.Faulty
}

func (l *ml) Apart(texts []string) bool {
	return l.Syntax != reader.OCaml && l.Judge(strings.Join(texts, "\n;;\n")) == prompt.Sound
}

func (l *ml) completions(text string) (word string, words []string) {
	return reader.LastWord(text), slices.Concat(l.Names(), reader.Words())
}

// job gives a job the checker that lasts.
func (l *ml) job(ctx context.Context, job command.Job) command.BuiltinJob {
	own := job.Builtin(ctx)
	own.Types, l.checker.Meter = l.checker, l.Meter(ctx)
	return own
}

func (l *ml) commands() map[string]phraseCommand {
	return map[string]phraseCommand{
		":type": func(_ *REPL, ctx context.Context, job command.Job) {
			l.checker.Tentatively(func() { l.job(ctx, job).Type(false) })
		},
		":cps": func(r *REPL, ctx context.Context, job command.Job) {
			l.checker.Tentatively(func() {
				if _, err := l.job(ctx, job).CPS(ctx, cps.Options{Style: l.style}); err != nil {
					r.Errorf("%v", err)
				}
			})
		},
	}
}

// admit makes sure that the checker sees the job.
func (l *ml) admit(ctx context.Context, job command.Job) command.Job {
	own := l.job(ctx, job)
	if l.typed {
		return own.Typed()
	}
	for _, phrase := range own.Program.Phrases {
		_, _ = l.checker.Check(own.Program, phrase) // it remembers what has no type
	}
	return job
}

func (l *ml) keep(n int) {
	if n < len(l.Names()) {
		l.Forget(n)
	}
	l.checker.Keep(n)
}

// load reads a file in the syntax that its name stands for.
func (l *ml) load(name string, run func()) (remark string) {
	syntax, strategy, before := l.Syntax, l.Strategy, len(l.Names())
	l.Syntax = cmp.Or(reader.SyntaxOf(name), syntax)
	l.propagate()
	if run(); l.Strategy != strategy && len(l.Names()) > before {
		remark = "the file ran in another order; :set order " + orderOf(l.Strategy) + " calls its functions in that order too"
	}
	l.Syntax = syntax
	l.propagate()
	return remark
}

func (l *ml) settings(options *layout.Options) map[string]setting {
	order := oneOf(&l.order, []string{"ltr", "rtl"}, "ltr", "rtl")
	order.get = func() string { return orderOf(l.Strategy) }
	var syntaxes []string
	for _, syntax := range reader.Syntaxes {
		syntaxes = append(syntaxes, string(syntax))
	}
	direction := l.Strategy & term.RightToLeft
	return map[string]setting{
		"order":         order,
		"strategy":      oneOf(&l.Strategy, []string{"cbv", "cbn"}, term.ByValue|direction, term.ByName|direction),
		"continuations": oneOf(&l.Continuations, []string{"context", "lambda"}, contract.AsContexts, contract.AsLambdas),
		"syntax":        oneOf(&l.Syntax, syntaxes, reader.Syntaxes...),
		"style":         oneOf(&l.style, []string{"ccs", "2cps", "cbn", "selective"}, cps.Composing, cps.Iterated, cps.ByName, cps.Selective),
		"split":         flag(&options.Split),
		"typed":         flag(&l.typed),
	}
}

func (l *ml) settle() error {
	if l.typed && l.Strategy.IsByName() {
		return errors.New("typed needs the strategy cbv, since the types describe call by value")
	}
	l.propagate()
	return nil
}

// propagate passes the settings on to the rules and to the checker.
func (l *ml) propagate() {
	l.Strategy &^= term.RightToLeft
	l.Config = l.WithSemantics("", l.order, "")
	l.Rewriting().Strategy, l.Rewriting().Continuations = l.Strategy, l.Continuations
	l.checker.RightToLeft = l.Strategy.IsRightToLeft()
}

func orderOf(strategy term.Strategy) string {
	if strategy.IsRightToLeft() {
		return "rtl"
	}
	return "ltr"
}
