package trace

import (
	"cmp"
	stdcontext "context"
	"fmt"
	"slices"

	"github.com/rewrite/rewrite/context"
	"github.com/rewrite/rewrite/contract"
	"github.com/rewrite/rewrite/internal/limit"
	"github.com/rewrite/rewrite/refocus"
	"github.com/rewrite/rewrite/term"
)

// A repeat says that the term and the store at one step are those at an earlier one.
type repeat struct{ step, earlier int64 }

func (r repeat) Error() string {
	return fmt.Sprintf("diverges: the term at step %d is the term at step %d again", r.step, r.earlier)
}

func (r repeat) Unwrap() error { return limit.Error(r.Error()) }

// cycles notices a repeat by Brent's method: it compares each step with one
// checkpoint, which moves up at doubling distances. So it keeps no past steps, but
// may need a few laps of the cycle.
type cycles struct {
	checkpoint context.Split
	number     int64
	cells      int               // the size of the store at the checkpoint
	changed    map[int]term.Term // the content there of each cell that differs now
}

// see takes each step in turn, with the store before it, and returns any [repeat].
func (c *cycles) see(number int64, step *contract.Step, store []term.Term) error {
	if number > 0 && len(store) == c.cells && len(c.changed) == 0 && sameSplit(step.Before, c.checkpoint, sameOrigin) {
		return repeat{number, c.number}
	}
	if number >= 2*c.number {
		c.checkpoint, c.number, c.cells, c.changed = step.Before, number, len(store), nil
	}
	if step.Cell != nil && step.Cell.Index < c.cells {
		index := step.Cell.Index
		original, differs := c.changed[index]
		if !differs {
			original = store[index]
		}
		if term.Equal(original, step.Content) {
			delete(c.changed, index)
		} else if c.changed == nil {
			c.changed = map[int]term.Term{index: original}
		} else {
			c.changed[index] = original
		}
	}
	return nil
}

// sameOrigin compares only terms from one place in the source, as those of a cycle
// are after a lap or two. The lines of a long, repetitive program are slow to tell apart.
func sameOrigin(a, b term.Term) bool { return term.SpanOf(a) == term.SpanOf(b) && term.Equal(a, b) }

// scouted is how far firstRepeat looks: far enough for Brent's method to find any
// cycle that closes within a trace of the default length.
const scouted = 3 * DefaultSteps

// firstRepeat runs t silently, on copies of the store, and returns the very first
// repeat. Its step is 0 if there is none within reach.
func firstRepeat(t term.Term, rules *contract.Rules, meter *limit.Meter) repeat {
	start := func() *runner {
		r := &runner{rules: contract.Rules{Strategy: rules.Strategy, Continuations: rules.Continuations, Store: slices.Clone(rules.Store), Reserve: meter.Reserve}}
		r.Term, r.Compressed = t, true
		return r
	}
	var c cycles
	scout, number := start(), int64(-1)
	scout.rules.Watch = func(step contract.Step) error {
		if number++; number > scouted {
			return ErrEnough
		}
		return cmp.Or(meter.Check(), c.see(number, &step, scout.rules.Store))
	}
	_, err := refocus.Evaluate(stdcontext.Background(), t, &scout.rules)
	found, ok := err.(repeat)
	if !ok {
		return repeat{}
	}

	// Two runs that are whole laps apart first meet where the cycle starts.
	var first repeat
	behind, ahead := start(), start()
	for range found.step - found.earlier {
		ahead.step()
	}
	for ; first.earlier < found.earlier && !behind.same(ahead); first.earlier++ {
		behind.step()
		ahead.step()
	}
	for first.step = first.earlier + 1; first.step < found.step; first.step++ {
		if ahead.step(); behind.same(ahead) {
			break
		}
	}
	return first
}

// A runner takes steps again that are known to succeed.
type runner struct {
	refocus.Machine
	rules contract.Rules
}

func (r *runner) step() {
	for rule, err := contract.Rule(""), error(nil); rule == "" && err == nil && !r.Final(); {
		rule, err = r.Transition(&r.rules)
	}
}

// redex returns the decomposition at which the next step is taken, without taking it.
func (r *runner) redex() (at context.Split) {
	probe := *r
	probe.rules.Watch = func(step contract.Step) error {
		at = step.Before
		return ErrEnough
	}
	probe.step()
	return at
}

func (r *runner) same(other *runner) bool {
	a, b := r.redex(), other.redex()
	return a.Term != nil && b.Term != nil && SameSplit(a, b) && slices.EqualFunc(r.rules.Store, other.rules.Store, term.Equal)
}

// SameSplit reports whether two decompositions are equal.
func SameSplit(a, b context.Split) bool { return sameSplit(a, b, term.Equal) }

// sameSplit compares from the inside out, as far as the contexts are not shared.
func sameSplit(a, b context.Split, same func(a, b term.Term) bool) bool {
	if a.Context.Depth() != b.Context.Depth() || a.Meta.Depth() != b.Meta.Depth() || !same(a.Term, b.Term) {
		return false
	}
	for hole := term.NewVar("", 0); a.Context != b.Context || a.Meta != b.Meta; {
		switch {
		case a.Context.Depth() != b.Context.Depth():
			return false
		case a.Context != b.Context:
			var f, g context.Frame
			f, a.Context = a.Context.Pop()
			g, b.Context = b.Context.Pop()
			if !same(f.Fill(hole), g.Fill(hole)) {
				return false
			}
		default:
			var i, j int
			a.Context, i, a.Meta = a.Meta.Pop()
			b.Context, j, b.Meta = b.Meta.Pop()
			if i != j {
				return false
			}
		}
	}
	return true
}
