package fast

import (
	"github.com/rewrite/rewrite/internal/base/deep"
	"github.com/rewrite/rewrite/term"
)

// conditional compiles a choice between two terms. The node user takes the
// condition's value, in this many steps.
func (c *compiler) conditional(cond, user, then, otherwise term.Term, steps int64, tail bool) {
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
	in := instruction{op: opIfBool, b: c.operand(t), k: falseValue, details: &details{node: user}}
	if jumpIf {
		in.k = trueValue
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
	k, one, least := y.value, integer(1), value(1<<63)
	from := map[term.Op]value{term.Less: least, term.LessEq: least, term.Greater: k + one, term.GreaterEq: k, term.Eq: k, term.NotEq: k + one}[op]
	to := map[term.Op]value{term.Less: k - one, term.LessEq: k, term.Greater: least - one, term.GreaterEq: least - one, term.Eq: k, term.NotEq: k - one}[op]
	in.op, in.k, in.span = opIfWithin, from, to-from
	return in
}

// maxConstant bounds the integers that an instruction holds, so that they can be negated.
const maxConstant = 1 << 61

// primitiveOperands compiles the operands of t. One of them may stay a constant
// if it is a small integer: the second, or with either, the first.
func (c *compiler) primitiveOperands(t *term.Prim, either bool) *details {
	d, xs := &details{node: t}, c.sequence(t.Args, 0)
	mayStay := len(xs) == 2 && (isComparison(t.Op) || term.Add <= t.Op && t.Op <= term.Mod)
	for i := len(xs) - 1; i >= 0; i-- {
		v := xs[i].value
		if mayStay && (i == 1 || either) && xs[i].place == isConstant && v.isInteger() && -maxConstant < v.integer() && v.integer() < maxConstant {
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
	term.Deref: {registers: opDeref}, term.Assign: {registers: opAssign}, term.Ref: {registers: opRef},
}

func (c *compiler) primitive(t *term.Prim, tail bool) {
	if isComparison(t.Op) || t.Op == term.Not {
		c.conditional(t, t, term.NewCon(term.True), term.NewCon(term.False), 0, tail)
		return
	}
	top := c.top
	d := c.primitiveOperands(t, t.Op == term.Add || t.Op == term.Mul || t.Op == term.Sub)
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
		in.k = integer(1)
	case term.Sub:
		if d.operands[0].constant {
			in.op = opSubFromK
		} else {
			in.k = -in.k
		}
	case term.Snd:
		in.c = slot
	case term.Div, term.Mod:
		if y.constant && y.value.integer() <= 0 {
			in.op = opPrim
		} else if y.constant {
			in.span, in.count = reciprocal(in.k)
		}
	}
	c.emitResult(in, 1, tail)
}
