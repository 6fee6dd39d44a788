// Package cek is the environment-based machine in Figure 7 of Biernacka, Biernacki
// and Danvy, "An Operational Foundation for Delimited Continuations in the CPS
// Hierarchy": the CEK machine with a meta-context. Under call by name it is
// Krivine's machine.
//
//	v  ::= m | [x, t, e] | C1
//	e  ::= ∅ | e[x ↦ v]
//	C1 ::= [ ] | ARG((t, e), C1) | SUCC(C1) | FUN(v, C1)
//	C2 ::= • | C2·C1
//
// It never substitutes. Data are terms, as everywhere; a [Closure] or a
// [Captured] context stands in them as a [term.Opaque].
package cek

import (
	"github.com/rewrite/rewrite/context"
	"github.com/rewrite/rewrite/contract"
	"github.com/rewrite/rewrite/internal/builtin/engine"
	"github.com/rewrite/rewrite/internal/builtin/env"
	"github.com/rewrite/rewrite/internal/builtin/prim"
	"github.com/rewrite/rewrite/refocus"
	"github.com/rewrite/rewrite/term"
)

// An Env is an environment e.
type Env = *env.List[Binding]

// A Binding is x ↦ v. The name is only for show.
type Binding struct {
	Name  string
	Value term.Term
}

// A Closure is [x, t, e], or the same for a fix. Under call by name, an argument
// waits in one as [t, e].
type Closure struct {
	Term    term.Term
	Env     Env
	Delayed bool
}

// A Machine is a configuration.
type Machine struct {
	State   refocus.State
	Term    term.Term // a value, unless the state is eval
	Env     Env       // in the state eval
	Context *Context
	Meta    *Meta

	engine *Engine
	run    *engine.Run
	rule   contract.Rule // of the transition under way

	translation *translation // kept from one call of Split to the next
}

// An Engine runs machines that share a store.
type Engine struct {
	Strategy term.Strategy
	Store    []term.Term
}

// Start returns the initial configuration: t ⇒ ⟨t, ∅, [ ], •⟩eval.
func (e *Engine) Start(t term.Term, run *engine.Run) *Machine {
	return &Machine{Term: t, engine: e, run: run}
}

// Evaluate implements [engine.Engine].
func (e *Engine) Evaluate(t term.Term, run *engine.Run) (term.Term, error) {
	m := e.Start(t, run)
	for !m.Final() {
		if _, err := m.Transition(); err != nil {
			return nil, err
		}
	}
	return m.Term, nil
}

// Final reports whether m is ⟨•, v⟩cont2.
func (m *Machine) Final() bool { return m.State == refocus.Cont2 && m.Meta == nil }

// Transition moves m, which is not final, to its next configuration. If that is
// a reduction, it returns the rule. After an error, m is of no more use.
func (m *Machine) Transition() (rule contract.Rule, err error) {
	switch m.rule = ""; m.State {
	case refocus.Eval:
		err = m.evalTransition()
	case refocus.Cont1:
		err = m.cont1Transition()
	default:
		// ⟨C2·C1, v⟩cont2 ⇒ ⟨C1, v, C2⟩cont1
		m.State, m.Context, m.Meta = refocus.Cont1, m.Meta.Context, m.Meta.Rest
		err = m.step(contract.Val)
	}
	return m.rule, err
}

func (m *Machine) depth() int { return m.Context.Depth() + m.Meta.Depth() }

// step counts the transition as a reduction. The contexts are those of its redex.
func (m *Machine) step(rule contract.Rule) error {
	m.rule = rule
	return m.run.Step(rule, m.depth())
}

func (m *Machine) eval(t term.Term, e Env) { m.State, m.Term, m.Env = refocus.Eval, t, e }
func (m *Machine) give(v term.Term)        { m.State, m.Term, m.Env = refocus.Cont1, v, nil }

// reduce takes a step that goes on to evaluate t in e.
func (m *Machine) reduce(rule contract.Rule, t term.Term, e Env) error {
	m.eval(t, e)
	return m.step(rule)
}

func (m *Machine) evalTransition() error {
	e := m.Env
	switch t := m.Term.(type) {
	// ⟨x, e, C1, C2⟩eval ⇒ ⟨C1, e(x), C2⟩cont1
	// ⟨x, e, C1, C2⟩eval ⇒ ⟨t, e', C1, C2⟩eval   if e(x) = [t, e']
	case *term.Var:
		v := e.At(t.Index).Value
		if c, ok := engine.Own(v).(*Closure); ok && c.Delayed {
			m.eval(c.Term, c.Env)
		} else {
			m.give(v)
		}
		return nil

	// ⟨λx.t, e, C1, C2⟩eval ⇒ ⟨C1, [x, t, e], C2⟩cont1
	case *term.Lam, *term.Fix, *term.Captured:
		m.give(function(t, e))
		return nil

	// ⟨⟨t⟩, e, C1, C2⟩eval ⇒ ⟨t, e, [ ], C2·C1⟩eval
	case *term.Reset:
		m.Term, m.Context, m.Meta = t.Body, nil, m.Meta.push(m.Context, t.Level)
		return nil

	case *term.Capture:
		return m.capture(t, e)

	case *term.LetRec:
		return m.reduce(contract.Let, t.Body, bindMembers(e, t.Members()))

	case *term.Let:
		if m.engine.Strategy.IsByName() {
			return m.let(t, delay(t.Bound, e), e)
		}
	}

	// ⟨m, e, C1, C2⟩eval ⇒ ⟨C1, m, C2⟩cont1
	if term.IsValue(m.Term) && term.Free(m.Term) == 0 {
		m.give(m.Term)
		return nil
	}

	// ⟨t0 t1, e, C1, C2⟩eval  ⇒ ⟨t0, e, ARG((t1, e), C1), C2⟩eval
	// ⟨succ t, e, C1, C2⟩eval ⇒ ⟨t, e, SUCC(C1), C2⟩eval
	frame := context.Open(m.Term, context.Place(m.Term, 0, m.engine.Strategy))
	m.Term, m.Context = context.Operand(m.Term, 0, m.engine.Strategy), m.Context.push(frame, e)
	return nil
}

