package proof

import (
	"slices"

	"github.com/rewrite/rewrite/internal/generic/match"
	"github.com/rewrite/rewrite/internal/generic/notation"
	"github.com/rewrite/rewrite/internal/generic/semantics"
	"github.com/rewrite/rewrite/internal/generic/step"
	"github.com/rewrite/rewrite/internal/generic/tree"
)

// A question asks how many splits the left sides of some rules give to the terms of a domain.
type question struct {
	calculus *semantics.Calculus // with those rules and that domain
	matcher  *match.Matcher
	relation *step.Relation // that confirms, once that is needed

	// exactly asks for just one split, and counts each rule's apart. Otherwise
	// there may be none, and rules may share one.
	exactly bool
	total   bool // whether a term with no split counts, so that failing a test may be the worst case

	*grammar
	literals map[tree.Class]*tree.Node
	paths    []path
	roots    []tree.Class // the states in which paths start
	domain   tree.Class

	made, transitions int
}

// A path is the way to the focus of one rule.
type path struct {
	rule           *semantics.Clause
	context, focus *semantics.Pattern
	end            tree.Class
}

// ask compiles a question. It may [semantics.Abort].
func ask(c *notation.Calculus, rules []*semantics.Clause, domain *semantics.Pattern, exactly bool) *question {
	calculus, m := *c.Calculus, c.Matcher
	calculus.Rules, calculus.Domain = rules, domain
	q := &question{calculus: &calculus, matcher: m, exactly: exactly}
	var ends []tree.Class
	contexts, foci := step.Paths(&calculus)
	for i, rule := range rules {
		ends = append(ends, m.End(m.Class(foci[i]), i))
		q.paths = append(q.paths, path{rule, contexts[i], foci[i], ends[i]})
	}
	if exactly {
		for _, p := range q.paths {
			q.roots = append(q.roots, m.Path(p.context, p.end))
		}
	} else {
		q.roots = []tree.Class{q.joinPaths()}
	}
	if domain != nil {
		q.domain = m.Class(domain)
	}
	asked := slices.Concat(ends, q.roots, []tree.Class{q.domain})
	for _, f := range m.Signature.Forms {
		for class := range f.Scopes() {
			asked = append(asked, class)
		}
	}
	q.grammar, q.literals = newGrammar(m.Signature, asked, ends), m.Literals()
	return q
}

// joinPaths returns the state in which all paths start. Those through one context share its states.
func (q *question) joinPaths() tree.Class {
	var starts []tree.Class
	for rest := slices.Clone(q.paths); len(rest) > 0; {
		context, ends := rest[0].context, []tree.Class{rest[0].end}
		rest = slices.DeleteFunc(rest[1:], func(p path) bool {
			same := semantics.Same(p.context, context, func(_, _ *semantics.Var) bool { return true })
			if same {
				ends = append(ends, p.end)
			}
			return same
		})
		starts = append(starts, q.matcher.Path(context, q.matcher.Join(ends...)))
	}
	return q.matcher.Join(starts...)
}

// covers reports whether the question is about the terms of a state.
func (q *question) covers(s *state) bool {
	return s.classes.has(q.number[q.domain]) && s.tally.free == 0
}

// fails reports whether the terms of a state are counterexamples, guards apart.
func (q *question) fails(s *state) bool {
	splits := 0
	for _, focus := range s.foci {
		for _, root := range q.roots {
			if focus.has(q.number[root]) {
				splits++
			}
		}
	}
	return q.covers(s) && q.isWrong(splits)
}

func (q *question) isWrong(splits int) bool { return splits > 1 || q.exactly && splits == 0 }

// suspect returns the state of the smallest terms that fail, or nil.
func (q *question) suspect(scoped bool) *state {
	for s := range q.states(scoped) {
		if q.fails(s) {
			return s
		}
	}
	return nil
}

// decide returns a verdict. If a limit is reached first, the question is open.
func decide(c *notation.Calculus, verdict func() Verdict) (v Verdict) {
	if err := c.Matcher.Try(func() { v = verdict() }); err != nil {
		return Verdict{Reason: err.Error()}
	}
	return v
}
