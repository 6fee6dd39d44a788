package types

import (
	"cmp"

	"github.com/rewrite/rewrite/internal/base/deep"
	"github.com/rewrite/rewrite/internal/builtin/operator"
	"github.com/rewrite/rewrite/term"
)

// An answer is an answer type, with the capture or call that brought it in.
type answer struct {
	typ  *Type
	site term.Term
}

// A frame is the function body or the delimited term that is being typed. Its
// parts are typed in the order in which they run, and each moves the answer from
// its S to its R, which is the S of the next. So a pure part leaves it alone.
type frame struct {
	answer answer
	purity *purity
	first  term.Term // the first capture that it reaches
}

// within runs infer in a new frame, and returns the frame as it ends.
func (c *Checker) within(s *Type, p *purity, infer func()) *frame {
	defer func(outer *frame) { c.frame = outer }(c.frame)
	c.frame = &frame{answer: answer{typ: s}, purity: p}
	infer()
	return c.frame
}

// delimited returns the type of ⟨t⟩. The delimiter is nil at the top of a phrase.
//
//	t : T @ [T, S]
//	──────────────
//	⟨t⟩ : S, pure
func (c *Checker) delimited(t, delimiter term.Term) *Type {
	s := c.fresh()
	c.within(s, &purity{}, func() {
		body, r := c.infer(t), c.frame.answer
		if clash := c.unify(r.typ, body); clash != 0 {
			c.failDelimiter(t, delimiter, body, r)
		}
	})
	return s
}

// infer returns T, where t : T @ [R, S], and moves the frame's answer from S to R.
func (c *Checker) infer(t term.Term) *Type {
	if err := c.Meter.Check(); err != nil {
		panic(failure{err})
	}
	outer := c.at
	c.at = cmp.Or(term.SpanOf(t), outer)
	typ := deep.Call(&c.guard, (*Checker).rule, c, t)
	for _, annotation := range c.notes.Terms[t] {
		who := "its annotation says"
		if annotation.Name == term.Unit {
			who = "the pattern () needs"
		}
		c.expect(t, typ, c.annotation(annotation), who)
	}
	c.at = outer
	return typ
}

// check is infer for a term whose type is known.
func (c *Checker) check(t term.Term, expected *Type, who string) {
	c.expect(t, c.infer(t), expected, who)
}

func (c *Checker) rule(t term.Term) *Type {
	switch t := t.(type) {
	case *term.Var:
		return c.use(t, c.lookup(t))
	case *term.Int:
		return construct(integer)
	case *term.Str:
		return construct(text)
	case *term.Loc:
		return construct(reference, c.store[t.Index])
	case *term.Captured:
		return c.infer(term.At(term.SpanOf(t), operator.AsLambda(t.Operator, t.Level, t.Context)))
	case *term.Con:
		if c.RightToLeft && len(t.Args) > 1 {
			return c.constructionFromRight(t)
		}
		return c.construction(t)
	case *term.Prim:
		if c.RightToLeft {
			return c.primitiveFromRight(t)
		}
		return c.primitive(t)
	case *term.Reset:
		return c.delimited(t.Body, t)
	case *term.Capture:
		return c.capture(t)
	case *term.App:
		return c.application(t)

	case *term.Lam:
		f := c.function(c.fresh(), c.fresh(), &purity{}, t.Body)
		c.purities.record(t, f)
		return f

	case *term.Fix:
		return c.labelled(t, c.members(t.Group)[t.Index])

	case *term.LetRec:
		members := c.generalise(func() []*Type { return c.members(t.Group) })
		return under(c, members, func() *Type { return c.infer(t.Body) })

	// t1 : T1 @ [R1, S]    x : T1 ⊢ t2 : T2 @ [R, R1]
	// ───────────────────────────────────────────────
	// let x = t1 in t2 : T2 @ [R, S]                    and T1 is generalised if t1 is a value
	case *term.Let:
		bound := func() []*Type { return []*Type{c.infer(t.Bound)} }
		if isGeneralisable(t.Bound) {
			return under(c, c.generalise(bound), func() *Type { return c.infer(t.Body()) })
		}
		return under(c, bound(), func() *Type { return c.infer(t.Body()) })

	case *term.Seq:
		c.infer(t.First)
		return c.infer(t.Then)

	case *term.If:
		c.check(t.Cond, construct(boolean), "a condition must be")
		// Sugar gives one branch itself, so the fault is in the other.
		bodies, who := []term.Term{t.Then, t.Else}, "the branch before it has"
		if con, ok := t.Else.(*term.Con); ok && len(con.Args) == 0 && isUnwritten(con, t) {
			bodies, who = []term.Term{t.Else, t.Then}, map[string]string{term.Unit: "without an else it must be", term.False: "&& needs"}[con.Name]
		} else if isUnwritten(t.Then, t) {
			who = "|| needs"
		}
		return c.branches(bodies, who, func(int) []*Type { return nil })

	case *term.Match:
		subject := c.infer(t.Subject)
		bodies := make([]term.Term, len(t.Arms))
		for i, arm := range t.Arms {
			bodies[i] = arm.Body
		}
		return c.branches(bodies, "the arm before it has", func(i int) []*Type { return c.pattern(t.Arms[i].Pattern, subject, nil) })
	}
	panic(failure{&Error{c.errorAt(t, "this value has no type"), true}})
}

