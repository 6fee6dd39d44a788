package fast

import (
	"math"
	"slices"

	"github.com/rewrite/rewrite/internal/base/limit"
	"github.com/rewrite/rewrite/internal/builtin/operator"
	"github.com/rewrite/rewrite/internal/builtin/prim"
	"github.com/rewrite/rewrite/term"
)

// A segment is a value that holds the frames of a captured context. Its first slot
// stands for wherever the context is to return, and its last is the return slot
// that takes the value in the hole. It is never written again.
//
// One of up to wholeSegment slots is copied back whole. Of a longer one, the top
// frames are, until they fill leastFetch slots. A wide frame waits until it is
// returned to.
const wholeSegment, leastFetch = 16, 6

// A layered is a context captured at a level above 1.
type layered struct {
	level  int
	first  value // the segment inside the delimiter that was reached
	passed []layer
}

// A layer is some delimiters of a lower level, and the segment inside them.
type layer struct {
	mark
	segment value
}

// delimit puts delimiters on the frame fp, and returns the frame inside them.
func (m *machine) delimit(fp frame, level int, count int64) frame {
	at := m.index(fp)
	if last := &m.marks[len(m.marks)-1]; last.base == at && last.level == level {
		last.count += count
		return fp
	}
	m.marks = append(m.marks, mark{at + 1, level, count})
	*fp.at(slot) = returnTo(&m.leave, slot)
	return fp.moved(slot)
}

// segment copies the stack from one return slot to another.
func (m *machine) segment(from, to int, resumption operator.Resumption) value {
	n := to - from + 1
	if n == 1 {
		return bare(tag(segmentKind, 1, int(resumption)))
	}
	if n > 1<<12 && !m.afford(n) {
		return bare(tag(segmentKind, 1, 0))
	}
	slots := allocate(n)
	transfer(frameOf(slots), m.frame(from), n)
	return box(slots, tag(segmentKind, n, int(resumption)))
}

// afford reports whether there is room for a block of n values. If there is not,
// the machine stops at its next call.
func (m *machine) afford(n int) bool {
	if m.err = m.run.Meter.Reserve(int64(n) * int64(slot)); n > math.MaxInt32/int(slot) {
		m.err = limit.Error("a captured context is over the limit of 2GiB")
	}
	if m.err != nil {
		m.granted, m.fuel = m.steps()-1, -1
	}
	return m.err == nil
}

// reinstate puts a segment's context on the frame fp, and returns the frame of its
// hole. That lies within the stack's slack.
func (m *machine) reinstate(segment value, fp frame) frame {
	slots := segment.fields()
	top, kept := len(slots)-1, 0
	if len(slots) > wholeSegment {
		for kept = top; kept > 0 && top-kept < leastFetch; {
			width := register(slots[kept].n)
			if width > wideFrame && kept < top {
				break
			}
			kept -= int(width / slot)
		}
	}
	if kept > 0 {
		*fp.at(slot) = value{segment.p, tag(segmentKind, kept+1, 0)}
		fp = fp.moved(2 * slot)
		*fp.at(0) = returnTo(&m.underflow, 2*slot)
	}
	if top > kept {
		transfer(fp.moved(slot), frameOf(&slots[kept+1]), top-kept)
	}
	return fp.moved(register(top-kept) * slot)
}

// capture executes a control operator.
func (m *machine) capture(pc *instruction, fp frame) (*instruction, frame) {
	m.fuel -= int64(pc.unpaid)
	m.gather(pc, fp)
	fp = open(pc, fp, pc.next())
	reached, n := len(m.marks)-1, len(pc.args)
	for m.marks[reached].level < pc.level {
		reached--
	}
	delimiter := &m.marks[reached]
	if pc.row.RemovesDelimiter && delimiter.level > 1 {
		m.fuel++
		return m.stuck(prim.NoDelimiter(pc.node.(*term.Capture).Operator), pc.node)
	}
	if pc.keeps && pc.level == 1 {
		m.args[n] = m.segment(delimiter.base, m.index(fp), pc.row.Resumption)
	} else if pc.keeps {
		m.args[n] = m.layers(reached, m.index(fp), pc.level)
	}

	switch base := m.frame(delimiter.base); {
	case pc.row.KeepsContext && pc.keeps: // from now on the stack shares the segment
		fp = m.reinstate(m.args[n], base)
	case pc.row.KeepsContext:
	case pc.row.RemovesDelimiter && delimiter.count == 1:
		fp, reached = base.moved(-slot), reached-1
	case pc.row.RemovesDelimiter:
		fp, delimiter.count = base, delimiter.count-1
	default:
		fp = base
	}
	m.marks = m.marks[:reached+1]
	if pc.keeps {
		n++
	}
	m.scatter(fp, n)
	return pc.target, fp
}

// layers captures the stack from a mark up to the return slot at top.
func (m *machine) layers(reached, top, level int) value {
	k := &layered{level: level, passed: make([]layer, len(m.marks)-1-reached)}
	for i, passed := range slices.Backward(m.marks[reached+1:]) {
		k.passed[i], top = layer{passed, m.segment(passed.base, top, 0)}, passed.base-1
	}
	m.afford(4 * len(k.passed))
	k.first = m.segment(m.marks[reached].base, top, 0)
	return box(k, layeredKind)
}

// apply applies f to x in the frame fp, in all cases but a closure of one parameter.
func (m *machine) apply(pc *instruction, fp frame, f, x value) (*instruction, frame) {
	switch {
	case f.isKind(segmentKind):
		switch operator.Resumption(f.name()) {
		case operator.Delimited:
			fp = m.delimit(fp, 1, 1)
		case operator.Abortive:
			fp = m.frame(m.marks[len(m.marks)-1].base)
		}
		return give(m.reinstate(f, fp), x)

	case f.isKind(closureKind):
		return give(fp, pair(f, x, tag(partialKind, 2, 0)))

	case f.isKind(partialKind):
		held := f.fields()
		callee := m.functions[held[0].name()]
		if len(held) < callee.arity {
			return give(fp, boxAll(append(held, x), tag(partialKind, len(held)+1, 0)))
		}
		transfer(fp.moved(slot), frameOf(&held[1]), len(held)-1)
		last := fp.moved(register(len(held)) * slot)
		*last.at(0), *last.at(slot) = x, held[0]
		return callee.entry, fp

	case f.isKind(layeredKind):
		k := unbox[layered](f)
		fp = m.reinstate(k.first, m.delimit(fp, k.level, 1))
		for _, l := range k.passed {
			at := m.index(fp)
			if !m.reserve(at) {
				return m.stop(m.err)
			}
			fp = m.reinstate(l.segment, m.delimit(m.frame(at), l.level, l.count))
		}
		at := m.index(fp)
		if !m.reserve(at) {
			return m.stop(m.err)
		}
		return give(m.frame(at), x)
	}
	m.fuel++
	operands := m.terms(true, f, x)
	return m.stuck(prim.NotFunction(operands[0]), pc.node, operands...)
}
