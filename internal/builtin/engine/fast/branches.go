package fast

import (
	"math"

	"github.com/rewrite/rewrite/internal/base/deep"
	"github.com/rewrite/rewrite/term"
)

// conditional compiles a choice between two terms. The node user takes the
// condition's value, in this many steps.
func (c *compiler) conditional(cond, user, then, otherwise term.Term, steps int32, tail bool) {
	top, yes, no, end := c.top, newRoute(), newRoute(), newRoute()
	c.test(cond, user, yes.plus(steps), no.plus(steps), yes.label)
	c.alternative(yes.label, then, top, tail)
	c.follow(end, nil)
	c.alternative(no.label, otherwise, top, tail)
	c.place(end.label)
}

// alternative compiles t at a label, if anything leads there.
func (c *compiler) alternative(at *label, t term.Term, top register, tail bool) {
	if c.place(at); !c.dead {
		c.top = top
		c.term(t, tail)
	}
}

// test compiles a boolean term into jumps. The label next is placed right after.
func (c *compiler) test(t, user term.Term, yes, no route, next *label) {
	if c.guard.Enter() {
		deep.Hop(func() { c.testForm(t, user, yes, no, next) })
	} else {
		c.testForm(t, user, yes, no, next)
	}
	c.guard.Leave()
}

func literalRoute(t term.Term, yes, no route) (route, bool) {
	if con, ok := t.(*term.Con); ok && con.Name == term.True {
		return yes, true
	} else if ok && con.Name == term.False {
		return no, true
	}
	return route{}, false
}

func (c *compiler) testForm(t, user term.Term, yes, no route, next *label) {
	defer func(top register) { c.top = top }(c.top)
	if to, ok := literalRoute(t, yes, no); ok {
		c.follow(to, next)
		return
	}
	// The jump is for the outcome whose label does not come next.
	jumpIf, to, otherwise := false, no, yes
	if no.label == next {
		jumpIf, to, otherwise = true, yes, no
	}
	switch t := t.(type) {
	case *term.If: // a && b, a || b
		second, onward := t.Then, newRoute()
		ifTrue, ifFalse := onward, onward
		if to, ok := literalRoute(t.Else, yes, no); ok {
			ifFalse = to
		} else if to, ok := literalRoute(t.Then, yes, no); ok {
			ifTrue, second = to, t.Else
		} else {
			break
		}
		c.test(t.Cond, t, ifTrue.plus(1), ifFalse.plus(1), onward.label)
		if c.place(onward.label); !c.dead {
			c.test(second, user, yes, no, next)
		}
		return

	case *term.Prim:
		if t.Op == term.Not {
			c.test(t.Args[0], t, no.plus(1), yes.plus(1), next)
			return
		}
		if isComparison(t.Op) {
			c.emitJump(c.comparison(t, jumpIf), to.plus(1))
			c.follow(otherwise.plus(1), next)
			return
		}
	}
	in := instruction{op: opIfBool, b: c.operand(t), k: value{n: falseTag}, details: &details{node: user}}
	if jumpIf {
		in.k.n = trueTag
	}
	c.emitJump(in, to)
	c.follow(otherwise, next)
}

func isComparison(op term.Op) bool { return op == term.IsZero || term.Less <= op && op <= term.NotEq }

var (
	negated  = map[term.Op]term.Op{term.Less: term.GreaterEq, term.LessEq: term.Greater, term.Greater: term.LessEq, term.GreaterEq: term.Less, term.Eq: term.NotEq, term.NotEq: term.Eq}
	mirrored = map[term.Op]term.Op{term.Less: term.Greater, term.LessEq: term.GreaterEq, term.Greater: term.Less, term.GreaterEq: term.LessEq, term.Eq: term.Eq, term.NotEq: term.NotEq}
)

// comparison returns the instruction that jumps if t gives jumpIf.
func (c *compiler) comparison(t *term.Prim, jumpIf bool) instruction {
	d := c.primitiveOperands(t, true)
	op, x, y := t.Op, d.operands[0], d.operands[1]
	if d.jumpIf = jumpIf; op == term.IsZero {
		op, y = term.Eq, operand{constant: true}
	}
	if !jumpIf {
		op = negated[op]
	}
	if x.constant || !y.constant && (op == term.Greater || op == term.GreaterEq) {
		op, x, y = mirrored[op], y, x
	}
	in := instruction{b: x.register, c: y.register, k: y.value, details: d}
	if !y.constant {
		in.op = map[term.Op]opcode{term.Less: opIfLess, term.LessEq: opIfLessEq, term.Eq: opIfEq, term.NotEq: opIfNotEq}[op]
		return in
	}
	switch op {
	case term.LessEq: // b ≤ k is b < k+1
		op, in.k.n = term.Less, in.k.n+1
	case term.GreaterEq:
		op, in.k.n = term.Greater, in.k.n-1
	}
	in.op = map[term.Op]opcode{term.Less: opIfLessK, term.Greater: opIfGreaterK, term.Eq: opIfEqK, term.NotEq: opIfNotEqK}[op]
	return in
}

