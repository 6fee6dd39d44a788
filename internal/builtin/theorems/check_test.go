package theorems

import (
	stdcontext "context"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rewrite/rewrite/context"
	"github.com/rewrite/rewrite/contract"
	"github.com/rewrite/rewrite/decompose"
	"github.com/rewrite/rewrite/internal/builtin"
	"github.com/rewrite/rewrite/internal/builtin/cps"
	"github.com/rewrite/rewrite/internal/builtin/generate"
	"github.com/rewrite/rewrite/internal/builtin/printer"
	"github.com/rewrite/rewrite/internal/builtin/program"
	"github.com/rewrite/rewrite/internal/builtin/types"
	"github.com/rewrite/rewrite/refocus"
	"github.com/rewrite/rewrite/term"
)

func options(terms int64, names ...string) Options {
	o := Options{
		Implementation: Real(), Terms: terms, Size: 22, Seed: 1, Language: generate.Full,
		Strategies: []term.Strategy{term.ByValue, term.ByName, term.RightToLeft, term.ByName | term.RightToLeft}, MaxSteps: 100, MaxNodes: 1500,
	}
	o.Properties, _ = o.Select(names, false)
	return o
}

func TestEveryPropertyHoldsAndEveryRuleRuns(t *testing.T) {
	report := options(1500).Generated(nil)
	if len(report.Verdicts) != len(Properties) {
		t.Errorf("%d properties were checked", len(report.Verdicts))
	}
	for _, v := range report.Verdicts {
		if v.Err != nil || v.Terms < 750 {
			t.Errorf("%s, on %d terms: %s\n%v", v.Property, v.Terms, v.Counterexample.Text, v.Err)
		}
	}
	var steps int64
	for _, use := range report.Coverage.Rules {
		steps += use.Times
	}
	if steps != report.Coverage.Steps {
		t.Errorf("the rules account for %d of %d steps", steps, report.Coverage.Steps)
	}
	for _, use := range slices.Concat(report.Coverage.Rules, report.Coverage.Frames) {
		if use.Times == 0 {
			t.Errorf("%s never occurred", use.Name)
		}
	}
}

func TestEnumeration(t *testing.T) {
	for size, want := range map[int]int64{3: 40, 5: 1268, 7: 47_445, 9: 2_071_109} {
		if got := generate.Enumerate(size).Len(); got != want {
			t.Errorf("%d terms up to size %d, want %d", got, size, want)
		}
	}
	all, seen := generate.Enumerate(5), map[string]bool{}
	for i := range all.Len() {
		if seen[show(all.At(i))] = true; term.Free(all.At(i)) > 0 {
			t.Fatalf("%s is open", show(all.At(i)))
		}
	}
	if len(seen) != 1268 {
		t.Errorf("only %d of the terms differ", len(seen))
	}
}

func TestUsersFrames(t *testing.T) {
	for frames, want := range map[string]string{
		"[ ] t, v [ ], succ [ ], ⟨[ ]⟩":         "",
		"t [ ], [ ] v, succ [ ], reset [ ]":     "",
		"[ ] t, [ ] v, v [ ], succ □, ⟨[]⟩":     "", // two frames that give the same split
		"[ ] t, t [ ], succ [ ], ⟨[ ]⟩":         "succ 0 (succ 0)",
		"[ ] t, v [ ], ⟨[ ]⟩":                   "succ (succ 0)",
		"[ ] t, v [ ], succ [ ], ⟨[ ]⟩, λx.[ ]": "λx.succ 0",
	} {
		o := options(300, "unique-decomposition")
		o.Language, o.Strategies = generate.Core, o.Strategies[:1]
		var err error
		if o.Frames, err = ParseFrames(frames, term.ByValue); err != nil {
			t.Fatal(err)
		}
		o.Exhaustive = 5
		if got := o.Generated(nil).Verdicts[0].Counterexample.Text; got != want {
			t.Errorf("%s fails on %q, want %q", frames, got, want)
		}
	}
	for _, frames := range []string{"", "t t", "[ ] [ ]", "pred [ ]", "[ ] u"} {
		if _, err := ParseFrames(frames, term.ByValue); err == nil {
			t.Errorf("%q is accepted", frames)
		}
	}
}

