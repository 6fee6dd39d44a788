// Package termtest draws terms for property tests with [pgregory.net/rapid].
// It is a package of its own so that only tests link that library.
package termtest

import (
	"pgregory.net/rapid"

	"github.com/rewrite/rewrite/term"
)

// Closed returns a generator of closed terms, in all the forms that a program can
// be written in. When a property fails, rapid shrinks the term to a small one.
//
// The terms pay no heed to types, so many get stuck and some never stop: give an
// evaluation a limit. Their names are awkward on purpose, and shadow each other.
func Closed() *rapid.Generator[term.Term] {
	return rapid.Custom(func(t *rapid.T) term.Term {
		d := drawer{t}
		if d.below(1<<10) == 0 { // rarely, but so that a term can shrink to a leaf
			return d.leaf(0)
		}
		return d.term(maxDepth, 0)
	})
}

const maxDepth = 5

// A drawer makes each choice through rapid, which shrinks a choice toward 0. So
// the depth of each subterm is a choice, and a depth of 0 gives a leaf.
type drawer struct{ *rapid.T }

func (d drawer) below(n int) int { return rapid.IntRange(0, n-1).Draw(d.T, "choice") }

func (d drawer) name() string {
	return rapid.SampledFrom([]string{"x", "k", "x'", "_", "succ", "et", "+", "*", "**", "!", "mod", "α", "cons"}).Draw(d.T, "name")
}

func (d drawer) leaf(vars int) term.Term {
	switch choice := d.below(8); {
	case choice < 4 && vars > 0:
		return term.NewVar("", d.below(vars))
	case choice < 6:
		return term.NewInt(int64(d.below(5) - 1))
	case choice == 6:
		return term.NewStr(rapid.SampledFrom([]string{"", "a\n", "λ\"\\\x1b\xff", "e\u0301“"}).Draw(d.T, "text"))
	}
	return term.NewCon(rapid.SampledFrom([]string{term.True, term.False, term.Unit, term.Nil, "None", "S"}).Draw(d.T, "constant"))
}

func (d drawer) term(depth, vars int) term.Term {
	sub := func(binders int) term.Term { return d.term(d.below(depth), vars+binders) }
	group := func(n int) (group []term.Function) {
		for i := range n {
			group = append(group, term.Function{Name: []string{"f", "k"}[i], Param: d.name(), Body: sub(n + 1)})
		}
		return group
	}
	if depth == 0 {
		return d.leaf(vars)
	}
	switch d.below(16) {
	case 0, 1, 2:
		return term.NewApp(sub(0), sub(0))
	case 3, 4:
		return term.NewLam(d.name(), sub(1))
	case 5:
		if op := term.Op(d.below(int(term.Fail) + 1)); op.Arity() == 2 {
			return term.NewPrim(op, sub(0), sub(0))
		} else {
			return term.NewPrim(op, sub(0))
		}
	case 6:
		return term.NewReset(1+d.below(2), sub(0))
	case 7:
		return term.NewCapture(term.Operator(d.below(int(term.Abort))), 1+d.below(2), d.name(), sub(1))
	case 8:
		return term.NewCapture(term.Abort, 1, "_", d.term(depth-1, 0))
	case 9:
		return term.NewIf(sub(0), sub(0), sub(0))
	case 10:
		return term.NewLet(d.name(), sub(0), sub(1))
	case 11:
		return term.NewSeq(sub(0), sub(0))
	case 12:
		if d.below(3) == 0 {
			return term.NewCon("Some", sub(0))
		}
		return term.NewCon([]string{term.Cons, term.Tuple}[d.below(2)], sub(0), sub(0))
	case 13:
		var arms []term.Arm
		for range 1 + d.below(2) {
			p := d.pattern(2, "x")
			arms = append(arms, term.NewArm(p, sub(len(p.Vars()))))
		}
		return term.NewMatch(sub(0), arms...)
	case 14:
		members := group(1 + d.below(2))
		return term.NewFix(members[0], members[1:]...)
	}
	return term.NewLetRec(group(2), sub(2))
}

func (d drawer) pattern(depth int, name string) *term.Pattern {
	switch choice := d.below(3 + 5*min(depth, 1)); choice {
	case 0:
		return &term.Pattern{Var: name}
	case 1:
		return &term.Pattern{}
	case 2:
		leaf := d.leaf(0)
		if con, ok := leaf.(*term.Con); ok {
			return &term.Pattern{Con: con.Name}
		}
		return &term.Pattern{Literal: leaf}
	case 3:
		return &term.Pattern{Con: "Some", Args: []*term.Pattern{d.pattern(depth-1, name)}}
	case 6:
		return &term.Pattern{As: d.pattern(depth-1, name), Var: name + "w" + string(rune('0'+depth))}
	case 7:
		// The alternatives must have the same variables, here in another order.
		p, q := d.pattern(depth-1, name), d.pattern(depth-1, name+"o"+string(rune('0'+depth)))
		return &term.Pattern{Or: []*term.Pattern{{Con: term.Cons, Args: []*term.Pattern{p, q}}, {Con: term.Tuple, Args: []*term.Pattern{q, p}}}}
	default:
		return &term.Pattern{Con: []string{term.Cons, term.Tuple}[choice-4], Args: []*term.Pattern{d.pattern(depth-1, name), d.pattern(depth-1, name+"s"+string(rune('0'+depth)))}}
	}
}
