package proof

import (
	"slices"

	"github.com/rewrite/rewrite/internal/generic/notation"
	"github.com/rewrite/rewrite/internal/generic/semantics"
	"github.com/rewrite/rewrite/internal/generic/tree"
)

// maxSuspects bounds the terms that are tried where guards keep spoiling them.
const maxSuspects = 200

// Lemma decides whether every term of a sort, closed if programs are, fits exactly
// one alternative at exactly one place.
func Lemma(c *notation.Calculus, lemma *semantics.Lemma) Verdict {
	return decide(c, func() Verdict {
		q := askLemma(c, lemma)
		guarded := slices.IndexFunc(lemma.Alternatives, func(p *semantics.Pattern) bool { return !c.Matcher.Exact(p) })
		var suspects []cost
		for s := range q.states(true) {
			if !q.fails(s) {
				continue
			}
			suspects = append(suspects, s.cost)
			if splits, confirmed := q.confirm(s.term()); confirmed {
				return q.refuted(s, splits, guarded < 0 && s.cost == suspects[0])
			}
			if len(suspects) == maxSuspects {
				break
			}
		}
		switch {
		case guarded >= 0:
			return q.unseen(q.paths[guarded].rule)
		case len(suspects) > 0:
			return Verdict{Reason: "it fails on terms that the proof cannot tell from programs, but on no program that was tried", Span: lemma.Span}
		}
		return Verdict{Status: Proved}
	})
}

// askLemma makes each alternative a rule, so that the naive engine finds its splits.
func askLemma(c *notation.Calculus, lemma *semantics.Lemma) *question {
	var rules []*semantics.Clause
	for _, p := range lemma.Alternatives {
		rules = append(rules, &semantics.Clause{Span: p.Span, Left: []*semantics.Pattern{p}, Right: semantics.New(c.Signature.Nil)})
	}
	q := ask(c, rules, semantics.Of(lemma.Sort), true)
	q.total = true
	return q
}

// A Splitter tests on one term what [Lemma] and [OneFocus] decide for all.
type Splitter struct {
	calculus *notation.Calculus
	lemma    *semantics.Lemma
	question *question // once it has been asked
}

// NewSplitter returns one that splits by the alternatives of a lemma, or if that is
// nil, at each focus of the rules.
func NewSplitter(c *notation.Calculus, lemma *semantics.Lemma) *Splitter {
	return &Splitter{calculus: c, lemma: lemma}
}

// Split returns what a [Verdict] has as Splits and as Unreached.
func (s *Splitter) Split(n *tree.Node) (splits []Split, unreached *Split, err error) {
	c := s.calculus
	err = c.Matcher.Try(func() {
		if s.question == nil && s.lemma == nil {
			s.question = ask(c, c.Rules, c.Domain, false)
		} else if s.question == nil {
			s.question = askLemma(c, s.lemma)
		}
		matches, err := s.question.matches(n)
		if err != nil {
			semantics.Abort(err)
		}
		if splits = s.question.distinct(matches); len(splits) > 1 {
			s.question.explain(splits)
		} else if len(splits) == 0 && s.lemma != nil {
			unreached = s.question.unreached(nil, n)
		}
	})
	return splits, unreached, err
}
