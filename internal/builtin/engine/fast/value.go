package fast

import "github.com/rewrite/rewrite/term"

// A value is an integer n of 64 bits if p is nil. Otherwise n is a tag:
//
//	name << 32 | count << 4 | kind
//
// So an integer is never allocated, an object needs no header, and a pattern is
// tested without following the pointer.
type value struct {
	p pointer
	n int64
}

// The kinds, with what p points to.
const (
	dataKind    = iota // count fields. The name is the constructor's, and a tuple's is 0.
	bigKind            // a term.Int
	stringKind         // a term.Str
	cellKind           // the content of a location, and its number
	closureKind        // count free variables. The name is the function's number.
	partialKind        // count values: a closure, and the arguments that it has so far
	segmentKind        // count slots of a captured context. The name is its control.Resumption.
	layeredKind        // a layered
)

const (
	kindMask  = 1<<4 - 1
	countMask = 1<<28 - 1
)

func tag(kind, count, name int) int64 { return int64(name)<<32 | int64(count)<<4 | int64(kind) }

func (v value) kind() int  { return int(v.n & kindMask) }
func (v value) count() int { return int(v.n >> 4 & countMask) }
func (v value) name() int  { return int(v.n >> 32) }

func (v value) is(tag int64) bool   { return v.n == tag && v.p != nil }
func (v value) isKind(k int) bool   { return v.p != nil && v.kind() == k }
func (v value) isTuple() bool       { return v.isKind(dataKind) && v.name() == tupleName }
func (v value) isFunction() bool    { return v.p != nil && v.kind() >= closureKind }
func (v value) isConstructed() bool { return v.isKind(dataKind) && v.count() > 0 }

// The numbers of the built-in constructors, in the order of builtinNames.
const (
	tupleName = iota
	consName
	nilName
	unitName
	falseName
	trueName
)

var builtinNames = []string{term.Tuple, term.Cons, term.Nil, term.Unit, term.False, term.True}

const (
	pairTag  = tupleName<<32 | 2<<4
	consTag  = consName<<32 | 2<<4
	nilTag   = nilName << 32
	unitTag  = unitName << 32
	falseTag = falseName << 32
	trueTag  = trueName << 32
)

// nothing is what a value without fields points to. It is never written.
var nothing value

func bare(tag int64) value { return box(&nothing, tag) }

func pair(a, b value, tag int64) value { return box(&[2]value{a, b}, tag) }

func boxAll(vs []value, tag int64) value {
	if len(vs) == 0 {
		return bare(tag)
	}
	return box(&vs[0], tag)
}

// wrap applies a user's constructor to v. Given a tuple, it takes over the
// tuple's fields, so that Node (l, x, r) is one object.
func wrap(name int, v value) value {
	if v.isTuple() {
		return value{v.p, v.n | int64(name)<<32}
	}
	return box(&[1]value{v}, tag(dataKind, 1, name))
}

// unwrap undoes wrap.
func unwrap(v value) value {
	if v.count() == 1 {
		return *v.block().at(0)
	}
	return value{v.p, tag(dataKind, v.count(), tupleName)}
}

// allocate returns a block of n values. The runtime is quicker at an array of a
// known size than at a slice.
func allocate(n int) *value {
	switch n {
	case 1:
		return new(value)
	case 2:
		return &new([2]value)[0]
	case 3:
		return &new([3]value)[0]
	case 4:
		return &new([4]value)[0]
	case 5, 6:
		return &new([6]value)[0]
	case 7, 8:
		return &new([8]value)[0]
	case 9, 10, 11, 12:
		return &new([12]value)[0]
	}
	return &make([]value, n)[0]
}
