package automaton

import (
	"github.com/rewrite/rewrite/internal/generic/semantics"
	"github.com/rewrite/rewrite/internal/generic/tree"
)

// Literals returns the leaves that have a class to themselves, by that class.
func (a *Automaton) Literals() map[tree.Class]*tree.Node {
	literals := map[tree.Class]*tree.Node{}
	for p, c := range a.patterns {
		if p.Op == semantics.Literal && p.Value.Form().IsLeaf() {
			literals[c] = p.Value
		}
	}
	return literals
}
