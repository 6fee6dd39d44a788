package calculus_test

import (
	"context"
	"errors"
	"strings"
	"sync"
	"testing"

	"github.com/rewrite/rewrite/calculus"
)

func read(t *testing.T, name, program string) (*calculus.Calculus, calculus.Term) {
	t.Helper()
	c, err := calculus.Load(name)
	if err != nil {
		t.Fatal(err)
	}
	term, err := c.Read(program)
	if err != nil {
		t.Fatal(err)
	}
	return c, term
}

func TestMisuseIsAnError(t *testing.T) {
	c, term := read(t, "normal", "x")
	other, foreign := read(t, "normal", "x")
	for _, use := range []struct {
		c    *calculus.Calculus
		term calculus.Term
	}{{nil, term}, {new(calculus.Calculus), term}, {c, calculus.Term{}}, {c, foreign}, {other, term}} {
		_, stepError := use.c.Steps(use.term)
		_, evalError := use.c.Eval(t.Context(), use.term)
		if stepError == nil || evalError == nil || use.c.Warnings() != nil {
			t.Errorf("%q: Steps gives %v, and Eval %v", use.term, stepError, evalError)
		}
	}
	if term.Equal(foreign) || term.Equal(calculus.Term{}) || (calculus.Step{}).String() != "" {
		t.Error("a term equals none of another calculus, and a zero step prints as nothing")
	}
	for _, program := range []string{"", "x;; y", "def i = λx.x", "(x", "\xff"} {
		if _, err := c.Read(program); err == nil {
			t.Errorf("%q is read", program)
		}
	}
	if _, err := calculus.Load("nromal"); err == nil || !strings.Contains(err.Error(), "did you mean normal?") {
		t.Errorf("Load gives %v", err)
	}
	if _, err := calculus.Parse("extends ../calculi/state.calc"); err == nil {
		t.Error("Parse reads a file")
	}
}

func TestEval(t *testing.T) {
	c, term := read(t, "state", "1 2")
	if _, err := c.Eval(t.Context(), term); !errors.Is(err, calculus.ErrStuck) {
		t.Errorf("1 2 gives %v", err)
	}
	c, term = read(t, "normal", "(λx.x x) (λx.x x)")
	ctx, cancel := context.WithCancel(t.Context())
	go cancel()
	if _, err := c.Eval(ctx, term); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled run gives %v", err)
	}
}

func TestStepsLastAndReadBack(t *testing.T) {
	c, term := read(t, "state", "def one = 1;; let r = ref one in r := !r + one; !r")
	var steps []calculus.Step
	var terms []calculus.Term
	for step, err := range c.Run(t.Context(), term) {
		if err != nil {
			t.Fatal(err)
		}
		steps, terms = append(steps, step), append(terms, step.Term())
	}
	if len(steps) != 8 {
		t.Fatalf("the run is %v", steps)
	}
	for i, step := range steps {
		if back, err := c.ReadTerm(step.String()); err != nil || !back.Equal(terms[i]) {
			t.Errorf("step %d was %v, and is %v: %v", i, terms[i], step, err)
		}
	}
}

func TestGoroutinesShareACalculus(t *testing.T) {
	c, term := read(t, "state", "(fix f.n.if0 n then 0 else !(ref n) + f (n - 1)) 300")
	var group sync.WaitGroup
	for range 4 {
		group.Go(func() {
			if value, err := c.Eval(t.Context(), term); err != nil || value.String() != "45150" {
				t.Errorf("the sum is %v, %v", value, err)
			}
		})
	}
	group.Wait()
}
