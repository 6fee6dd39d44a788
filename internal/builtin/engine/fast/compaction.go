package fast

import (
	"math"
	"math/bits"
	"runtime/debug"
	"slices"
	"weak"

	"github.com/rewrite/rewrite/internal/base/limit"
)

// A census is a set of addresses. Once it is counted, it knows where each would be if they
// were side by side, as in Kermany and Petrank, "The Compressor".
type census []struct {
	members uint64
	before  uint32
}

func newCensus(addresses int) census { return make(census, addresses/64+1) }

// add adds n addresses in a row.
func (c census) add(first, n uint32) {
	for ; first%64+n > 64; first, n = first+64-first%64, n-(64-first%64) {
		c[first/64].members |= math.MaxUint64 << (first % 64)
	}
	c[first/64].members |= math.MaxUint64 >> ((64 - n) % 64) << (first % 64)
}

func (c census) has(address uint32) bool { return c[address/64].members&(1<<(address%64)) != 0 }

func (c census) count() (n int) {
	for i := range c {
		c[i].before = uint32(n)
		n += bits.OnesCount64(c[i].members)
	}
	return n
}

func (c census) rank(address uint32) uint32 {
	run := c[address/64]
	return run.before + uint32(bits.OnesCount64(run.members&(1<<(address%64)-1)))
}

// squeeze copies what is at the addresses in c to the start of a slice, which may overlap from below.
func squeeze[T any](c census, to, from []T) {
	for i, run := range c {
		next := run.before
		if run.members == math.MaxUint64 {
			copy(to[next:], from[64*i:][:64])
			continue
		}
		for rest := run.members; rest != 0; rest &= rest - 1 {
			to[next] = from[64*i+bits.TrailingZeros64(rest)]
			next++
		}
	}
}

// inUse returns the words and the atoms that can be reached.
func (h *heap) inUse(stack []value) (words, atoms census) {
	words, atoms = newCensus(int(h.top)), newCensus(len(h.atoms))
	h.roots(stack, func(roots []value) { h.reach(roots, words, atoms) })
	return words, atoms
}

func (h *heap) reach(roots []value, words, atoms census) {
	var work []value
	for _, v := range roots {
		for !v.isImmediate() || len(work) > 0 {
			switch {
			case v.isImmediate():
				v, work = work[len(work)-1], work[:len(work)-1]
			case v.isKind(atomKind):
				atoms.add(v.address(), 1)
				v = 0
			case words.has(v.address()):
				v = 0
			default:
				fields := h.fields(v)
				n := size(len(fields))
				words.add(v.address()-uint32(n-len(fields)), uint32(n))
				v = 0
				for _, field := range slices.Backward(fields) { // the first is next, so that a list's items do not pile up
					if field.isImmediate() {
						continue
					} else if v != 0 {
						work = append(work, v)
					}
					v = field
				}
			}
		}
	}
}

// compact slides what is in use to just after the nursery, which is empty, and leaves room
// for some words. It needs a second array only if the heap changes its size.
func (h *heap) compact(stack []value, room int, meter *limit.Meter) error {
	h.aged.constants, h.aged.results = 0, 0
	h.results = slices.DeleteFunc(h.results, func(p weak.Pointer[[]value]) bool { return p.Value() == nil })
	words, atoms := h.inUse(stack)
	live, from, nursery := words.count(), h.words, h.nursery
	atoms.count()

	// The next compaction is due when three times as much is new as this one has gone
	// through. Near the limit on memory it is due sooner.
	work, used := live+len(stack)+4*nursery, 2*nursery+live+room
	due, least := used+3*work, used+work/8
	if nursery > int(h.old) || len(from) < least || len(from) > 16*due {
		size := heapSize(least+least/4, due+12*live, ample(meter))
		if size > math.MaxInt32 {
			return errHeap
		}
		if err := meter.Reserve(int64(size) * int64(slot)); err != nil {
			return err
		}
		h.words = make([]value, size, size+chunk)
		defer release(len(from))
	}

	h.old, h.top, h.oldCost = uint32(nursery), uint32(nursery+live), 0
	squeeze(words, h.words[h.old:], from)
	squeeze(atoms, h.atoms, h.atoms)
	h.atoms = slices.Delete(h.atoms, atoms.count(), len(h.atoms))
	for _, atom := range h.atoms {
		h.oldCost += cost(atom)
	}

	mend := func(values []value) {
		for i, v := range values {
			if v.isKind(atomKind) {
				values[i] = v.at(atoms.rank(v.address()))
			} else if !v.isImmediate() {
				values[i] = v.at(h.old + words.rank(v.address()))
			}
		}
	}
	h.roots(stack, mend)
	mend(h.words[h.old:h.top])
	h.age()
	h.due, h.dueCost = min(due, len(h.words)), 2*h.oldCost+work+8<<20
	return nil
}

// release hands an array of this many values, which has just been dropped, back to the
// system if it is large. Go would keep it, though the next will not fit in its place.
func release(values int) {
	if values >= 1<<22 {
		debug.FreeOSMemory()
	}
}

// heapSize returns the size of a new array. A page costs only once it is touched, so a small
// heap gets all that it could wish for. A larger one goes to a quarter and then to half of
// the limit on memory: the old array and the new must fit together, so small steps would end sooner.
func heapSize(least, wish, ample int) int {
	for _, size := range []int{min(wish, ample), 2 * ample, 4 * ample} {
		if size >= least {
			return size
		}
	}
	return least
}

// ample returns how many values may be spent to save time: an eighth of the limit on memory.
func ample(meter *limit.Meter) int { return int(meter.Ample() / int64(slot)) }
