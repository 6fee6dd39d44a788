package language

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/rewrite/rewrite/internal/base/limit"
)

// A Range chooses the steps to be shown. The zero Range has them all.
type Range struct {
	From, To int64
	Bounded  bool     // whether To counts
	Rules    []string // if any, only the steps that these rules lead to
}

// has reports whether the step with this number, after this rule, is chosen.
func (r Range) has(number int64, rule string) bool {
	return number >= r.From && (!r.Bounded || number <= r.To) && (r.Rules == nil || slices.Contains(r.Rules, rule))
}

// DefaultSteps is the step limit of a trace, unless the user sets one.
const DefaultSteps = 10_000

// Beyond is how many steps an expression runs on unseen after the end of a range,
// in the hope of a result, before it is stopped.
const Beyond = 1_000_000

// overrun returns an error once a phrase is too far past the end of the range.
// A definition never is, since the phrases after it need its value.
func (r Range) overrun(phrase *Head, number int64) error {
	if r.Bounded && number-r.To >= Beyond && phrase.Kind == Expression {
		return fmt.Errorf("stopped after the range, with no result in the next %d steps", Beyond)
	}
	return nil
}

// ErrEnough is for a visitor that wants no more steps.
var ErrEnough = errors.New("stopped")

// Follow runs the next phrase of a session, and lets the observer visit only the steps
// in the range. A phrase that comes back to an earlier position ends there.
func Follow(ctx context.Context, s Session, phrase Phrase, r Range, observer Observer) Result {
	var (
		first repeat
		later brent
		rows  int64
	)
	head, visit := phrase.Head(), observer.Visit
	observer.Visit = func(step *Step) error {
		if rows = step.Number; r.has(step.Number, step.Rule) {
			if err := visit(step); err != nil {
				return err
			}
		} else if observer.Pass != nil {
			observer.Pass(step, !step.Last && r.has(step.Number+1, step.Next))
		}
		if step.Last {
			return nil
		}
		if step.Position != nil {
			if step.Number == 0 {
				meter := limit.NewMeter(ctx, s.Limits().MaxMemory) // of its own: if it stops, the trace still starts
				first = firstRepeat(phrase, s.Limits().MaxSteps, meter)
				meter.Close()
			} else if step.Number == first.step {
				return first
			}
			if err := later.see(step.Number, step.Position); err != nil {
				return err
			}
		}
		return r.overrun(head, step.Number)
	}
	result := phrase.Run(ctx, observer)
	result.Rows = rows
	return result
}
