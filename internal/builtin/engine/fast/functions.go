package fast

import (
	"slices"

	"github.com/rewrite/rewrite/internal/builtin/operator"
	"github.com/rewrite/rewrite/term"
)

// function compiles a λ, a fix or a context that is written as a term.
func (c *compiler) function(t term.Term) variable {
	if fix, ok := t.(*term.Fix); ok {
		return c.group(fix)[fix.Index]
	}
	top := c.top
	outer, free := c.capture(c.freeIndices(t), inClosure, 0)
	inner := c.newCompiler(outer)
	if term.Free(t) > 0 {
		inner.inlined = c.inlined
	}
	lam, ok := t.(*term.Lam)
	if !ok {
		// Applying the λ is one step, as βctx is. The abort in it is a step that βE lacks.
		k := t.(*term.Captured)
		if lam = operator.AsLambda(k.Operator, k.Level, k.Context).(*term.Lam); operator.Table[k.Operator].Resumption == operator.Abortive {
			inner.unpaid = -1
		}
	}
	f := c.declare(t, lam.Body, outer, len(free))
	inner.define(f, lam.Body)
	return c.close([]*function{f}, free, top)[0]
}

// group compiles the members of a recursive group. They share one closure, so
// none needs to point to itself.
func (c *compiler) group(fix *term.Fix) []variable {
	top := c.top
	if fs := c.groups[&fix.Group[0]]; fs != nil {
		return c.close(fs, nil, top)
	}
	outer, free := c.capture(c.freeIndices(fix), inClosure, 0)
	fs, members := make([]*function, len(fix.Group)), make([]variable, len(fix.Group))
	for i, member := range fix.Members() {
		if i == fix.Index {
			member = fix
		}
		fs[i] = c.declare(member, fix.Group[i].Body, outer, len(free))
		if members[i] = (variable{place: isMember, known: fs[i]}); len(free) == 0 {
			members[i] = c.known(fs[i].tag())
		}
	}
	if term.Free(fix) == 0 {
		c.groups[&fix.Group[0]] = fs
	}
	for i, f := range fs {
		inner := c.newCompiler(outer)
		inner.locals = members // each member writes its own locals after these, in turn
		inner.define(f, fix.Group[i].Body)
		members = inner.locals[:len(fs)]
	}
	return c.close(fs, free, top)
}

// declare numbers the function λx.body, which takes the parameters of the λs
// directly inside it too.
func (p *program) declare(source, body term.Term, outer map[int]variable, free int) *function {
	f := &function{arity: 1, number: len(p.functions), source: source, outer: outer, free: free}
	for lam, ok := body.(*term.Lam); ok; lam, ok = lam.Body.(*term.Lam) {
		f.arity++
	}
	p.functions, p.entries = append(p.functions, f), append(p.entries, entry{arity: int32(f.arity)})
	return f
}

func (c *compiler) define(f *function, body term.Term) {
	for i := range f.arity {
		if c.locals = append(c.locals, variable{register: c.push()}); i > 0 {
			body = body.(*term.Lam).Body
		}
	}
	if f.free > 0 {
		c.closure = c.push()
	}
	c.body(f, body)
	c.entries[f.number].start = f.entry
}

// close makes closures of functions that share their free variables, in the
// registers from top.
func (c *compiler) close(fs []*function, free []register, top register) (closures []variable) {
	c.top = top
	for i, f := range fs {
		if f.free == 0 {
			closures = append(closures, c.known(f.tag()))
			continue
		}
		in := instruction{op: opMember, a: c.push(), b: top, k: f.tag()}
		if i == 0 && len(free) == 2 {
			in.op, in.b, in.c, in.details = opPair, free[0], free[1], &details{args: free}
		} else if i == 0 {
			in.op, in.b, in.details = opBlock, 0, &details{args: free}
		}
		c.emit(in)
		closures = append(closures, variable{register: in.a, known: f})
	}
	return closures
}

