package fast

import (
	"slices"

	"github.com/rewrite/rewrite/internal/base/deep"
	"github.com/rewrite/rewrite/term"
)

// A variable says where a value is to be found.
type variable struct {
	place    place
	register register // or the offset in the closure or block
	block    *variable
	value    value     // pinned
	known    *function // that the value is a closure of, if the compiler knows
}

type place uint8

const (
	inRegister place = iota
	inClosure
	inBlock  // of registers that were moved to the heap
	isMember // of the group that the function belongs to, which shares its closure
	isConstant
)

func (c *compiler) lookup(index int) variable {
	position := len(c.locals) - 1 - index
	if position >= 0 {
		return c.inherit(c.locals[position], position)
	}
	return c.inherit(c.outer[index-len(c.locals)], position)
}

// load returns a register that holds x.
func (c *compiler) load(x variable) register {
	switch x.place {
	case inRegister:
		return x.register
	case inClosure:
		c.emit(instruction{op: opFree, a: c.push(), b: c.closure, c: x.register})
	case inBlock:
		top := c.top
		block := c.load(*x.block)
		c.top = top
		c.emit(instruction{op: opFree, a: c.push(), b: block, c: x.register})
	case isMember:
		c.emit(instruction{op: opMember, a: c.push(), b: c.closure, k: x.known.tag()})
	case isConstant:
		in := instruction{op: opPinned, a: c.push(), k: x.value}
		if x.value.isImmediate() {
			in.op = opConst
		}
		c.emit(in)
	}
	return c.top - slot
}

// capture loads the free variables that a function has at these indices, and says
// where that function is to find them: in order from first, in some place.
// Constants are not passed.
func (c *compiler) capture(indices []int, where place, first register) (outer map[int]variable, loaded []register) {
	outer = make(map[int]variable, len(indices))
	for _, index := range indices {
		x := c.lookup(index)
		if x.place != isConstant {
			loaded = append(loaded, c.load(x))
			x.place, x.register = where, first+register(len(loaded)-1)*slot
		}
		outer[index] = x
	}
	return outer, loaded
}

// freeIndices returns the indices that are free in t, in order. It remembers them
// for the nodes that become functions, so that nested ones are searched once.
func (work *compilation) freeIndices(t term.Term) []int {
	if indices, ok := work.free[t]; ok || term.Free(t) == 0 {
		return indices
	}
	var indices []int
	var search func(term.Term, int) bool
	search = func(u term.Term, binders int) bool {
		if term.Free(u) <= binders {
			return false
		}
		switch u := u.(type) {
		case *term.Var:
			indices = append(indices, u.Index-binders)
		case *term.Lam, *term.Fix, *term.Reset, *term.Capture:
			if u == t {
				break
			}
			for _, index := range work.freeIndices(u) {
				if index >= binders {
					indices = append(indices, index-binders)
				}
			}
			return true
		}
		for subterm, more := range term.Subterms(u) {
			deep.Call(&work.guard, search, subterm, binders+more)
		}
		return true
	}
	search(t, 0)
	slices.Sort(indices)
	work.free[t] = slices.Compact(indices)
	return work.free[t]
}
