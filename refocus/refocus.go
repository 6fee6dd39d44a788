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
//
// The figure goes from left to right. From right to left, an application pushes
// FUN(t0, C1) and evaluates t1, whose value v then waits in ARG(v, C1).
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

	// Compressed makes the machine pass over an operand that is a value already,
	// where the figure pushes a frame only to pop it. The reductions are the same.
	Compressed bool
}

// Final reports whether m is ⟨•, v⟩cont2, so that m.Term is the result.
func (m *Machine) Final() bool { return m.State == Cont2 && m.Meta == nil }

// Transition moves m to its next configuration. If the transition is a
// reduction, it returns the rule. After an error, or at the end, m is unchanged.
func (m *Machine) Transition(rules *contract.Rules) (contract.Rule, error) {
	if m.Final() {
		return "", nil
	}
	state, s, rule, err := transitions{rules, m.Compressed}.next(m.State, m.Split)
	if err == nil {
		m.State, m.Split = state, s
	}
	return rule, err
}

// Evaluate runs the machine on the closed term t and returns its value. It stops
// early with the error of [contract.Rules.Contract], or when ctx is done.
func Evaluate(ctx stdcontext.Context, t term.Term, rules *contract.Rules) (_ term.Term, err error) {
	state, s := Eval, context.Split{Term: t}
	for n := 0; state != Cont2 || s.Meta != nil; n++ {
		if n%256 == 0 && ctx.Err() != nil {
			return nil, stdcontext.Cause(ctx)
		}
		if state, s, _, err = (transitions{rules, true}).next(state, s); err != nil {
			return nil, err
		}
	}
	return s.Term, nil
}

// transitions are the figure's, as a function from one configuration to the next.
type transitions struct {
	*contract.Rules
	compressed bool
}

func (m transitions) next(state State, s context.Split) (State, context.Split, contract.Rule, error) {
	c2, c1, t := s.Meta, s.Context, s.Term

	switch state {
	case Eval:
		// ⟨v, C1, C2⟩eval ⇒ ⟨C1, v, C2⟩cont1
		if term.IsValue(t) {
			return Cont1, s, "", nil
		}
		// ⟨⟨t⟩, C1, C2⟩eval ⇒ ⟨t, [ ], C2·C1⟩eval
		if reset, ok := t.(*term.Reset); ok {
			return Eval, context.Split{Meta: c2.Push(c1, reset.Level), Term: reset.Body}, "", nil
		}
		// ⟨t0 t1, C1, C2⟩eval  ⇒ ⟨t0, ARG(t1, C1), C2⟩eval
		// ⟨succ t, C1, C2⟩eval ⇒ ⟨t, SUCC(C1), C2⟩eval
		if operand, place := m.first(t); operand != nil {
			return Eval, context.Split{Meta: c2, Context: c1.Push(context.Open(t, place)), Term: operand}, "", nil
		}

	case Cont1:
		// ⟨[ ], v, C2⟩cont1 ⇒ ⟨C2, v⟩cont2
		if c1 == nil {
			return Cont2, s, "", nil
		}
		// ⟨ARG(t, C1), v, C2⟩cont1 ⇒ ⟨t, FUN(v, C1), C2⟩eval
		frame, rest := c1.Pop()
		for {
			next, operand := frame.Next(t, m.Strategy)
			if operand == nil {
				break
			}
			if !m.compressed || !term.IsValue(operand) {
				return Eval, context.Split{Meta: c2, Context: rest.Push(next), Term: operand}, "", nil
			}
			frame, t = next, operand
		}
		c1, t = rest, frame.Fill(t)

		// ⟨Con(v…, [ ], C1), v, C2⟩cont1 ⇒ ⟨C1, Con(v…, v), C2⟩cont1
		if _, ok := t.(*term.Con); ok && term.IsValue(t) {
			return Cont1, context.Split{Meta: c2, Context: c1, Term: t}, "", nil
		}

	default:
		outside, level, rest := c2.Pop()
		c2, c1, t = rest, outside, term.NewReset(level, t)
	}

	// With no operand left, t is a potential redex. The search goes on from its
	// contractum, where that stands.
	//
	// ⟨Sk.t, C1, C2⟩eval          ⇒ ⟨t{C1/k}, [ ], C2⟩eval
	// ⟨FUN(λx.t, C1), v, C2⟩cont1 ⇒ ⟨t{v/x}, C1, C2⟩eval
	// ⟨SUCC(C1), m, C2⟩cont1      ⇒ ⟨C1, m+1, C2⟩cont1
	// ⟨FUN(C1', C1), v, C2⟩cont1  ⇒ ⟨C1', v, C2·C1⟩cont1
	// ⟨C2·C1, v⟩cont2             ⇒ ⟨C1, v, C2⟩cont1
	contractum, rule, err := m.Contract(context.Split{Meta: c2, Context: c1, Term: t})
	if err == nil && givesValue(t) && term.IsValue(contractum.Term) {
		return Cont1, contractum, rule, nil
	}
	return Eval, contractum, rule, err
}

// first returns the operand of t at which the search starts, if any, and its place.
func (m transitions) first(t term.Term) (operand term.Term, place int) {
	if m.compressed {
		return context.Pending(t, m.Strategy)
	}
	return context.Operand(t, 0, m.Strategy), context.Place(t, 0, m.Strategy)
}

// givesValue reports whether the figure goes straight to cont1 after this redex.
func givesValue(redex term.Term) bool {
	switch redex := redex.(type) {
	case *term.Prim, *term.Reset:
		return true
	case *term.App:
		_, resumes := redex.Fun.(*term.Captured)
		return resumes
	}
	return false
}
