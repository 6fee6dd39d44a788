package fast

import (
	"cmp"
	"math"
	"slices"

	"github.com/rewrite/rewrite/internal/base/deep"
	"github.com/rewrite/rewrite/internal/base/limit"
	"github.com/rewrite/rewrite/term"
)

// A compilation is the work on one phrase.
type compilation struct {
	*program
	meter *limit.Meter
	guard deep.Guard
	free  map[term.Term][]int
	links []func() // to be done once every function has its code
	err   error
}

// A compiler writes the code of one function. Its registers are used as a stack,
// so all that lie below a call's frame are in use, and a capture copies no litter.
type compiler struct {
	*compilation
	ancestry
	code    []instruction
	jumps   [][2]int // from an instruction to its target
	callees map[int]*function

	locals  []variable       // by binder, outermost first
	outer   map[int]variable // by index, seen from outside the function
	closure register
	inlined int // how many calls around this point were replaced by their function's body

	top    register // the first free one
	unpaid int64
	dead   bool // the last instruction does not fall through
}

// compile returns the code of a closed term.
func (p *program) compile(t term.Term, meter *limit.Meter) (*function, error) {
	work := &compilation{program: p, meter: meter, free: map[term.Term][]int{}}
	main := &function{}
	work.newCompiler(nil).body(main, t)
	for _, link := range work.links {
		link()
	}
	if len(p.functions) > maxNames || len(p.names) > maxNames || len(p.code) > math.MaxInt32/int(width) {
		work.err = limit.Error("the program is too large for the fast engine; --engine refocus has no such limit")
	}
	if work.err = cmp.Or(work.err, meter.Check()); work.err != nil { // the code is incomplete, and must not be found again
		clear(p.converted)
		clear(p.groups)
	}
	return main, work.err
}

func (work *compilation) newCompiler(outer map[int]variable) *compiler {
	return &compiler{compilation: work, outer: outer, top: slot}
}

// body compiles t as the whole of f, whose parameters are bound already.
func (c *compiler) body(f *function, t term.Term) {
	c.term(t, true)
	code, first := append(c.code, instruction{op: opHalt}), len(c.program.code) // never run, but even a tail call has a next
	for _, jump := range slices.Backward(c.jumps) {
		from, to := &code[jump[0]], code[jump[1]]
		from.target = distance(jump[1]-jump[0]) * width
		if from.op == opJump && to.isLast() { // then it may as well be done here
			to.unpaid, to.toll = to.unpaid+from.toll, to.toll+from.toll
			if *from = to; c.callees[jump[1]] != nil {
				c.callees[jump[0]] = c.callees[jump[1]]
			}
		}
	}
	for i := range code {
		switch in, here := &code[i], distance(first+i)*width; {
		case in.op == opAddK && in.a != 0:
			in.op = fused(in, &code[i+1])
		case in.op == opApplyAll:
			in.k = returnTo(here+in.target, in.a)
		case opCall <= in.op && in.op <= opApply || in.op == opReset || in.op == opCapture:
			in.k = returnTo(here+width, in.a)
		}
	}
	c.read = append(c.read, stillRead(code)...)
	f.entry, c.length, c.program.code = distance(first)*width, max(c.length, len(code)), append(c.program.code, code...)
	p, callees := c.program, c.callees
	c.links = append(c.links, func() {
		for at, callee := range callees {
			p.code[first+at].target = callee.entry - distance(first+at)*width
		}
	})
}

// fused returns the opcode for an opAddK that may be followed by a call.
func fused(add, next *instruction) opcode {
	switch {
	case next.op != opCall:
		return opAddK
	case len(next.args) == 1 && next.b == add.a:
		return opAddKCall1
	}
	return opAddKCall
}

// push takes the next free register.
func (c *compiler) push() register {
	c.top += slot
	c.registers = max(c.registers, c.top)
	return c.top - slot
}

// emit adds an instruction. The registers in use are those taken, but for that of its own
// result, and its operands, which may have been given up already.
func (c *compiler) emit(in instruction) {
	if in.unpaid, in.live = c.unpaid, c.top; in.a == c.top-slot && in.a != 0 && in.op != opApplyAll {
		in.live = in.a
	}
	in.live = max(in.live, in.b+slot)
	if in.op != opFree && in.op != opProject { // whose c is no register
		in.live = max(in.live, in.c+slot)
	}
	if in.details != nil {
		for _, arg := range in.args {
			in.live = max(in.live, arg+slot)
		}
	}
	c.code = append(c.code, in)
}

// emitResult emits an instruction that gives a result after this many more steps.
func (c *compiler) emitResult(in instruction, steps int64, tail bool) {
	if in.toll = c.unpaid + steps; !tail {
		in.a = c.push()
	}
	c.emit(in)
	c.unpaid, c.dead = in.toll, tail
}

// emitCall emits an instruction that pays for the steps so far and goes to f,
// which is nil if it is not known.
func (c *compiler) emitCall(in instruction, f *function, tail bool) {
	if !tail {
		in.a = c.push()
	}
	if f != nil {
		if c.callees == nil {
			c.callees = map[int]*function{}
		}
		c.callees[len(c.code)] = f
	}
	c.emit(in)
	c.unpaid, c.dead = 0, tail
}

// A label is a place further on in the code.
type label struct{ edges []edge }

type edge struct {
	from   int
	unpaid int64
}

// A route leads to a label, with some more steps on the way.
type route struct {
	*label
	steps int64
}

func newRoute() route { return route{label: &label{}} }

func (r route) plus(steps int64) route { return route{r.label, r.steps + steps} }

// emitJump emits an instruction that may take a route.
func (c *compiler) emitJump(in instruction, to route) {
	to.edges = append(to.edges, edge{len(c.code), c.unpaid + to.steps})
	c.emit(in)
	c.dead = in.op == opJump
}

// follow takes a route, unless its label is the one that comes next anyway.
func (c *compiler) follow(to route, next *label) {
	if c.dead {
		return
	}
	if to.label == next {
		c.unpaid += to.steps
	} else {
		c.emitJump(instruction{op: opJump}, to)
	}
}

// place puts a label here, and sets the toll of each jump to it.
func (c *compiler) place(l *label) {
	for _, e := range l.edges {
		if c.dead {
			c.unpaid, c.dead = e.unpaid, false
		}
		c.code[e.from].toll = e.unpaid - c.unpaid
		c.jumps = append(c.jumps, [2]int{e.from, len(c.code)})
	}
}
