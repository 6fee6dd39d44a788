package refocus

import (
	"github.com/rewrite/rewrite/context"
	"github.com/rewrite/rewrite/term"
)

// The transitions that the figure lacks: those of the ML's further forms, and of
// the other strategies. They follow one scheme. A form evaluates its operands in
// the order that package context gives, each in a frame, and then it is a redex.
// For an application, the scheme gives from right to left
//
//	⟨t0 t1, C1, C2⟩eval         ⇒ ⟨t1, FUN(t0, C1), C2⟩eval
//	⟨FUN(t, C1), v, C2⟩cont1    ⇒ ⟨t, ARG(v, C1), C2⟩eval
//	⟨ARG(v, C1), λx.t, C2⟩cont1 ⇒ ⟨t{v/x}, C1, C2⟩eval
//
// and by name
//
//	⟨t0 t1, C1, C2⟩eval          ⇒ ⟨t0, ARG(t1, C1), C2⟩eval
//	⟨ARG(t1, C1), λx.t, C2⟩cont1 ⇒ ⟨t{t1/x}, C1, C2⟩eval

func (m *machine) fromFurtherTerm(t term.Term, c1 *context.Context, c2 *context.Meta) error {
	// ⟨v, C1, C2⟩eval ⇒ ⟨C1, v, C2⟩cont1
	if term.IsValue(t) {
		return m.cont1(c1, t, c2)
	}
	// ⟨F[t], C1, C2⟩eval ⇒ ⟨t, F(C1), C2⟩eval, where t is the first operand
	if operand, place := m.first(t); operand != nil {
		return m.eval(operand, c1.Push(context.Open(t, place)), c2)
	}
	// With no operand to evaluate, t is a potential redex.
	if app, ok := t.(*term.App); ok && is[*term.Captured](app.Fun) || is[*term.Prim](t) {
		return m.cont1After(m.rules.ContractTerm(m.Set(c2, c1, t)))
	}
	return m.evalAfter(m.rules.ContractTerm(m.Set(c2, c1, t)))
}

// first returns the operand of t at which the search starts, if any, and its place.
func (m *machine) first(t term.Term) (operand term.Term, place int) {
	strategy := m.rules.Strategy
	if m.Compressed {
		return context.Pending(t, strategy)
	}
	return context.Operand(t, 0, strategy), context.Place(t, 0, strategy)
}

func (m *machine) fromFurtherFrame(f context.Frame, c1 *context.Context, v term.Term, c2 *context.Meta) error {
	// ⟨F(C1), v, C2⟩cont1 ⇒ ⟨t, F'(C1), C2⟩eval, where F[v] = F'[t] and t is the next operand
	for {
		next, operand := f.Next(v, m.rules.Strategy)
		if operand == nil {
			break
		}
		if !m.Compressed || !term.IsValue(operand) {
			return m.eval(operand, c1.Push(next), c2)
		}
		f, v = next, operand
	}

	switch kind := f.Kind(); {
	// ⟨Con(v…, [ ], C1), v, C2⟩cont1 ⇒ ⟨C1, Con(v…, v), C2⟩cont1
	case kind == context.Con:
		con := f.Fill(v)
		if !term.IsValue(con) { // it has a nil part, which contract reports
			return m.evalAfter(m.rules.ContractTerm(m.Set(c2, c1, con)))
		}
		return m.cont1(c1, con, c2)

	// ⟨op(v…, [ ], C1), v, C2⟩cont1 ⇒ ⟨C1, δ(op, v…, v), C2⟩cont1
	// ⟨ARG(v, C1), C1', C2⟩cont1    ⇒ ⟨C1', v, C2·C1⟩cont1
	case kind == context.Prim, kind == context.Arg && is[*term.Captured](v):
		return m.cont1After(m.rules.ContractFrame(f, m.Set(c2, c1, v)))
	}
	// ⟨F(C1), v, C2⟩cont1 ⇒ ⟨t, C1, C2⟩eval, where F[v] → t: by βλ, βfix, if, let, seq or match
	return m.evalAfter(m.rules.ContractFrame(f, m.Set(c2, c1, v)))
}
