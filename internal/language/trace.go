// Package language follows the reduction sequence of a phrase, term by term, and
// notices when it comes back to an earlier term. It keeps no past steps.
package language

import (
	stdcontext "context"
	"errors"
	"fmt"
	"slices"

	"github.com/rewrite/rewrite/context"
	"github.com/rewrite/rewrite/contract"
	"github.com/rewrite/rewrite/internal/base/limit"
	"github.com/rewrite/rewrite/internal/builtin/program"
	"github.com/rewrite/rewrite/internal/builtin/session"
	"github.com/rewrite/rewrite/plug"
	"github.com/rewrite/rewrite/term"
)

// A Point is one term of a reduction sequence.
type Point struct {
	Number int64
	Last   contract.Step // the step that led here; it has no rule at step 0
	Next   contract.Rule // the rule that comes next, if one does

	// Focus is the term, split at its next potential redex if HasRedex is set.
	Focus    context.Split
	HasRedex bool
}

// Term plugs the whole term together.
func (p *Point) Term() term.Term { return plug.Plug(p.Focus) }

// A Range chooses the points to be shown. The zero Range has them all.
type Range struct {
	From, To int64
	Bounded  bool            // whether To counts
	Rules    []contract.Rule // if any, only the points that these rules lead to
}

// Has reports whether the point with this number, after this rule, is chosen.
func (r Range) Has(number int64, rule contract.Rule) bool {
	return number >= r.From && (!r.Bounded || number <= r.To) && (r.Rules == nil || slices.Contains(r.Rules, rule))
}

// DefaultSteps is the step limit of a trace, unless the user sets one.
const DefaultSteps = 10_000

// Beyond is how many steps an expression runs on unseen after the end of a range,
// in the hope of a result, before it is stopped.
const Beyond = 1_000_000

// Overrun returns an error once a phrase is too far past the end of the range.
// A definition never is, since the phrases after it need its value.
func (r Range) Overrun(phrase *program.Phrase, number int64) error {
	if r.Bounded && number-r.To >= Beyond && phrase.Kind == program.Expression {
		return fmt.Errorf("stopped after the range, with no result in the next %d steps", Beyond)
	}
	return nil
}

// ErrEnough is for a visitor that wants no more points.
var ErrEnough = errors.New("stopped")

// Follow runs the next phrase of a traced session, and visits the points in the
// range. A point is valid only during its visit. An error from visit ends the run.
func Follow(ctx stdcontext.Context, s *session.Session, phrase *program.Phrase, r Range, print func(string), visit func(*Point) error) session.Result {
	var (
		p     Point         // the last point reached
		next  contract.Step // the step from it, once that is known
		later checkpoint
	)
	arrive := func(focus context.Split, hasRedex bool) error {
		if !r.Has(p.Number, p.Last.Rule) {
			return nil
		}
		p.Focus, p.HasRedex, p.Next = focus, hasRedex, next.Rule
		return visit(&p)
	}
	start := s.Term(phrase)
	p.Last.After.Term = start
	var first repeat
	result := s.Run(ctx, phrase, session.Observer{Print: print, Watch: func(step contract.Step) error {
		if next.Rule != "" {
			p.Number, p.Last = p.Number+1, next
		}
		next = step
		if err := arrive(step.Before, true); err != nil {
			return err
		}
		if p.Number == 0 {
			meter := limit.NewMeter(ctx, s.MaxMemory) // of its own: if it stops, the trace still starts
			first = firstRepeat(start, s.Rules(), meter)
			meter.Close()
		} else if p.Number == first.step {
			return first
		}
		if err := later.see(p.Number, &step, s.Rules().Store); err != nil {
			return err
		}
		return r.Overrun(phrase, p.Number)
	}})

	// The last point has been visited already if the step from it was refused.
	if result.Steps > p.Number {
		p.Number, p.Last, next = p.Number+1, next, contract.Step{}
	}
	var err error
	if stuck, ok := result.Err.(*contract.Stuck); ok {
		err = arrive(stuck.At, true)
	} else if next.Rule == "" {
		err = arrive(context.Split{Term: plug.Plug(p.Last.After)}, false)
	}
	if err != nil {
		result.Err, result.Status, result.Fatal = err, session.StatusOf(err), true
	}
	return result
}
