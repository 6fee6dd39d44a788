package fast

import (
	"math"
	"slices"
	"weak"

	"github.com/rewrite/rewrite/internal/base/limit"
	"github.com/rewrite/rewrite/term"
)

// A heap holds the blocks, in two generations. New blocks are cut from a nursery that
// fits the processor's cache. When it is full, those still in use move to the old
// generation, and when that has doubled, all move to a new array. Each word is a value, so
// the moving is just that of Cheney, "A Nonrecursive List Compacting Algorithm".
//
// Go's own collector sees only one array of numbers. So a store needs no barrier but
// that into a location, and an allocation is an addition.
type heap struct {
	words     []value // a word that is not used, the nursery, and the old generation
	spare     []value // the array before, unless it was large
	next, end uint32  // what is left of the nursery
	old, top  uint32  // where the old generation starts and ends
	due       uint32  // the top at which all must move
	survivors int     // how many words did, the last time

	collections int

	atoms     []term.Term // the strings and the big integers, which Go allocates
	youngCost int         // the bytes of those that are new, and of the changed cells
	oldCost   int
	dueCost   int

	// The values in use, besides those on the stack.
	constants []value                 // of the code
	results   []weak.Pointer[[]value] // of phrases, as long as a term holds them
	changed   []value                 // old cells that may hold something new

	aged struct{ atoms, constants, results int } // how many of each are old
}

// The sizes of the nursery, in words. It starts small, since most programs are, and grows
// at every third collection.
const leastNursery, usualNursery = 1 << 3, 1 << 16

// maxYoungCost is how many bytes of new atoms are worth a collection.
const maxYoungCost = 1 << 20

// errHeap is for a heap with more words than there are addresses.
const errHeap = limit.Error("the values in use are over the limit of 16GiB")

// hasRoom reports whether blocks of this many words in all can be allocated.
func (h *heap) hasRoom(words int) bool { return words <= int(h.end-h.next) }

// size returns the words that a block of n values takes.
func size(n int) int {
	if n >= large {
		return n + 1
	}
	return n
}

// allocate returns a new block of n values, for which there is room.
func (h *heap) allocate(kind, n, name int) value {
	if n == 0 {
		return tag(kind, 0, name)
	}
	if n >= large {
		h.words[h.next] = integer(int64(n))
		h.next++
	}
	h.next += uint32(n)
	return tag(kind, n, name).at(h.next - uint32(n))
}

// pair is allocate for two values.
func (h *heap) pair(a, b, tag value) value {
	v := tag | value(h.next)<<32
	block := h.block(v)
	*block.at(0), *block.at(slot), h.next = a, b, h.next+2
	return v
}

// count returns how many values the block of v has.
func (h *heap) count(v value) int {
	if v.count() == large {
		return int(h.block(v).at(-slot).integer())
	}
	return v.count()
}

// fields returns those values.
func (h *heap) fields(v value) []value { return h.words[v.address():][:h.count(v)] }

// isYoung reports whether v points into the nursery.
func (h *heap) isYoung(v value) bool {
	return !v.isInteger() && !v.isKind(atomKind) && v.address()-1 < h.old-1
}

// assign stores in a cell.
func (h *heap) assign(cell, v value) {
	*h.block(cell).at(0) = v
	h.changed, h.youngCost = append(h.changed, cell), h.youngCost+int(slot)
}

// atom returns the value of an integer or a string.
func (h *heap) atom(t term.Term) value {
	if n, ok := t.(*term.Int); ok {
		if small, ok := n.Int64(); ok && integer(small).integer() == small {
			return integer(small)
		}
	}
	h.atoms, h.youngCost = append(h.atoms, t), h.youngCost+cost(t)
	return tag(atomKind, 0, 0).at(uint32(len(h.atoms) - 1))
}

func cost(atom term.Term) int {
	const node = 100
	if s, ok := atom.(*term.Str); ok {
		return node + len(s.Text)
	}
	return node + atom.(*term.Int).Big().BitLen()/8
}

// pin returns what stands for v in the code: v itself if it never moves, and else its
// tag with its place among the constants.
func (h *heap) pin(v value) value {
	if v.isImmediate() {
		return v
	}
	h.constants = append(h.constants, v)
	return v.at(uint32(len(h.constants) - 1))
}

// pinned undoes pin.
func (h *heap) pinned(v value) value {
	if v.isImmediate() {
		return v
	}
	return h.constants[v.address()]
}

