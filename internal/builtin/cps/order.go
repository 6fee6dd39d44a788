package cps

import (
	"slices"

	"github.com/rewrite/rewrite/context"
	"github.com/rewrite/rewrite/internal/builtin/operator"
	"github.com/rewrite/rewrite/internal/builtin/prim"
	"github.com/rewrite/rewrite/term"
)

// The output must mean the same in either order of evaluation. Continuations fix
// the order of serious terms. Trivial ones stay in direct style, so where their
// order could be seen, a let fixes it.

// strict returns the subterms that are evaluated before the node t acts, as they
// are written, and their places in the order in which they are evaluated.
func (tr *transform) strict(t term.Term) (operands []term.Term, places []int) {
	strategy := term.ByValue
	if tr.RightToLeft {
		strategy |= term.RightToLeft
	}
	for i := 0; context.Place(t, i, strategy) >= 0; i++ {
		operands, places = append(operands, context.Operand(t, i, term.ByValue)), append(places, context.Place(t, i, strategy))
	}
	return operands, places
}

// An effect is the most that the direct-style part of a term's translation can do.
type effect uint8

const (
	nothing  effect = iota
	computes        // it may read the store, or get stuck
	calls           // it may do whatever a function of the program does
	acts            // it may print, or change the store
)

// effectOf returns the effect of t, given the greatest among its subterms.
func (tr *transform) effectOf(t term.Term, subterms effect) effect {
	switch t := t.(type) {
	case *term.Con:
		return subterms
	case *term.Prim:
		if rule := prim.Rule(t.Op); rule == "print" || rule == "ref" || rule == "assign" {
			tr.hasActions = true
			return acts
		}
	case *term.App:
		if !tr.takesContinuation(t) {
			return max(subterms, calls)
		}
	case *term.Reset:
		if tr.Style != Iterated && tr.serious[t.Body] {
			return max(subterms, calls)
		}
	}
	if operator.IsInert(t) {
		return nothing
	}
	return max(subterms, computes)
}

// clash reports whether it can be seen which of two effects comes first.
func (tr *transform) clash(a, b effect) bool {
	return min(a, b) > nothing && max(a, b) >= calls && tr.hasActions
}

// overtaken reports, for each of the operands, whether one that is evaluated after
// it must not run before it.
func (tr *transform) overtaken(operands []term.Term, places []int) []bool {
	overtaken, serious, after := make([]bool, len(operands)), false, nothing
	for _, place := range slices.Backward(places) {
		own := tr.effects[operands[place]]
		overtaken[place] = serious || tr.clash(own, after)
		serious, after = serious || tr.serious[operands[place]], max(after, own)
	}
	return overtaken
}

// needsLet reports whether the order of a trivial node's operands can be seen.
func (tr *transform) needsLet(t term.Term) bool {
	return tr.hasActions && tr.effects[t] >= calls && slices.Contains(tr.overtaken(tr.strict(t)), true)
}

// hasClash reports whether any node of a program without serious terms needs a let.
func (tr *transform) hasClash() bool {
	for t := range tr.effects {
		if tr.needsLet(t) {
			return true
		}
	}
	return false
}
