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
// Read figure.go beside the paper: it has one case for each transition. The other
// strategies and the ML's further forms are in further.go, and shortcuts.go has what
// [Evaluate] does to take the same reductions sooner.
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
	if m.Term == nil {
		return "", contract.ErrNil
	}
	running := machine{State: min(m.State, Cont2), Contractum: contract.Contractum{Split: m.Split}, Compressed: m.Compressed, rules: rules}
	if err := running.next(); err != nil {
		return "", err
	}
	if m.State = running.State; m.State == substituting {
		running.Substitute()
		m.State = Eval
	}
	m.Split = running.Split
	return running.Rule, nil
}

// Evaluate runs the machine on the closed term t and returns its value. It stops
// early with the error of [contract.Rules.Contract], or when ctx is done.
func Evaluate(ctx stdcontext.Context, t term.Term, rules *contract.Rules) (term.Term, error) {
	m := machine{Compressed: true, rules: rules}

	// t ⇒ ⟨t, [ ], •⟩eval
	err := m.eval(t, nil, nil)
	for n := 0; err == nil && (m.State != Cont2 || m.Meta != nil); n++ {
		if n%256 == 0 && ctx.Err() != nil {
			return nil, stdcontext.Cause(ctx)
		}
		err = m.next()
	}
	if err != nil {
		return nil, err
	}
	// ⟨•, v⟩cont2 ⇒ v
	return m.Term, nil
}

// A machine is a [Machine] at work. Its methods below are the right-hand sides of
// transitions: each moves it to a configuration, or leaves it and says why.
type machine struct {
	State               State
	contract.Contractum // the configuration, as the last reduction or move left it
	Compressed          bool
	rules               *contract.Rules
}

// eval moves to ⟨t, C1, C2⟩eval.
func (m *machine) eval(t term.Term, c1 *context.Context, c2 *context.Meta) error {
	m.State, m.Term, m.Context, m.Meta = Eval, t, c1, c2
	return nil
}

// cont1 moves to ⟨C1, v, C2⟩cont1.
func (m *machine) cont1(c1 *context.Context, v term.Term, c2 *context.Meta) error {
	m.State, m.Term, m.Context, m.Meta = Cont1, v, c1, c2
	return nil
}

// cont2 moves to ⟨C2, v⟩cont2.
func (m *machine) cont2(c2 *context.Meta, v term.Term) error {
	m.State, m.Term, m.Context, m.Meta = Cont2, v, nil, c2
	return nil
}

// evalAfter moves to eval at the contractum of a reduction, where that stands.
// This is refocusing.
func (m *machine) evalAfter(err error) error {
	if m.State = Eval; len(m.Values()) > 0 {
		m.State = substituting
	}
	return err
}

// cont1After moves to cont1 at the contractum of a reduction that gives a value.
// By name a context may be applied to any term, which is then still to be evaluated.
func (m *machine) cont1After(err error) error {
	if m.State = Eval; term.IsValue(m.Term) {
		m.State = Cont1
	}
	return err
}
