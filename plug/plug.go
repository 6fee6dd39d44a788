// Package plug puts a term back into its contexts. It undoes package decompose.
package plug

import (
	"github.com/rewrite/rewrite/context"
	"github.com/rewrite/rewrite/term"
)

// Plug returns the term that C2 # C1[t] stands for. A nil t stays nil, in its place.
//
//	plug(t, C1, •)      = C1[t]
//	plug(t, C1, C2·C1') = plug(⟨C1[t]⟩, C1', C2)
func Plug(s context.Split) term.Term {
	t := s.Context.Plug(s.Term)
	for m := s.Meta; m != nil; {
		c, level, rest := m.Pop()
		t, m = c.Plug(term.NewReset(level, t)), rest
	}
	return t
}
