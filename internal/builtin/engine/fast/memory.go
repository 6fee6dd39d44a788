package fast

import "unsafe"

// This file holds all of the package's unsafe code. Its invariant:
//
//   - A value's pointer is nil, or points into a Go object of the type that its
//     kind names (see value.go), so the collector can always follow it.
//   - A frame points into the machine's stack, at least a slack below its end, and
//     the slack is more than any function's registers. The stack moves only in
//     machine.reserve, whose callers then take their frame anew.
//   - Every instruction that runs has a next one in its function.

type pointer = unsafe.Pointer

// A register is the offset of a slot from its frame, in bytes.
type register int32

// slot is the size of a register.
const slot = register(unsafe.Sizeof(value{}))

// A frame is a place on the stack, or the start of a block of values.
type frame struct{ p pointer }

func frameOf(v *value) frame { return frame{pointer(v)} }

func (f frame) at(r register) *value    { return (*value)(unsafe.Add(f.p, r)) }
func (f frame) moved(r register) frame  { return frame{unsafe.Add(f.p, r)} }
func (f frame) beyond(other frame) bool { return uintptr(f.p) > uintptr(other.p) }

// from returns how many slots f lies above base.
func (f frame) from(base frame) int { return int((uintptr(f.p) - uintptr(base.p)) / uintptr(slot)) }

func (in *instruction) next() *instruction {
	return (*instruction)(unsafe.Add(pointer(in), unsafe.Sizeof(*in)))
}

func box[T any](object *T, tag int64) value { return value{pointer(object), tag} }
func unbox[T any](v value) *T               { return (*T)(v.p) }

// block returns the values that v points to, as a frame.
func (v value) block() frame { return frame{v.p} }

// fields returns those values.
func (v value) fields() []value { return unsafe.Slice((*value)(v.p), v.count()) }
