package builtin

import (
	"iter"
	"slices"

	"github.com/rewrite/rewrite/context"
	"github.com/rewrite/rewrite/contract"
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

// markContractum marks what the last step gave, if that is within the root,
// which lacks the outermost hidden frames.
func (m *marking) markContractum(p *Point, hidden int) {
	after := p.last.After
	if after.Depth() < hidden {
		return
	}
	var path []int
	for frame := range after.Frames() {
		if len(path) == after.Depth()-hidden {
			break
		}
		path = append(path, frame.Hole())
	}
	if hidden > 0 && outside(after, len(path)) != outside(p.Focus, p.Focus.Depth()-hidden) {
		return
	}
	slices.Reverse(path)

	nodes := []term.Term{m.root}
	for i, hole := range path {
		nodes = append(nodes, nth(term.Subterms(nodes[i]), hole))
	}
	t := term.At(term.Span{}, nodes[len(path)])
	m.marks[t] = m.marks[nodes[len(path)]] | layout.Contractum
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
