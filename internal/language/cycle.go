package language

import (
	"cmp"
	stdcontext "context"
	"fmt"
	"sort"

	"github.com/rewrite/rewrite/context"
	"github.com/rewrite/rewrite/contract"
	"github.com/rewrite/rewrite/internal/base/limit"
	"github.com/rewrite/rewrite/refocus"
	"github.com/rewrite/rewrite/term"
)

// A repeat says that the term and the store at one step are those at an earlier one.
type repeat struct{ step, earlier int64 }

func (r repeat) Error() string {
	return fmt.Sprintf("diverges: the term at step %d is the term at step %d again", r.step, r.earlier)
}

func (r repeat) Unwrap() error { return limit.Error(r.Error()) }

// A checkpoint is one step, with which later ones are compared.
type checkpoint struct {
	split   context.Split
	number  int64
	cells   int               // the size of the store there
	changed map[int]term.Term // the content there of each cell that differs now
}

// see takes each step in turn, with the store before it, and returns any [repeat].
// This is Brent's method: the checkpoint moves up at doubling distances. So it keeps
// no past steps, but may need a few laps of the cycle.
func (c *checkpoint) see(number int64, step *contract.Step, store []term.Term) error {
	if number > 0 && c.matches(step, store, sameOrigin) {
		return repeat{number, c.number}
	}
	if number >= 2*c.number {
		*c = checkpoint{split: step.Before, number: number, cells: len(store)}
	}
	c.pass(step, store)
	return nil
}

// matches reports whether a step starts from the checkpoint's term and store.
func (c *checkpoint) matches(step *contract.Step, store []term.Term, same func(a, b term.Term) bool) bool {
	return len(store) == c.cells && len(c.changed) == 0 && sameSplit(step.Before, c.split, same)
}

// pass notes what a step is about to do to the store.
func (c *checkpoint) pass(step *contract.Step, store []term.Term) {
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
}

// sameOrigin compares only terms from one place in the source, as those of a cycle
// are after a lap or two. The lines of a long, repetitive program are slow to tell apart.
func sameOrigin(a, b term.Term) bool { return term.SpanOf(a) == term.SpanOf(b) && term.Equal(a, b) }

// scouted is how far firstRepeat looks: far enough for Brent's method to find any
// cycle that closes within a trace of the default length.
const scouted = 3 * DefaultSteps

// firstRepeat runs t silently, and returns the very first repeat. Its step is 0 if
// there is none within reach.
func firstRepeat(t term.Term, rules *contract.Rules, meter *limit.Meter) repeat {
	var brent checkpoint
	found, ok := rehearse(t, rules, meter, scouted, brent.see).(repeat)
	if !ok {
		return repeat{}
	}

	// returns finds the first step from near to far that repeats an earlier one.
	returns := func(earlier, near, far int64) (repeat, bool) {
		var c checkpoint
		r, ok := rehearse(t, rules, meter, far, func(number int64, step *contract.Step, store []term.Term) error {
			if number == earlier {
				c = checkpoint{split: step.Before, cells: len(store)}
			} else if number >= near && c.matches(step, store, term.Equal) {
				return repeat{number, earlier}
			}
			c.pass(step, store)
			return nil
		}).(repeat)
		return r, ok
	}
	// The steps that come again after whole laps are those from the start of the cycle on.
	laps := found.step - found.earlier
	start := int64(sort.Search(int(found.earlier), func(i int) bool {
		_, ok := returns(int64(i), int64(i)+laps, int64(i)+laps)
		return ok
	}))
	first, _ := returns(start, start+1, start+laps)
	return first
}

// rehearse shows see the steps of t up to the last, until it returns an error. It works
// on the store itself and then undoes its writes, so a large store costs it nothing.
func rehearse(t term.Term, rules *contract.Rules, meter *limit.Meter, last int64, see func(int64, *contract.Step, []term.Term) error) error {
	silent := contract.Rules{Strategy: rules.Strategy, Continuations: rules.Continuations, Store: rules.Store, Reserve: meter.Reserve}
	cells, originals, number := len(rules.Store), map[int]term.Term{}, int64(-1)
	silent.Watch = func(step contract.Step) error {
		if number++; number > last {
			return ErrEnough
		}
		if cell := step.Cell; cell != nil && cell.Index < cells && originals[cell.Index] == nil {
			originals[cell.Index] = silent.Store[cell.Index]
		}
		return cmp.Or(meter.Check(), see(number, &step, silent.Store))
	}
	_, err := refocus.Evaluate(stdcontext.Background(), t, &silent)
	for index, content := range originals {
		silent.Store[index] = content
	}
	clear(silent.Store[cells:])
	rules.Store = silent.Store[:cells] // it may have moved as it grew
	return err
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
			if f.Hole() != g.Hole() || !same(f.Fill(hole), g.Fill(hole)) {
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
