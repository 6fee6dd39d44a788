package language

import (
	"context"
	"strings"

	"github.com/rewrite/rewrite/internal/base/limit"
)

// Limits bound each phrase of a session. A limit of 0 is none.
type Limits struct {
	MaxSteps, MaxMemory int64
	meter               *limit.Meter
}

// Meter returns the meter for the session's memory limit. Phrases share one until it
// stops, so that many short ones are measured as one long one is.
func (l *Limits) Meter(ctx context.Context) *limit.Meter {
	if l.MaxMemory == 0 && ctx.Done() == nil {
		return nil
	}
	if !l.meter.Watches(ctx) {
		l.meter = limit.NewMeter(ctx, l.MaxMemory)
	}
	return l.meter
}

// Reserve returns what a printer asks for memory. One refusal is not held against
// the next term, as it would be by a meter.
func (l *Limits) Reserve(ctx context.Context) func(bytes int64) error {
	return func(bytes int64) error {
		if bytes < limit.Large {
			return nil
		}
		meter := limit.NewMeter(ctx, l.MaxMemory)
		defer meter.Close()
		return meter.Reserve(bytes)
	}
}

// Tally returns what counts the steps of the next phrase.
func (l *Limits) Tally(ctx context.Context, stats bool) limit.Tally {
	tally := limit.Tally{MaxSteps: l.MaxSteps, Meter: l.Meter(ctx)}
	if stats {
		tally.Stats = &limit.Stats{Rules: map[string]int64{}, Depth: -1}
	}
	return tally
}

// An Output keeps what one phrase prints, within the memory limit.
type Output struct {
	meter *limit.Meter
	text  strings.Builder
	err   error
}

// NewOutput returns an output for the next phrase. The two share a meter, so the
// phrase stops once the output is refused more room.
func (l *Limits) NewOutput(ctx context.Context) *Output { return &Output{meter: l.Meter(ctx)} }

// Print is for [Observer.Print].
func (o *Output) Print(text string) {
	if o.err == nil && len(text) > o.text.Cap()-o.text.Len() {
		if o.err = o.meter.Reserve(int64(2*o.text.Cap() + len(text))); o.err == nil {
			o.text.Grow(len(text))
		}
	}
	if o.err == nil {
		o.text.WriteString(text)
	}
}

// End returns what was kept. If that is not everything, it makes the limit the
// result, for a phrase may reach its value before it next looks at the meter.
func (o *Output) End(r *Result) string {
	if o.err != nil {
		r.Abort(o.err)
	}
	return o.text.String()
}
