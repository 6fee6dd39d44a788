package proof

import (
	"flag"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rewrite/rewrite/internal/generic/generate"
	"github.com/rewrite/rewrite/internal/generic/match"
	"github.com/rewrite/rewrite/internal/generic/notation"
	"github.com/rewrite/rewrite/internal/generic/semantics"
	"github.com/rewrite/rewrite/internal/generic/tree"
)

var (
	mutants   = flag.Uint64("mutants", 5, "how many mutants of each calculus to compare with enumeration")
	mostTerms = flag.Int("terms", 150, "after how many terms enumeration tries no larger size")
)

func TestMutantsOfLibrary(t *testing.T) {
	var calculi []func() *notation.Calculus
	for _, name := range library() {
		calculi = append(calculi, func() *notation.Calculus { return read(t, name) })
	}
	testMutants(t, calculi...)
}

func TestMutantsOfModels(t *testing.T) {
	lists := func() *notation.Calculus {
		return newModel("t v (t t *)", "v n ()", "E hole (v * E t *)", "rules {E (v v *)}", "lemma t v {E (v v *)}").Calculus
	}
	layers := func() *notation.Calculus {
		return newModel("t v (t t) (t)", "v n", "C hole {C (hole t)} (v C)", "M hole {M {C (hole)}}",
			"rules {M {C (v)}} {M {C (v v)}}", "lemma t v {M {C (v)}} {M {C (v v)}}").Calculus
	}
	testMutants(t, lists, layers)
}

// testMutants holds the verdicts on mutants of some calculi to a search of all small terms.
func testMutants(t *testing.T, calculi ...func() *notation.Calculus) {
	counts := map[Status]int{}
	for i, original := range calculi {
		for seed := range *mutants {
			c, random := original(), rand.New(rand.NewPCG(uint64(i), seed))
			for range 1 + random.IntN(2) {
				mutate(c.Calculus, random)
			}
			c.Matcher = match.New(c.Signature)
			for _, lemma := range append([]*semantics.Lemma{nil}, c.Lemmas...) {
				counts[compare(t, c, lemma)]++
			}
			if t.Failed() {
				t.Fatalf("in mutant %d of calculus %d", seed, i)
			}
		}
	}
	if t.Log(counts); counts[Proved] == 0 || counts[Refuted] == 0 {
		t.Error("the mutants do not have both verdicts")
	}
}

// mutate drops an alternative, gives one of its metavariables another sort, or adds
// to a sort a form of another, with a hole if it needs one.
func mutate(c *semantics.Calculus, random *rand.Rand) {
	sorts := slices.DeleteFunc(slices.Clone(c.Sorts), func(s *semantics.Sort) bool { return len(s.Alternatives) == 0 || s.Key != nil })
	pick := func(context bool) *semantics.Sort {
		like := slices.DeleteFunc(slices.Clone(sorts), func(s *semantics.Sort) bool { return s.Context != context })
		return like[random.IntN(len(like))]
	}
	s := pick(random.IntN(3) > 0)
	i := random.IntN(len(s.Alternatives))
	switch random.IntN(4) {
	case 0:
		if i > 0 {
			s.Alternatives = slices.Delete(s.Alternatives, i, i+1)
		}
	case 1, 2:
		s.Alternatives[i] = resort(s.Alternatives[i], random, func(old *semantics.Sort) *semantics.Sort { return pick(old.Context) })
	default:
		donor := pick(false).Alternatives
		p := donor[random.IntN(len(donor))]
		if s.Context {
			p = resort(p, random, func(*semantics.Sort) *semantics.Sort { return pick(true) })
		}
		if p.IsContext() == s.Context {
			s.Alternatives = append(s.Alternatives, p)
		}
	}
}

// resort changes the sort of a metavariable of a pattern, but for one of leaves.
func resort(p *semantics.Pattern, random *rand.Rand, change func(*semantics.Sort) *semantics.Sort) *semantics.Pattern {
	if p.Op == semantics.Meta && p.Sort != nil && (p.Sort.Leaf == nil || p.Sort.Leaf.Kind == tree.Integer) {
		return semantics.Of(change(p.Sort))
	}
	for _, i := range random.Perm(len(p.Args)) {
		if arg := resort(p.Args[i], random, change); arg != p.Args[i] {
			return p.With(i, arg)
		}
	}
	return p
}

// compare checks a verdict against the naive engine on each small term, and on some larger ones.
func compare(t *testing.T, c *notation.Calculus, lemma *semantics.Lemma) Status {
	v, sorts := checked(t, c, lemma), c.Sorts
	if lemma != nil {
		sorts = []*semantics.Sort{lemma.Sort}
	}
	if v.Status == Open {
		return Open
	}
	g, err := generate.New(c.Calculus, c.Matcher)
	if err != nil {
		t.Fatal(err)
	}
	// One focus is proved for open terms too.
	split, closed := NewSplitter(c, lemma).Split, !c.Open && (lemma != nil || v.Status == Refuted)
	try := func(n *tree.Node) {
		if splits, _, err := split(n); !t.Failed() && (err != nil || isWrong(lemma, splits)) {
			t.Errorf("%v at size %d, but a term of size %d has %d splits (%v)", v.Status, v.Size, generate.Size(n), len(splits), err)
		}
	}
	sorts = slices.DeleteFunc(slices.Clone(sorts), func(s *semantics.Sort) bool { return s.Context || s.Leaf != nil })
	for size, tried := 1, 0; size <= 12 && tried < *mostTerms && (v.Status == Proved || v.Smallest && size < v.Size); size++ {
		for _, s := range sorts {
			terms, _ := g.All(s, size, closed)
			for _, n := range terms {
				try(n)
			}
			tried += len(terms)
		}
	}
	// Two redexes side by side are often more than enumeration reaches.
	for i := 0; v.Status == Proved && i < 40; i++ {
		p := semantics.Of(sorts[0])
		if lemma == nil {
			p, _ = c.Rules[i%len(c.Rules)].Sides()
		}
		if n := g.Instance(p, 16, closed); n != nil {
			try(n)
		}
	}
	return v.Status
}