func isUnwritten(part, whole term.Term) bool {
	return term.SpanOf(part) == term.Span{} && term.SpanOf(whole) != term.Span{}
}

func (c *Checker) freshFunction() *Type {
	f := construct(function, c.freshTypes(4)...)
	f.purity = &purity{}
	return f
}

// function returns the type of a function with this parameter, S, purity and body.
//
//	x : T ⊢ t : U @ [R, S]
//	───────────────────────────
//	λx.t : T / R -> U / S, pure
func (c *Checker) function(param, s *Type, p *purity, body term.Term) *Type {
	for _, annotation := range c.notes.Params[body] {
		c.expectAt(annotation.Span, "this annotation says", c.annotation(annotation), param, "the parameter is used as")
	}
	var result *Type
	end := c.within(s, p, func() { result = under(c, []*Type{param}, func() *Type { return c.infer(body) }) })
	f := construct(function, param, end.answer.typ, result, s)
	f.purity, f.site = p, end.first
	return f
}

// members returns the types of a recursive group, within which they are monomorphic.
func (c *Checker) members(group []term.Function) []*Type {
	types := make([]*Type, len(group))
	for i, f := range group {
		types[i] = c.freshFunction()
		c.purities.recordMember(f.Body, types[i])
		for _, annotation := range c.notes.Functions[f.Body] {
			c.expectAt(annotation.Span, "this annotation says", c.annotation(annotation), types[i], "a recursive function has a type")
		}
	}
	return under(c, types, func() []*Type {
		for i, f := range group {
			assumed := types[i]
			found := c.function(assumed.args[0], assumed.args[3], assumed.purity, f.Body)
			c.expect(f.Body, found.args[2], assumed.args[2], "the recursive calls take it to be")
			if assumed.site = found.site; c.unify(found.args[1], assumed.args[1]) != 0 {
				c.failAnswer(cmp.Or(found.site, f.Body), "the context of this %[3]s must answer %[1]s, but the recursive calls need %[2]s", found.args[1], assumed.args[1])
			}
		}
		return types
	})
}

