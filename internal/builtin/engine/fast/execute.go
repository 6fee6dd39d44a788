package fast

import "github.com/rewrite/rewrite/internal/builtin/operator"

// execute is the machine's inner loop. It handles the usual case of each instruction, and
// calls nothing, so that Go keeps its variables in registers. It returns at an instruction
// that needs help, or else at one before which the machine must be polled.
func (m *machine) execute(pc *instruction, fp frame) (_ *instruction, _ frame, poll bool) {
	fuel, low := m.fuel, m.low
	for {
		var v value
		b := *fp.at(pc.b)
		switch pc.op {
		case opMove:
			*fp.at(pc.a) = b
		case opConst:
			*fp.at(pc.a) = pc.k
		case opPinned:
			*fp.at(pc.a) = m.constants[pc.k.address()]
		case opFree:
			*fp.at(pc.a) = *m.block(b).at(pc.c)
		case opMember:
			*fp.at(pc.a) = pc.k.at(b.address())

		case opAdd:
			c := *fp.at(pc.c)
			if v = b + c; overflows(b, c, v) {
				goto help
			}
			goto result
		case opAddK:
			if v = b + pc.k; overflows(b, pc.k, v) {
				goto help
			}
			goto result
		case opSub:
			c := *fp.at(pc.c)
			if v = b - c; overflows(v, c, b) {
				goto help
			}
			goto result
		case opSubFromK:
			if v = pc.k - b; overflows(v, b, pc.k) {
				goto help
			}
			goto result
		case opMul:
			c := *fp.at(pc.c)
			if v = b * value(c.integer()); !(b | c).isInteger() || mulOverflows(int64(b), c.integer()) {
				goto help
			}
			goto result
		case opMulK:
			if v = b * value(pc.k.integer()); !b.isInteger() || mulOverflows(int64(b), pc.k.integer()) {
				goto help
			}
			goto result
		case opDiv:
			c := *fp.at(pc.c)
			if !(b | c).isInteger() || int64(c) <= 0 {
				goto help
			}
			v = integer(int64(b) / int64(c))
			goto result
		case opDivK:
			if !b.isInteger() {
				goto help
			}
			v = quotient(b, pc) << 1
			goto result
		case opMod:
			c := *fp.at(pc.c)
			if !(b | c).isInteger() || int64(c) <= 0 {
				goto help
			}
			v = value(int64(b) % int64(c))
			goto result
		case opModK:
			if !b.isInteger() {
				goto help
			}
			v = b - quotient(b, pc)*pc.k
			goto result
		case opPred:
			if v = b - integer(1); !b.isInteger() || int64(b) <= 0 {
				goto help
			}
			goto result
		case opProject:
			if !b.is(pairTag) {
				goto help
			}
			v = *m.block(b).at(pc.c)
			goto result
		case opDeref:
			if !b.is(cellTag) {
				goto help
			}
			v = *m.block(b).at(0)
			goto result
		case opAssign:
			c := *fp.at(pc.c)
			if !b.is(cellTag) || fuel <= pc.unpaid {
				goto help
			}
			// The collector knows of an old cell that holds something new already.
			content := m.block(b).at(0)
			if m.isYoung(c) && !m.isYoung(b) && !m.isYoung(*content) {
				n := len(m.changed)
				if n == cap(m.changed) {
					goto help
				}
				m.changed = m.changed[:n+1]
				m.changed[n] = b
			}
			*content, v = c, unitValue
			goto result
		case opRef:
			if !m.hasRoom(2) || fuel <= pc.unpaid {
				goto help
			}
			v = m.pair(b, integer(m.cells), cellTag)
			m.cells++
			goto result

		case opPair:
			if !m.hasRoom(2) {
				goto help
			}
			v = m.pair(b, *fp.at(pc.c), pc.k)
			goto result
		case opBlock:
			args := pc.args
			if len(args) >= large || !m.hasRoom(len(args)) {
				goto help
			}
			v = pc.k.at(m.next)
			m.next += uint32(len(args))
			gather(m.block(v), args, fp)
			goto result
		case opConstruct:
			if v = b.wrapped(pc.k.name()); b.isTuple() {
				goto result
			}
			if !m.hasRoom(2) {
				goto help
			}
			v = m.pair(b, 0, pc.k)
			goto result

		case opJump:
			goto jump
		case opIfLess:
			if c := *fp.at(pc.c); !(b | c).isInteger() {
				goto help
			} else if int64(b) < int64(c) {
				goto jump
			}
		case opIfLessEq:
			if c := *fp.at(pc.c); !(b | c).isInteger() {
				goto help
			} else if int64(b) <= int64(c) {
				goto jump
			}
		case opIfEq:
			if c := *fp.at(pc.c); !(b | c).isInteger() && !areBare(b, c) && !areTold(b, c) {
				goto help
			} else if b == c {
				goto jump
			}
		case opIfNotEq:
			if c := *fp.at(pc.c); !(b | c).isInteger() && !areBare(b, c) && !areTold(b, c) {
				goto help
			} else if b != c {
				goto jump
			}
		case opIfWithin:
			goto within
		case opIfBool:
			if b == pc.k {
				goto jump
			} else if b != trueValue^falseValue^pc.k {
				goto help
			}

		case opMatchImmediate:
			if b != pc.k {
				goto jump
			}
		case opMatchAtom:
			if !b.is(pc.k) {
				goto jump
			} else if b != m.constants[pc.k.address()] {
				goto help
			}
		case opMatchPair:
			goto matchPair
		case opMatchBlock:
			if !b.is(pc.k) || m.count(b) != int(pc.count) {
				goto jump
			}
			spread(fp.moved(pc.a), m.block(b), int(pc.count))
		case opMatchWrapped:
			if !b.isConstructed() || b.name() != pc.k.name() {
				goto jump
			}
			*fp.at(pc.a) = m.unwrap(b)

		case opAddKCall1:
			if v = b + pc.k; overflows(b, pc.k, v) {
				goto help
			}
			*fp.at(pc.a), pc = v, pc.next()
			fp = open(pc, fp)
			*fp.at(slot) = v
			goto call
		case opAddKCall:
			if v = b + pc.k; overflows(b, pc.k, v) {
				goto help
			}
			*fp.at(pc.a), pc = v, pc.next()
			b = *fp.at(pc.b)
			fallthrough
		case opCall:
			c, d := *fp.at(pc.c), *fp.at(pc.d)
			fp = open(pc, fp)
			*fp.at(slot), *fp.at(2 * slot), *fp.at(3 * slot) = b, c, d
			goto call
		case opCall4:
			c, d, e := *fp.at(pc.c), *fp.at(pc.d), *fp.at(pc.e)
			fp = open(pc, fp)
			*fp.at(slot), *fp.at(2 * slot), *fp.at(3 * slot), *fp.at(4 * slot) = b, c, d, e
			goto call
		case opCallMany:
			gather(m.args, pc.args, fp)
			fp = open(pc, fp)
			spread(fp.moved(slot), m.args, len(pc.args))
			goto call

		case opApply:
			c := *fp.at(pc.c)
			if b.isKind(closureKind) && m.entries[b.name()].arity == 1 {
				fuel -= pc.unpaid
				fp = open(pc, fp)
				*fp.at(slot), *fp.at(2 * slot), pc = c, b, m.instruction(m.entries[b.name()].start)
				goto entered
			}
			if n := b.count(); b.is(tag(segmentKind, n, int(operator.Delimited))) && n <= wholeSegment && len(m.marks) < cap(m.marks) {
				fuel -= pc.unpaid
				fp = m.frame(m.delimit(m.index(open(pc, fp)), 1, 1))
				spread(fp.moved(slot), m.block(b), n)
				pc, fp = m.give(fp.moved(register(n)*slot), c)
				low = low.lowest(fp)
				goto entered
			}
			if !b.isKind(partialKind) {
				goto help
			}
			held, n := m.block(b), m.count(b)
			f := *held.at(0)
			if int(m.entries[f.name()].arity) != n {
				goto help
			}
			fuel -= pc.unpaid
			fp = open(pc, fp)
			spread(fp.moved(slot), held.moved(slot), n-1)
			last := fp.moved(register(n) * slot)
			*last.at(0), *last.at(slot), pc = c, f, m.instruction(m.entries[f.name()].start)
			goto entered
		case opApplyAll:
			if !b.isKind(closureKind) || m.entries[b.name()].arity != pc.count {
				break
			}
			fuel -= pc.unpaid + int64(pc.count)
			c, d, e := *fp.at(pc.c), *fp.at(pc.d), *fp.at(pc.e)
			fp = open(pc, fp)
			*fp.at(slot), *fp.at(2 * slot), *fp.at(3 * slot) = c, d, e
			*fp.at(register(pc.count+1) * slot), pc = b, m.instruction(m.entries[b.name()].start)
			goto entered
		case opReturn:
			fuel -= pc.unpaid
			v = b
			goto give
		case opReturnK:
			fuel -= pc.unpaid
			v = pc.k
			goto give
		case opReset:
			if len(m.marks) == cap(m.marks) {
				goto help
			}
			gather(m.args, pc.args, fp)
			fp = m.frame(m.delimit(m.index(open(pc, fp)), pc.level, 1))
			spread(fp.moved(slot), m.args, len(pc.args))
			goto call
		case opLeave:
			last := len(m.marks) - 1
			fuel -= m.marks[last].count
			m.marks = m.marks[:last]
			v = *fp.at(slot)
			goto give
		case opUnderflow:
			n := int(fp.at(2 * slot).integer())
			if v = *fp.at(3 * slot); n > wholeSegment {
				goto help
			}
			spread(fp.moved(slot), m.block(*fp.at(slot)), n)
			pc, fp = m.give(fp.moved(register(n)*slot), v)
			low = low.lowest(fp)
			goto entered
		default:
			goto help
		}
		pc = pc.next()
		continue

	result:
		if pc.a != 0 {
			*fp.at(pc.a), pc = v, pc.next()
			continue
		}
		fuel -= pc.toll
	give:
		pc, fp = m.give(fp, v)
		low = low.lowest(fp)
		continue

	call:
		fuel -= pc.unpaid
		pc = pc.plus(pc.target)
	entered:
		if fuel < 0 || fp.beyond(m.limit) {
			m.fuel, m.low = fuel, low
			return pc, fp, true
		}
		// Most functions start with one of two tests, which then need no dispatch.
		if b = *fp.at(pc.b); pc.op == opIfWithin {
			goto within
		} else if pc.op != opMatchPair {
			continue
		}

	matchPair:
		if b.is(pc.k) {
			to, from := fp.moved(pc.a), m.block(b)
			*to.at(0), *to.at(slot), pc = *from.at(0), *from.at(slot), pc.next()
			continue
		}
		goto jump

	within:
		if !b.isInteger() {
			goto help
		}
		if b-pc.k > pc.span {
			pc = pc.next()
			continue
		}
	jump:
		fuel -= pc.toll
		pc = pc.plus(pc.target)
		continue

	help:
		m.fuel, m.low = fuel, low
		return pc, fp, false
	}
}

// areBare reports whether two values are data, and one is a constructor with no fields.
func areBare(x, y value) bool {
	return x.isKind(dataKind) && y.isKind(dataKind) && (x.count() == 0 || y.count() == 0)
}

// areTold reports whether two values are atoms that are one, or that differ in their hashes.
func areTold(x, y value) bool {
	return x.isKind(atomKind) && y.isKind(atomKind) && (x == y || !x.is(y))
}

// open returns the frame of a call, with its return slot unless it is a tail call.
func open(call *instruction, fp frame) frame {
	if call.a != 0 {
		fp = fp.moved(call.a)
		*fp.at(0) = call.k
	}
	return fp
}

// gather copies some registers. A call does so first, since its frame may overwrite them.
func gather(to frame, registers []register, fp frame) {
	for i, r := range registers {
		*to.at(register(i) * slot) = *fp.at(r)
	}
}

// give returns v from a frame.
func (p *program) give(fp frame, v value) (*instruction, frame) {
	back := *fp.at(0)
	*fp.at(0) = v
	return p.instruction(distance(uint32(back))), fp.moved(-register(back >> 32))
}
