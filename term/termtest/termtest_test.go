package termtest_test

import (
	"flag"
	"testing"

	"pgregory.net/rapid"

	"github.com/rewrite/rewrite/internal/base/seeded"
	"github.com/rewrite/rewrite/syntax"
	"github.com/rewrite/rewrite/term"
	"github.com/rewrite/rewrite/term/termtest"
)

// A recorder stands in for a test, and notes whether it failed.
type recorder struct {
	rapid.TB
	failed bool
}

func (*recorder) Helper()                 {}
func (*recorder) Name() string            { return "recorder" }
func (*recorder) Logf(string, ...any)     {}
func (*recorder) Log(...any)              {}
func (*recorder) FailNow()                {}
func (r *recorder) Errorf(string, ...any) { r.failed = true }
func (r *recorder) Failed() bool          { return r.failed }

// anywhere reports whether some subterm passes a test, given the binders above it.
func anywhere(t term.Term, depth int, test func(term.Term, int) bool) bool {
	found := test(t, depth)
	term.Map(t, func(part term.Term, binders int) term.Term {
		found = found || anywhere(part, depth+binders, test)
		return part
	})
	return found
}

func is[T term.Term](t term.Term, _ int) bool {
	_, ok := t.(T)
	return ok
}

func TestTermsAreClosed(t *testing.T) {
	seeded.Check(t, termtest.Closed(), func(t *rapid.T, drawn term.Term) {
		if anywhere(drawn, 0, func(part term.Term, depth int) bool {
			x, ok := part.(*term.Var)
			return ok && x.Index >= depth
		}) {
			t.Fatalf("%s is open", syntax.Print(drawn))
		}
	})
}

func TestCounterexamplesShrink(t *testing.T) {
	if err := flag.Set("rapid.nofailfile", "true"); err != nil {
		t.Fatal(err)
	}
	for name, c := range map[string]struct {
		forbidden func(term.Term, int) bool
		smallest  int
	}{
		"integer": {is[*term.Int], 1}, "variable": {is[*term.Var], 2}, "reset": {is[*term.Reset], 2},
		"capture": {is[*term.Capture], 2}, "if": {is[*term.If], 4},
	} {
		var last term.Term
		seeded.Check(new(recorder), termtest.Closed(), func(t *rapid.T, drawn term.Term) {
			if anywhere(drawn, 0, c.forbidden) {
				last = drawn
				t.FailNow()
			}
		})
		if last == nil {
			t.Errorf("no term has a part of the form %q", name)
		} else if size(last) > c.smallest {
			t.Errorf("a term with a part of the form %q shrinks only to %s", name, syntax.Print(last))
		}
	}
}
