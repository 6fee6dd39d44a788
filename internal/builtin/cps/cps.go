// Package cps transforms programs into continuation-passing style.
//
// The one-pass transform, after Danvy and Filinski, "Representing Control", keeps
// a continuation as a Go function for as long as it is known at translation
// time, so that no administrative redex is ever built. It serves four styles,
// which differ in how many continuations are passed and in which terms need them.
// The plain transform is the textbook's clauses as they stand.
package cps

import (
	"fmt"

	"github.com/rewrite/rewrite/internal/base/deep"
	"github.com/rewrite/rewrite/internal/base/limit"
	"github.com/rewrite/rewrite/internal/builtin/env"
	"github.com/rewrite/rewrite/internal/builtin/operator"
	"github.com/rewrite/rewrite/internal/builtin/program"
	"github.com/rewrite/rewrite/term"
)

// A Style is one of the transforms.
type Style string

// The styles.
const (
	Composing Style = "ccs"       // one continuation, composed at shift and reset
	Iterated  Style = "2cps"      // one more continuation than there are levels; every call a tail call
	ByName    Style = "cbn"       // as Composing, with arguments delayed
	Selective Style = "selective" // as Composing, for impure terms only
)

// Purity is what a type checker knows about the nodes of a program.
type Purity interface {
	// TakesContinuation reports whether the function that this λ or Capture makes,
	// or that this application calls, may capture its context. A member of a
	// recursive group is named by its body, through TakesContinuationAt.
	TakesContinuation(t term.Term) bool
	TakesContinuationAt(body term.Term) bool

	// Coercion returns, for each argument that a variable's function takes in
	// turn, whether the function and this use of it pass a continuation.
	Coercion(x *term.Var) (defined, used []bool)
}

// Options choose a transform.
type Options struct {
	Style  Style
	Plain  bool
	Purity Purity // for Selective
	Meter  *limit.Meter

	// RightToLeft is the order of the source. The output means the same in either.
	RightToLeft bool

	// Defined has the names that earlier phrases defined. They are taken to be in
	// this style already.
	Defined []string
}

// A Refusal is an operator that a style has no translation for.
type Refusal struct {
	Span term.Span
	What string
}

func (r *Refusal) Error() string { return r.What }

// maxLevel bounds the continuations that every function of the output takes.
const maxLevel = 1000

// Transform returns the phrases of a program in continuation-passing style. Each
// is applied to its initial continuations, so it gives the value of its source.
// The error is a [*Refusal] or a limit.
func Transform(phrases []*program.Phrase, options Options) ([]*program.Phrase, error) {
	if options.Style == Selective { // its textbook form is one-pass already
		options.Plain = false
	}
	tr := &transform{Options: options, levels: 1, serious: map[term.Term]bool{}, contexts: map[*term.Captured]term.Term{}}
	tr.taken, tr.effects, tr.hasActions = map[string]bool{}, map[term.Term]effect{}, len(options.Defined) > 0
	tr.take(options.Defined...)
	for _, phrase := range phrases {
		if tr.take(phrase.Names...); phrase.Term != nil {
			if err := tr.survey(phrase.Term); err != nil {
				return nil, err
			}
		}
	}
	// A phrase without control can still call an impure function that was defined earlier.
	if options.Style == Selective && !tr.hasControl && len(tr.serious) == 0 && !tr.hasClash() {
		return phrases, nil
	}
	if tr.conts = 1; options.Style == Iterated {
		tr.conts = tr.levels + 1
	}

	var result []*program.Phrase
	var e environment
	for _, name := range options.Defined {
		e = e.Extend(variable{tr.bind(name), options.Style == ByName})
	}
	for _, phrase := range phrases {
		out := *phrase
		if phrase.Kind == program.Declaration {
			if options.Style == Selective { // the other styles change the type of every function
				result = append(result, &out)
			}
			continue
		}
		out.Term = tr.phrase(phrase, e)
		for _, name := range phrase.Names {
			e = e.Extend(variable{tr.bind(name), phrase.Kind == program.Definition && options.Style == ByName})
		}
		result = append(result, &out)
	}
	return result, options.Meter.Check()
}