// primitiveOperands compiles the operands of t. One of them may stay a constant
// if it is an integer of 32 bits: the second, or with either, the first.
func (c *compiler) primitiveOperands(t *term.Prim, either bool) *details {
	d, xs := &details{node: t}, c.sequence(t.Args, 0)
	mayStay := len(xs) == 2 && (isComparison(t.Op) || term.Add <= t.Op && t.Op <= term.Mod)
	for i := len(xs) - 1; i >= 0; i-- {
		v := xs[i].value
		if mayStay && (i == 1 || either) && xs[i].place == isConstant && v.p == nil && math.MinInt32 < v.n && v.n <= math.MaxInt32 {
			d.operands[i], mayStay = operand{constant: true, value: v}, false
		} else {
			d.operands[i] = operand{register: c.load(xs[i])}
		}
	}
	return d
}

var opcodes = map[term.Op]struct{ registers, constant opcode }{
	term.Add: {opAdd, opAddK}, term.Sub: {opSub, opAddK}, term.Mul: {opMul, opMulK}, term.Div: {opDiv, opDivK}, term.Mod: {opMod, opModK},
	term.Succ: {registers: opAddK}, term.Pred: {registers: opPred}, term.Fst: {registers: opProject}, term.Snd: {registers: opProject},
	term.Deref: {registers: opDeref}, term.Assign: {registers: opAssign},
}

func (c *compiler) primitive(t *term.Prim, tail bool) {
	if isComparison(t.Op) || t.Op == term.Not {
		c.conditional(t, t, term.NewCon(term.True), term.NewCon(term.False), 0, tail)
		return
	}
	top := c.top
	d := c.primitiveOperands(t, t.Op == term.Add || t.Op == term.Mul)
	x, y := d.operands[0], d.operands[1]
	if x.constant {
		x, y = y, x
	}
	c.top = top
	in := instruction{op: opPrim, b: x.register, c: y.register, k: y.value, details: d}
	if special, ok := opcodes[t.Op]; ok && y.constant {
		in.op = special.constant
	} else if ok {
		in.op = special.registers
	}
	switch t.Op {
	case term.Succ:
		in.k.n = 1
	case term.Sub:
		in.k.n = -in.k.n
	case term.Snd:
		in.c = slot
	case term.Div, term.Mod:
		if y.constant && y.value.n <= 0 {
			in.op = opPrim
		}
	}
	c.emitResult(in, 1, tail)
}

func (c *compiler) match(t *term.Match, tail bool) {
	top, subject := c.top, c.operand(t.Subject)
	free, locals, end := c.top, len(c.locals), newRoute()
	for _, arm := range likeliestFirst(t.Arms) {
		next := newRoute()
		c.pattern(arm.Pattern, subject, next)
		c.unpaid++
		if c.term(arm.Body, tail); !c.dead {
			c.deliver(variable{register: c.top - slot}, top, false)
		}
		c.follow(end, nil)
		c.top, c.locals = free, c.locals[:locals]
		if c.place(next.label); c.dead {
			break
		}
	}
	if !c.dead {
		c.emit(instruction{op: opNoMatch, b: subject, details: &details{node: t}})
		c.dead = true
	}
	c.place(end.label)
	c.top = top
	c.push()
}

// likeliestFirst puts an arm for x :: xs before one for [], and the like. They are
// disjoint, and most of a recursion's calls are not its last.
func likeliestFirst(arms []term.Arm) []term.Arm {
	if len(arms) < 2 {
		return arms
	}
	if p, q := arms[0].Pattern, arms[1].Pattern; p.Con != "" && len(p.Args) == 0 && len(q.Args) > 0 {
		return append([]term.Arm{arms[1], arms[0]}, arms[2:]...)
	}
	return arms
}

// pattern compiles the test of p on a register, and binds its variables.
func (c *compiler) pattern(p *term.Pattern, subject register, fail route) {
	in := instruction{a: c.top, b: subject}
	switch {
	case len(p.Or) > 0:
		c.alternatives(p, subject, fail)
		return
	case p.Var != "":
		if p.As != nil {
			c.pattern(p.As, subject, fail)
		}
		c.locals = append(c.locals, variable{register: subject})
		return
	case p.Literal != nil:
		if in.op, in.k = opMatchAtom, atom(p.Literal); in.k.p == nil {
			in.op = opMatchInt
		}
		c.emitJump(in, fail)
		return
	case p.Con == "":
		return
	}
	name, args := c.number(p.Con), p.Args
	if len(args) == 1 && args[0].Con == term.Tuple {
		args = args[0].Args
	}
	in.k.n = tag(dataKind, len(args), name)
	in.op = [...]opcode{opMatchBare, opMatchWrapped, opMatchPair, opMatchBlock}[min(len(args), 3)]
	c.emitJump(in, fail)
	for range args {
		c.push()
	}
	for i, arg := range args {
		c.pattern(arg, in.a+register(i)*slot, fail)
	}
}

// alternatives compiles p | q | …. Whichever fits moves its variables to the same registers.
func (c *compiler) alternatives(p *term.Pattern, subject register, fail route) {
	shared := make([]variable, len(p.Vars()))
	for i := range shared {
		shared[i].register = c.push()
	}
	top, locals, done := c.top, len(c.locals), newRoute()
	for i := 0; i < len(p.Or) && !c.dead; i++ {
		last, next := i == len(p.Or)-1, fail
		if !last {
			next = newRoute()
		}
		c.pattern(p.Or[i], subject, next)
		for j, place := range p.Places(i) {
			c.emit(instruction{op: opMove, a: shared[place].register, b: c.locals[locals+j].register})
		}
		if c.top, c.locals = top, c.locals[:locals]; !last {
			c.follow(done, nil)
			c.place(next.label)
		}
	}
	c.place(done.label)
	c.locals = append(c.locals, shared...)
}
