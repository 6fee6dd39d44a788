package fast

import (
	"slices"

	"github.com/rewrite/rewrite/term"
)

func (c *compiler) match(t *term.Match, tail bool) {
	top, subjects := c.top, []term.Term{t.Subject}
	if isTakenApart(t) {
		subjects = t.Subject.(*term.Con).Args
	}
	parts := c.loadAll(c.sequence(subjects, 0))
	free, locals, end := c.top, len(c.locals), newRoute()
	for _, arm := range likeliestFirst(t.Arms) {
		next := newRoute()
		patterns := arm.Pattern.Args
		if len(parts) == 1 {
			patterns = []*term.Pattern{arm.Pattern}
		}
		for i, p := range patterns {
			c.pattern(p, parts[i], next)
		}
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
		subject := parts[0]
		if len(parts) > 1 {
			subject = c.push()
			c.emit(instruction{op: opBlock, a: subject, k: tag(dataKind, len(parts), tupleName), details: &details{args: parts}})
		}
		c.emit(instruction{op: opNoMatch, b: subject, details: &details{node: t}})
		c.dead = true
	}
	c.place(end.label)
	c.top = top
	c.push()
}

// isTakenApart reports whether t is like match a, b with …, where the tuple need not be built.
func isTakenApart(t *term.Match) bool {
	tuple, ok := t.Subject.(*term.Con)
	return ok && tuple.Name == term.Tuple && len(tuple.Args) <= 8 && !slices.ContainsFunc(t.Arms, func(arm term.Arm) bool {
		p := arm.Pattern
		return p.Var != "" || len(p.Or) > 0 || p.Literal != nil || p.Con != "" && (p.Con != term.Tuple || len(p.Args) != len(tuple.Args))
	})
}

// likeliestFirst puts an arm for x :: xs before those for [] and the like, if they are
// disjoint. Most of a recursion's calls are not its last.
func likeliestFirst(arms []term.Arm) []term.Arm {
	for i, arm := range arms[:min(len(arms), 4)] {
		if i > 0 && !slices.ContainsFunc(arms[:i], func(earlier term.Arm) bool { return !endsBefore(earlier.Pattern, arm.Pattern, 2) }) {
			return slices.Concat(arms[i:i+1], arms[:i], arms[i+1:])
		}
	}
	return arms
}

// endsBefore reports whether, within some depth, p has a constructor with no fields where q has one with some.
func endsBefore(p, q *term.Pattern, depth int) bool {
	if p.Con == "" || len(q.Args) == 0 || depth == 0 {
		return false
	}
	for i := 0; p.Con == q.Con && i < min(len(p.Args), len(q.Args)); i++ {
		if endsBefore(p.Args[i], q.Args[i], depth-1) {
			return true
		}
	}
	return len(p.Args) == 0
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
		if in.op, in.k = opMatchAtom, c.constant(p.Literal); in.k.isInteger() {
			in.op = opMatchImmediate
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
	in.k, in.count = tag(dataKind, len(args), name), int32(len(args))
	in.op = [...]opcode{opMatchImmediate, opMatchWrapped, opMatchPair, opMatchBlock}[min(len(args), 3)]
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
		shared[i].register = c.load(c.known(unitValue)) // a register in use always holds a value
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
