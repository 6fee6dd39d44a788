// Package operator holds the tables of operators, so that all their users agree.
//
// [Table] has the control operators: the reader, the printer and every engine take
// an operator's spelling and meaning from it. [Infix] has the precedence of the infix
// operators, and beside it are the rules for names that the reader and the printer share.
package operator

import "github.com/rewrite/rewrite/term"

// A Resumption says what k v does in a context Q, where k is the captured P.
type Resumption uint8

// The ways to resume.
const (
	Delimited Resumption = iota // Q[⟨P[v]⟩]
	Composed                    // Q[P[v]]
	Abortive                    // P[v] replaces Q up to its nearest delimiter
)

// A Row describes one operator.
type Row struct {
	Sign string // as in Sk.t
	Word string // as in shift k in t
	Rule string

	RemovesDelimiter bool // the body runs outside the delimiter
	KeepsContext     bool // the body runs inside P
	Resumption       Resumption
}

// Dynamic reports whether the operator lets a later capture see past its delimiter.
// Those that do fit neither the CPS hierarchy nor its types.
func (row Row) Dynamic() bool { return row.RemovesDelimiter || row.Resumption == Composed }

// Table has a row for each [term.Operator].
var Table = [...]Row{
	term.Shift:    {Sign: "S", Word: "shift", Rule: "Sλ"},
	term.Control:  {Sign: "F", Word: "control", Rule: "Fλ", Resumption: Composed},
	term.Shift0:   {Sign: "S₀", Word: "shift0", Rule: "S0λ", RemovesDelimiter: true},
	term.Control0: {Sign: "F₀", Word: "control0", Rule: "F0λ", RemovesDelimiter: true, Resumption: Composed},
	term.CallCC:   {Sign: "K", Word: "callcc", Rule: "Kλ", KeepsContext: true, Resumption: Abortive},
	term.C:        {Sign: "C", Word: "C", Rule: "Cλ", Resumption: Abortive},
	term.Abort:    {Word: "abort", Rule: "A", Resumption: Abortive},
}

// AsLambda returns the λ that does what the context p does once op has captured it.
func AsLambda(op term.Operator, level int, p term.Context) term.Term {
	switch Table[op].Resumption {
	case Delimited: // λy.⟨P[y]⟩ᵢ
		return term.NewLam("y", term.NewReset(level, p.Plug(term.NewVar("y", 0))))
	case Composed: // λy.P[y]
		return term.NewLam("y", p.Plug(term.NewVar("y", 0)))
	default: // λy.abort (P[y])
		return term.NewLam("y", term.NewCapture(term.Abort, 1, "_", p.Plug(term.NewVar("y", 1))))
	}
}
