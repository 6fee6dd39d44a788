package fast

import (
	"github.com/rewrite/rewrite/internal/base/deep"
	"github.com/rewrite/rewrite/internal/builtin/operator"
	"github.com/rewrite/rewrite/term"
)

// term compiles t. In tail position the code returns its value, and otherwise
// leaves it in the first free register, which it takes.
func (c *compiler) term(t term.Term, tail bool) {
	if c.meter.Check() != nil {
		t = term.NewInt(0) // this code will never run
	}
	top, locals := c.top, len(c.locals)
	if c.guard.Enter() {
		deep.Hop(func() { c.form(t, tail) })
	} else {
		c.form(t, tail)
	}
	c.guard.Leave()
	if !c.dead {
		c.deliver(variable{register: c.top - slot}, top, tail)
	}
	c.top, c.locals = top, c.locals[:locals]
	c.push()
}

// deliver returns x, or else leaves it in a register, which becomes the last in use.
func (c *compiler) deliver(x variable, to register, tail bool) {
	switch {
	case tail && x.place == isConstant && x.value.isImmediate():
		c.emitCall(instruction{op: opReturnK, k: x.value}, nil, true)
	case tail:
		c.emitCall(instruction{op: opReturn, b: c.load(x)}, nil, true)
	default:
		if from := c.load(x); from != to {
			c.emit(instruction{op: opMove, a: to, b: from})
		}
		c.top = to
		c.push()
	}
}

// evaluate compiles t, and says where its value is. A variable or a constant
// takes no code.
func (c *compiler) evaluate(t term.Term) variable {
	switch t := t.(type) {
	case *term.Var:
		return c.lookup(t.Index)
	case *term.Lam, *term.Fix:
		if term.Free(t) > 0 {
			return c.function(t)
		}
	}
	if term.IsValue(t) && term.Free(t) == 0 {
		return c.known(c.constant(t))
	}
	c.term(t, false)
	return variable{register: c.top - slot}
}

// operand compiles t, and returns a register that holds its value.
func (c *compiler) operand(t term.Term) register { return c.load(c.evaluate(t)) }

func (c *compiler) loadAll(xs []variable) []register {
	registers := make([]register, len(xs))
	for i, x := range xs {
		registers[i] = c.load(x)
	}
	return registers
}

// form compiles the node t. Unless the code returns, its value is left in the
// last register in use.
func (c *compiler) form(t term.Term, tail bool) {
	top := c.top
	if _, isVar := t.(*term.Var); isVar || isFunction(t) || term.IsValue(t) && term.Free(t) == 0 {
		c.deliver(c.evaluate(t), top, tail)
		return
	}
	if top > wideFrame && !isSmall(t) {
		c.outline(t, tail)
		return
	}
	switch t := t.(type) {
	case *term.App:
		c.application(t, tail)
	case *term.Prim:
		c.primitive(t, tail)
	case *term.Con:
		c.construction(t, tail)
	case *term.Match:
		c.match(t, tail)
	case *term.If:
		c.conditional(t.Cond, t, t.Then, t.Else, 1, tail)

	case *term.Let:
		bound := t.Bound
		if _, recursive := bound.(*term.Fix); recursive {
			bound = term.Labelled(bound, t.Name)
		}
		x := c.evaluate(bound)
		if x.place == inBlock { // or else a chain of lets would lengthen the way to it
			x = variable{register: c.load(x), known: x.known}
		}
		c.locals = append(c.locals, x)
		c.unpaid++
		c.term(t.Body(), tail)

	case *term.LetRec:
		c.locals = append(c.locals, c.group(t.Members()[0].(*term.Fix))...)
		c.unpaid++
		c.term(t.Body, tail)

	case *term.Seq:
		c.evaluate(t.First)
		c.top = top
		c.unpaid++
		c.term(t.Then, tail)

	case *term.Reset:
		f, args := c.lift(t, t.Body, false)
		c.top = top
		c.emitCall(instruction{op: opReset, details: &details{args: args, level: t.Level}}, f, tail)

	case *term.Capture:
		f, args := c.lift(t, t.Body, true)
		free := c.freeIndices(t.Body)
		c.top = top
		c.unpaid++
		c.emitCall(instruction{op: opCapture, details: &details{
			args: args, node: t, level: t.Level, row: &operator.Table[t.Operator], keeps: len(free) > 0 && free[0] == 0,
		}}, f, tail)
	}
}

func isFunction(t term.Term) bool {
	switch t.(type) {
	case *term.Lam, *term.Fix:
		return true
	}
	return false
}

// lift compiles the body of a delimiter or of a control operator as a function of
// its free variables and then of k, and loads those variables.
func (c *compiler) lift(t, body term.Term, bindsK bool) (*function, []register) {
	outer, args := c.capture(c.freeIndices(t), inRegister, slot)
	inner, f := c.newCompiler(outer), &function{}
	inner.inlined = c.inlined
	for range args {
		inner.push()
	}
	if bindsK {
		inner.locals = []variable{{register: inner.push()}}
	}
	inner.body(f, body)
	return f, args
}

func (c *compiler) construction(t *term.Con, tail bool) {
	top, name := c.top, c.number(t.Name)
	if inner, ok := t.Args[0].(*term.Con); ok && name > consName && inner.Name == term.Tuple {
		t = inner
	}
	args := c.loadAll(c.sequence(t.Args, 0))
	c.top = top
	in := instruction{op: opBlock, b: args[0], k: tag(dataKind, len(args), name), details: &details{args: args}}
	switch len(args) {
	case 1:
		in.op = opConstruct
	case 2:
		in.op, in.c = opPair, args[1]
	}
	c.emitResult(in, 0, tail)
}
