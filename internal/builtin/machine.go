package builtin

import (
	stdcontext "context"
	"slices"

	"github.com/rewrite/rewrite/context"
	"github.com/rewrite/rewrite/contract"
	"github.com/rewrite/rewrite/internal/builtin/engine"
	"github.com/rewrite/rewrite/internal/builtin/engine/cek"
	"github.com/rewrite/rewrite/internal/language"
	"github.com/rewrite/rewrite/internal/view/layout"
	"github.com/rewrite/rewrite/refocus"
	"github.com/rewrite/rewrite/term"
)

// A configuration is the [language.State] of either abstract machine.
type configuration struct {
	machine stepper
	step    language.Step
}

// A component is one component of a configuration.
type component struct {
	Name  string // term, value, env, context or meta
	Write func(writer)
}

// A stepper is either machine.
type stepper struct {
	configuration func() (refocus.State, []component)
	transition    func() (contract.Rule, error)
	result        func() (v term.Term, final bool)
}

// transitions runs the phrase on refocus or cek, and visits each configuration.
func (p *phrase) transitions(ctx stdcontext.Context, observer language.Observer) Result {
	var c configuration
	step := &c.step
	step.State, step.Transition = &c, true
	return p.session.Run(ctx, p.own, Observer{
		Print: func(text string) {
			if step.Output = text; observer.Print != nil {
				observer.Print(text)
			}
		},
		Drive: func(e engine.Engine, t term.Term, run *engine.Run) (v term.Term, err error) {
			for c.machine = start(e, t, run); ; step.Number++ {
				v, step.Last = c.machine.result()
				if err := observer.Visit(step); err != nil || step.Last {
					return v, err
				}
				step.Output = ""
				rule, err := c.machine.transition()
				if err != nil {
					return nil, err
				}
				step.Rule = string(rule)
			}
		},
	})
}

func start(e engine.Engine, t term.Term, run *engine.Run) stepper {
	if e, ok := e.(*cek.Engine); ok {
		m := e.Start(t, run)
		return stepper{
			func() (refocus.State, []component) { return m.State, environmentParts(m) },
			m.Transition,
			func() (term.Term, bool) { return m.Term, m.Final() },
		}
	}
	rules, m := &e.(*engine.Rewriter).Rules, &refocus.Machine{Split: context.Split{Term: t}}
	run.Attach(rules)
	return stepper{
		func() (refocus.State, []component) { return m.State, substitutionParts(m) },
		func() (contract.Rule, error) { return m.Transition(rules) },
		func() (term.Term, bool) { return m.Term, m.Final() },
	}
}

// arrange puts the parts in the order of a state.
func arrange(state refocus.State, focus, c1, c2 func(writer), env ...component) []component {
	switch state {
	case refocus.Eval:
		return append(append([]component{{"term", focus}}, env...), component{"context", c1}, component{"meta", c2})
	case refocus.Cont1:
		return []component{{"context", c1}, {"value", focus}, {"meta", c2}}
	}
	return []component{{"meta", c2}, {"value", focus}}
}

// Draw writes ⟨…⟩state.
func (c *configuration) Draw(w *layout.Writer) {
	state, parts := c.machine.configuration()
	w.Budget(termBytes)
	w.Symbol(w.Spell("⟨", "<"))
	w.Open(layout.Fill)
	for i, part := range parts {
		if i > 0 {
			comma(writer{w})
		}
		part.Write(writer{w})
	}
	w.Close()
	w.Symbol(w.Spell("⟩", ">"))
	w.Token(layout.Subscript, state.String())
}

func (c *configuration) Notes() []language.Picture { return outputNotes(c.step.Output) }

// Fields gives the parts in one order for all states.
func (c *configuration) Fields(o layout.Options) (fields, _ language.Object, _ error) {
	state, parts := c.machine.configuration()
	o.Full, fields = true, language.Object{{Name: "state", Value: state.String()}}
	for _, name := range []string{"term", "value", "env", "context", "meta"} {
		if i := slices.IndexFunc(parts, func(part component) bool { return part.Name == name }); i >= 0 {
			text, _, err := o.Flat(0, func(w *layout.Writer) { parts[i].Write(writer{w}) })
			if err != nil {
				return nil, nil, err
			}
			fields = append(fields, language.Field{Name: name, Value: text})
		}
	}
	return fields, nil, nil
}