// everywhere applies f to each node, from the leaves up.
func everywhere(t term.Term, f func(term.Term) term.Term) term.Term {
	return f(term.Map(t, func(subterm term.Term, _ int) term.Term { return everywhere(subterm, f) }))
}

func succIsPred(t term.Term) term.Term {
	if p, ok := t.(*term.Prim); ok && p.Op == term.Succ {
		return term.NewPrim(term.Pred, p.Args...)
	}
	return t
}

func decomposesInTheOtherOrder(i *Implementation) {
	i.Decompose = func(t term.Term, strategy term.Strategy) (context.Split, bool) {
		return decompose.Decompose(t, strategy^term.RightToLeft)
	}
}

func transformsFromTheLeft(i *Implementation) {
	i.Transform = func(phrases []*program.Phrase, o cps.Options) ([]*program.Phrase, error) {
		o.RightToLeft = false
		return cps.Transform(phrases, o)
	}
}

func typesFromTheLeft(i *Implementation) {
	i.Check = func(c *types.Checker, p *program.Program, phrase *program.Phrase) (types.Typing, error) {
		c.RightToLeft = false
		return c.Check(p, phrase)
	}
}

// undelimitedResumption is a machine that forgets the delimiter of βctx.
func undelimitedResumption(i *Implementation) {
	i.Transition = func(m *refocus.Machine, rules *contract.Rules) (contract.Rule, error) {
		meta := m.Meta
		rule, err := m.Transition(rules)
		if rule == contract.BetaContext && m.Meta != meta {
			outside, _, rest := m.Meta.Pop()
			m.Meta, m.Context = rest, outside.Compose(m.Context)
		}
		return rule, err
	}
}

func wrongRun(when func(*builtin.Session) bool) func(*Implementation) {
	return func(i *Implementation) {
		i.Run = func(s *builtin.Session, ctx stdcontext.Context, phrase *program.Phrase, o builtin.Observer) builtin.Result {
			if when(s) {
				phrase = &program.Phrase{Term: everywhere(phrase.Term, succIsPred)}
			}
			return s.Run(ctx, phrase, o)
		}
	}
}

func wrongEngine(name string) func(*Implementation) {
	return wrongRun(func(s *builtin.Session) bool { return s.Engine == name })
}

func wrongTransform(f func(term.Term) term.Term) func(*Implementation) {
	return func(i *Implementation) {
		i.Transform = func(phrases []*program.Phrase, o cps.Options) ([]*program.Phrase, error) {
			out, err := cps.Transform(phrases, o)
			for _, phrase := range out {
				phrase.Term = everywhere(phrase.Term, f)
			}
			return out, err
		}
	}
}

// letBackwards types let x = a in b as if b ran before a, by typing this instead:
//
//	let x = ⟨loop⟩ in let r = b in x = a; r
func letBackwards(i *Implementation) {
	backwards := func(t term.Term) term.Term {
		let, ok := t.(*term.Let)
		if !ok || term.IsValue(let.Bound) {
			return t
		}
		loop := term.NewApp(term.NewFix(term.Function{Body: term.NewApp(term.NewVar("", 1), term.NewVar("", 0))}), term.NewInt(0))
		same := term.NewPrim(term.Eq, term.NewVar("x", 1), shifted(let.Bound, 0, 2))
		return term.NewLet("x", term.NewReset(1, loop), term.NewApp(term.NewLam("r", term.NewSeq(same, term.NewVar("r", 0))), let.Body()))
	}
	i.Check = func(c *types.Checker, p *program.Program, phrase *program.Phrase) (types.Typing, error) {
		return c.Check(p, &program.Phrase{Term: everywhere(phrase.Term, backwards)})
	}
	i.Running = func(c *types.Checker, t term.Term, store []term.Term) (*types.Type, error) {
		return c.Running(everywhere(t, backwards), store)
	}
}

