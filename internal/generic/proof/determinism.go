package proof

import (
	"fmt"
	"slices"

	"github.com/rewrite/rewrite/internal/generic/notation"
	"github.com/rewrite/rewrite/internal/generic/semantics"
	"github.com/rewrite/rewrite/internal/generic/step"
	"github.com/rewrite/rewrite/internal/generic/tree"
)

// Deterministic decides whether no term steps to two different terms. It is so if
// no term has two foci, no two rules apply at one, and none matches there in two
// ways. A counterexample need not be a smallest one.
func Deterministic(c *notation.Calculus) Verdict {
	focus := OneFocus(c)
	if focus.Status == Open {
		return focus
	}
	return decide(c, func() Verdict {
		q := ask(c, c.Rules, domainOf(c), true)
		if focus.Status == Refuted {
			return q.refuteDeterminism(Verdict{Reason: "a term has two foci"})
		}
		for s := range q.states(false) {
			if a, b := q.rivals(s); a != nil {
				return q.refuteDeterminism(Verdict{Reason: fmt.Sprintf("(%s) and (%s) may apply at one focus", a.Name, b.Name), Span: b.Span})
			}
		}
		for _, rule := range c.Rules {
			if !matchesOnce(c, rule) {
				return Verdict{Reason: fmt.Sprintf("(%s) may match at one focus in two ways", rule.Name), Span: rule.Span}
			}
		}
		return Verdict{Status: Proved}
	})
}

// refuteDeterminism looks for a term that two rules, or two foci, take to different terms.
func (q *question) refuteDeterminism(open Verdict) Verdict {
	suspects := 0
	for s := range q.states(true) {
		if a, _ := q.rivals(s); a == nil && (len(s.foci) < 2 || !q.fails(s)) {
			continue
		}
		suspects++
		if v := q.diverges(s.term(), s.cost.size, open); v.Status == Refuted || suspects == maxSuspects {
			return v
		}
	}
	return open
}

// diverges returns the refutation by a term, or another verdict if that has no two successors.
func (q *question) diverges(n *tree.Node, size int, otherwise Verdict) Verdict {
	splits, confirmed := q.confirm(n)
	if !confirmed {
		return otherwise
	}
	if successors, err := q.relation.Successors(n, 2); err != nil || len(successors) < 2 {
		return otherwise
	}
	q.explain(splits)
	return Verdict{Status: Refuted, Reason: "it steps to two different terms", Term: n, Size: size, Splits: splits}
}

// rivals returns two rules that may both apply at a focus of the terms of a state.
func (q *question) rivals(s *state) (a, b *semantics.Clause) {
	if !q.covers(s) {
		return nil, nil
	}
	for _, focus := range s.foci {
		var earlier []path
		for i, p := range q.paths {
			if !focus.has(q.number[q.roots[i]]) {
				continue
			}
			for _, other := range earlier {
				if !q.excludes(other, p) && !q.excludes(p, other) {
					return other.rule, p.rule
				}
			}
			earlier = append(earlier, p)
		}
	}
	return nil, nil
}

// contraries are pairs of questions that never both say yes to the same arguments.
var contraries = [][2]*semantics.Function{
	{semantics.Equal, semantics.Unequal}, {semantics.InMap, semantics.NotInMap}, {semantics.Free, semantics.NotFree},
	{semantics.Less, semantics.GreaterOrEqual}, {semantics.Greater, semantics.LessOrEqual},
	{semantics.Less, semantics.Greater}, {semantics.Less, semantics.Equal}, {semantics.Greater, semantics.Equal},
}

// excludes reports whether some condition of b fails wherever a applies at the same focus.
func (q *question) excludes(a, b path) bool {
	facing := map[*semantics.Var]*semantics.Pattern{}
	leftA, _ := a.rule.Sides()
	leftB, _ := b.rule.Sides()
	align(leftA, leftB, facing)
	align(a.focus, b.focus, facing)
	same := func(p, q *semantics.Pattern) bool {
		return semantics.Same(p, q, func(x, y *semantics.Var) bool {
			return x == nil && y == nil || x != nil && facing[y] != nil && facing[y].Var == x
		})
	}
	return slices.ContainsFunc(b.rule.Conditions, func(second semantics.Condition) bool {
		return q.failsOnLiteral(second, facing) ||
			slices.ContainsFunc(a.rule.Conditions, func(first semantics.Condition) bool { return contradict(first, second, same) })
	})
}

