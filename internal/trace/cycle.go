package trace

import (
	"fmt"

	"github.com/rewrite/rewrite/context"
	"github.com/rewrite/rewrite/contract"
	"github.com/rewrite/rewrite/internal/limit"
	"github.com/rewrite/rewrite/term"
)

// Cycles notices a sequence that returns to an earlier term and store, by Brent's
// method: it compares each step with one checkpoint, which moves up at doubling
// distances. So a cycle is found within three times the steps to its first repeat.
type Cycles struct {
	checkpoint context.Split
	number     int64
	cells      int               // the size of the store at the checkpoint
	changed    map[int]term.Term // the content there of each cell that differs now
}

// See takes each step in turn, with the store before it. It returns a limit error
// if the term and the store are those of an earlier step.
func (c *Cycles) See(number int64, step *contract.Step, store []term.Term) error {
	if number > 0 && len(store) == c.cells && len(c.changed) == 0 && SameSplit(step.Before, c.checkpoint) {
		return limit.Error(fmt.Sprintf("diverges: the term at step %d is the term at step %d again", number, c.number))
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

// SameSplit compares two decompositions from the inside out, as far as their
// contexts are not shared.
func SameSplit(a, b context.Split) bool {
	if a.Context.Depth() != b.Context.Depth() || a.Meta.Depth() != b.Meta.Depth() || !term.Equal(a.Term, b.Term) {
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
			if !term.Equal(f.Fill(hole), g.Fill(hole)) {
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
