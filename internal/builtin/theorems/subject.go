package theorems

import (
	stdcontext "context"
	"fmt"
	"slices"
	"strings"

	"github.com/rewrite/rewrite/context"
	"github.com/rewrite/rewrite/contract"
	"github.com/rewrite/rewrite/decompose"
	"github.com/rewrite/rewrite/internal/base/limit"
	"github.com/rewrite/rewrite/internal/builtin"
	"github.com/rewrite/rewrite/internal/builtin/cps"
	"github.com/rewrite/rewrite/internal/builtin/engine"
	"github.com/rewrite/rewrite/internal/builtin/generate"
	"github.com/rewrite/rewrite/internal/builtin/operator"
	"github.com/rewrite/rewrite/internal/builtin/printer"
	"github.com/rewrite/rewrite/internal/builtin/program"
	"github.com/rewrite/rewrite/internal/builtin/types"
	"github.com/rewrite/rewrite/internal/language"
	"github.com/rewrite/rewrite/plug"
	"github.com/rewrite/rewrite/refocus"
	"github.com/rewrite/rewrite/term"
)

// An Implementation is what is being checked. Tests plant faults in one.
type Implementation struct {
	Decompose  func(term.Term, term.Strategy) (context.Split, bool)
	Plug       func(context.Split) term.Term
	Print      func(printer.Options, term.Term) (string, error)
	Transition func(*refocus.Machine, *contract.Rules) (contract.Rule, error)
	Run        func(*builtin.Session, stdcontext.Context, *program.Phrase, builtin.Observer) builtin.Result
	Transform  func([]*program.Phrase, cps.Options) ([]*program.Phrase, error)
	Check      func(*types.Checker, *program.Program, *program.Phrase) (types.Typing, error)
	Running    func(*types.Checker, term.Term, []term.Term) (*types.Type, error)
}

// Real returns the implementation that everything else uses.
func Real() *Implementation {
	return &Implementation{
		decompose.Decompose, plug.Plug, printer.Options.Text, (*refocus.Machine).Transition,
		(*builtin.Session).Run, cps.Transform, (*types.Checker).Check, (*types.Checker).Running,
	}
}

// A subject is a program under test, and its reduction sequences by the naive loop.
type subject struct {
	*Options
	ctx      stdcontext.Context
	program  *program.Program
	strategy term.Strategy
	language generate.Language // that it uses

	sequences []sequence
	outcomes  []outcome
	cut       error // the limit at which a sequence was cut short, if one was
}

// A sequence is what one phrase reduces to.
type sequence struct {
	phrase *program.Phrase
	states []state
	err    error
}

// A state is a term of a sequence.
type state struct {
	term  term.Term
	store []term.Term
	split context.Split
	found bool          // whether decompose found a redex
	step  contract.Step // the one that was taken from here, if it has a rule
}

// An outcome is what can be seen of a phrase from outside.
type outcome struct {
	status language.Status
	steps  int64
	output string
	value  term.Term
}

func (o outcome) String() string {
	text := fmt.Sprintf("%s after %d steps", o.status, o.steps)
	if o.value != nil {
		text = fmt.Sprintf("%s after %d steps", show(o.value), o.steps)
	}
	if o.output != "" {
		text += fmt.Sprintf(" with the output %.200q", o.output)
	}
	return text
}

func show(t term.Term) string {
	text, _ := printer.Options{Expand: true}.Brief(t, 2000, 2000)
	return text
}

func programOf(t term.Term) *program.Program {
	return &program.Program{Phrases: []*program.Phrase{{Term: t}}}
}

func (o *Options) newSubject(ctx stdcontext.Context, parsed *program.Program, strategy term.Strategy) *subject {
	s := &subject{Options: o, ctx: ctx, program: parsed, strategy: strategy}
	s.outcomes = s.run(builtin.Config{Engine: "naive", Strategy: strategy, MaxSteps: o.MaxSteps}, parsed.Phrases, s.record)
	for _, phrase := range parsed.Phrases {
		if phrase.Kind != program.Declaration {
			s.language |= languageOf(phrase.Term)
		}
	}
	return s
}

