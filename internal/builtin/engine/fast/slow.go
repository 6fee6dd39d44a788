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
		stuck.At.Term = m.reader(m.run.Meter, true).Term(term.Refill(term.SpanOf(node), node, slices.Clone(operands)...))
		err = stuck
	}
	return m.stop(err)
}

// slow executes an instruction whose operands are not the usual ones.
func (m *machine) slow(pc *instruction, fp frame) (*instruction, frame) {
	fail := func(err error, operands ...value) (*instruction, frame) {
		m.fuel -= pc.unpaid
		return m.stuck(err, pc.node, m.terms(true, operands...)...)
	}
	switch node := pc.node.(type) {
	case *term.Match:
		return fail(prim.ErrNoArm, *fp.at(pc.b))
	case *term.If:
		_, err := prim.Branch(node, m.terms(false, *fp.at(pc.b))[0])
		return fail(err, *fp.at(pc.b))
	}

	node, words := pc.node.(*term.Prim), 2
	if node.Op == term.Append {
		n, _ := m.listEnd(*fp.at(pc.b))
		words = 2 * n
	}
	// One step here may go through all of a long list, so the next poll may be far off.
	if err := m.run.Meter.Check(); err != nil {
		return m.stop(err)
	}
	if (!m.hasRoom(words) || m.isCostly()) && !m.collect(pc, fp, words) {
		return m.stop(m.err)
	}
	args := [2]value{*fp.at(pc.b)}
	for i := 0; i < len(node.Args) && pc.op != opIfBool; i++ {
		if args[i] = pc.operands[i].value; !pc.operands[i].constant {
			args[i] = *fp.at(pc.operands[i].register)
		}
	}
	result, err := m.primitive(node.Op, args[:len(node.Args)], pc.unpaid)
	switch {
	case m.err != nil:
		return m.stop(m.err)
	case err != nil:
		return fail(err, args[:len(node.Args)]...)
	case pc.op < opJump:
		return m.result(pc, fp, result)
	case (result == trueValue) == pc.jumpIf:
		m.fuel -= pc.toll
		return pc.plus(pc.target), fp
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
		a, b, err := m.difference(x, y)
		return boolean((a == b) == (op == term.Eq)), err
	case term.Order:
		if !x.is(pairTag) {
			break
		}
		// Only the first difference matters, so only that is read back.
		switch a, b, err := m.difference(m.fields(x)[0], m.fields(x)[1]); {
		case err != nil:
			return 0, err
		case a.isInteger() && b.isInteger():
			return integer(int64(cmp.Compare(a.integer(), b.integer()))), nil
		case a.isKind(dataKind) && b.isKind(dataKind) && a.isConstructed() != b.isConstructed():
			return integer(int64(cmp.Compare(a.count(), b.count()))), nil
		default:
			args = []value{m.pair(a, b, pairTag)}
		}
	case term.Ref:
		if !m.mayAct(unpaid) {
			return 0, nil
		}
		m.cells++
		return m.pair(x, integer(m.cells-1), cellTag), nil
	case term.Assign:
		if x.is(cellTag) {
			if m.mayAct(unpaid) {
				m.assign(x, y)
			}
			return unitValue, nil
		}
	case term.Append:
		if list, ok := m.appendLists(x, y); ok {
			return list, nil
		}
	}
	result, effect, err := prim.Apply(op, m.terms(false, args...), nil, m.run.Meter.Reserve)
	if err = cmp.Or(m.run.Meter.Check(), err); err != nil {
		return 0, err
	}
	if effect.Output != "" && m.mayAct(unpaid) {
		m.run.Print(effect.Output)
	}
	if con, ok := result.(*term.Con); ok { // a boolean or ()
		return tag(dataKind, 0, m.number(con.Name)), nil
	}
	return m.atom(result), nil
}

func boolean(b bool) value {
	if b {
		return trueValue
	}
	return falseValue
}

// listEnd returns how many items x has, and what follows the last.
func (h *heap) listEnd(x value) (n int, end value) {
	for ; x.is(consTag); x = *h.block(x).at(slot) {
		n++
	}
	return n, x
}

func (h *heap) appendLists(x, y value) (list value, ok bool) {
	last := &list
	for ; x.is(consTag); x = *h.block(x).at(slot) {
		*last = h.pair(*h.block(x).at(0), y, consTag)
		last = h.block(*last).at(slot)
	}
	*last = y
	return list, x == nilValue && (y == nilValue || y.is(consTag))
}

// difference compares two values from left to right, and returns the first parts
// that differ, or 0 twice if there are none.
func (h *heap) difference(x, y value) (value, value, error) {
	work := append(make([][2]value, 0, 8), [2]value{x, y})
	var seen map[[2]value]bool // shared values may be exponentially large as trees
	for visits := 0; len(work) > 0; visits++ {
		both := work[len(work)-1]
		work, x, y = work[:len(work)-1], both[0], both[1]
		switch {
		case x.isFunction() || y.isFunction():
			return x, y, prim.ErrCompare
		case !x.isConstructed() || !y.isConstructed():
			if !h.sameAtom(x, y) {
				return x, y, nil
			}
		case x.name() == y.name() && x.name() > consName:
			work = append(work, [2]value{h.unwrap(x), h.unwrap(y)})
		case !x.is(y) || h.count(x) != h.count(y):
			return x, y, nil
		case !seen[both]:
			if visits > 1000 && seen == nil {
				seen = map[[2]value]bool{}
			}
			if seen != nil {
				seen[both] = true
			}
			for i, field := range slices.Backward(h.fields(x)) {
				work = append(work, [2]value{field, h.fields(y)[i]})
			}
		}
	}
	return 0, 0, nil
}

// sameAtom compares two values, at least one of which has no parts.
func (h *heap) sameAtom(x, y value) bool {
	if x == y || !x.isKind(atomKind) || !x.is(y) {
		return x == y
	}
	a, b := h.atoms[x.address()], h.atoms[y.address()]
	if s, ok := a.(*term.Str); ok {
		t, ok := b.(*term.Str)
		return ok && s.Text == t.Text
	}
	return term.Equal(a, b)
}
