package fast

import (
	"cmp"
	"slices"

	"github.com/rewrite/rewrite/contract"
	"github.com/rewrite/rewrite/internal/builtin/prim"
	"github.com/rewrite/rewrite/term"
)

// stuck ends the run at a node with these operands.
func (m *machine) stuck(err error, node term.Term, operands ...term.Term) (*instruction, frame) {
	if reason, ok := err.(prim.Stuck); ok {
		stuck := &contract.Stuck{Reason: string(reason)}
		stuck.At.Term = m.reader(m.run.Meter, true).Term(term.Refill(term.SpanOf(node), node, operands...))
		err = stuck
	}
	return m.stop(err)
}

// slow executes an instruction whose operands are not the usual ones.
func (m *machine) slow(pc *instruction, fp frame) (*instruction, frame) {
	fail := func(err error, operands ...value) (*instruction, frame) {
		m.fuel -= int64(pc.unpaid)
		return m.stuck(err, pc.node, m.terms(true, operands...)...)
	}
	switch node := pc.node.(type) {
	case *term.Match:
		return fail(prim.ErrNoArm, *fp.at(pc.b))
	case *term.If:
		_, err := prim.Branch(node, m.terms(false, *fp.at(pc.b))[0])
		return fail(err, *fp.at(pc.b))
	}

	node := pc.node.(*term.Prim)
	args := [2]value{*fp.at(pc.b)}
	for i := 0; i < len(node.Args) && pc.op != opIfBool; i++ {
		if args[i] = pc.operands[i].value; !pc.operands[i].constant {
			args[i] = *fp.at(pc.operands[i].register)
		}
	}
	result, err := m.primitive(node.Op, args[:len(node.Args)], int64(pc.unpaid))
	switch {
	case m.err != nil:
		return m.stop(m.err)
	case err != nil:
		return fail(err, args[:len(node.Args)]...)
	case pc.op < opJump && pc.a == 0:
		m.fuel -= int64(pc.toll)
		return give(fp, result)
	case pc.op < opJump:
		*fp.at(pc.a) = result
	case result.is(trueTag) == pc.jumpIf:
		m.fuel -= int64(pc.toll)
		return pc.target, fp
	}
	return pc.next(), fp
}

// mayAct reports whether a step with an effect is within the limit.
func (m *machine) mayAct(unpaid int64) bool { return m.fuel > unpaid || m.refuel(unpaid+1) }

// primitive returns the result of op. What has no reason to be different here is
// left to package prim, which also says why an operand is wrong.
func (m *machine) primitive(op term.Op, args []value, unpaid int64) (value, error) {
	x, y := args[0], args[len(args)-1]
	switch op {
	case term.Eq, term.NotEq:
		a, b, err := difference(x, y)
		return boolean((a == b) == (op == term.Eq)), err
	case term.Order:
		if !x.is(pairTag) {
			break
		}
		// Only the first difference matters, so only that is read back.
		switch a, b, err := difference(x.fields()[0], x.fields()[1]); {
		case err != nil:
			return value{}, err
		case a.p == nil && b.p == nil:
			return value{n: int64(cmp.Compare(a.n, b.n))}, nil
		case a.isKind(dataKind) && b.isKind(dataKind) && a.isConstructed() != b.isConstructed():
			return value{n: int64(cmp.Compare(a.count(), b.count()))}, nil
		default:
			args = []value{pair(a, b, pairTag)}
		}
	case term.Ref:
		if !m.mayAct(unpaid) {
			return value{}, nil
		}
		m.cells++
		return pair(x, value{n: m.cells - 1}, cellKind), nil
	case term.Assign:
		if x.is(cellKind) {
			if m.mayAct(unpaid) {
				*x.block().at(0) = y
			}
			return bare(unitTag), nil
		}
	case term.Append:
		if list, ok := m.appendLists(x, y); ok {
			return list, nil
		}
	}
	if err := m.run.Meter.Check(); err != nil {
		return value{}, err
	}
	result, effect, err := prim.Apply(op, m.terms(false, args...), nil, m.run.Meter.Reserve)
	if err = cmp.Or(m.run.Meter.Check(), err); err != nil {
		return value{}, err
	}
	if effect.Output != "" && m.mayAct(unpaid) {
		m.run.Print(effect.Output)
	}
	if con, ok := result.(*term.Con); ok { // a boolean or ()
		return bare(tag(dataKind, 0, m.number(con.Name))), nil
	}
	return atom(result), nil
}

func boolean(b bool) value {
	if b {
		return bare(trueTag)
	}
	return bare(falseTag)
}

func (m *machine) appendLists(x, y value) (value, bool) {
	n, end := 0, x
	for ; end.is(consTag); end = *end.block().at(slot) {
		n++
	}
	if !end.is(nilTag) || !y.is(nilTag) && !y.is(consTag) {
		return value{}, false
	}
	if !m.afford(2 * n) {
		return value{}, true
	}
	var list value
	last := &list
	for ; x.is(consTag); x = *x.block().at(slot) {
		*last = pair(*x.block().at(0), value{}, consTag)
		last = last.block().at(slot)
	}
	*last = y
	return list, true
}

// difference compares two values from left to right, and returns the first parts
// that differ, or 0 twice if there are none.
func difference(x, y value) (value, value, error) {
	work := append(make([][2]value, 0, 8), [2]value{x, y})
	var seen map[[2]value]bool // shared values may be exponentially large as trees
	for visits := 0; len(work) > 0; visits++ {
		both := work[len(work)-1]
		work, x, y = work[:len(work)-1], both[0], both[1]
		switch {
		case x.isFunction() || y.isFunction():
			return x, y, prim.ErrCompare
		case !x.isConstructed() || !y.isConstructed():
			if !sameAtom(x, y) {
				return x, y, nil
			}
		case x.name() == y.name() && x.name() > consName:
			work = append(work, [2]value{unwrap(x), unwrap(y)})
		case x.n != y.n:
			return x, y, nil
		case !seen[both]:
			if visits > 1000 && seen == nil {
				seen = map[[2]value]bool{}
			}
			if seen != nil {
				seen[both] = true
			}
			for i, field := range slices.Backward(x.fields()) {
				work = append(work, [2]value{field, y.fields()[i]})
			}
		}
	}
	return value{}, value{}, nil
}

// sameAtom compares two values, at least one of which has no parts.
func sameAtom(x, y value) bool {
	switch {
	case x.isKind(bigKind) && y.isKind(bigKind):
		return term.Equal(unbox[term.Int](x), unbox[term.Int](y))
	case x.isKind(stringKind) && y.isKind(stringKind):
		return unbox[term.Str](x).Text == unbox[term.Str](y).Text
	}
	return x == y
}
