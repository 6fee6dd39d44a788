package builtin

import (
	"iter"
	"slices"

	"github.com/rewrite/rewrite/context"
	"github.com/rewrite/rewrite/contract"
	"github.com/rewrite/rewrite/internal/builtin/prim"
	"github.com/rewrite/rewrite/internal/view/layout"
	"github.com/rewrite/rewrite/term"
)

// A marking is a term whose marked nodes, and the nodes above them, are its own
// copies, so that the printer can know them by identity.
type marking struct {
	root  term.Term
	marks map[term.Term]layout.Mark
}

// plug builds the root from s, as far out as this many frames, and returns how
// many it took. It gives s.Term a mark, and its context one if that is wanted.
func (m *marking) plug(s context.Split, mark layout.Mark, frames int, markContext bool) (shown int) {
	m.root = term.At(term.Span{}, s.Term)
	m.marks[m.root] = mark
	for frame := range s.Frames() {
		if shown == frames {
			break
		}
		m.root = frame.Fill(m.root)
		m.marks[m.root] = 0
		if shown++; markContext && shown == min(s.Context.Depth(), frames) {
			m.marks[m.root] = layout.Context
		}
	}
	return shown
}

// markDeparture marks what the next step moves, and what of its redex it passes over.
// The root lacks the outermost hidden frames. If the redex is a match, it returns the
// pattern that fits.
func (m *marking) markDeparture(p *Point, hidden int) *term.Pattern {
	path := pathOf(p.Focus, hidden)
	inRedex := func(subterm int, mark layout.Mark) { m.mark(append(path, subterm), mark) }
	switch redex := p.Focus.Term.(type) {
	case *term.Capture:
		_, c2 := context.Cut(p.Focus.Meta, p.Focus.Context, redex.Level)
		m.mark(path[:max(context.Split{Meta: c2}.Depth()-hidden, 0)], layout.Leaving)
	case *term.App:
		if resumed(p.next) != nil {
			inRedex(0, layout.Leaving)
		}
	case *term.Let, *term.Seq:
		inRedex(1, layout.Idle)
	case *term.LetRec:
		inRedex(len(redex.Group), layout.Idle)
	case *term.If:
		if redex.Cond.(*term.Con).Name == term.True {
			inRedex(2, layout.Idle)
		} else {
			inRedex(1, layout.Idle)
		}
	case *term.Match:
		arm, _, _ := prim.Select(redex.Arms, redex.Subject) // there is a step, so one fits
		return arm.Pattern
	}
	return nil
}

// markArrival marks what the last step gave, if that is within the root.
func (m *marking) markArrival(p *Point, hidden int) {
	after := p.last.After
	if after.Depth() < hidden || hidden > 0 && outside(after, after.Depth()-hidden) != outside(p.Focus, p.Focus.Depth()-hidden) {
		return
	}
	path := pathOf(after, hidden)
	k := resumed(p.last)
	if k == nil {
		m.mark(path, layout.Contractum)
		return
	}
	start := after.Depth() - k.Context.Depth() // of the context, which may have a new delimiter around it
	m.mark(path[:max(min(start, p.last.Before.Depth())-hidden, 0)], layout.Contractum)
	m.mark(path[:max(start-hidden, 0)], layout.Captured)
	m.mark(path, layout.Filler)
}

// resumed returns the context that a step resumes, if it does.
func resumed(step *contract.Step) (k *term.Captured) {
	if app, ok := step.Before.Term.(*term.App); ok {
		k, _ = app.Fun.(*term.Captured)
	}
	return k
}

// pathOf returns the way to the term of s, from inside its outermost hidden frames.
func pathOf(s context.Split, hidden int) (path []int) {
	for frame := range s.Frames() {
		if len(path) == s.Depth()-hidden {
			break
		}
		path = append(path, frame.Hole())
	}
	slices.Reverse(path)
	return path
}

// mark adds a mark to the subterm that a path leads to.
func (m *marking) mark(path []int, mark layout.Mark) {
	nodes := []term.Term{m.root}
	for i, hole := range path {
		nodes = append(nodes, nth(term.Subterms(nodes[i]), hole))
	}
	t := term.At(term.Span{}, nodes[len(path)])
	m.marks[t] = m.marks[nodes[len(path)]] | mark
	for i, hole := range slices.Backward(path) {
		t = term.Replace(nodes[i], hole, t)
		m.marks[t] = m.marks[nodes[i]]
	}
	m.root = t
}

func nth(subterms iter.Seq2[term.Term, int], n int) (t term.Term) {
	for t = range subterms {
		if n--; n < 0 {
			break
		}
	}
	return t
}

// outside returns the contexts of s without their innermost n frames.
func outside(s context.Split, n int) context.Split {
	for range n {
		if s.Context != nil {
			_, s.Context = s.Context.Pop()
		} else {
			s.Context, _, s.Meta = s.Meta.Pop()
		}
	}
	return context.Split{Meta: s.Meta, Context: s.Context}
}

// arrived returns the value that a step bound to k, if it was a capture whose
// body uses k: what stands in the contractum where k stood in the body.
func arrived(step *contract.Step) term.Term {
	capture, ok := step.Before.Term.(*term.Capture)
	if !ok {
		return nil
	}
	before, after := capture.Body, step.After.Term
	for binders := 0; term.Free(before) > binders; {
		if _, isVar := before.(*term.Var); isVar {
			return after
		}
		i := 0
		for subterm, more := range term.Subterms(before) {
			if term.Free(subterm) > binders+more {
				before, after, binders = subterm, nth(term.Subterms(after), i), binders+more
				break
			}
			i++
		}
	}
	return nil
}
