package builtin

import (
	stdcontext "context"

	"github.com/rewrite/rewrite/context"
	"github.com/rewrite/rewrite/contract"
	"github.com/rewrite/rewrite/internal/base/limit"
	"github.com/rewrite/rewrite/internal/language"
	"github.com/rewrite/rewrite/refocus"
	"github.com/rewrite/rewrite/term"
)

// A position is the step that a run is about to take, with the store before it.
type position struct {
	next  *contract.Step
	rules *contract.Rules
}

func (p *position) Checkpoint() language.Checkpoint {
	return &checkpoint{split: p.next.Before, cells: len(p.rules.Store)}
}

// A checkpoint follows the writes to the store, so that it never copies or compares all of it.
type checkpoint struct {
	split   context.Split
	cells   int               // the size of the store there
	changed map[int]term.Term // the content there of each cell that differs now
}

func (c *checkpoint) Matches(at language.Position, exact bool) bool {
	p, same := at.(*position), sameOrigin
	if exact {
		same = term.Equal
	}
	return len(p.rules.Store) == c.cells && len(c.changed) == 0 && sameSplit(p.next.Before, c.split, same)
}

// Pass notes what a step is about to do to the store.
func (c *checkpoint) Pass(at language.Position) {
	p := at.(*position)
	step, store := p.next, p.rules.Store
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

// Rehearse works on the store itself and then undoes its writes, so a large store costs it nothing.
func (p *phrase) Rehearse(meter *limit.Meter, see func(language.Position) error) error {
	rules := p.session.Rewriting()
	silent := contract.Rules{Strategy: rules.Strategy, Continuations: rules.Continuations, Store: rules.Store, Reserve: meter.Reserve}
	cells, originals, at := len(rules.Store), map[int]term.Term{}, position{new(contract.Step), &silent}
	silent.Watch = func(step contract.Step) error {
		if cell := step.Cell; cell != nil && cell.Index < cells && originals[cell.Index] == nil {
			originals[cell.Index] = silent.Store[cell.Index]
		}
		*at.next = step
		return see(&at)
	}
	_, err := refocus.Evaluate(stdcontext.Background(), p.start, &silent)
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
