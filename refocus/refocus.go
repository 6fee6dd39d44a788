// Package refocus evaluates a term without ever rebuilding it.
//
// After a contraction, the naive loop plugs the contractum into its contexts
// only to take them apart again. Refocusing (Danvy and Nielsen, "Refocusing in
// Reduction Semantics") continues the search from where the contractum stands.
// The result is the substitution-based machine in Figure 8 of Biernacka,
// Biernacki and Danvy, "An Operational Foundation for Delimited Continuations in
// the CPS Hierarchy". It has three kinds of configuration:
//
//	⟨t, C1, C2⟩eval   looks at the term
//	⟨C1, v, C2⟩cont1  looks at the context
//	⟨C2, v⟩cont2      looks at the meta-context
//
// A transition either moves the focus, and stands for the same term as before,
// or is a reduction, which is left to package contract.
package refocus

import (
	stdcontext "context"

	"github.com/rewrite/rewrite/context"
	"github.com/rewrite/rewrite/contract"
	"github.com/rewrite/rewrite/term"
)

// A State is the kind of a configuration.
type State uint8

// The states.
const (
	Eval State = iota
	Cont1
	Cont2
)

// String returns the state's name in the figure.
func (s State) String() string { return [...]string{"eval", "cont1", "cont2"}[min(s, Cont2)] }

// A Machine is a configuration. With only its Term set, it is the initial one:
//
//	t ⇒ ⟨t, [ ], •⟩eval
type Machine struct {
	State State
	context.Split
}

// Final reports whether m is ⟨•, v⟩cont2, so that m.Term is the result.
func (m *Machine) Final() bool { return m.State == Cont2 && m.Meta == nil }

// Evaluate runs the machine on the closed term t and returns its value. It stops
// early with the error of [contract.Rules.Contract], or when ctx is done.
func Evaluate(ctx stdcontext.Context, t term.Term, rules *contract.Rules) (term.Term, error) {
	m := Machine{Split: context.Split{Term: t}}
	for transitions := 0; !m.Final(); transitions++ {
		if transitions%256 == 0 && ctx.Err() != nil {
			return nil, stdcontext.Cause(ctx)
		}
		if _, err := m.Transition(rules); err != nil {
			return nil, err
		}
	}
	return m.Term, nil
}

// Transition moves m to its next configuration. If the transition is a
// reduction, it returns the step. After an error, or at the end, m is unchanged.
func (m *Machine) Transition(rules *contract.Rules) (*contract.Step, error) {
	switch m.State {
	case Eval:
		return m.eval(rules)
	case Cont1:
		return m.cont1(rules)
	default:
		return m.cont2(rules)
	}
}

func (m *Machine) eval(rules *contract.Rules) (*contract.Step, error) {
	// ⟨v, C1, C2⟩eval ⇒ ⟨C1, v, C2⟩cont1
	if term.IsValue(m.Term) {
		m.State = Cont1
		return nil, nil
	}

	// ⟨⟨t⟩, C1, C2⟩eval ⇒ ⟨t, [ ], C2·C1⟩eval
	if reset, ok := m.Term.(*term.Reset); ok {
		m.Split = context.Split{Meta: m.Meta.Push(m.Context, reset.Level), Term: reset.Body}
		return nil, nil
	}

	// ⟨t0 t1, C1, C2⟩eval  ⇒ ⟨t0, ARG(t1, C1), C2⟩eval
	// ⟨succ t, C1, C2⟩eval ⇒ ⟨t, SUCC(C1), C2⟩eval
	if frame, operand, ok := context.First(m.Term, rules.Strategy); ok {
		m.Context, m.Term = m.Context.Push(frame), operand
		return nil, nil
	}

	// ⟨Sk.t, C1, C2⟩eval ⇒ ⟨t{C1/k}, [ ], C2⟩eval
	return m.reduce(rules, m.Split)
}

func (m *Machine) cont1(rules *contract.Rules) (*contract.Step, error) {
	// ⟨[ ], v, C2⟩cont1 ⇒ ⟨C2, v⟩cont2
	if m.Context == nil {
		m.State = Cont2
		return nil, nil
	}
	frame, rest := m.Context.Pop()

	// ⟨ARG(t, C1), v, C2⟩cont1 ⇒ ⟨t, FUN(v, C1), C2⟩eval
	if next, operand, ok := frame.Next(m.Term, rules.Strategy); ok {
		m.State, m.Context, m.Term = Eval, rest.Push(next), operand
		return nil, nil
	}

	// ⟨Con(v…, [ ], C1), v, C2⟩cont1 ⇒ ⟨C1, Con(v…, v), C2⟩cont1
	node := frame.Fill(m.Term)
	if term.IsValue(node) {
		m.Context, m.Term = rest, node
		return nil, nil
	}

	// ⟨SUCC(C1), m, C2⟩cont1      ⇒ ⟨C1, m+1, C2⟩cont1
	// ⟨FUN(λx.t, C1), v, C2⟩cont1 ⇒ ⟨t{v/x}, C1, C2⟩eval
	// ⟨FUN(C1', C1), v, C2⟩cont1  ⇒ ⟨C1', v, C2·C1⟩cont1
	return m.reduce(rules, context.Split{Meta: m.Meta, Context: rest, Term: node})
}

func (m *Machine) cont2(rules *contract.Rules) (*contract.Step, error) {
	// ⟨•, v⟩cont2 ⇒ v
	if m.Meta == nil {
		return nil, nil
	}

	// ⟨C2·C1, v⟩cont2 ⇒ ⟨C1, v, C2⟩cont1
	c1, level, c2 := m.Meta.Pop()
	return m.reduce(rules, context.Split{Meta: c2, Context: c1, Term: term.NewReset(level, m.Term)})
}

// reduce contracts a redex, and refocuses on the contractum where it stands.
func (m *Machine) reduce(rules *contract.Rules, redex context.Split) (*contract.Step, error) {
	step, err := rules.Contract(redex)
	if err != nil {
		return nil, err
	}
	m.State, m.Split = Eval, step.After
	if givesValue(redex.Term, rules.Strategy) {
		m.State = Cont1
	}
	return step, nil
}

// givesValue reports whether the rule for this redex always gives a value, so
// that the figure goes to cont1 without a look at it.
func givesValue(redex term.Term, strategy term.Strategy) bool {
	switch redex := redex.(type) {
	case *term.Prim, *term.Reset:
		return true
	case *term.App:
		_, resumes := redex.Fun.(*term.Captured)
		return resumes && strategy == term.ByValue
	}
	return false
}
