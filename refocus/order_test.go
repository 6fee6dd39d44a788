package refocus_test

import (
	"testing"

	"github.com/rewrite/rewrite/contract"
	"github.com/rewrite/rewrite/internal/builtin/engine"
	"github.com/rewrite/rewrite/internal/builtin/engine/cek"
	"github.com/rewrite/rewrite/internal/builtin/reader"
	"github.com/rewrite/rewrite/reduce"
	"github.com/rewrite/rewrite/refocus"
	"github.com/rewrite/rewrite/syntax"
	"github.com/rewrite/rewrite/term"
)

func TestOrder(t *testing.T) {
	engines := map[string]func(term.Term, term.Strategy) (term.Term, error){
		"naive": func(u term.Term, s term.Strategy) (term.Term, error) {
			return reduce.Evaluate(t.Context(), u, &contract.Rules{Strategy: s})
		},
		"refocus": func(u term.Term, s term.Strategy) (term.Term, error) {
			return refocus.Evaluate(t.Context(), u, &contract.Rules{Strategy: s})
		},
		"cek": func(u term.Term, s term.Strategy) (term.Term, error) {
			return (&cek.Engine{Strategy: s}).Evaluate(u, &engine.Run{})
		},
	}
	for _, c := range []struct {
		text     string
		strategy term.Strategy
		ltr, rtl string
	}{
		{"⟨(Sk.1) + (Sk.2)⟩", term.ByValue, "1", "2"},
		{"⟨(Sk.1) (Sk.2)⟩", term.ByValue, "1", "2"},
		{"⟨[(Sk.1); (Sk.2); (Sk.3)]⟩", term.ByValue, "1", "3"},
		{"⟨(0, (Sk.1), (Sk.2), 0)⟩", term.ByValue, "1", "2"},
		{"⟨(Sk.1); (Sk.2)⟩", term.ByValue, "1", "1"},
		{"⟨(Sk.1) && (Sk.2)⟩", term.ByValue, "1", "1"},
		{"⟨let x = (Sk.1) in (Sk.2)⟩", term.ByValue, "1", "1"},
		{"⟨(Sk.1) (Sk.2)⟩", term.ByName, "1", "1"},
		{"⟨(Sk.1) + (Sk.2)⟩", term.ByName, "1", "2"},
		// Each resumption fills the same frame with values of its own.
		{"⟨[((Sk.k 1 @ k 2), succ 4, (Sk.k 3 @ k 4), succ 5)]⟩", term.ByValue,
			"[(1, 5, 3, 6); (1, 5, 4, 6); (2, 5, 3, 6); (2, 5, 4, 6)]",
			"[(1, 5, 3, 6); (2, 5, 3, 6); (1, 5, 4, 6); (2, 5, 4, 6)]"},
	} {
		read := func(text string) term.Term {
			u, err := reader.Term("test", text, reader.Options{})
			if err != nil {
				t.Fatal(err)
			}
			return u
		}
		for strategy, want := range map[term.Strategy]string{c.strategy: c.ltr, c.strategy | term.RightToLeft: c.rtl} {
			for name, evaluate := range engines {
				if got, err := evaluate(read(c.text), strategy); err != nil {
					t.Errorf("%s, on %s with strategy %d: %v", c.text, name, strategy, err)
				} else if !term.Equal(got, read(want)) {
					t.Errorf("%s, on %s with strategy %d, is %s, want %s", c.text, name, strategy, syntax.Print(got), want)
				}
			}
		}
	}
}