func (m *Machine) cont1Transition() error {
	// ⟨[ ], v, C2⟩cont1 ⇒ ⟨C2, v⟩cont2
	if m.Context == nil {
		m.State = refocus.Cont2
		return nil
	}
	v, frame, e := m.Term, m.Context.Frame, m.Context.Env
	m.Context = m.Context.Rest

	// ⟨ARG((t, e), C1), v, C2⟩cont1 ⇒ ⟨t, e, FUN(v, C1), C2⟩eval
	if next, operand := frame.Next(v, m.engine.Strategy); operand != nil {
		if m.eval(operand, e); m.HoldsValue(next) {
			e = nil
		}
		m.Context = m.Context.push(next, e)
		return nil
	}
	node := frame.Fill(v)
	if err := m.complete(node, v, e); err != nil {
		return engine.Stuck(err, node, func(index int) term.Term { return e.At(index).Value })
	}
	return nil
}

// HoldsValue reports whether f is the frame of an application that needs no
// environment: FUN(v, C1), or from right to left ARG(v, C1).
func (m *Machine) HoldsValue(f context.Frame) bool {
	kind := f.Kind()
	return (kind == context.Arg || kind == context.Fun) && f.Hole() == context.Place(application, 1, m.engine.Strategy)
}

var application = term.NewApp(term.NewInt(0), term.NewInt(0))

// complete acts on a node whose operands are values now, the last of them v.
func (m *Machine) complete(node, v term.Term, e Env) error {
	switch t := node.(type) {
	case *term.App:
		if m.engine.Strategy.IsByName() {
			return m.apply(t.Fun, delay(t.Arg, e))
		}
		return m.apply(t.Fun, t.Arg)

	// ⟨SUCC(C1), m, C2⟩cont1 ⇒ ⟨C1, m+1, C2⟩cont1
	case *term.Prim:
		result, err := m.run.Primitive(t.Op, t.Args, &m.engine.Store, m.depth())
		m.rule = contract.Rule(prim.Rule(t.Op))
		m.give(result)
		return err

	case *term.Let:
		return m.let(t, v, e)

	case *term.Seq:
		return m.reduce(contract.Seq, t.Then, e)

	case *term.If:
		branch, err := prim.Branch(t, v)
		if err != nil {
			return err
		}
		return m.reduce(contract.If, branch, e)

	case *term.Match:
		arm, values, err := prim.Select(t.Arms, v)
		if err != nil {
			return err
		}
		for i, name := range arm.Pattern.Vars() {
			e = e.Extend(Binding{name, values[i]})
		}
		return m.reduce(contract.Match, arm.Body, e)
	}
	m.give(node) // a constructor
	return nil
}

func (m *Machine) let(t *term.Let, v term.Term, e Env) error {
	if c, ok := engine.Own(v).(*Closure); ok {
		if _, recursive := c.Term.(*term.Fix); recursive {
			v = term.Labelled(v, t.Name)
		}
	}
	return m.reduce(contract.Let, t.Body(), e.Extend(Binding{t.Name, v}))
}

func (m *Machine) apply(f, v term.Term) error {
	switch callee := engine.Own(function(f, nil)).(type) {
	case *Captured:
		return m.resume(callee, v)

	// ⟨FUN([x, t, e], C1), v, C2⟩cont1 ⇒ ⟨t, e[x ↦ v], C1, C2⟩eval
	case *Closure:
		if lam, ok := callee.Term.(*term.Lam); ok {
			return m.reduce(contract.Beta, lam.Body, callee.Env.Extend(Binding{lam.Param, v}))
		}
		fix := callee.Term.(*term.Fix)
		member := fix.Group[fix.Index]
		return m.reduce(contract.BetaFix, member.Body, bindMembers(callee.Env, fix.Members()).Extend(Binding{member.Param, v}))
	}
	return prim.NotFunction(f)
}

// function returns the machine's value for a function or a context that is
// written as a term. It returns any other term as it is.
func function(t term.Term, e Env) term.Term {
	switch t := t.(type) {
	case *term.Lam:
		return closure(t, e, t.Label)
	case *term.Fix:
		return closure(t, e, t.Label)
	case *term.Captured:
		return term.NewOpaque(prim.OpaqueContext, unquote(t))
	}
	return t
}

func closure(t term.Term, e Env, label string) term.Term {
	v := term.NewOpaque(prim.OpaqueFunction, &Closure{Term: t, Env: e})
	if label != "" {
		return term.Labelled(v, label)
	}
	return v
}

// delay returns [t, e]. A variable is looked up at once, so that passing one on
// builds no chain.
func delay(t term.Term, e Env) term.Term {
	if x, ok := t.(*term.Var); ok {
		return e.At(x.Index).Value
	}
	return term.NewOpaque("<delayed>", &Closure{t, e, true})
}

func bindMembers(e Env, members []term.Term) Env {
	outer := e
	for _, member := range members {
		e = e.Extend(Binding{member.(*term.Fix).Label, function(member, outer)})
	}
	return e
}