// align finds what a has where b has a metavariable, if both match one term.
func align(a, b *semantics.Pattern, facing map[*semantics.Var]*semantics.Pattern) {
	switch {
	case b.Op == semantics.Meta && b.Var != nil && (a.Op == semantics.Meta || a.Op == semantics.Literal):
		facing[b.Var] = a
	case a.Op == semantics.Node && b.Op == semantics.Node && a.Form == b.Form:
		for i := range a.Args {
			align(a.Args[i], b.Args[i], facing)
		}
	}
}

// contradict reports whether two conditions cannot both hold.
func contradict(a, b semantics.Condition, same func(p, q *semantics.Pattern) bool) bool {
	if a.Test != semantics.Matches {
		return false
	}
	if b.Test == semantics.Differs {
		return same(a.Template, b.Template) && same(a.Pattern, b.Pattern)
	}
	return slices.Contains(contraries, [2]*semantics.Function{a.Template.Function, b.Template.Function}) &&
		slices.EqualFunc(a.Template.Args, b.Template.Args, same)
}

// failsOnLiteral reports whether a condition speaks only of metavariables that face
// literals, and fails for those.
func (q *question) failsOnLiteral(c semantics.Condition, facing map[*semantics.Var]*semantics.Pattern) bool {
	var left []*semantics.Pattern
	var literals []*tree.Node
	for v := range semantics.Uses([]semantics.Condition{c}) {
		p := facing[v]
		if p == nil || p.Op != semantics.Literal || p.Value.Kind() == tree.Variable { // a binder may rename that
			return false
		}
		left, literals = append(left, &semantics.Pattern{Var: v}), append(literals, p.Value)
	}
	return q.matcher.Compile(left, []semantics.Condition{c}).First(literals...) == nil
}

// matchesOnce reports whether a term and its focus settle all that a rule's result depends on.
func matchesOnce(c *notation.Calculus, rule *semantics.Clause) bool {
	left, _ := rule.Sides()
	way, _ := left.ToFocus()
	changed, _ := step.Take(rule, c.Matcher.Automaton).Redex.ToFocus()
	plugs := 0
	for i, turn := range way {
		if turn.Op != semantics.Plug {
			continue
		}
		plugs++
		// Where one context ends and the next begins is of no account if both are kept.
		isSettled := i == len(way)-1 || i < len(way)-len(changed)-1
		if turn.Args[0].Op != semantics.Meta || !isSettled && !hasOnePlace(c, way[:i+1]) {
			return false
		}
	}
	return choices(left, rule.Conditions) == plugs
}

// hasOnePlace reports whether a way that ends in a plug goes to at most one place of any term.
func hasOnePlace(c *notation.Calculus, way []semantics.Turn) bool {
	left := semantics.Around(way, semantics.Wrap(semantics.Hide, way[len(way)-1].Args[1]))
	return ask(c, []*semantics.Clause{{Left: []*semantics.Pattern{left}, Right: left}}, c.Domain, false).suspect(false) == nil
}

// choices counts the points at which a pattern and some conditions may match in several ways.
func choices(p *semantics.Pattern, conditions []semantics.Condition) (n int) {
	for _, c := range slices.Concat(p.Conditions, conditions) {
		if c.Test == semantics.Among {
			n++
		} else if c.Test == semantics.Matches {
			n += choices(c.Pattern, nil)
		}
	}
	if p.Op == semantics.Plug || p.Op == semantics.Repeat && repeats(p.Args[1]) {
		n++
	}
	for _, arg := range p.Args {
		n += choices(arg, nil)
	}
	return n
}

// repeats reports whether a pattern for a sequence leaves its length open.
func repeats(p *semantics.Pattern) bool {
	for p.Op == semantics.Node && len(p.Args) == 2 {
		p = p.Args[1]
	}
	return p.Op != semantics.Node
}
