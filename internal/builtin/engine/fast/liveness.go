package fast

import (
	"math"
	"math/bits"
	"slices"
)

// A frame's registers keep their values until it returns. But what it will not read
// again need not survive a collection: while x :: merge xs ys waits, only x does.

// A registerSet has a bit for each of a frame's first 64 slots. It has all the later ones.
type registerSet uint64

const allRegisters = registerSet(math.MaxUint64)

// stillRead returns, for each instruction of a function, the registers that it or a later
// one may read. Every jump goes forward, and no call has its target yet.
func stillRead(code []instruction) []registerSet {
	sets := make([]registerSet, len(code)+1)
	for i, in := range slices.Backward(code) {
		operands := []register{in.b, in.c, in.d, in.e}
		if in.details != nil {
			operands = append(operands, in.args...)
		}
		for _, r := range operands {
			sets[i] |= 1 << (r / slot)
		}
		if sets[i] |= sets[i+int(in.target/width)]; in.op != opJump && !in.isLast() {
			sets[i] |= sets[i+1]
		}
	}
	return sets[:len(code)]
}

// forget clears the registers that will not be read again, in the frames that wait for fp
// and have been written since the last collection.
func (m *machine) forget(fp frame) {
	for fp.beyond(m.low) {
		back := *fp.at(0)
		above := register(back >> 32)
		fp = fp.moved(-above)
		dead := ^m.read[uint32(back)/uint32(width)] & (1<<uint(above/slot) - 2)
		for ; dead != 0; dead &= dead - 1 {
			*fp.at(register(bits.TrailingZeros64(uint64(dead))) * slot) = 0
		}
	}
}