// t0 : (T / R -> U / S2) @ [S1, S]    t1 : T @ [S2, S1]
// ─────────────────────────────────────────────────────
// t0 t1 : U @ [R, S]
//
// From right to left, t1 has [S1, S] and t0 has [S2, S1].
func (c *Checker) application(t *term.App) *Type {
	var arg *Type
	if c.RightToLeft {
		arg = c.infer(t.Arg)
	}
	f := c.find(c.infer(t.Fun))
	if f.con != function {
		needed := c.freshFunction()
		if c.unify(f, needed) != 0 {
			c.failMismatch(c.errorAt(t.Fun, "this has type %s, so it cannot be applied", c.show(f)[0]), f)
		}
		f = needed
	}
	if arg == nil {
		arg = c.infer(t.Arg)
	}
	c.expect(t.Arg, arg, f.args[0], "the function takes")
	c.purities.record(t, f)
	f.purity.flowsTo(c.frame.purity)

	before := c.frame.answer
	fixes := c.find(before.typ).con == nil && c.find(f.args[3]).con != nil
	if x, ok := t.Fun.(*term.Var); ok && c.scope[len(c.scope)-1-x.Index].weak && f.site == nil {
		c.weakCall = x
	}
	if c.unify(before.typ, f.args[3]) != 0 {
		c.failAnswer(t, "this call makes its delimiter answer %[1]s, but here it must answer %[2]s", f.args[3], before.typ, f.site, before.site)
	}
	if r := c.find(f.args[1]); r != c.find(before.typ) || f.site != nil || fixes {
		c.frame.answer = answer{r, cmp.Or(f.site, term.Term(t))}
		c.frame.first = cmp.Or(c.frame.first, f.site)
	}
	return f.args[2]
}

// capture types shift, and the undelimited operators through their definitions by it.
//
//	k : ∀A. T / A -> R / A ⊢ ⟨t⟩ : S        k : ∀A U. T / A -> U / R ⊢ t : T @ [R, S]
//	────────────────────────────────        ─────────────────────────────────────────
//	Sk.t : T @ [R, S]                       Kk.t : T @ [R, S]
//
// Ck.t has the k of K and the body of shift; abort t is S_.t.
func (c *Checker) capture(t *term.Capture) *Type {
	hole, r, any := c.fresh(), c.fresh(), &Type{level: generic}
	row, before := operator.Table[t.Operator], c.frame.answer
	k := construct(function, hole, any, r, any)
	if row.Resumption == operator.Abortive {
		k = construct(function, hole, any, &Type{level: generic}, r)
		k.site = t
	}
	k.purity = &purity{impure: row.Resumption == operator.Abortive}
	c.purities.record(t, k)
	c.frame.purity.taint()
	c.frame.first = cmp.Or(c.frame.first, term.Term(t))
	for _, annotation := range c.notes.Params[t.Body] {
		c.expectAt(annotation.Span, "this annotation says", c.annotation(annotation), c.instantiate(k), "the context has a type")
	}

	under(c, []*Type{k}, func() bool {
		if row.KeepsContext {
			c.check(t.Body, hole, t.Param+" is applied to")
			if after := c.frame.answer; c.unify(after.typ, r) != 0 {
				c.failAnswer(t, "the context of this %[3]s must answer both %[1]s and %[2]s", r, after.typ, after.site)
			}
			return true
		}
		s := c.find(c.delimited(t.Body, t))
		if s.con != nil { // remember where the delimiter's type came from
			s = &Type{con: s.con, args: s.args, level: s.level, purity: s.purity, site: s.site, answer: t}
		}
		if c.unify(before.typ, s) != 0 {
			c.failAnswer(t, "this %[3]s makes its delimiter answer %[1]s, but here it must answer %[2]s", s, before.typ, before.site)
		}
		return true
	})
	c.frame.answer = answer{r, t}
	return hole
}

// branches types alternatives, which start from one answer and must end at one.
func (c *Checker) branches(bodies []term.Term, who string, variables func(int) []*Type) *Type {
	var typ *Type
	start, end := c.frame.answer, c.frame.answer
	for i, body := range bodies {
		c.frame.answer = start
		own := under(c, variables(i), func() *Type { return c.infer(body) })
		if i == 0 {
			typ, end = own, c.frame.answer
			continue
		}
		c.expect(body, own, typ, who)
		after := c.frame.answer
		if c.unify(after.typ, end.typ) != 0 {
			c.failAnswer(body, "after this branch the context must answer %[1]s, but after the one before it %[2]s", after.typ, end.typ, after.site, end.site)
		}
		if end.site == start.site {
			end = after
		}
	}
	c.frame.answer = end
	return typ
}
