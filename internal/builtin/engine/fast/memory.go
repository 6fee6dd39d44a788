package fast

import "unsafe"

// This file holds all of the package's unsafe code. Its invariant:
//
//   - A frame points into the machine's stack, at least a slack below its end, and
//     the slack is more than any function's registers. The stack moves only in
//     machine.reserve, whose callers then take their frame anew.
//   - A block lies in the heap's words. It moves only in heap.collect, which mends every
//     value that is in use.
//   - Every instruction that runs has a next one, and its target, in the program's code.

// A register is the offset of a slot from its frame, in bytes.
type register int

// slot is the size of a register.
const slot = register(unsafe.Sizeof(value(0)))

// A frame is a place on the stack, or the start of a block of values.
type frame struct{ p unsafe.Pointer }

func frameOf(v *value) frame { return frame{unsafe.Pointer(v)} }

func (f frame) at(r register) *value    { return (*value)(unsafe.Add(f.p, r)) }
func (f frame) moved(r register) frame  { return frame{unsafe.Add(f.p, r)} }
func (f frame) beyond(other frame) bool { return uintptr(f.p) > uintptr(other.p) }

func (f frame) lowest(other frame) frame {
	if f.beyond(other) {
		return other
	}
	return f
}

// from returns how many slots f lies above base.
func (f frame) from(base frame) int { return int((uintptr(f.p) - uintptr(base.p)) / uintptr(slot)) }

// chunk is how many slots are copied at once. The stack and the heap have room for one after their last.
const chunk = 4

// spread copies n values to the top of the stack or of the heap, and perhaps a few more after them.
func spread(to, from frame, n int) {
	for r := register(0); r < register(n)*slot; r += chunk * slot {
		// One by one, since a wider load must wait for the stores that wrote its parts.
		t, f := (*[chunk]value)(unsafe.Add(to.p, r)), (*[chunk]value)(unsafe.Add(from.p, r))
		t[0], t[1], t[2], t[3] = f[0], f[1], f[2], f[3]
	}
}

// block returns the values that v points to, as a frame.
func (h *heap) block(v value) frame {
	return frame{unsafe.Add(unsafe.Pointer(unsafe.SliceData(h.words)), uintptr(v>>32)*uintptr(slot))}
}

// A distance is between two instructions, in bytes.
type distance int

// width is the size of an instruction.
const width = distance(unsafe.Sizeof(instruction{}))

func (in *instruction) plus(d distance) *instruction {
	return (*instruction)(unsafe.Add(unsafe.Pointer(in), d))
}

func (in *instruction) next() *instruction { return in.plus(width) }

// instruction returns the one at a distance from the first.
func (p *program) instruction(d distance) *instruction { return unsafe.SliceData(p.code).plus(d) }
