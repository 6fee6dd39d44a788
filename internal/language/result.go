package language

import (
	"context"
	"errors"

	"github.com/rewrite/rewrite/internal/base/limit"
	"github.com/rewrite/rewrite/internal/base/source"
	"github.com/rewrite/rewrite/internal/view/layout"
)

// A Status is how a phrase ended.
type Status string

// The statuses.
const (
	Value   Status = "value"
	Stuck   Status = "stuck"
	Limit   Status = "limit"
	Stopped Status = "stopped" // by its observer, or by cancellation
)

// StatusOf returns the status of a phrase that ends with this error.
func StatusOf(err error) Status {
	if err == nil {
		return Value
	}
	if _, ok := err.(*Impasse); ok {
		return Stuck
	}
	if _, ok := errors.AsType[limit.Error](err); ok {
		return Limit
	}
	return Stopped
}

// An Impasse is the error of a phrase that is stuck.
type Impasse struct {
	Reason  string
	Span    source.Span // if it is zero, the phrase is blamed
	Parts   []Picture   // such as the redex and its context, shown unless a trace has shown the term
	Remarks []string    // further lines of the report
	Cause   error       // the language's own error, if it has one
}

func (e *Impasse) Error() string { return "stuck: " + e.Reason }

// A Result is the end of a phrase.
type Result struct {
	Phrase *Head
	Status Status
	Steps  int64
	Rows   int64        // the number of the last step or configuration that [Follow] met, in its range or not
	Err    error        // unless the status is Value; an *Impasse if it is Stuck
	Stats  *limit.Stats // nil unless they were asked for

	// Fatal says that later phrases cannot run: a definition has no value, memory
	// ran out, or the run was cancelled.
	Fatal bool

	// Value returns the value of the i-th name that the phrase defines, or that of the
	// [Whole] phrase. It may be called if Err is nil, until the next phrase runs.
	Value func(i int) (Printable, error)
}

// Whole stands for the phrase itself, among the names that it defines.
const Whole = -1

// A Printable is a value.
type Printable interface {
	// Text returns it on one line, elided beyond about this many bytes unless that is 0.
	Text(o layout.Options, bytes int) (text string, elided bool, err error)
	// Draw writes it as tokens.
	Draw(w *layout.Writer)
}

// End returns the result of a phrase that took these steps and ended with this error.
// It lacks only its Value.
func End(phrase *Head, tally *limit.Tally, err error) Result {
	fatal := err != nil && (phrase.Kind != Expression || tally.Meter.Stopped())
	return Result{Phrase: phrase, Status: StatusOf(err), Steps: tally.Steps, Err: err, Stats: tally.Stats, Fatal: fatal}
}

// Abort makes an error the result, and the end of the program.
func (r *Result) Abort(err error) { r.Status, r.Err, r.Fatal = StatusOf(err), err, true }

// Reason says why the phrase has no value.
func (r Result) Reason() string {
	if stuck, ok := r.Err.(*Impasse); ok {
		return stuck.Reason
	}
	if errors.Is(r.Err, context.Canceled) {
		return "interrupted"
	}
	return r.Err.Error()
}
