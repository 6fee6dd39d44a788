// Package context defines evaluation contexts and meta-contexts.
//
// A context C1 is what remains to be done up to the nearest delimiter. A
// meta-context C2 is the stack of the contexts beyond it:
//
//	C1 ::= [ ] | ARG(t, C1) | FUN(v, C1) | SUCC(C1) | …
//	C2 ::= • | C2·C1
//
// Both are immutable lists, inside out: the head is nearest to the hole. So
// capturing a context, and pushing it on a meta-context, take constant time.
//
// The paper's frames are in frame.go, the ML's in further.go, and the order of
// evaluation in order.go: see [Operand] and [Frame.Next].
package context

import (
	"iter"

	"github.com/rewrite/rewrite/term"
)

// A Context is C1. The nil Context is the empty one, [ ].
type Context struct {
	frame Frame
	rest  *Context
	depth int
}

// Push returns c with one more frame, next to the hole.
func (c *Context) Push(f Frame) *Context { return &Context{f, c, c.Depth() + 1} }

// Pop returns the frame next to the hole of a context that is not empty, and the
// context around that frame.
func (c *Context) Pop() (Frame, *Context) { return c.frame, c.rest }

// Depth returns the number of frames.
func (c *Context) Depth() int {
	if c == nil {
		return 0
	}
	return c.depth
}

// Compose returns the context c[inner[ ]]. It copies inner, unless c is empty.
func (c *Context) Compose(inner *Context) *Context {
	if c == nil {
		return inner
	}
	frames := make([]Frame, inner.Depth())
	for ; inner != nil; inner = inner.rest {
		frames[inner.depth-1] = inner.frame
	}
	for _, f := range frames {
		c = c.Push(f)
	}
	return c
}

// A Meta is a meta-context C2. The nil Meta is the empty one, •.
type Meta struct {
	context *Context
	level   int
	rest    *Meta
	depth   int
}

// Push returns m·c, where c waits outside a delimiter of this level.
func (m *Meta) Push(c *Context, level int) *Meta {
	return &Meta{c, level, m, m.Depth() + c.Depth() + 1}
}

// Pop undoes Push on a meta-context that is not empty.
func (m *Meta) Pop() (c *Context, level int, rest *Meta) { return m.context, m.level, m.rest }

// Depth returns the number of frames and delimiters.
func (m *Meta) Depth() int {
	if m == nil {
		return 0
	}
	return m.depth
}

// A Split is C2 # C1[t]: a term seen from one of its subterms.
type Split struct {
	Meta    *Meta
	Context *Context
	Term    term.Term
}

// Depth returns the number of frames and delimiters around s.Term.
func (s Split) Depth() int { return s.Meta.Depth() + s.Context.Depth() }

// Frames yields the frames and delimiters around s.Term, from the inside out.
func (s Split) Frames() iter.Seq[Frame] {
	return func(yield func(Frame) bool) {
		for c, m := s.Context, s.Meta; ; c, m = m.context, m.rest {
			for ; c != nil; c = c.rest {
				if !yield(c.frame) {
					return
				}
			}
			if m == nil || !yield(Open(term.NewReset(m.level, term.NewVar("", 0)), 0)) {
				return
			}
		}
	}
}
