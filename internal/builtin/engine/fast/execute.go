package fast

import "math/bits"

// execute is the machine's loop. It handles the usual case of each instruction
// and leaves the rest to methods, which give back where to go on.
func (m *machine) execute(pc *instruction, fp frame) value {
	for {
		var v value
		switch pc.op {
		case opMove:
			*fp.at(pc.a) = *fp.at(pc.b)
		case opConst:
			*fp.at(pc.a) = pc.k
		case opFree:
			*fp.at(pc.a) = *fp.at(pc.b).block().at(pc.c)
		case opMember:
			*fp.at(pc.a) = value{fp.at(pc.b).p, pc.k.n}

		case opAdd:
			x, y := fp.at(pc.b), fp.at(pc.c)
			sum := x.n + y.n
			if x.p != nil || y.p != nil || (sum^x.n)&(sum^y.n) < 0 {
				goto slow
			}
			v = value{n: sum}
			goto result
		case opAddK:
			x := fp.at(pc.b)
			sum := x.n + pc.k.n
			if x.p != nil || (sum^x.n)&(sum^pc.k.n) < 0 {
				goto slow
			}
			v = value{n: sum}
			goto result
		case opSub:
			x, y := fp.at(pc.b), fp.at(pc.c)
			difference := x.n - y.n
			if x.p != nil || y.p != nil || (x.n^y.n)&(x.n^difference) < 0 {
				goto slow
			}
			v = value{n: difference}
			goto result
		case opMul:
			x, y := fp.at(pc.b), fp.at(pc.c)
			if x.p != nil || y.p != nil || mulOverflows(x.n, y.n) {
				goto slow
			}
			v = value{n: x.n * y.n}
			goto result
		case opMulK:
			x := fp.at(pc.b)
			if x.p != nil || mulOverflows(x.n, pc.k.n) {
				goto slow
			}
			v = value{n: x.n * pc.k.n}
			goto result
		case opDiv:
			x, y := fp.at(pc.b), fp.at(pc.c)
			if x.p != nil || y.p != nil || y.n <= 0 {
				goto slow
			}
			v = value{n: x.n / y.n}
			goto result
		case opDivK:
			if x := fp.at(pc.b); x.p == nil && pc.k.n > 0 {
				v = value{n: x.n / pc.k.n}
				goto result
			}
			goto slow
		case opMod:
			x, y := fp.at(pc.b), fp.at(pc.c)
			if x.p != nil || y.p != nil || y.n <= 0 {
				goto slow
			}
			v = value{n: x.n % y.n}
			goto result
		case opModK:
			if x := fp.at(pc.b); x.p == nil && pc.k.n > 0 {
				v = value{n: x.n % pc.k.n}
				goto result
			}
			goto slow
		case opPred:
			x := fp.at(pc.b)
			if x.p != nil || x.n <= 0 {
				goto slow
			}
			v = value{n: x.n - 1}
			goto result
		case opProject:
			x := fp.at(pc.b)
			if !x.is(pairTag) {
				goto slow
			}
			v = *x.block().at(pc.c)
			goto result
		case opDeref:
			x := fp.at(pc.b)
			if !x.is(cellKind) {
				goto slow
			}
			v = *x.block().at(0)
			goto result
		case opAssign:
			x := fp.at(pc.b)
			if !x.is(cellKind) || m.fuel <= int64(pc.unpaid) {
				goto slow
			}
			*x.block().at(0), v = *fp.at(pc.c), bare(unitTag)
			goto result
		case opPrim:
			goto slow

		case opPair:
			v = pair(*fp.at(pc.b), *fp.at(pc.c), pc.k.n)
			goto result
		case opBlock:
			v = box(allocate(len(pc.args)), pc.k.n)
			for i, arg := range pc.args {
				*v.block().at(register(i) * slot) = *fp.at(arg)
			}
			goto result
		case opConstruct:
			v = wrap(pc.k.name(), *fp.at(pc.b))
			goto result

		case opJump:
			goto jump
		case opIfLess:
			if x, y := fp.at(pc.b), fp.at(pc.c); x.p != nil || y.p != nil {
				goto slow
			} else if x.n < y.n {
				goto jump
			}
		case opIfLessEq:
			if x, y := fp.at(pc.b), fp.at(pc.c); x.p != nil || y.p != nil {
				goto slow
			} else if x.n <= y.n {
				goto jump
			}
		case opIfEq:
			if x, y := fp.at(pc.b), fp.at(pc.c); x.p != nil || y.p != nil {
				goto slow
			} else if x.n == y.n {
				goto jump
			}
		case opIfNotEq:
			if x, y := fp.at(pc.b), fp.at(pc.c); x.p != nil || y.p != nil {
				goto slow
			} else if x.n != y.n {
				goto jump
			}
		case opIfLessK:
			if x := fp.at(pc.b); x.p != nil {
				goto slow
			} else if x.n < pc.k.n {
				goto jump
			}
		case opIfGreaterK:
			if x := fp.at(pc.b); x.p != nil {
				goto slow
			} else if x.n > pc.k.n {
				goto jump
			}
		case opIfEqK:
			if x := fp.at(pc.b); x.p != nil {
				goto slow
			} else if x.n == pc.k.n {
				goto jump
			}
		case opIfNotEqK:
			if x := fp.at(pc.b); x.p != nil {
				goto slow
			} else if x.n != pc.k.n {
				goto jump
			}
		case opIfBool:
			if x := fp.at(pc.b); x.is(pc.k.n) {
				goto jump
			} else if !x.is(trueTag ^ falseTag ^ pc.k.n) {
				goto slow
			}

		case opMatchInt:
			if x := fp.at(pc.b); x.p != nil || x.n != pc.k.n {
				goto jump
			}
		case opMatchAtom:
			if !sameAtom(*fp.at(pc.b), pc.k) {
				goto jump
			}
		case opMatchBare:
			if !fp.at(pc.b).is(pc.k.n) {
				goto jump
			}
		case opMatchPair:
			x := *fp.at(pc.b)
			if !x.is(pc.k.n) {
				goto jump
			}
			to := fp.moved(pc.a)
			*to.at(0), *to.at(slot) = *x.block().at(0), *x.block().at(slot)
		case opMatchBlock:
			x := *fp.at(pc.b)
			if !x.is(pc.k.n) {
				goto jump
			}
			transfer(fp.moved(pc.a), x.block(), x.count())
		case opMatchWrapped:
			x := *fp.at(pc.b)
			if !x.isConstructed() || x.name() != pc.k.name() {
				goto jump
			}
			*fp.at(pc.a) = unwrap(x)
		case opNoMatch:
			goto slow

		case opAddKCall1:
			if !addK(pc, fp) {
				goto slow
			}
			pc = pc.next()
			fallthrough
		case opCall1:
			x := *fp.at(pc.b)
			fp = fp.moved(pc.a)
			*fp.at(0), *fp.at(slot) = returnTo(pc.next(), pc.a), x
			goto call
		case opAddKCall2:
			if !addK(pc, fp) {
				goto slow
			}
			pc = pc.next()
			fallthrough
		case opCall2:
			x, y := *fp.at(pc.b), *fp.at(pc.c)
			fp = fp.moved(pc.a)
			*fp.at(0), *fp.at(slot), *fp.at(2 * slot) = returnTo(pc.next(), pc.a), x, y
			goto call
		case opAddKCall3:
			if !addK(pc, fp) {
				goto slow
			}
			pc = pc.next()
			fallthrough
		case opCall3:
			x, y, z := *fp.at(pc.b), *fp.at(pc.c), *fp.at(pc.d)
			fp = fp.moved(pc.a)
			*fp.at(0), *fp.at(slot), *fp.at(2 * slot), *fp.at(3 * slot) = returnTo(pc.next(), pc.a), x, y, z
			goto call
		case opAddKTail1:
			if !addK(pc, fp) {
				goto slow
			}
			pc = pc.next()
			fallthrough
		case opTail1:
			*fp.at(slot) = *fp.at(pc.b)
			goto call
		case opAddKTail2:
			if !addK(pc, fp) {
				goto slow
			}
			pc = pc.next()
			fallthrough
		case opTail2:
			x, y := *fp.at(pc.b), *fp.at(pc.c)
			*fp.at(slot), *fp.at(2 * slot) = x, y
			goto call
		case opAddKTail3:
			if !addK(pc, fp) {
				goto slow
			}
			pc = pc.next()
			fallthrough
		case opTail3:
			x, y, z := *fp.at(pc.b), *fp.at(pc.c), *fp.at(pc.d)
			*fp.at(slot), *fp.at(2 * slot), *fp.at(3 * slot) = x, y, z
			goto call
		case opCallN, opTailN:
			m.gather(pc, fp)
			fp = open(pc, fp, pc.next())
			m.scatter(fp, len(pc.args))
			goto call

		case opApply:
			f, x := *fp.at(pc.b), *fp.at(pc.c)
			m.fuel -= int64(pc.unpaid)
			fp = open(pc, fp, pc.next())
			if f.isKind(closureKind) && m.functions[f.name()].arity == 1 {
				*fp.at(slot), *fp.at(2 * slot) = x, f
				pc = m.functions[f.name()].entry
			} else {
				pc, fp = m.apply(pc, fp, f, x)
			}
			goto enter
		case opApplyAll:
			f, n := *fp.at(pc.b), len(pc.args)
			if !f.isKind(closureKind) || m.functions[f.name()].arity != n {
				break
			}
			m.fuel -= int64(pc.unpaid) + int64(n)
			m.gather(pc, fp)
			fp = open(pc, fp, pc.target)
			m.scatter(fp, n)
			*fp.at(register(n+1) * slot), pc = f, m.functions[f.name()].entry
			goto enter
		case opReturn:
			m.fuel -= int64(pc.unpaid)
			pc, fp = give(fp, *fp.at(pc.b))
			continue
		case opReturnK:
			m.fuel -= int64(pc.unpaid)
			pc, fp = give(fp, pc.k)
			continue

		case opReset:
			m.gather(pc, fp)
			fp = m.delimit(open(pc, fp, pc.next()), pc.level, 1)
			m.scatter(fp, len(pc.args))
			goto call
		case opCapture:
			pc, fp = m.capture(pc, fp)
			goto enter
		case opLeave:
			last := len(m.marks) - 1
			m.fuel -= m.marks[last].count
			m.marks = m.marks[:last]
			pc, fp = give(fp, *fp.at(slot))
			continue
		case opUnderflow:
			v := *fp.at(2 * slot)
			pc, fp = give(m.reinstate(*fp.at(slot), fp), v)
			goto enter
		case opHalt:
			return *fp.at(0)
		}
		pc = pc.next()
		continue

	result:
		if pc.a != 0 {
			*fp.at(pc.a), pc = v, pc.next()
			continue
		}
		m.fuel -= int64(pc.toll)
		pc, fp = give(fp, v)
		continue

	jump:
		m.fuel -= int64(pc.toll)
		pc = pc.target
		continue

	slow:
		pc, fp = m.slow(pc, fp)
		continue

	call:
		m.fuel -= int64(pc.unpaid)
		pc = pc.target
	enter:
		if m.fuel < 0 || fp.beyond(m.limit) {
			pc, fp = m.poll(pc, fp)
		}
	}
}

