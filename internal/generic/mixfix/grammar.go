// Package mixfix reads and draws terms and patterns as their grammar was written.
package mixfix

import (
	"github.com/rewrite/rewrite/internal/base/source"
	"github.com/rewrite/rewrite/internal/generic/match"
	"github.com/rewrite/rewrite/internal/generic/semantics"
	"github.com/rewrite/rewrite/internal/generic/tree"
)

// A Grammar is the concrete syntax of a calculus.
type Grammar struct {
	Calculus *semantics.Calculus
	Matcher  *match.Matcher

	Forms         []*Form                    // in the order of their declaration
	Metavariables map[string]*semantics.Sort // by their declared names
	Infix         []Level                    // loosest first
	Spellings     map[string][]string        // the other spellings of a terminal

	drawer *drawer
}

// A Form is a row of terminals and slots, such as λ_._ or _ _.
type Form struct {
	*tree.Form
	Pieces []Piece
	Span   source.Span // of the alternative that declared it
	Item   bool        // it is an item of several tokens in a sequence, as l = t in {l = t, ...}

	Fixity Fixity
	Level  int // its place in Infix, if it is Declared
}

// A Fixity is a row of the table of precedence, from the loosest to the tightest.
type Fixity uint8

// The fixities. A slot that only holds leaves, as in x := a or t.n, is no term.
const (
	Open       Fixity = iota // ends in a term, and is none of the others: λx.t
	Undeclared               // infix, with no infix line
	Declared                 // t + t
	Applied                  // t t, succ t, e [τ]
	Prefix                   // !t
	Suffix                   // t.n, t[s]
	Closed                   // neither starts nor ends with a term: ⟨t⟩
)

// A Piece is a terminal, or a slot if Terminal is "".
type Piece struct {
	Terminal string
	Spaced   bool // a space was written before it

	Sequence  bool   // the slot holds a sequence
	Separator string // between its items, with its spacing, as ", "
}

// A Level is one line of infix declarations.
type Level struct {
	Associativity Associativity
	Terminals     []string
	Span          source.Span
}

// An Associativity says how the infix forms of one level nest.
type Associativity uint8

// The associativities.
const (
	None Associativity = iota
	Left
	Right
)
