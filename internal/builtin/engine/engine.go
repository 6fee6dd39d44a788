// Package engine says what an engine is, and holds what all of them share in a
// run: the step count, its limit and the output.
package engine

import (
	"github.com/rewrite/rewrite/contract"
	"github.com/rewrite/rewrite/internal/base/limit"
	"github.com/rewrite/rewrite/internal/builtin/prim"
	"github.com/rewrite/rewrite/term"
)

// An Engine evaluates the phrases of one program, which share its store.
type Engine interface {
	// Evaluate returns the value of a closed term. The value may hold
	// [term.Opaque] parts, and may appear in a later term. A tuple is never opaque.
	Evaluate(t term.Term, run *Run) (term.Term, error)

	// ReadBack returns a value with as few opaque parts as the engine can manage.
	ReadBack(v term.Term, meter *limit.Meter) (term.Term, error)
}

// A Run is the evaluation of one phrase.
type Run struct {
	limit.Tally
	Print func(string)

	// Watch, if set, sees each step of an engine that works on terms, before the
	// step is counted. An error from it ends the run.
	Watch func(contract.Step) error
}

// Step counts a step that is about to be taken at this depth, or refuses it.
func (r *Run) Step(rule contract.Rule, depth int) error {
	return r.Count(string(rule), depth)
}

// Primitive takes the step of a primitive on values, and carries out its effect.
func (r *Run) Primitive(op term.Op, args []term.Term, store *[]term.Term, depth int) (term.Term, error) {
	result, effect, err := prim.Apply(op, args, *store, r.Meter.Reserve)
	if err == nil {
		err = r.Step(contract.Rule(prim.Rule(op)), depth)
	}
	if err != nil {
		return nil, err
	}
	if effect.Cell != nil {
		*store = prim.Put(*store, effect.Cell, effect.Content)
	}
	if effect.Output != "" {
		r.Print(effect.Output)
	}
	return result, nil
}

// Attach makes rules report their steps to r. Unless r has a Watch by then, they
// build no step and no redex.
func (r *Run) Attach(rules *contract.Rules) {
	rules.Reserve, rules.Watch = r.Meter.Reserve, r.Watch
	rules.Count = func(rule contract.Rule, depth int, output string) error {
		err := r.Step(rule, depth)
		if err == nil && output != "" {
			r.Print(output)
		}
		return err
	}
}

// Stuck gives a [prim.Stuck] its redex, closed by an environment, for an engine
// that has no contexts to show. It returns any other error as it is.
func Stuck(err error, redex term.Term, lookup func(index int) term.Term) error {
	if reason, ok := err.(prim.Stuck); ok {
		stuck := &contract.Stuck{Reason: string(reason)}
		stuck.At.Term = term.Close(redex, lookup)
		return stuck
	}
	return err
}