func shifted(t term.Term, binders, by int) term.Term {
	if x, ok := t.(*term.Var); ok && x.Index >= binders {
		return term.NewVar(x.Name, x.Index+by)
	}
	return term.Map(t, func(subterm term.Term, more int) term.Term { return shifted(subterm, binders+more, by) })
}

func TestPlantedFaultsAreCaught(t *testing.T) {
	faults := map[string][]func(*Implementation){
		"unique-decomposition": {decomposesInTheOtherOrder},
		"plug-decompose":       {func(i *Implementation) { i.Plug = func(s context.Split) term.Term { return s.Context.Plug(s.Term) } }},
		"print-read": {func(i *Implementation) {
			i.Print = func(o printer.Options, t term.Term) (string, error) {
				text, err := o.Text(t)
				return strings.NewReplacer("(", "", ")", "").Replace(text), err
			}
		}},
		"naive-refocus":    {undelimitedResumption},
		"engine-agreement": {wrongEngine("fast"), wrongEngine("refocus"), wrongEngine("cek"), wrongEngine("evaluator")},
		"representations":  {wrongRun(func(s *builtin.Session) bool { return s.Continuations == contract.AsLambdas })},
		"lock-step":        {undelimitedResumption},
		"cps-ccs":          {wrongTransform(succIsPred), transformsFromTheLeft},
		"cps-2cps":         {wrongTransform(succIsPred), transformsFromTheLeft},
		"cps-cbn":          {wrongTransform(succIsPred)},
		"cps-selective":    {wrongTransform(succIsPred), transformsFromTheLeft},
		"indifference": {func(i *Implementation) { // right by value, but by name the assignment never happens
			i.Transform = func(phrases []*program.Phrase, _ cps.Options) ([]*program.Phrase, error) {
				cell := term.NewVar("r", 0)
				set := term.NewApp(term.NewLam("_", term.NewPrim(term.Deref, term.NewVar("r", 1))), term.NewPrim(term.Assign, cell, phrases[0].Term))
				return []*program.Phrase{{Term: term.NewLet("r", term.NewPrim(term.Ref, term.NewInt(-1)), set)}}, nil
			}
		}},
		"progress":     {letBackwards},
		"preservation": {letBackwards, typesFromTheLeft},
		"double-negation": {func(i *Implementation) {
			i.Transform = func(phrases []*program.Phrase, _ cps.Options) ([]*program.Phrase, error) { return phrases, nil }
		}},
	}
	for _, p := range Properties {
		t.Run(p.Name, func(t *testing.T) {
			if len(faults[p.Name]) == 0 {
				t.Fatal("no fault is planted for this property")
			}
			for n, plant := range faults[p.Name] {
				o := options(300, p.Name)
				if p.population == typedTerm {
					o.Terms = 2000
				}
				plant(o.Implementation)
				v := o.Generated(nil).Verdicts[0]
				t.Logf("%s\n%v", v.Counterexample.Text, v.Err)
				if v.Err == nil || len(v.Counterexample.Text) > 100 {
					t.Errorf("fault %d gives the counterexample %q", n, v.Counterexample.Text)
				}
			}
		})
	}
}

func TestARunIsTheSameOnAnyNumberOfCores(t *testing.T) {
	run := func(cores int) []any {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(cores))
		o := options(500, "naive-refocus")
		undelimitedResumption(o.Implementation)
		r := o.Generated(nil)
		return []any{r.Coverage, r.Verdicts[0].Err.Error(), r.Verdicts[0].Counterexample.Text, r.Verdicts[0].Terms}
	}
	if diff := cmp.Diff(run(1), run(5)); diff != "" {
		t.Error(diff)
	}
}
