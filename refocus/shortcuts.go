package refocus

import (
	"github.com/rewrite/rewrite/context"
	"github.com/rewrite/rewrite/term"
)

// Two shortcuts save building what the next transition would take apart. Each is some
// transitions of the figure in one, so neither changes a reduction.

// evalIn moves to ⟨t, F(C1), C2⟩eval. If t is a value, the frame F would be popped
// at once, so a compressed machine goes on as though it had been.
func (m *machine) evalIn(t term.Term, f context.Frame, c1 *context.Context, c2 *context.Meta) error {
	if m.Compressed && term.IsValue(t) {
		return m.fromFrame(f, c1, t, c2)
	}
	return m.eval(t, c1.Push(f), c2)
}

// substituting is the state ⟨t{v…/x…}, C1, C2⟩eval, before the substitution is carried out.
const substituting = Cont2 + 1

// fromContractum searches t and substitutes in it at the same time, so that the nodes
// on the way to the next redex are never built, unless someone watches. Below, σ is {v…/x…}.
func (m *machine) fromContractum(t term.Term, σ []term.Term, c1 *context.Context, c2 *context.Meta) error {
	for term.Free(t) > 0 && m.rules.Strategy == term.ByValue && m.rules.Watch == nil {
		f, operand := firstFrame(t)
		if operand == nil {
			break
		}
		// ⟨F[v]σ, C1, C2⟩eval ⇒ ⟨Fσ(C1), vσ, C2⟩cont1
		if f = f.Substitute(σ...); willBeValue(operand) {
			return m.fromFrame(f, c1, term.Substitute(operand, σ...), c2)
		}
		// ⟨F[t]σ, C1, C2⟩eval ⇒ ⟨tσ, Fσ(C1), C2⟩eval
		t, c1 = operand, c1.Push(f)
	}
	if is[*term.Capture](t) { // whose rule adds C1 to σ
		m.Term, m.Context = t, c1
		return m.evalAfter(m.rules.ContractTerm(&m.Contractum))
	}
	return m.fromEval(term.Substitute(t, σ...), c1, c2)
}

// firstFrame splits t at the first operand that will not be a value, or else at the last.
// It returns no operand for a form that has none, or for a constructor, which may be a value.
func firstFrame(t term.Term) (f context.Frame, operand term.Term) {
	switch t := t.(type) {
	case *term.App:
		if willBeValue(t.Fun) {
			return context.FUN(t.Fun, term.SpanOf(t)), t.Arg
		}
		return context.ARG(t.Arg, term.SpanOf(t)), t.Fun
	case *term.Prim:
		for i, operand := range t.Args {
			if i == len(t.Args)-1 || !willBeValue(operand) {
				return context.Open(t, i), operand
			}
		}
	case *term.If, *term.Let, *term.Seq, *term.Match:
		return context.Open(t, 0), context.Operand(t, 0, term.ByValue)
	}
	return f, nil
}

// willBeValue reports whether t is sure to be a value once its variables have values.
func willBeValue(t term.Term) bool { return is[*term.Var](t) || term.IsValue(t) }
