package rewrite_test

import (
	"context"
	"errors"
	"fmt"
	"go/build"
	"path"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/rewrite/rewrite"
	"github.com/rewrite/rewrite/contract"
	"github.com/rewrite/rewrite/decompose"
	"github.com/rewrite/rewrite/internal/base/seeded"
	"github.com/rewrite/rewrite/plug"
	"github.com/rewrite/rewrite/reduce"
	"github.com/rewrite/rewrite/refocus"
	"github.com/rewrite/rewrite/syntax"
	"github.com/rewrite/rewrite/term"
	"github.com/rewrite/rewrite/term/termtest"
)

func TestDecomposeThenPlug(t *testing.T) {
	seeded.Check(t, termtest.Closed(), func(t *rapid.T, program term.Term) {
		for _, strategy := range []term.Strategy{term.ByValue, term.ByName} {
			split, found := decompose.Decompose(program, strategy)
			if found == term.IsValue(program) || !term.Equal(plug.Plug(split), program) {
				t.Fatalf("%s plugs back to %s", syntax.Print(program), syntax.Print(plug.Plug(split)))
			}
		}
	})
}

func TestNaiveAndRefocusedAgree(t *testing.T) {
	seeded.Check(t, termtest.Closed(), func(t *rapid.T, program term.Term) {
		semantics := contract.Rules{
			Strategy:      term.Strategy(rapid.IntRange(0, 1).Draw(t, "strategy")),
			Continuations: contract.Continuations(rapid.IntRange(0, 1).Draw(t, "continuations")),
		}
		sequence := func(evaluate func(context.Context, term.Term, *contract.Rules) (term.Term, error)) (lines []string) {
			rules := semantics
			rules.Watch = func(step contract.Step) error {
				if lines = append(lines, fmt.Sprint(step.Rule, step.Output, syntax.Printer{Limit: 1000}.Print(plug.Plug(step.After)))); len(lines) > 30 {
					return errors.New("enough")
				}
				return nil
			}
			_, err := evaluate(context.Background(), program, &rules)
			return append(lines, fmt.Sprint(err))
		}
		if diff := cmp.Diff(sequence(reduce.Evaluate), sequence(refocus.Evaluate)); diff != "" {
			t.Fatalf("%s:\n%s", syntax.Print(program), diff)
		}
	})
}

func TestRefocusNeitherDecomposesNorPlugs(t *testing.T) {
	for _, folder := range []string{"refocus", "contract", "context", "term"} {
		pkg, err := build.ImportDir(folder, 0)
		if err != nil {
			t.Fatal(err)
		}
		for _, imported := range pkg.Imports {
			if slices.Contains([]string{"decompose", "plug", "reduce"}, path.Base(imported)) {
				t.Errorf("%s imports %s", folder, imported)
			}
		}
	}
}

func TestRunReportsEachPhrase(t *testing.T) {
	results, err := rewrite.Run(t.Context(), "let x = print 1; 2;; succ true;; let rec f n = f n in f 0;; x", rewrite.Options{MaxSteps: 5})
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, r := range results {
		got = append(got, fmt.Sprintf("%v %d %q %s", r.Defines, r.Steps, r.Output, r))
	}
	want := []string{
		`[x] 2 "1\n" 2`,
		`[] 0 "" stuck: succ needs an integer, not a boolean`,
		`[] 5 "" reached the limit of 5 steps (--max-steps)`,
		`[] 0 "" 2`,
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestRunStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
	defer cancel()
	results, _ := rewrite.Run(ctx, "(λx.x x) (λx.x x);; 1", rewrite.Options{})
	if len(results) != 1 || !errors.Is(results[0].Err, context.DeadlineExceeded) {
		t.Errorf("got %v", results)
	}
}

func TestTraceCanBeLeftAndRepeated(t *testing.T) {
	steps, _ := rewrite.Trace(t.Context(), "let r = ref 0;; r := !r + 1; !r", rewrite.Options{})
	all := slices.Collect(steps)
	for stop := range all {
		n := 0
		for range steps {
			if n == stop {
				break
			}
			n++
		}
	}
	again := slices.Collect(steps)
	if last := again[len(again)-1]; len(again) != len(all) || last.Result == nil || last.Result.String() != "1" {
		t.Errorf("the second run is %v, the first %v", again, all)
	}
}

func TestUnreadableSourceIsAnError(t *testing.T) {
	steps, err := rewrite.Trace(t.Context(), "succ y", rewrite.Options{})
	if err == nil || !strings.HasPrefix(err.Error(), "input:1:6: unbound variable y") || len(slices.Collect(steps)) > 0 {
		t.Errorf("got %v", err)
	}
}

func TestOpenTermIsStuck(t *testing.T) {
	open := term.NewApp(term.NewLam("x", term.NewVar("y", 1)), term.NewInt(0))
	for _, evaluate := range []func(context.Context, term.Term, *contract.Rules) (term.Term, error){reduce.Evaluate, refocus.Evaluate} {
		if _, err := evaluate(t.Context(), open, &contract.Rules{}); !errors.As(err, new(*contract.Stuck)) {
			t.Errorf("got %v", err)
		}
	}
}