// record is the naive loop, over the implementation's decompose and plug.
func (s *subject) record(phrase *program.Phrase, e engine.Engine, t term.Term, run *engine.Run) (_ term.Term, err error) {
	rules := &e.(*engine.Rewriter).Rules
	var step contract.Step
	run.Watch = func(next contract.Step) error {
		step = next
		return nil
	}
	run.Attach(rules)
	q := sequence{phrase: phrase, states: make([]state, 0, 8)}
	defer func() {
		if q.err = err; builtin.StatusOf(err) == language.Limit {
			s.cut = err
		}
		s.sequences = append(s.sequences, q)
	}()
	for store := slices.Clone(rules.Store); ; {
		if room := s.MaxNodes; !fits(t, &room) {
			return nil, s.tooLarge()
		}
		here := state{term: t, store: store}
		here.split, here.found = s.Decompose(t, s.strategy)
		if q.states = append(q.states, here); !here.found {
			return t, nil
		}
		contractum, _, err := rules.Contract(here.split)
		if err != nil {
			return nil, err
		}
		if q.states[len(q.states)-1].step, t = step, s.Plug(contractum); step.Cell != nil {
			store = slices.Clone(rules.Store)
		}
	}
}

func (o *Options) tooLarge() error {
	return limit.Error(fmt.Sprintf("a term has more than the %d nodes that can be checked", o.MaxNodes))
}

// fits takes the size of t as a tree from room, and reports whether any is left.
func fits(t term.Term, room *int) bool {
	switch *room--; t := t.(type) {
	case *term.Int:
		if _, small := t.Int64(); !small {
			*room -= t.Big().BitLen() / 8
		}
	case *term.Str:
		*room -= len(t.Text)
	case *term.Captured:
		return fits(t.Context.Plug(term.NewInt(0)), room)
	}
	for subterm := range term.Subterms(t) {
		if *room < 0 || !fits(subterm, room) {
			return false
		}
	}
	return *room >= 0
}

// languageOf returns the features that t uses.
func languageOf(t term.Term) (language generate.Language) {
	switch t := t.(type) {
	case *term.Var, *term.Lam, *term.App, *term.Int:
	case *term.Prim:
		if t.Op != term.Succ {
			language = generate.Data
		}
	case *term.Reset:
		language = operatorLanguage(term.Shift, t.Level)
	case *term.Capture:
		language = operatorLanguage(t.Operator, t.Level)
	case *term.Captured:
		language = operatorLanguage(t.Operator, t.Level) | languageOf(t.Context.Plug(term.NewInt(0)))
	default:
		language = generate.Data
	}
	for subterm := range term.Subterms(t) {
		language |= languageOf(subterm)
	}
	return language
}

func operatorLanguage(op term.Operator, level int) generate.Language {
	switch {
	case level > 1:
		return generate.Levels
	case op == term.Shift:
		return generate.Delimited
	case operator.Table[op].Resumption == operator.Abortive:
		return generate.Undelimited
	}
	return generate.Dynamic
}

type driver func(*program.Phrase, engine.Engine, term.Term, *engine.Run) (term.Term, error)

// run evaluates phrases in a new session, with a driver or else by its engine.
func (s *subject) run(config builtin.Config, phrases []*program.Phrase, drive driver) (outcomes []outcome) {
	config.MaxMemory, config.Unexplained = s.MaxMemory, true
	sess, _ := builtin.New(config) // the properties ask each engine only for what it serves
	for _, phrase := range phrases {
		if phrase.Kind == program.Declaration {
			continue
		}
		var output strings.Builder
		observer := builtin.Observer{Print: func(text string) { output.WriteString(text) }}
		if drive != nil {
			observer.Drive = func(e engine.Engine, t term.Term, run *engine.Run) (term.Term, error) {
				return drive(phrase, e, t, run)
			}
		}
		r := s.Run(sess, s.ctx, phrase, observer)
		o := outcome{status: r.Status, steps: r.Steps, output: output.String()}
		if r.Err == nil && phrase.Kind == program.Expression {
			o.value, _ = sess.ValueOf(r, nil) // only a meter can fail it
		}
		// After a limit, the engines' stores need not agree, since ours may be one of size.
		if outcomes = append(outcomes, o); r.Fatal || r.Status == language.Limit {
			break
		}
	}
	return outcomes
}

// states visits every term of every sequence, until a visit finds a fault.
func (s *subject) states(visit func(*state) error) error {
	for _, q := range s.sequences {
		for i := range q.states {
			if err := visit(&q.states[i]); err != nil {
				return fault(i, q.states[i].term, err)
			}
		}
	}
	return nil
}

func fault(step int, t term.Term, err error) error {
	if step == 0 {
		return err
	}
	return fmt.Errorf("at step %d, in %s:\n%w", step, show(t), err)
}