func (tr *transform) phrase(phrase *program.Phrase, e environment) term.Term {
	switch {
	case phrase.Kind == program.Recursive && tr.Plain:
		return tr.plainValue(phrase.Term, e)()
	case phrase.Kind == program.Recursive:
		return tr.direct(phrase.Term, e)()
	case phrase.Kind == program.Definition && tr.Style == ByName:
		return tr.delay(phrase.Term, e)()
	case tr.Plain:
		return call(tr.plain(phrase.Term, e), tr.reifyAll(tr.initial(tr.conts))...)()
	}
	return tr.cps(phrase.Term, e, tr.initial(tr.conts))()
}

type transform struct {
	Options
	builder
	hasControl bool
	hasActions bool // the program, or an earlier one, may print or change the store
	levels     int  // the highest in the program
	conts      int  // how many continuations are passed
	serious    map[term.Term]bool
	effects    map[term.Term]effect
	contexts   map[*term.Captured]term.Term
}

// An environment gives the output's variable for each of the source's.
type environment = *env.List[variable]

type variable struct {
	code    code
	delayed bool // it awaits a continuation, as an argument does under call by name
}

// survey finds the levels of t, and refuses what the style cannot translate.
func (tr *transform) survey(t term.Term) error {
	level := 1
	switch t := t.(type) {
	case *term.Var:
		tr.take(t.Name)
	case *term.Reset:
		level, tr.hasControl = t.Level, true
	case *term.Capture:
		tr.hasControl = true
		if row := operator.Table[t.Operator]; row.Dynamic() {
			return &Refusal{term.SpanOf(t), fmt.Sprintf("%s has no translation in the style %s: it does not fit the CPS hierarchy", row.Word, tr.Style)}
		}
		level = t.Level
	case *term.Captured:
		if operator.Table[t.Operator].Resumption == operator.Composed || tr.Style == Selective {
			return &Refusal{term.SpanOf(t), fmt.Sprintf("a context captured by %s has no translation in the style %s", operator.Table[t.Operator].Word, tr.Style)}
		}
		return deep.Call(&tr.guard, (*transform).survey, tr, tr.asLambda(t))
	}
	if level > 1 && tr.Style != Iterated {
		return &Refusal{term.SpanOf(t), fmt.Sprintf("shift and reset of level %d have no translation in the style %s; use 2cps", level, tr.Style)}
	}
	if tr.levels = max(tr.levels, level); level > maxLevel {
		return limit.Error(fmt.Sprintf("level %d is over the limit of %d for a CPS transform", level, maxLevel))
	}
	serious, most := false, nothing
	for subterm := range term.Subterms(t) {
		if err := deep.Call(&tr.guard, (*transform).survey, tr, subterm); err != nil {
			return err
		}
		serious, most = serious || tr.serious[subterm], max(most, tr.effects[subterm])
	}
	if tr.isSerious(t, serious) {
		tr.serious[t] = true
	}
	if own := tr.effectOf(t, most); own != nothing {
		tr.effects[t] = own
	}
	return nil
}

// isSerious reports whether t needs a continuation, given whether a subterm does.
// Any other term is trivial, and stays in direct style.
func (tr *transform) isSerious(t term.Term, subterm bool) bool {
	switch t := t.(type) {
	case *term.Capture:
		return true
	case *term.Reset:
		return tr.Style == Iterated
	case *term.Lam, *term.Fix:
		return false
	case *term.LetRec:
		return tr.serious[t.Body]
	case *term.App:
		return subterm || tr.takesContinuation(t)
	case *term.Var:
		return tr.Style == ByName
	}
	return subterm
}

func (tr *transform) takesContinuation(t term.Term) bool {
	return tr.Style != Selective || tr.Purity.TakesContinuation(t)
}

// asLambda returns the function that a context in the source stands for.
func (tr *transform) asLambda(k *term.Captured) term.Term {
	if tr.contexts[k] == nil {
		tr.contexts[k] = term.At(term.SpanOf(k), operator.AsLambda(k.Operator, k.Level, k.Context))
	}
	return tr.contexts[k]
}
