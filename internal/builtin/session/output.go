package session

import (
	"context"
	"strings"

	"github.com/rewrite/rewrite/internal/base/limit"
)

// An Output keeps what one phrase prints, within the memory limit.
type Output struct {
	meter *limit.Meter
	text  strings.Builder
	err   error
}

// NewOutput returns an output for the next phrase. The two share a meter, so the
// phrase stops once the output is refused more room.
func (s *Session) NewOutput(ctx context.Context) *Output { return &Output{meter: s.Meter(ctx)} }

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
		r.Status, r.Err, r.Fatal = StatusOf(o.err), o.err, true
	}
	return o.text.String()
}
