package fast

import "github.com/rewrite/rewrite/term"

// A collection moves the blocks and the atoms that are in use.
type collection struct {
	from, to []value
	below    uint32 // the addresses that move
	top      uint32 // where the next block goes
	changed  []uint32

	atoms, keptAtoms []term.Term // that may move, and that have
	firstAtom        uint32      // the address of the first of each
	movedAtoms       []value     // what each has become, or 0
}

// move moves what some values point to, and mends them.
func (c *collection) move(values []value) {
	for i, v := range values {
		switch address := v.address(); {
		case v.isInteger():
		case v.isKind(atomKind):
			values[i] = c.atom(v)
		case address-1 >= c.below-1:
		case c.from[address].isKind(movedKind):
			values[i] = v.at(c.from[address].address())
		default:
			n, top := uint32(v.count()), c.top
			switch n {
			case 2:
				c.to[top], c.to[top+1] = c.from[address], c.from[address+1]
			case large:
				c.to[top] = c.from[address-1]
				n, top = uint32(c.from[address-1].integer()), top+1
				fallthrough
			default:
				copy(c.to[top:], c.from[address:address+n])
			}
			c.top, c.from[address], values[i] = top+n, tag(movedKind, 0, 0).at(top), v.at(top)
		}
	}
}

func (c *collection) atom(v value) value {
	if v.address() < c.firstAtom {
		return v
	}
	if c.movedAtoms == nil {
		c.movedAtoms = make([]value, len(c.atoms))
	}
	i := v.address() - c.firstAtom
	if c.movedAtoms[i] == 0 {
		c.movedAtoms[i], c.keptAtoms = v.at(c.firstAtom+uint32(len(c.keptAtoms))), append(c.keptAtoms, c.atoms[i])
	}
	return c.movedAtoms[i]
}