// addK is the usual case of opAddK, for when it stores its result.
func addK(in *instruction, fp frame) bool {
	x := *fp.at(in.b)
	sum := x.n + in.k.n
	if x.p != nil || (sum^x.n)&(sum^in.k.n) < 0 {
		return false
	}
	*fp.at(in.a) = value{n: sum}
	return true
}

// open returns the frame of a call, which comes back to next unless it is a tail call.
func open(call *instruction, fp frame, next *instruction) frame {
	if call.a != 0 {
		fp = fp.moved(call.a)
		*fp.at(0) = returnTo(next, call.a)
	}
	return fp
}

// give returns v from a frame.
func give(fp frame, v value) (*instruction, frame) {
	back := *fp.at(0)
	*fp.at(0) = v
	return unbox[instruction](back), fp.moved(register(-back.n))
}

// gather reads an instruction's arguments, since its frame may overwrite them.
func (m *machine) gather(in *instruction, fp frame) {
	for i, arg := range in.args {
		m.args[i] = *fp.at(arg)
	}
}

// scatter writes the first n of them into a frame.
func (m *machine) scatter(fp frame, n int) {
	for i, arg := range m.args[:n] {
		*fp.at(register(i+1) * slot) = arg
	}
}

// transfer copies n values. They are mostly few, and then a loop beats copy.
func transfer(to, from frame, n int) {
	for r := register(0); r < register(n)*slot; r += slot {
		*to.at(r) = *from.at(r)
	}
}

func mulOverflows(x, y int64) bool {
	high, low := bits.Mul64(uint64(x), uint64(y))
	return int64(high)-x>>63&y-y>>63&x != int64(low)>>63
}
