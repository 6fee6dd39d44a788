package generate

import (
	"math"

	"github.com/rewrite/rewrite/term"
)

// A rule makes a term for a goal, or nil if it does not apply.
type rule struct {
	needs  Language
	weight int // from 1 to 4
	make   func(*generator, goal) term.Term
}

var rules []rule

func init() { // the rules call back into the table
	rules = []rule{
		{0, 3, (*generator).application},
		{0, 4, (*generator).call},
		{0, 4, (*generator).call},
		{0, 4, (*generator).primitive},
		{0, 2, (*generator).introduction},
		{Delimited, 4, (*generator).shift},
		{Delimited, 3, (*generator).reset},
		{Undelimited, 2, (*generator).undelimited},
		{Data, 4, (*generator).primitive},
		{Data, 3, (*generator).let},
		{Data, 2, (*generator).sequence},
		{Data, 2, (*generator).conditional},
		{Data, 2, (*generator).match},
		{Data, 1, (*generator).recursion},
	}
}

// introduction makes a literal, a constructor or a λ.
func (g *generator) introduction(want goal) term.Term {
	t := want.t
	switch {
	case t.kind == pair:
		return term.NewCon(term.Tuple, g.operands(want, t.args...)...)
	case t.kind == reference:
		return term.NewPrim(term.Ref, g.operands(want, t.args...)...)
	case t.kind == list && want.size > 1:
		return term.NewCon(term.Cons, g.operands(want, t.args[0], t)...)
	case t.kind == option && want.size > 0:
		return term.NewCon("Some", g.operands(want, t.args...)...)
	case !same(want.r, want.s):
		return nil
	case t.kind == function:
		return term.NewLam(pick(g, names...), g.under(goal{t.args[2], t.args[1], t.args[3], want.size - 1}, t.args[0]))
	case want.size > 1:
		return nil
	}
	switch t.kind {
	case boolean:
		return term.NewCon(pick(g, term.True, term.False))
	case unit:
		return term.NewCon(term.Unit)
	case text:
		return term.NewStr(pick(g, "", "a", "b\n", "\"λ\\"))
	case list:
		return term.NewCon(term.Nil)
	case option:
		return term.NewCon("None")
	}
	if g.has(Data) && g.oneIn(8) {
		return term.NewInt(pick[int64](g, -1, -7, 1<<32, math.MaxInt64, math.MinInt64))
	}
	return term.NewInt(int64(g.IntN(4)))
}

func (g *generator) operands(want goal, types ...*typ) []term.Term {
	ts := make([]term.Term, len(types))
	for i, part := range g.divide(want, len(types)) {
		ts[i] = g.term(part.typed(types[i]))
	}
	return ts
}

func (g *generator) application(want goal) term.Term {
	parts, arg := g.divide(want, 3), g.typ(1)
	parts[0].size += parts[2].size
	f := g.term(parts[0].typed(of(function, arg, parts[2].r, want.t, parts[2].s)))
	return term.NewApp(f, g.term(parts[1].typed(arg)))
}

// call applies a function or a context that is in scope, and uses the result.
func (g *generator) call(want goal) term.Term {
	f, t := g.variable(func(t *typ) bool { return t.kind >= function })
	if f == nil {
		return nil
	}
	if t.kind == identity {
		return term.NewApp(f, g.operands(want, want.t)[0])
	}
	parts := g.divide(want, 2)
	arg, rest := parts[0].typed(t.args[0]), parts[1].typed(want.t)
	if t.args[1] != nil {
		arg.r, rest.s = t.args[3], t.args[1]
	}
	if same(t.args[2], want.t) && same(rest.r, rest.s) {
		arg.size += rest.size
		return term.NewApp(f, g.term(arg))
	}
	name, bound, body := pick(g, names...), term.NewApp(f, g.term(arg)), g.under(rest, t.args[2])
	if g.has(Data) {
		return term.NewLet(name, bound, body)
	}
	return term.NewApp(term.NewLam(name, body), bound)
}

