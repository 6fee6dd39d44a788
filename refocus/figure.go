package refocus

import (
	"github.com/rewrite/rewrite/context"
	"github.com/rewrite/rewrite/term"
)

// The transitions of Figure 8, in its order. The five that are reductions hand
// the parts of their redex to package contract, which computes the right-hand side.

// next takes one transition.
func (m *machine) next() error {
	switch m.State {
	case Eval:
		return m.fromEval(m.Term, m.Context, m.Meta)
	case Cont1:
		return m.fromCont1(m.Context, m.Term, m.Meta)
	case Cont2:
		return m.fromCont2(m.Meta, m.Term)
	}
	return m.fromContractum(m.Term, m.Values(), m.Context, m.Meta)
}

func (m *machine) fromEval(t term.Term, c1 *context.Context, c2 *context.Meta) error {
	switch t := t.(type) {
	// ⟨m, C1, C2⟩eval ⇒ ⟨C1, m, C2⟩cont1
	case *term.Int:
		return m.cont1(c1, t, c2)

	// ⟨λx.t, C1, C2⟩eval ⇒ ⟨C1, λx.t, C2⟩cont1
	case *term.Lam:
		return m.cont1(c1, t, c2)

	// ⟨C1', C1, C2⟩eval ⇒ ⟨C1, C1', C2⟩cont1
	case *term.Captured:
		return m.cont1(c1, t, c2)

	// ⟨t0 t1, C1, C2⟩eval ⇒ ⟨t0, ARG(t1, C1), C2⟩eval
	case *term.App:
		if m.rules.Strategy == term.ByValue {
			return m.evalIn(t.Fun, context.ARG(t.Arg, term.SpanOf(t)), c1, c2)
		}

	// ⟨succ t, C1, C2⟩eval ⇒ ⟨t, SUCC(C1), C2⟩eval
	case *term.Prim:
		if t.Op == term.Succ && len(t.Args) == 1 {
			return m.evalIn(t.Args[0], context.SUCC(term.SpanOf(t)), c1, c2)
		}

	// ⟨⟨t⟩, C1, C2⟩eval ⇒ ⟨t, [ ], C2·C1⟩eval
	case *term.Reset:
		return m.eval(t.Body, nil, c2.Push(c1, t.Level))

	// ⟨Sk.t, C1, C2⟩eval ⇒ ⟨t{C1/k}, [ ], C2⟩eval
	case *term.Capture:
		return m.evalAfter(m.rules.ContractTerm(m.Set(c2, c1, t)))
	}
	return m.fromFurtherTerm(t, c1, c2)
}

func (m *machine) fromCont1(c1 *context.Context, v term.Term, c2 *context.Meta) error {
	// ⟨[ ], v, C2⟩cont1 ⇒ ⟨C2, v⟩cont2
	if c1 == nil {
		return m.cont2(c2, v)
	}
	f, c1 := c1.Pop()
	return m.fromFrame(f, c1, v, c2)
}

// fromFrame takes the transition from ⟨F(C1), v, C2⟩cont1.
func (m *machine) fromFrame(f context.Frame, c1 *context.Context, v term.Term, c2 *context.Meta) error {
	if m.rules.Strategy != term.ByValue {
		return m.fromFurtherFrame(f, c1, v, c2)
	}
	switch kind := f.Kind(); {
	// ⟨ARG(t, C1), v, C2⟩cont1 ⇒ ⟨t, FUN(v, C1), C2⟩eval
	case kind == context.Arg:
		return m.evalIn(f.Term(), context.FUN(v, f.Span()), c1, c2)

	// ⟨SUCC(C1), m, C2⟩cont1 ⇒ ⟨C1, m+1, C2⟩cont1
	case kind == context.Prim && f.Op() == term.Succ && f.Term() == nil:
		return m.cont1After(m.rules.ContractFrame(f, m.Set(c2, c1, v)))

	// ⟨FUN(λx.t, C1), v, C2⟩cont1 ⇒ ⟨t{v/x}, C1, C2⟩eval
	case kind == context.Fun && is[*term.Lam](f.Term()):
		return m.evalAfter(m.rules.ContractFrame(f, m.Set(c2, c1, v)))

	// ⟨FUN(C1', C1), v, C2⟩cont1 ⇒ ⟨C1', v, C2·C1⟩cont1
	case kind == context.Fun && is[*term.Captured](f.Term()):
		return m.cont1After(m.rules.ContractFrame(f, m.Set(c2, c1, v)))
	}
	return m.fromFurtherFrame(f, c1, v, c2)
}

func (m *machine) fromCont2(c2 *context.Meta, v term.Term) error {
	// ⟨C2·C1, v⟩cont2 ⇒ ⟨C1, v, C2⟩cont1
	if c2 != nil {
		return m.cont1After(m.rules.ContractDelimiter(m.Set(c2, nil, v)))
	}
	// ⟨•, v⟩cont2 ⇒ v
	return nil
}

func is[T term.Term](t term.Term) bool {
	_, ok := t.(T)
	return ok
}
