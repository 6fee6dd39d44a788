package refocus_test

import (
	"errors"
	"fmt"
	"slices"
	"testing"

	"github.com/rewrite/rewrite/context"
	"github.com/rewrite/rewrite/contract"
	"github.com/rewrite/rewrite/reduce"
	"github.com/rewrite/rewrite/refocus"
	"github.com/rewrite/rewrite/syntax"
	"github.com/rewrite/rewrite/term"
)

var strategies = []term.Strategy{term.ByValue, term.ByName, term.RightToLeft, term.ByName | term.RightToLeft}

func parse(t *testing.T, text string) term.Term {
	t.Helper()
	u, err := syntax.Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return u
}

func TestNilIsAnError(t *testing.T) {
	one, id := term.NewInt(1), parse(t, "λx.x")
	for i, u := range []term.Term{
		nil, term.NewApp(nil, one), term.NewApp(id, nil), term.NewApp(term.NewLam("x", nil), one),
		term.NewPrim(term.Succ, nil), term.NewPrim(term.Add, one, nil), term.NewPrim(term.Add, nil, one),
		term.NewReset(1, nil), term.NewCapture(term.Shift, 1, "k", nil), term.NewIf(nil, one, one),
		term.NewLet("x", one, nil), term.NewCon(term.Cons, one, nil), term.NewCon(term.Tuple, one, nil, one),
	} {
		for _, strategy := range strategies {
			rules := &contract.Rules{Strategy: strategy}
			_, _, contracted := rules.Contract(context.Split{Term: u})
			_, naive := reduce.Evaluate(t.Context(), u, rules)
			_, refocused := refocus.Evaluate(t.Context(), u, rules)
			var stepped error
			for m := (refocus.Machine{Split: context.Split{Term: u}}); stepped == nil && !m.Final(); {
				_, stepped = m.Transition(rules)
			}
			for j, err := range []error{contracted, naive, refocused, stepped} {
				if !errors.Is(err, contract.ErrNil) {
					t.Errorf("term %d, strategy %d, function %d: got %v", i, strategy, j, err)
				}
			}
		}
	}
}

func TestContractNeedsAPotentialRedex(t *testing.T) {
	for _, text := range []string{
		"1", "λx.x", "(1, 2)", "(succ 0, 1)", "(λx.x) (succ 0)", "((λx.x) (λx.x)) 0", "succ (succ 0)", "ref (succ 0)",
		"⟨succ 0⟩", "let x = succ 0 in x", "succ 0; 1", "if 1 < 2 then 1 else 2", "match succ 0 with x -> x",
	} {
		_, _, err := new(contract.Rules).Contract(context.Split{Term: parse(t, text)})
		if stuck, ok := errors.AsType[*contract.Stuck](err); !ok || stuck.Reason != "the term is not a potential redex" {
			t.Errorf("%s: got %v", text, err)
		}
	}
}

// The machine takes its steps from parts when nobody watches, and the naive loop from redexes.
func TestCountSeesWhatWatchSees(t *testing.T) {
	for _, text := range []string{
		"⟨succ (Sk.k (k 0))⟩", "let r = ref (5 - succ 1) in print (!r); r := pred 9 - 2; !r",
		"let rec f n = if n = 0 then [] else n :: f (n - 1) in match f 2 with x :: _ -> x",
		"1 + (succ 0) 2", "if succ 0 then 1 else 2", "succ 0 / pred 1",
		// These take the shortcuts.
		"(λx.(x + 1) * (2 - x) + x / 0) 3", "(λf.f (succ 0) (f 1 2)) (λx y.x - y)", "(λx.1 + x x) 2",
		"⟨1 + (λx.succ (Sk.x + k (k x))) 2⟩", "(λx.succ (S₀k.x)) 1", "⟨⟨2 * (λx.succ (S₀k.k x)) 1⟩ + 3⟩",
		"(λx.1 + match x with [] -> 0 | y :: _ -> Kk.k y + 5) [4]", "(λx.1 + match x with [] -> x) [4]",
		"(λx.if x < 1 then x else let y = x + 1 in print y; let z = y * x in (x, y, z)) 2", "(λx.1 + (if x + 1 then x else 0)) 2",
		"(λx.⟨if Sk.(k true, k false, k) then x else x + 1⟩) 1", "(λx.⟨let y = Sk.k in x + y⟩ 5) 1",
		"(λx.match x with (a, b, c, d, e, f, g, h) -> (h, a, x)) (1, 2, 3, 4, 5, 6, 7, 8)",
	} {
		for _, strategy := range strategies {
			var want, got []string
			note := func(log *[]string, parts ...any) error { *log = append(*log, fmt.Sprintln(parts...)); return nil }
			end := func(log *[]string, v term.Term, err error) {
				if stuck, ok := err.(*contract.Stuck); ok {
					v = stuck.At.Term
				}
				note(log, syntax.Print(v), term.SpanOf(v), err)
			}
			v, err := reduce.Evaluate(t.Context(), parse(t, text), &contract.Rules{Strategy: strategy,
				Watch: func(s contract.Step) error { return note(&want, s.Rule, s.Before.Depth(), s.Output) }})
			end(&want, v, err)
			v, err = refocus.Evaluate(t.Context(), parse(t, text), &contract.Rules{Strategy: strategy,
				Count: func(rule contract.Rule, depth int, output string) error { return note(&got, rule, depth, output) }})
			end(&got, v, err)
			if !slices.Equal(got, want) {
				t.Errorf("%s with strategy %d:\ngot  %q\nwant %q", text, strategy, got, want)
			}
		}
	}
}

func TestNoRedexIsBuilt(t *testing.T) {
	rules := &contract.Rules{Count: func(contract.Rule, int, string) error { return nil }}
	// The one allocation is the frame, or the delimiter, around the inner redex.
	for _, text := range []string{"(λx.x) ((λx.x) 0)", "⟨0⟩", "if (λx.x) true then 1 else 2", "(λx.x) 1 < 2", "(λf.f (f 0)) (λx.x)"} {
		u := parse(t, text)
		if n := testing.AllocsPerRun(10, func() { refocus.Evaluate(t.Context(), u, rules) }); n > 1 {
			t.Errorf("%s makes %v allocations, want 1", text, n)
		}
	}
}
