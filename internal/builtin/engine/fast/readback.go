package fast

import (
	"github.com/rewrite/rewrite/internal/base/deep"
	"github.com/rewrite/rewrite/internal/base/limit"
	"github.com/rewrite/rewrite/internal/builtin/engine"
	"github.com/rewrite/rewrite/internal/builtin/prim"
	"github.com/rewrite/rewrite/term"
)

// A reader turns the machine's values back into terms.
type reader struct {
	engine.Unwrapper
	*program
	closures bool // whether to read closures, or leave them opaque
	guard    deep.Guard
	visits   int
	done     map[value]term.Term // a small value is not worth it
}

func (p *program) reader(meter *limit.Meter, closures bool) *reader {
	r := &reader{program: p, closures: closures}
	r.Meter, r.Open = meter, func(o *term.Opaque) term.Term {
		if v, ok := o.Value.(held); ok {
			return r.value(v.value())
		}
		return o
	}
	return r
}

// terms reads back one or two operands.
func (m *machine) terms(closures bool, vs ...value) []term.Term {
	var r *reader
	ts := m.operands[:len(vs)]
	for i, v := range vs {
		if ts[i] = m.atomTerm(v); ts[i] == nil {
			if r == nil {
				r = m.reader(m.run.Meter, closures)
			}
			ts[i] = r.value(v)
		}
	}
	return ts
}

// atomTerm returns the term of an integer, a string or a location, and otherwise nil.
func (h *heap) atomTerm(v value) term.Term {
	switch {
	case v.isInteger():
		return term.NewInt(v.integer())
	case v.kind() == atomKind:
		return h.atoms[v.address()]
	case v.kind() == cellKind:
		return term.NewLoc(int(h.block(v).at(slot).integer()))
	}
	return nil
}

func (r *reader) value(v value) term.Term {
	t := r.atomTerm(v)
	if t == nil {
		t = r.done[v]
	}
	if t == nil {
		if r.visits++; r.visits == 4 {
			r.done = map[value]term.Term{}
		}
		if t = deep.Call(&r.guard, (*reader).compound, r, v); r.done != nil {
			r.done[v] = t
		}
	}
	return t
}

func (r *reader) compound(v value) term.Term {
	switch {
	case v.kind() >= segmentKind:
		return term.NewOpaque(prim.OpaqueContext, nil)
	case v.isFunction() && !r.closures || r.Meter.Check() != nil:
		if v.kind() == closureKind {
			if _, ok := r.functions[v.name()].source.(*term.Captured); ok {
				return term.NewOpaque(prim.OpaqueContext, nil)
			}
		}
		return term.NewOpaque(prim.OpaqueFunction, nil)

	case v.kind() == closureKind:
		f := r.functions[v.name()]
		return term.Close(r.Term(f.source), func(index int) term.Term {
			if x := f.outer[index]; x.place == inClosure {
				return r.value(*r.block(v).at(x.register))
			}
			return r.value(r.pinned(f.outer[index].value))
		})

	case v.kind() == partialKind:
		f := r.value(r.fields(v)[0])
		for _, arg := range r.fields(v)[1:] {
			switch callee := f.(type) {
			case *term.Lam:
				f = term.Substitute(callee.Body, r.value(arg))
			case *term.Fix:
				f = term.Substitute(callee.Group[callee.Index].Body, append(callee.Members(), r.value(arg))...)
			}
		}
		return f

	case v.count() > 0 && v.name() > consName:
		return term.NewCon(r.names[v.name()], r.value(r.unwrap(v)))
	}
	args := make([]term.Term, r.count(v))
	for i, field := range r.fields(v) {
		args[i] = r.value(field)
	}
	return term.NewCon(r.names[v.name()], args...)
}