func (g *generator) primitive(want goal) term.Term {
	number, other := of(integer), g.typ(0)
	apply := func(op term.Op, types ...*typ) term.Term { return term.NewPrim(op, g.operands(want, types...)...) }
	switch kind := want.t.kind; {
	case kind == integer && (!g.has(Data) || g.oneIn(4)):
		return apply(term.Succ, number)
	case !g.has(Data):
		return nil
	case g.oneIn(6):
		return pick(g,
			func() term.Term { return apply(term.Fst, of(pair, want.t, other)) },
			func() term.Term { return apply(term.Snd, of(pair, other, want.t)) },
			func() term.Term { return apply(term.Deref, of(reference, want.t)) })()
	case kind == integer && g.oneIn(8):
		return apply(term.Pred, number)
	case kind == integer:
		return apply(pick(g, term.Add, term.Add, term.Add, term.Sub, term.Sub, term.Mul, term.Mul, term.Div, term.Mod), number, number)
	case kind == boolean:
		compared := g.typ(1)
		return pick(g,
			func() term.Term { return apply(term.Less+term.Op(g.IntN(6)), number, number) },
			func() term.Term { return apply(pick(g, term.Eq, term.NotEq), compared, compared) },
			func() term.Term { return apply(term.IsZero, number) },
			func() term.Term { return apply(term.Not, want.t) })()
	case kind == unit && g.oneIn(2):
		if _, cell := g.variable(func(t *typ) bool { return t.kind == reference }); cell != nil {
			other = cell.args[0]
		}
		return apply(term.Assign, of(reference, other), other)
	case kind == unit:
		i := g.IntN(4)
		return apply(term.Print+term.Op(i), []*typ{g.typ(1), number, of(text), want.t}[i])
	case kind == text && g.oneIn(2):
		return apply(term.StringOfInt, number)
	case kind == text:
		return apply(term.Concat, want.t, want.t)
	case kind == list:
		return apply(term.Append, want.t, want.t)
	}
	return nil
}

func (g *generator) level() int {
	if g.has(Levels) && g.oneIn(4) {
		return 2 + g.IntN(2)
	}
	return 1
}

// delimited makes t such that ⟨t⟩ has a type, with more variables in scope.
func (g *generator) delimited(t *typ, size int, scope ...*typ) term.Term {
	inner := t
	if size > 2 {
		inner = g.answer(t)
	}
	return g.under(goal{inner, inner, t, size}, scope...)
}

func (g *generator) reset(want goal) term.Term {
	if !same(want.r, want.s) {
		return nil
	}
	return term.NewReset(g.level(), g.delimited(want.t, want.size-1))
}

func (g *generator) shift(want goal) term.Term {
	op := term.Shift
	if g.has(Dynamic) && g.oneIn(3) {
		op = pick(g, term.Control, term.Control, term.Shift0, term.Control0)
	}
	return term.NewCapture(op, g.level(), pick(g, "k", "c"), g.delimited(want.s, want.size-1, of(function, want.t, nil, want.r, nil)))
}

func (g *generator) undelimited(want goal) term.Term {
	k := of(function, want.t, want.r, pick(g, want.t, of(integer)), want.r)
	switch want.size--; g.IntN(5) {
	case 0:
		return term.NewCapture(term.Abort, 1, "_", g.delimited(want.s, want.size, nil))
	case 1:
		return term.NewCapture(term.C, 1, "k", g.delimited(want.s, want.size, k))
	}
	return term.NewCapture(term.CallCC, 1, "k", g.under(want, k))
}

func (g *generator) let(want goal) term.Term {
	if g.oneIn(8) {
		want.size -= 3
		return term.NewLet("id", term.NewLam("x", term.NewVar("x", 0)), g.under(want, of(identity)))
	}
	parts, t := g.divide(want, 2), g.typ(1)
	return term.NewLet(pick(g, names...), g.term(parts[0].typed(t)), g.under(parts[1].typed(want.t), t))
}

