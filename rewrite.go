// Package rewrite runs programs with control operators, and shows every step.
//
// [Run] takes source text to its results, and [Trace] to its reduction sequence.
// The theory is in the packages below this one, a part each:
//
//   - term: terms, values and substitution
//   - context: frames, contexts C1 and meta-contexts C2
//   - decompose, contract, plug: the three functions of a reduction semantics
//   - reduce: the naive loop over them
//   - refocus: the abstract machine that fuses plug and decompose
//   - syntax: text to terms, and back
package rewrite

import (
	stdcontext "context"
	"iter"

	"github.com/rewrite/rewrite/context"
	"github.com/rewrite/rewrite/contract"
	"github.com/rewrite/rewrite/internal/builtin"
	"github.com/rewrite/rewrite/internal/builtin/program"
	"github.com/rewrite/rewrite/internal/language"
	"github.com/rewrite/rewrite/plug"
	"github.com/rewrite/rewrite/syntax"
	"github.com/rewrite/rewrite/term"
)

// Options say how a program runs. The zero value is call by value from left to right,
// with contexts as values and no limits.
type Options struct {
	Strategy      term.Strategy
	Continuations contract.Continuations

	// MaxSteps, if not 0, stops a phrase that needs more steps.
	MaxSteps int64
	// MaxMemory, if not 0, stops the program as the heap of the whole process
	// nears this many bytes. The output in its results counts.
	MaxMemory int64
}

// A Result is the end of one expression or definition.
type Result struct {
	Defines []string  // the names that a definition binds
	Value   term.Term // nil if Err is not
	Steps   int64
	Output  string // what the phrase printed

	// Err is a [*contract.Stuck] if the phrase is stuck. Any other error is a limit,
	// a divergence that [Trace] has seen, or the cause of a cancellation.
	Err error
}

// String returns the value, elided if it is very long, or else the error.
func (r Result) String() string {
	if r.Err != nil {
		return r.Err.Error()
	}
	return brief(r.Value)
}

// A Step is one term of a reduction sequence.
type Step struct {
	Number int64         // from 0 in each phrase
	Rule   contract.Rule // that led to this term; "" at step 0
	Output string        // what that rule printed

	// Split is the term, decomposed at its next potential redex if it has one.
	Split context.Split

	// Result is set on the last step of each phrase.
	Result *Result
}

// Term plugs the whole term together. Until it is called, a step costs the same
// however large its term is.
func (s Step) Term() term.Term { return plug.Plug(s.Split) }

// String returns the term, elided if it is very long.
func (s Step) String() string { return brief(s.Term()) }

func brief(t term.Term) string { return syntax.Printer{Limit: 1 << 20}.Print(t) }

// Run evaluates the phrases of a program in order. A definition without a value
// ends the run, as does a lack of memory or a cancellation. The error is for a
// program that cannot be read, and starts with a line and a column.
func Run(ctx stdcontext.Context, source string, options Options) ([]Result, error) {
	s, own, err := read(ctx, source, options)
	if err != nil {
		return nil, err
	}
	var results []Result
	for _, phrase := range s.Adopt(own).Evaluated() {
		output := s.Limits().NewOutput(ctx)
		r := phrase.Run(ctx, language.Observer{Print: output.Print})
		if results = append(results, result(&r, output)); r.Fatal {
			break
		}
	}
	return results, nil
}

// Trace is [Run], step by step. Each range over the sequence runs the program
// anew, as far as it is followed. A phrase that returns to an earlier term and
// store ends there.
func Trace(ctx stdcontext.Context, source string, options Options) (iter.Seq[Step], error) {
	first, own, err := read(ctx, source, options)
	return func(yield func(Step) bool) {
		s, _ := builtin.New(first.Config) // it has served once
		for _, phrase := range s.Adopt(own).Evaluated() {
			// A step is held until the next one shows that it is not the last.
			var held Step
			output := s.Limits().NewOutput(ctx)
			r := language.Follow(ctx, s, phrase, language.Range{}, language.Observer{Print: output.Print, Visit: func(p *language.Step) error {
				if p.Number > 0 && !yield(held) {
					return language.ErrEnough
				}
				held = Step{Number: p.Number, Rule: contract.Rule(p.Rule), Output: p.Output, Split: p.State.(*builtin.Point).Focus}
				return nil
			}})
			if held.Result = new(result(&r, output)); r.Err == language.ErrEnough || !yield(held) || r.Fatal {
				return
			}
		}
	}, err
}

// read returns a new session, and the program, which is empty if it cannot be read.
func read(ctx stdcontext.Context, source string, o Options) (*builtin.Session, *program.Program, error) {
	s, _ := builtin.New(builtin.Config{ // the default engine always serves
		Strategy: o.Strategy, Continuations: o.Continuations, MaxSteps: o.MaxSteps, MaxMemory: o.MaxMemory, Traced: true,
	})
	own, err := s.Read(ctx, "input", []byte(source))
	if err != nil {
		return s, &program.Program{}, err
	}
	return s, own, nil
}

func result(r *language.Result, output *language.Output) Result {
	printed := output.End(r)
	out := Result{Defines: r.Phrase.Names, Steps: r.Steps, Output: printed, Err: r.Err}
	if stuck, ok := r.Err.(*language.Impasse); ok {
		out.Err = stuck.Cause
	} else if r.Err == nil {
		v, _ := r.Value(language.Whole) // the engine's values are terms already
		out.Value = v.(builtin.Value).Term
	}
	return out
}
