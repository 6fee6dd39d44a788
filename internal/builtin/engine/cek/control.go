package cek

import (
	"slices"

	"github.com/rewrite/rewrite/context"
	"github.com/rewrite/rewrite/contract"
	"github.com/rewrite/rewrite/internal/builtin/engine"
	"github.com/rewrite/rewrite/internal/builtin/operator"
	"github.com/rewrite/rewrite/internal/builtin/prim"
	"github.com/rewrite/rewrite/term"
)

// A Context is C1: frames, each with the environment of the terms still in it.
type Context struct {
	Frame context.Frame
	Env   Env
	Rest  *Context
	depth int
}

// Depth returns the number of frames.
func (c *Context) Depth() int {
	if c == nil {
		return 0
	}
	return c.depth
}

func (c *Context) push(f context.Frame, e Env) *Context {
	return &Context{f, e, c, c.Depth() + 1}
}

// outermostFirst returns the entries of c from the outside in.
func (c *Context) outermostFirst() []*Context {
	entries := make([]*Context, c.Depth())
	for ; c != nil; c = c.Rest {
		entries[c.depth-1] = c
	}
	return entries
}

// compose returns c[inner[ ]].
func (c *Context) compose(inner *Context) *Context {
	if c == nil {
		return inner
	}
	for _, entry := range inner.outermostFirst() {
		c = c.push(entry.Frame, entry.Env)
	}
	return c
}

// A Meta is C2: contexts, each outside a delimiter of some level.
type Meta struct {
	Context *Context
	Level   int
	Rest    *Meta
	depth   int
}

// Depth returns the number of frames and delimiters.
func (m *Meta) Depth() int {
	if m == nil {
		return 0
	}
	return m.depth
}

func (m *Meta) push(c *Context, level int) *Meta {
	return &Meta{c, level, m, m.Depth() + c.Depth() + 1}
}

// Captured is a context as a value, with any lower delimiters that the capture passed.
type Captured struct {
	Operator term.Operator
	Level    int
	Context  *Context
	Passed   []*Meta // from the inside out; their Rest is not part of the value
}

// ⟨Sk.t, e, C1, C2⟩eval ⇒ ⟨t, e[k ↦ C1], [ ], C2⟩eval
func (m *Machine) capture(t *term.Capture, e Env) error {
	row := &operator.Table[t.Operator]
	k, meta := &Captured{Operator: t.Operator, Level: t.Level, Context: m.Context}, m.Meta
	for ; meta != nil && meta.Level < t.Level; meta = meta.Rest {
		k.Passed = append(k.Passed, &Meta{Context: meta.Context, Level: meta.Level})
	}
	if row.RemovesDelimiter && (meta == nil || meta.Level > 1) {
		return engine.Stuck(prim.NoDelimiter(t.Operator), t, func(index int) term.Term { return e.At(index).Value })
	}
	err := m.reduce(contract.CaptureRule(t.Operator), t.Body, e.Extend(Binding{t.Param, term.NewOpaque(prim.OpaqueContext, k)}))
	if row.RemovesDelimiter {
		m.Context, m.Meta = meta.Context, meta.Rest
	} else if !row.KeepsContext {
		m.Context, m.Meta = nil, meta
	}
	return err
}

// ⟨FUN(C1', C1), v, C2⟩cont1 ⇒ ⟨C1', v, C2·C1⟩cont1
func (m *Machine) resume(k *Captured, v term.Term) (err error) {
	switch operator.Table[k.Operator].Resumption {
	case operator.Delimited:
		err = m.step(contract.BetaContext)
		m.Meta = m.Meta.push(m.Context, k.Level)
		for _, passed := range slices.Backward(k.Passed) {
			m.Meta = m.Meta.push(passed.Context, passed.Level)
		}
		m.Context = k.Context
	case operator.Composed:
		err = m.step(contract.BetaContext)
		m.Context = m.Context.compose(k.Context)
	case operator.Abortive:
		err = m.step(contract.BetaEscape)
		m.Context = k.Context
	}
	if c, ok := engine.Own(v).(*Closure); ok && c.Delayed {
		m.eval(c.Term, c.Env)
	} else {
		m.give(v)
	}
	return err
}

// unquote returns the machine's form of a context that is written as a term.
func unquote(t *term.Captured) *Captured {
	convert := func(c *context.Context) (converted *Context) {
		for _, f := range slices.Backward(slices.Collect(context.Split{Context: c}.Frames())) {
			converted = converted.push(f, nil)
		}
		return converted
	}
	s := context.Reinstate(nil, nil, t.Context, nil)
	k := &Captured{Operator: t.Operator, Level: t.Level, Context: convert(s.Context)}
	for m := s.Meta; m != nil; {
		c, level, rest := m.Pop()
		k.Passed, m = append(k.Passed, &Meta{Context: convert(c), Level: level}), rest
	}
	return k
}
