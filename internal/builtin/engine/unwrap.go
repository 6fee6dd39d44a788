package engine

import (
	"github.com/rewrite/rewrite/internal/base/deep"
	"github.com/rewrite/rewrite/internal/base/limit"
	"github.com/rewrite/rewrite/term"
)

// Own returns the engine's own value that v holds, or nil if v is not opaque.
func Own(v term.Term) any {
	if opaque, ok := v.(*term.Opaque); ok {
		return opaque.Value
	}
	return nil
}

// An Unwrapper replaces the opaque values in terms. It does what is shared once,
// and gives up, leaving them opaque, when its meter says to stop.
type Unwrapper struct {
	Open  func(*term.Opaque) term.Term
	Meter *limit.Meter

	guard deep.Guard
	done  map[term.Term]term.Term
}

// Term returns t with what Open makes of each opaque value, under its label.
func (u *Unwrapper) Term(t term.Term) term.Term {
	switch t.(type) {
	case *term.Int, *term.Str, *term.Var, *term.Loc, *term.Captured:
		return t
	}
	if u.done[t] == nil {
		if u.Meter.Check() != nil {
			return t
		}
		if u.done == nil {
			u.done = map[term.Term]term.Term{}
		}
		u.done[t] = deep.Call(&u.guard, (*Unwrapper).unwrap, u, t)
	}
	return u.done[t]
}

func (u *Unwrapper) unwrap(t term.Term) term.Term {
	opaque, ok := t.(*term.Opaque)
	switch {
	case !ok:
		return term.Map(t, func(subterm term.Term, _ int) term.Term { return u.Term(subterm) })
	case opaque.Label != "":
		return term.Labelled(u.Open(opaque), opaque.Label)
	}
	return u.Open(opaque)
}