func (g *generator) sequence(want goal) term.Term {
	ts := g.operands(want, pick(g, of(unit), of(unit), g.typ(0)), want.t)
	return term.NewSeq(ts[0], ts[1])
}

// choice divides a goal between a subject of some type and each of two branches.
func (g *generator) choice(want goal, subject *typ) (term.Term, goal) {
	parts := g.divide(want, 2)
	parts[1].size = parts[1].size * 2 / 3
	return g.term(parts[0].typed(subject)), parts[1].typed(want.t)
}

func (g *generator) conditional(want goal) term.Term {
	cond, branch := g.choice(want, of(boolean))
	return term.NewIf(cond, g.term(branch), g.term(branch))
}

func (g *generator) match(want goal) term.Term {
	t := g.typ(2)
	subject, branch := g.choice(want, t)
	var arms []term.Arm
	for i := range 2 {
		var variables []*typ
		depth := 2
		if i == 1 && !g.oneIn(6) { // the last arm mostly fits anything
			depth = 0
		}
		p := g.pattern(t, depth, &variables)
		arms = append(arms, term.NewArm(p, g.under(branch, variables...)))
	}
	return term.NewMatch(subject, arms...)
}

func (g *generator) pattern(t *typ, depth int, variables *[]*typ) *term.Pattern {
	con := func(name string, types ...*typ) *term.Pattern {
		p := &term.Pattern{Con: name}
		for _, t := range types {
			p.Args = append(p.Args, g.pattern(t, g.IntN(depth), variables))
		}
		return p
	}
	switch {
	case depth == 0 && g.oneIn(3):
		return &term.Pattern{}
	case depth == 0 || t.kind == function || t.kind == reference:
		*variables = append(*variables, t)
		return &term.Pattern{Var: string(rune('a' + len(*variables) - 1))}
	case g.oneIn(8): // p as x
		inner := g.pattern(t, depth, variables)
		*variables = append(*variables, t)
		return &term.Pattern{As: inner, Var: string(rune('a' + len(*variables) - 1))}
	case t.kind == pair:
		return con(term.Tuple, t.args...)
	case t.kind == list && !g.oneIn(3):
		return con(term.Cons, t.args[0], t)
	case t.kind == option && !g.oneIn(3):
		return con("Some", t.args...)
	}
	constant := func() *term.Pattern {
		literal := g.introduction(goal{t: t})
		if c, ok := literal.(*term.Con); ok {
			return con(c.Name)
		}
		return &term.Pattern{Literal: literal}
	}
	if g.oneIn(5) {
		return &term.Pattern{Or: []*term.Pattern{constant(), constant()}}
	}
	return constant()
}

// recursion makes one or two functions that count down through each other:
//
//	let rec f n = if iszero n then … else let x = g (pred n) in … and g n = … in f 2
func (g *generator) recursion(want goal) term.Term {
	if !same(want.r, want.s) {
		return nil
	}
	n := 1 + g.IntN(2)
	hidden := append(make([]*typ, n), of(integer))
	want.size /= 3 * n
	group := make([]term.Function, n)
	for i := range group {
		next := term.NewApp(term.NewVar("", n-(i+1)%n), term.NewPrim(term.Pred, term.NewVar("n", 0)))
		step := term.NewLet("x", next, g.under(want, append(hidden, want.t)...))
		group[i] = term.Function{Name: []string{"go", "on"}[i], Param: "n",
			Body: term.NewIf(term.NewPrim(term.IsZero, term.NewVar("n", 0)), g.under(want, hidden...), step)}
	}
	rounds := term.NewInt(int64(g.IntN(4)))
	if n == 1 || g.oneIn(4) {
		return term.NewApp(term.NewFix(group[0], group[1:]...), rounds)
	}
	return term.NewLetRec(group, term.NewApp(term.NewVar("", g.IntN(n)), rounds))
}
