package fast

import "github.com/rewrite/rewrite/term"

// A capture copies the top frame whole, and so does a resumption. A function that
// made n calls from a frame of n registers would take time n². So the compiler keeps
// frames narrow, by moving registers into blocks on the heap. A register is not
// written while it is in use, and so the copy is as good as the register.
const (
	wideFrame = 64 * slot // from here on, a large term gets a frame of its own
	fanOut    = 32        // the most operands that are evaluated side by side
)

// sequence compiles ts in the order of evaluation, with some steps after each, and
// says where their values are. Many values are gathered in a tree of blocks.
func (c *compiler) sequence(ts []term.Term, steps int64) []variable {
	xs := make([]variable, len(ts))
	c.fill(xs, ts, steps)
	return xs
}

func (c *compiler) fill(xs []variable, ts []term.Term, steps int64) {
	size := 1
	for size*fanOut < len(ts) {
		size *= fanOut
	}
	for done := 0; done < len(ts); done += size {
		from, to := done, min(done+size, len(ts))
		if c.rightToLeft {
			from, to = len(ts)-to, len(ts)-from
		}
		if size == 1 {
			xs[from] = c.evaluate(ts[from])
			c.unpaid += steps
			continue
		}
		top := c.top
		if c.fill(xs[from:to], ts[from:to], steps); c.top > top {
			block := &variable{register: c.pack(top, top)}
			for i := from; i < to; i++ {
				xs[i] = xs[i].movedTo(block, top)
			}
		}
	}
}

// pack copies the registers from first on into a block. It leaves that in the
// register to, which becomes the last in use.
func (c *compiler) pack(first, to register) register {
	var args []register
	for r := first; r < c.top; r += slot {
		args = append(args, r)
	}
	c.top = to
	c.emit(instruction{op: opBlock, a: c.push(), k: tag(dataKind, len(args), tupleName), details: &details{args: args}})
	return to
}

// movedTo says where x is, once the registers from first on are in a block.
func (x variable) movedTo(block *variable, first register) variable {
	switch {
	case x.place == inRegister && x.register >= first:
		x.place, x.block, x.register = inBlock, block, x.register-first
	case x.place == inBlock:
		outer := x.block.movedTo(block, first)
		x.block = &outer
	}
	return x
}

// An ancestry places a compiler among those whose terms were outlined from one
// function. Besides its parent it links to a farther ancestor, as in Myers, "An
// Applicative Random-Access Stack", so that any is reached in logarithmic time.
type ancestry struct {
	parent, far *compiler
	depth       int
	inherited   int // how many of the locals are its ancestors'
}

// The registers in which an outlined term has the blocks of those two.
const parentRegister, farRegister = slot, 2 * slot

// outline compiles t as a function of its own, and calls that with the present
// frame in a block.
func (c *compiler) outline(t term.Term, tail bool) {
	top, inner, f := c.top, c.newCompiler(c.outer), &function{}
	inner.ancestry = ancestry{parent: c, far: c, depth: c.depth + 1, inherited: len(c.locals)}
	inner.locals, inner.inlined = c.locals, c.inlined

	block := variable{register: c.pack(slot, top)}
	xs := []variable{block, block}
	if c.depth > 0 && c.far.depth > 0 && c.depth-c.far.depth == c.far.depth-c.far.far.depth {
		inner.far, xs[1] = c.far.far, variable{register: farRegister}.movedTo(&variable{register: farRegister}, slot)
	}
	inner.top = farRegister + slot
	if c.closure != 0 {
		xs, inner.closure = append(xs, variable{register: c.closure}), inner.push()
	}
	inner.body(f, t)
	c.locals = inner.locals // the same, with whatever room it has gained
	c.jumpTo(f, xs, top, tail)
}

// inherit says where x is, which is the local at this position, or at a negative one
// a variable from outside the function.
func (c *compiler) inherit(x variable, position int) variable {
	var block *variable
	for at := c; at.depth > 0 && at.inherited > position; {
		link := variable{register: parentRegister}
		if at.far.inherited > position {
			link.register, at = farRegister, at.far
		} else {
			at = at.parent
		}
		if block != nil {
			link = link.movedTo(block, slot)
		}
		block = &link
	}
	if block == nil {
		return x
	}
	return x.movedTo(block, slot)
}
