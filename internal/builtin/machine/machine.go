// Package machine follows the two abstract machines from configuration to
// configuration, and writes those in the notation of the paper's Figures 7 and 8.
package machine

import (
	stdcontext "context"

	"github.com/rewrite/rewrite/context"
	"github.com/rewrite/rewrite/contract"
	"github.com/rewrite/rewrite/internal/builtin/draw"
	"github.com/rewrite/rewrite/internal/builtin/engine"
	"github.com/rewrite/rewrite/internal/builtin/engine/cek"
	"github.com/rewrite/rewrite/internal/builtin/program"
	"github.com/rewrite/rewrite/internal/builtin/session"
	"github.com/rewrite/rewrite/internal/language"
	"github.com/rewrite/rewrite/internal/view/layout"
	"github.com/rewrite/rewrite/refocus"
	"github.com/rewrite/rewrite/term"
)

// A Configuration is one row of a machine's run.
type Configuration struct {
	Number int64
	Rule   contract.Rule // if the transition that led here is a reduction
	Output string        // what that transition printed
	State  refocus.State
	Parts  []Part // in the figure's order
}

// A Part is one component of a configuration.
type Part struct {
	Name  string // term, value, env, context or meta
	Write func(draw.Writer)
}

// A stepper is either machine.
type stepper struct {
	configuration func() (refocus.State, []Part)
	transition    func() (contract.Rule, error)
	result        func() (v term.Term, final bool)
}

// Follow runs the next phrase of a session whose engine is refocus or cek, and
// visits the configurations in the range.
func Follow(ctx stdcontext.Context, s *session.Session, phrase *program.Phrase, r language.Range, print func(string), visit func(*Configuration) error) session.Result {
	var c Configuration
	return s.Run(ctx, phrase, session.Observer{
		Print: func(text string) {
			c.Output = text
			print(text)
		},
		Drive: func(e engine.Engine, t term.Term, run *engine.Run) (_ term.Term, err error) {
			for m := start(e, t, run); ; c.Number++ {
				if r.Has(c.Number, c.Rule) {
					c.State, c.Parts = m.configuration()
					if err := visit(&c); err != nil {
						return nil, err
					}
				}
				if v, final := m.result(); final {
					return v, nil
				}
				if err := r.Overrun(phrase, c.Number); err != nil {
					return nil, err
				}
				c.Output = ""
				if c.Rule, err = m.transition(); err != nil {
					return nil, err
				}
			}
		},
	})
}

func start(e engine.Engine, t term.Term, run *engine.Run) stepper {
	if e, ok := e.(*cek.Engine); ok {
		m := e.Start(t, run)
		return stepper{
			func() (refocus.State, []Part) { return m.State, environmentParts(m) },
			m.Transition,
			func() (term.Term, bool) { return m.Term, m.Final() },
		}
	}
	rules, m := &e.(*engine.Rewriter).Rules, &refocus.Machine{Split: context.Split{Term: t}}
	run.Attach(rules)
	return stepper{
		func() (refocus.State, []Part) { return m.State, substitutionParts(m) },
		func() (contract.Rule, error) { return m.Transition(rules) },
		func() (term.Term, bool) { return m.Term, m.Final() },
	}
}

// arrange puts the parts in the order of a state.
func arrange(state refocus.State, focus, c1, c2 func(draw.Writer), env ...Part) []Part {
	switch state {
	case refocus.Eval:
		return append(append([]Part{{"term", focus}}, env...), Part{"context", c1}, Part{"meta", c2})
	case refocus.Cont1:
		return []Part{{"context", c1}, {"value", focus}, {"meta", c2}}
	}
	return []Part{{"meta", c2}, {"value", focus}}
}

// Block lays out ⟨…⟩state.
func (c *Configuration) Block(options layout.Options) (layout.Text, error) {
	w := draw.Writer{Writer: options.NewWriter(termBytes)}
	w.Symbol(w.Spell("⟨", "<"))
	w.Open(layout.Fill)
	for i, part := range c.Parts {
		if i > 0 {
			comma(w)
		}
		part.Write(w)
	}
	w.Close()
	w.Symbol(w.Spell("⟩", ">"))
	w.Token(layout.Subscript, c.State.String())
	return w.Text()
}
