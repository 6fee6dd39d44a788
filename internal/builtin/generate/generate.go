// Package generate makes closed terms for the checker: at random, or all of them.
//
// A term built blindly is stuck at once. So a random term is built to a type, by
// reading the rules of the answer-type system backwards. Now and then the
// generator breaks a rule on purpose, which gives terms that get stuck late, and
// near misses for the type checker. Package termtest has the blind terms, which
// suit tests of syntax and of the library's own functions.
package generate

import (
	"math/rand/v2"
	"slices"

	"github.com/rewrite/rewrite/term"
)

// A Language is a set of features.
type Language uint8

// The features. The λ-calculus with succ is always there.
const (
	Delimited   Language = 1 << iota // shift and reset
	Data                             // everything that is no control operator
	Undelimited                      // K, C and abort
	Levels                           // shift and reset above level 1
	Dynamic                          // control, shift0 and control0

	Core = Delimited
	Full = Delimited | Data | Undelimited | Levels | Dynamic
)

// A typ is a type of the generator's: a kind, and arguments.
type typ struct {
	kind byte
	args []*typ
}

// The kinds. A function's arguments are T, R, U and S; where R and S are nil, it
// is pure at any answer type.
const (
	integer byte = iota
	boolean
	unit
	text
	list
	option
	reference
	pair
	function
	identity // of a variable: ∀a. a -> a
)

func of(kind byte, args ...*typ) *typ { return &typ{kind, args} }

func same(a, b *typ) bool {
	return a == b || a != nil && b != nil && a.kind == b.kind && slices.EqualFunc(a.args, b.args, same)
}

// A goal asks for t : T @ [R, S], of about some size.
type goal struct {
	t, r, s *typ
	size    int
}

type generator struct {
	*rand.Rand
	language Language
	mistakes float64 // the chance of breaking a rule at each node
	scope    []*typ  // nil for a variable that is not to be used
}

// Term returns a random closed term of about this many nodes.
func Term(random *rand.Rand, language Language, size int) term.Term {
	g := &generator{Rand: random, language: language}
	if random.IntN(3) == 0 {
		g.mistakes = 1.5 / float64(size+1)
	}
	t := g.typ(1)
	return g.term(goal{t, t, g.answer(t), size})
}

func (g *generator) has(l Language) bool { return g.language&l == l }
func (g *generator) oneIn(n int) bool    { return g.IntN(n) == 0 }

func pick[T any](g *generator, choices ...T) T { return choices[g.IntN(len(choices))] }

var names = []string{"x", "y", "z", "f"} // few, so that they shadow each other

func (g *generator) typ(depth int) *typ {
	switch {
	case depth > 0 && g.oneIn(5):
		answer := g.typ(0)
		if !g.has(Delimited) {
			answer = nil
		}
		return of(function, g.typ(depth-1), answer, g.typ(depth-1), g.answer(answer))
	case !g.has(Data) || g.oneIn(2):
		return of(integer)
	case depth > 0 && g.oneIn(2):
		if g.oneIn(4) {
			return of(pair, g.typ(depth-1), g.typ(depth-1))
		}
		return of(pick(g, list, option, reference), g.typ(depth-1))
	}
	return of(pick(g, boolean, boolean, unit, text))
}

// answer returns an answer type: mostly the one given, and sometimes another.
func (g *generator) answer(usual *typ) *typ {
	if g.has(Delimited) && g.oneIn(4) {
		return g.typ(1)
	}
	return usual
}

// divide shares a goal's size and its change of answer type among parts that run
// one after another. The caller sets their types.
func (g *generator) divide(whole goal, parts int) []goal {
	goals := make([]goal, parts)
	s, left := whole.s, whole.size-1
	for i := range goals {
		goals[i] = goal{r: whole.r, s: s, size: left}
		if i < parts-1 {
			goals[i].size = g.IntN(max(2*left/(parts-i), 1))
			if goals[i].r = pick(g, s, s, whole.r); goals[i].size > 3 && g.oneIn(3) || g.mistakes > 0 && g.oneIn(3) {
				goals[i].r = g.answer(s)
			}
		}
		s, left = goals[i].r, left-goals[i].size
	}
	if g.mistakes > 0 && g.oneIn(4) { // the answer types in the wrong order
		first, last := &goals[0], &goals[parts-1]
		first.r, first.s, last.r, last.s = last.r, last.s, first.r, first.s
	}
	return goals
}

func (want goal) typed(t *typ) goal {
	want.t = t
	return want
}

// under generates a term with more variables in scope.
func (g *generator) under(want goal, types ...*typ) term.Term {
	defer func(depth int) { g.scope = g.scope[:depth] }(len(g.scope))
	g.scope = append(g.scope, types...)
	return g.term(want)
}

// variable returns a variable in scope whose type passes a test, or nil.
func (g *generator) variable(test func(*typ) bool) (x term.Term, t *typ) {
	seen := 0
	for i, candidate := range g.scope {
		if candidate != nil && test(candidate) {
			if seen++; g.oneIn(seen) {
				x, t = term.NewVar("", len(g.scope)-1-i), candidate
			}
		}
	}
	return x, t
}

func (g *generator) term(want goal) term.Term {
	if g.Float64() < g.mistakes {
		want.t = g.typ(1)
	}
	if !g.has(Delimited) {
		want.r, want.s = nil, nil
	}
	for want.size > 1 {
		rule := rules[g.IntN(len(rules))]
		if g.has(rule.needs) && g.IntN(4) < rule.weight {
			if t := rule.make(g, want); t != nil {
				return t
			}
		}
	}
	if !same(want.r, want.s) {
		return g.shift(want)
	}
	if x, _ := g.variable(func(t *typ) bool { return same(t, want.t) }); x != nil && !g.oneIn(4) {
		return x
	}
	return g.introduction(want)
}
