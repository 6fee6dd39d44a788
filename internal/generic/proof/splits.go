package proof

import (
	"slices"

	"github.com/rewrite/rewrite/internal/generic/step"
	"github.com/rewrite/rewrite/internal/generic/tree"
)

// maxTries bounds the matching of one suspect, which is small.
const maxTries = 100_000

// matches returns each place at which each rule matches a term, by the naive engine.
func (q *question) matches(n *tree.Node) (splits []Split, err error) {
	if q.relation == nil {
		relation, err := step.New(q.calculus, q.matcher)
		if err != nil {
			return nil, err
		}
		q.relation = relation
	}
	err = q.relation.Steps(n, func(s *step.Step) bool {
		if last := len(splits) - 1; last < 0 || splits[last].Rule != s.Rule || !samePlace(splits[last].Frames, s.Frames) {
			splits = append(splits, Split{Frames: slices.Clone(s.Frames), Focus: s.Focus, Rule: s.Rule})
		}
		return true
	})
	return splits, err
}

func samePlace(a, b []tree.Frame) bool {
	return slices.EqualFunc(a, b, func(a, b tree.Frame) bool { return a.Hole == b.Hole })
}

// distinct returns the matches that count as different splits.
func (q *question) distinct(matches []Split) []Split {
	if q.exactly {
		return matches
	}
	return slices.CompactFunc(slices.Clone(matches), func(a, b Split) bool { return samePlace(a.Frames, b.Frames) })
}

// confirm returns the matches in a term, and whether it is a counterexample in fact.
func (q *question) confirm(n *tree.Node) (matches []Split, confirmed bool) {
	m := q.matcher
	defer func(tries int64) { m.MaxTries = tries }(m.MaxTries)
	m.MaxTries = maxTries
	matches, err := q.matches(n)
	m.Check()
	return matches, err == nil && (q.calculus.Open || n.Free().IsEmpty()) && q.isWrong(len(q.distinct(matches)))
}

// refuted returns the verdict for a confirmed counterexample.
func (q *question) refuted(s *state, matches []Split, smallest bool) Verdict {
	v := Verdict{Status: Refuted, Term: s.term(), Size: s.cost.size, Smallest: smallest && !s.cost.odd, Splits: q.distinct(matches)}
	q.explain(v.Splits)
	switch {
	case !q.exactly:
		v.Reason = "it has more than one focus"
	case len(v.Splits) > 0:
		v.Reason = "it decomposes in more than one way"
	default:
		v.Reason = "it fits no alternative, and has no subterm that could stand in the hole of one"
		if v.Unreached = q.unreached(nil, v.Term); v.Unreached != nil {
			v.Reason, v.Span = "it fits no alternative: a subterm could be the focus, but no context leads there", v.Unreached.Rule.Span
		}
	}
	return v
}

// explain gives splits the alternatives that make their frames.
func (q *question) explain(splits []Split) {
	contexts, _ := step.Paths(q.calculus)
	for i, s := range splits {
		splits[i].Contexts, _ = q.derive(contexts[slices.Index(q.calculus.Rules, s.Rule)], s.Frames)
	}
}

// unreached returns the outermost, leftmost subterm that fits the focus of a path with a context.
func (q *question) unreached(frames []tree.Frame, n *tree.Node) *Split {
	for _, p := range q.paths {
		if p.context.IsHole() || !q.matcher.Matches(p.focus, n) {
			continue
		}
		split, found := &Split{Frames: slices.Clone(frames), Focus: n, Rule: p.rule}, false
		for depth := len(frames); depth >= 0 && !found; depth-- {
			split.Contexts, found = q.derive(p.context, frames[:depth])
			split.Reached = depth
		}
		return split
	}
	if n.Kind() == tree.Captured {
		return nil
	}
	for i, kid := range n.Kids() {
		if split := q.unreached(append(frames, tree.Frame{Node: n, Hole: i}), kid); split != nil {
			return split
		}
	}
	return nil
}