// A held is a value that a term holds: one of the results of a phrase.
type held struct {
	results *[]value
	index   int
}

func (h held) value() value { return (*h.results)[h.index] }

// hold keeps some values in use, for as long as the result is.
func (h *heap) hold(values ...value) *[]value {
	results := new(slices.Clone(values))
	if slices.ContainsFunc(values, func(v value) bool { return !v.isImmediate() }) {
		h.results = append(h.results, weak.Make(results))
	}
	return results
}

// collect empties the nursery, and leaves room in it for some words. The stack's first
// few values are as the last collection left them, and so point to nothing new.
func (h *heap) collect(stack []value, aged, room int, meter *limit.Meter) error {
	h.collections++
	nursery := max(room+1, min(leastNursery<<min(h.collections/3*2, 20), usualNursery))
	if nursery > int(h.old) || h.top+h.next > h.due || h.oldCost > h.dueCost {
		if err := h.moveAll(stack, nursery, meter); err != nil {
			return err
		}
	} else {
		c := collection{from: h.words, to: h.words, below: h.old, top: h.top}
		for _, cell := range h.changed {
			if !h.isYoung(cell) {
				c.changed = append(c.changed, cell.address())
			}
		}
		h.moveFrom(&c, stack[aged:])
	}
	h.next, h.end = 1, uint32(nursery)
	return nil
}

// moveAll moves both generations to a new array, which must hold them even if all is in use.
func (h *heap) moveAll(stack []value, nursery int, meter *limit.Meter) error {
	if nursery > int(h.old) && nursery > usualNursery {
		nursery += nursery / 2
	}
	used, to := int(h.top-h.old+h.next), h.spare
	need := nursery + used + 4*nursery + (h.survivors+len(stack))/2
	if h.spare = nil; len(to) < need {
		// A page costs only once it is touched, so an array that lasts is the cheapest.
		for factor := 16; factor > 1 && need > 5*usualNursery; factor /= 2 {
			if meter.IsAmple(int64(need * factor * int(slot))) {
				need *= factor
				break
			}
		}
		if need > math.MaxInt32 {
			return errHeap
		}
		if err := meter.Reserve(int64(need) * int64(slot)); err != nil {
			return err
		}
		to = make([]value, need, need+chunk)
	}
	c := collection{from: h.words, to: to, below: math.MaxUint32, top: uint32(nursery)}
	h.aged.atoms, h.aged.constants, h.aged.results, h.oldCost = 0, 0, 0, 0
	h.results = slices.DeleteFunc(h.results, func(p weak.Pointer[[]value]) bool { return p.Value() == nil })
	h.moveFrom(&c, stack)
	if meter.IsAmple(int64(len(h.words)) * int64(slot)) {
		h.spare = h.words
	}
	h.words, h.old, h.survivors = to, uint32(nursery), int(h.top)-nursery

	// All moves again when as much is new as has been gone through, or later if little was garbage.
	work := h.survivors + len(stack)
	if 4*h.survivors > 3*used {
		work *= 3
	}
	h.due, h.dueCost = uint32(min(int(h.top)+4*nursery+work, len(to))), 2*h.oldCost+work+8*maxYoungCost
	return nil
}

// moveFrom carries out a collection, from the stack and the other values in use.
func (h *heap) moveFrom(c *collection, stack []value) {
	c.atoms, c.firstAtom = h.atoms[h.aged.atoms:], uint32(h.aged.atoms)
	scanned := c.top
	c.move(stack)
	c.move(h.constants[h.aged.constants:])
	for _, p := range h.results[h.aged.results:] {
		if results := p.Value(); results != nil {
			c.move(*results)
		}
	}
	slices.Sort(c.changed)
	for _, address := range slices.Compact(c.changed) { // an atom must not be moved twice
		c.move(c.to[address : address+1])
	}
	for scanned < c.top {
		moved := c.to[scanned:c.top]
		scanned = c.top
		c.move(moved)
	}

	clear(c.atoms)
	h.atoms, h.top, h.changed = append(h.atoms[:c.firstAtom], c.keptAtoms...), c.top, h.changed[:0]
	for _, atom := range c.keptAtoms {
		h.oldCost += cost(atom)
	}
	h.aged.atoms, h.aged.constants, h.aged.results, h.youngCost = len(h.atoms), len(h.constants), len(h.results), 0
}
