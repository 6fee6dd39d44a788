package context

import "github.com/rewrite/rewrite/term"

// Substitute returns f{v…/x…}, as [term.Substitute] does for a term. It takes constant
// time for an if, a let, a sequence or a match, of whose branches only one may be needed.
func (f Frame) Substitute(values ...term.Term) Frame {
	switch {
	case If <= f.kind && f.kind <= Match:
		s := &suspended{form: f.Term()}
		s.values = append(s.room[:0], values...)
		f.term = s
	case f.whole:
		return Open(term.Substitute(f.Fill(term.NewInt(0)), values...), f.Hole())
	case f.term != nil:
		f.term = term.Substitute(f.term, values...)
	}
	return f
}

// Parts returns [Frame.Term] as t{v…/x…}, without carrying out the substitution.
func (f Frame) Parts() (t term.Term, values []term.Term) {
	if s, ok := f.term.(*suspended); ok {
		return s.form, s.values
	}
	return f.Term(), nil
}

// A suspended is a node with a substitution that has yet to enter it.
type suspended struct {
	term.Loc // only so that a frame can hold it
	form     term.Term
	values   []term.Term
	room     [2]term.Term
}
