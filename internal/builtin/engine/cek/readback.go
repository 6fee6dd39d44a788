package cek

import (
	"slices"

	"github.com/rewrite/rewrite/context"
	"github.com/rewrite/rewrite/internal/base/limit"
	"github.com/rewrite/rewrite/internal/builtin/engine"
	"github.com/rewrite/rewrite/term"
)

// ReadBack implements [engine.Engine] by the function T.
func (e *Engine) ReadBack(v term.Term, meter *limit.Meter) (term.Term, error) {
	return newTranslation(meter).Term(v), meter.Check()
}

// Split returns T of the configuration: the one that the substitution-based
// machine is in after as many transitions.
func (m *Machine) Split() context.Split {
	if m.translation == nil {
		m.translation = newTranslation(nil)
	}
	t := m.translation
	var entries []*Meta
	for entry := m.Meta; entry != nil; entry = entry.Rest {
		entries = append(entries, entry)
	}
	return context.Split{Meta: t.meta(entries), Context: t.context(m.Context), Term: t.closed(m.Term, m.Env)}
}

// A translation is the function T of the paper's Theorem 2, from the machine's
// values to terms.
type translation struct {
	engine.Unwrapper
	contexts map[*Context]*context.Context
}

func newTranslation(meter *limit.Meter) *translation {
	t := &translation{}
	t.Meter, t.Open = meter, t.value
	return t
}

func (t *translation) value(v *term.Opaque) term.Term {
	// T([x, t, e]) = λx.t{T(e(x1))/x1}…{T(e(xn))/xn}
	if c, ok := v.Value.(*Closure); ok {
		return t.closed(c.Term, c.Env)
	}
	k := v.Value.(*Captured)
	prefix, _ := context.Cut(t.meta(k.Passed), t.context(k.Context), k.Level)
	return term.NewCaptured(k.Operator, k.Level, prefix)
}

// closed returns u{T(e(x1))/x1}…{T(e(xn))/xn}.
func (t *translation) closed(u term.Term, e Env) term.Term {
	return term.Close(t.Term(u), func(index int) term.Term { return t.Term(e.At(index).Value) })
}

// T(ARG((t, e), C1)) = ARG(t{T(e(x1))/x1}…, T(C1)), and so for every frame.
func (t *translation) context(c *Context) *context.Context {
	var entries []*Context
	for ; c != nil && t.contexts[c] == nil; c = c.Rest {
		entries = append(entries, c)
	}
	if t.contexts == nil {
		t.contexts = map[*Context]*context.Context{}
	}
	done := t.contexts[c]
	for _, entry := range slices.Backward(entries) {
		done = done.Push(context.Open(t.closed(entry.Frame.Fill(term.NewInt(0)), entry.Env), entry.Frame.Hole()))
		t.contexts[entry] = done
	}
	return done
}

// meta translates entries that are listed from the inside out.
func (t *translation) meta(entries []*Meta) (m *context.Meta) {
	for _, entry := range slices.Backward(entries) {
		m = m.Push(t.context(entry.Context), entry.Level)
	}
	return m
}
