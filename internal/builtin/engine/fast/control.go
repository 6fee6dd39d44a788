package fast

import (
	"slices"

	"github.com/rewrite/rewrite/internal/builtin/operator"
	"github.com/rewrite/rewrite/internal/builtin/prim"
	"github.com/rewrite/rewrite/term"
)

// A segment is a value that holds the frames of a captured context, from just above the
// return slot of its delimiter to the one that takes the value in the hole. It is never
// written again.
//
// One of up to wholeSegment slots is copied back whole. Of a longer one, the top
// frames are, until they fill leastFetch slots. A wide frame waits until it is
// returned to.
const wholeSegment, leastFetch = 32, 16

// A layered context has its level, the segment inside the delimiter that was reached, and
// then a layer for each mark that was passed: its level, its count, and the segment inside it.
const layersStart, layerSize = 2, 3

// delimit puts delimiters on the frame at an index, and returns the index of the frame inside
// them. There is room for a mark. It is small enough to be inlined in the inner loop.
func (m *machine) delimit(at, level int, count int64) int {
	n := len(m.marks)
	if last := &m.marks[n-1]; last.base == at && last.level == level {
		last.count += count
		return at
	}
	at++
	m.marks = m.marks[:n+1]
	m.marks[n], m.stack[at] = mark{at, level, count}, returnTo(leave, slot)
	return at
}

// segment copies the stack from above one return slot to another. There is room.
func (m *machine) segment(from, to int, name operator.Resumption) value {
	v := m.allocate(segmentKind, to-from, int(name))
	if to-from > wholeSegment {
		copy(m.words[v.address():], m.stack[from+1:to+1])
	} else {
		spread(m.block(v), m.frame(from+1), to-from)
	}
	return v
}

// reinstate puts the first n slots of a segment on the frame fp, and returns the frame of
// their hole. That lies within the stack's slack.
func (m *machine) reinstate(segment value, n int, fp frame) frame {
	slots, kept := m.block(segment), 0
	m.low = m.low.lowest(fp)
	if n > wholeSegment {
		for kept = n; kept > 0 && n-kept < leastFetch; {
			above := register(*slots.at(register(kept-1) * slot) >> 32)
			if above > wideFrame && kept < n {
				break
			}
			kept -= int(above / slot)
		}
	}
	if kept > 0 {
		*fp.at(slot), *fp.at(2 * slot) = segment, integer(int64(kept))
		fp = fp.moved(3 * slot)
		*fp.at(0) = returnTo(underflow, 3*slot)
	}
	spread(fp.moved(slot), slots.moved(register(kept)*slot), n-kept)
	return fp.moved(register(n-kept) * slot)
}

// resume is reinstate for all of a segment.
func (m *machine) resume(segment value, fp frame) frame {
	return m.reinstate(segment, m.count(segment), fp)
}

// capture executes a control operator.
func (m *machine) capture(pc *instruction, fp frame) (*instruction, frame) {
	reached, n, top := len(m.marks)-1, len(pc.args), m.index(fp.moved(pc.a))
	for m.marks[reached].level < pc.level {
		reached--
	}
	delimiter := &m.marks[reached]
	if pc.keeps && !m.room(pc, fp, top-delimiter.base+(layerSize+1)*(len(m.marks)-reached)) {
		return m.stop(m.err)
	}
	m.fuel -= pc.unpaid
	if pc.row.RemovesDelimiter && delimiter.level > 1 {
		m.fuel++
		return m.stuck(prim.NoDelimiter(pc.node.(*term.Capture).Operator), pc.node)
	}
	gather(m.args, pc.args, fp)
	fp = open(pc, fp)
	var k value
	if pc.keeps && pc.level == 1 {
		k = m.segment(delimiter.base, top, pc.row.Resumption)
	} else if pc.keeps {
		k = m.layers(reached, top, pc.level)
	}

	switch base := m.frame(delimiter.base); {
	case pc.row.KeepsContext && pc.keeps: // from now on the stack shares the segment
		fp = m.resume(k, base)
	case pc.row.KeepsContext:
	case pc.row.RemovesDelimiter && delimiter.count == 1:
		fp, reached = base.moved(-slot), reached-1
	case pc.row.RemovesDelimiter:
		fp, delimiter.count = base, delimiter.count-1
	default:
		fp = base
	}
	m.marks = m.marks[:reached+1]
	spread(fp.moved(slot), m.args, n)
	*fp.at(register(n+1) * slot) = k
	return pc.plus(pc.target), fp
}

// layers captures the stack from a mark up to the return slot at top.
func (m *machine) layers(reached, top, level int) value {
	passed := m.marks[reached+1:]
	k := m.allocate(layeredKind, layersStart+layerSize*len(passed), 0)
	fields := m.fields(k)
	for i, mark := range slices.Backward(passed) {
		layer := fields[layersStart+layerSize*i:]
		layer[0], layer[1], layer[2] = integer(int64(mark.level)), integer(mark.count), m.segment(mark.base, top, 0)
		top = mark.base - 1
	}
	fields[0], fields[1] = integer(int64(level)), m.segment(m.marks[reached].base, top, 0)
	return k
}

// apply executes an application, in all cases but those of a function's last argument
// and of a short context that shift has captured.
func (m *machine) apply(pc *instruction, fp frame) (*instruction, frame) {
	if f := *fp.at(pc.b); (f.isKind(closureKind) || f.isKind(partialKind)) && !m.room(pc, fp, m.count(f)+2) {
		return m.stop(m.err)
	}
	f, x := *fp.at(pc.b), *fp.at(pc.c)
	m.fuel -= pc.unpaid
	fp = open(pc, fp)
	switch {
	case f.isKind(segmentKind):
		switch operator.Resumption(f.name()) {
		case operator.Delimited:
			m.marks = slices.Grow(m.marks, 1)
			fp = m.frame(m.delimit(m.index(fp), 1, 1))
		case operator.Abortive:
			fp = m.frame(m.marks[len(m.marks)-1].base)
		}
		return m.give(m.resume(f, fp), x)

	case f.isKind(closureKind):
		return m.give(fp, m.pair(f, x, tag(partialKind, 2, 0)))

	case f.isKind(partialKind):
		held := m.fields(f)
		longer := m.allocate(partialKind, len(held)+1, 0)
		m.fields(longer)[copy(m.fields(longer), held)] = x
		return m.give(fp, longer)

	case f.isKind(layeredKind):
		return m.resumeLayers(m.fields(f), fp, x)
	}
	m.fuel++
	operands := m.terms(true, f, x)
	return m.stuck(prim.NotFunction(operands[0]), pc.node, operands...)
}

func (m *machine) resumeLayers(k []value, fp frame, x value) (*instruction, frame) {
	if err := m.run.Meter.Check(); err != nil { // there may be many, and all take one step
		return m.stop(err)
	}
	m.marks = slices.Grow(m.marks, 1+len(k)/layerSize)
	fp = m.resume(k[1], m.frame(m.delimit(m.index(fp), int(k[0].integer()), 1)))
	for layers := k[layersStart:]; ; layers = layers[layerSize:] {
		at := m.index(fp)
		if !m.reserve(at) {
			return m.stop(m.err)
		}
		if len(layers) == 0 {
			return m.give(m.frame(at), x)
		}
		fp = m.resume(layers[2], m.frame(m.delimit(at, int(layers[0].integer()), layers[1].integer())))
	}
}