// application compiles f a1 … an.
func (c *compiler) application(t *term.App, tail bool) {
	var apps []*term.App
	var head term.Term = t
	for app, ok := t, true; ok; app, ok = head.(*term.App) {
		apps, head = append(apps, app), app.Fun
	}
	slices.Reverse(apps)

	args := make([]term.Term, len(apps))
	for i, app := range apps {
		args[i] = app.Arg
	}

	// From right to left, every argument has its value before the head has. They
	// wait below the frames of all calls but the last.
	top := c.top
	var ready []variable
	if c.rightToLeft {
		ready = c.sequence(args, 0)
	}
	// next gives the next n arguments, and counts some steps for each.
	next := func(n int, steps int64) (xs []variable) {
		if !c.rightToLeft {
			xs, args = c.sequence(args[:n], steps), args[n:]
			return xs
		}
		c.unpaid += int64(n) * steps
		xs, ready = ready[:n:n], ready[n:]
		return xs
	}

	at := c.top
	for f := c.evaluate(head); len(apps) > 0; f = (variable{register: at}) {
		n, known := 1, f.known != nil && f.known.arity <= len(apps)
		if known {
			n = f.known.arity
		}
		// The arguments after the first can be evaluated early if that cannot be seen.
		for !known && n < min(len(apps), 3) && (c.rightToLeft || operator.IsInert(apps[n].Arg)) {
			n++
		}
		last := n == len(apps)
		if last {
			at = top
		}
		if known {
			c.call(f, next(n, 1), at, tail && last) // a β-step for each argument
		} else {
			c.apply(f, next(n, 0), apps, at, tail && last)
		}
		apps = apps[n:]
	}
}

// call compiles the call of a known function, in a frame at top.
func (c *compiler) call(f variable, xs []variable, top register, tail bool) {
	if body := f.known.small(); body != nil && c.inlined < 2 {
		locals := len(c.locals)
		c.locals, c.inlined = append(c.locals, xs...), c.inlined+1
		if c.term(body, tail); !tail {
			c.deliver(variable{register: c.top - slot}, top, false)
		}
		c.locals, c.inlined = c.locals[:locals], c.inlined-1
		return
	}
	if f.place == isMember {
		xs = append(xs, variable{register: c.closure})
	} else if f.known.free > 0 {
		xs = append(xs, f)
	}
	c.jumpTo(f.known, xs, top, tail)
}

// jumpTo enters f with xs in its registers, in a frame at top.
func (c *compiler) jumpTo(f *function, xs []variable, top register, tail bool) {
	args := c.loadAll(xs)
	in := instruction{op: opCall, details: &details{args: args}}
	if len(args) == 4 {
		in.op, in.e = opCall4, args[3]
	} else if len(args) > 4 {
		in.op = opCallMany
	}
	in.b, in.c, in.d = args[0], args[min(1, len(args)-1)], args[min(2, len(args)-1)]
	c.top = top
	c.emitCall(in, f, tail)
}

// small returns the body of f, if f is a closed λ so small that its body is better
// compiled in the place of a call.
func (f *function) small() term.Term {
	body := f.source
	if _, ok := body.(*term.Lam); !ok || term.Free(body) > 0 {
		return nil
	}
	for range f.arity {
		body = body.(*term.Lam).Body
	}
	if !isSmall(body) {
		return nil
	}
	return body
}

// isSmall reports whether t has few nodes outside its constants.
func isSmall(t term.Term) bool {
	work := []term.Term{t}
	for i := 0; i < len(work); i++ {
		if term.IsValue(work[i]) && term.Free(work[i]) == 0 {
			continue
		}
		for subterm := range term.Subterms(work[i]) {
			if work = append(work, subterm); len(work) > 24 {
				return false
			}
		}
	}
	return true
}

// apply compiles the application of something unknown, with its result at top.
func (c *compiler) apply(f variable, xs []variable, apps []*term.App, top register, tail bool) {
	registers := c.loadAll(append([]variable{f}, xs...))
	callee, args, spare := registers[0], registers[1:], c.top

	done := newRoute()
	if len(args) > 1 {
		in := instruction{op: opApplyAll, b: callee, c: args[0], d: args[1], e: args[len(args)-1], count: int32(len(args))}
		if tail {
			c.emit(in)
		} else {
			in.a = top
			c.emitJump(in, done.plus(-c.unpaid)) // a call leaves nothing unpaid
		}
	}
	for i, arg := range args {
		last := i == len(args)-1
		if c.top = spare; last {
			c.top = top
		}
		c.unpaid++
		c.emitCall(instruction{op: opApply, b: callee, c: arg, details: &details{node: apps[i]}}, nil, tail && last)
		callee = spare
	}
	c.place(done.label)
}
