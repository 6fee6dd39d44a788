package cek

import (
	"slices"

	"github.com/rewrite/rewrite/context"
	"github.com/rewrite/rewrite/internal/deep"
	"github.com/rewrite/rewrite/internal/limit"
	"github.com/rewrite/rewrite/term"
)

// ReadBack implements [engine.Engine] by the function T.
func (e *Engine) ReadBack(v term.Term, meter *limit.Meter) (term.Term, error) {
	t := &translation{meter: meter}
	return t.value(v), meter.Check()
}

// Split returns T of the configuration: the one that the substitution-based
// machine is in after as many transitions.
func (m *Machine) Split() context.Split {
	t := &translation{}
	var entries []*Meta
	for entry := m.Meta; entry != nil; entry = entry.Rest {
		entries = append(entries, entry)
	}
	return context.Split{Meta: t.meta(entries), Context: t.context(m.Context), Term: t.closed(m.Term, m.Env)}
}

// A translation is the function T of the paper's Theorem 2, from the machine's
// values to terms. It translates what is shared only once.
type translation struct {
	meter    *limit.Meter
	guard    deep.Guard
	values   map[term.Term]term.Term
	contexts map[*Context]*context.Context
}

func (t *translation) value(v term.Term) term.Term {
	switch v.(type) {
	case *term.Int, *term.Str, *term.Var, *term.Loc, *term.Captured:
		return v
	}
	if done, ok := t.values[v]; ok {
		return done
	}
	if t.meter.Check() != nil {
		return v
	}
	done := deep.Call(&t.guard, (*translation).translate, t, v)
	if t.values == nil {
		t.values = map[term.Term]term.Term{}
	}
	t.values[v] = done
	return done
}

func (t *translation) translate(v term.Term) term.Term {
	switch own := Unwrap(v).(type) {
	// T([x, t, e]) = λx.t{T(e(x1))/x1}…{T(e(xn))/xn}
	case *Closure:
		if label := v.(*term.Opaque).Label; label != "" {
			return term.Labelled(t.closed(own.Term, own.Env), label)
		}
		return t.closed(own.Term, own.Env)
	case *Captured:
		prefix, _ := context.Cut(t.meta(own.Passed), t.context(own.Context), own.Level)
		return term.NewCaptured(own.Operator, own.Level, prefix)
	}
	return term.Map(v, func(subterm term.Term, _ int) term.Term { return t.value(subterm) })
}

// closed returns u{T(e(x1))/x1}…{T(e(xn))/xn}.
func (t *translation) closed(u term.Term, e Env) term.Term {
	return term.Close(t.value(u), func(index int) term.Term { return t.value(e.At(index).Value) })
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
		frame, operand, _ := context.First(t.closed(entry.Frame.Fill(term.NewInt(0)), entry.Env), term.ByValue)
		for frame.Hole() < entry.Frame.Hole() {
			frame, operand, _ = frame.Next(operand, term.ByValue)
		}
		done = done.Push(frame)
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
