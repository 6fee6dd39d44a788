package fast

import "github.com/rewrite/rewrite/term"

// A value is one word. If it is even, it is twice an integer. Otherwise it is
//
//	address << 32 | name << 10 | count << 4 | kind << 1 | 1
//
// and all but the address is its tag. So an integer is never allocated, a block needs
// no header, and a pattern is tested without following the address.
type value uint64

// The kinds, with what lies at the address. With a count of 0, that is nothing.
const (
	dataKind    = iota // the fields. The name is the constructor's, and a tuple's is 0.
	atomKind           // a string or a big integer, at this place among the atoms. The name is a hash.
	cellKind           // the content of a location, and its number
	movedKind          // is no value: it takes the place of a block that the collector has moved
	closureKind        // the free variables. The name is the function's number.
	partialKind        // a closure, and the arguments that it has so far
	segmentKind        // the slots of a captured context. The name is its control.Resumption.
	layeredKind        // a context that was captured at a level above 1
)

const (
	large    = 1<<6 - 1 // the count of a block that has its true count in the word before it
	maxNames = 1 << 22
)

func tag(kind, count, name int) value { return value(name<<10 | min(count, large)<<4 | kind<<1 | 1) }

func integer(n int64) value { return value(n << 1) }

func (v value) isInteger() bool { return v&1 == 0 }
func (v value) integer() int64  { return int64(v) >> 1 }

func (v value) kind() int       { return int(v >> 1 & 7) }
func (v value) count() int      { return int(v >> 4 & large) }
func (v value) name() int       { return int(uint32(v) >> 10) }
func (v value) address() uint32 { return uint32(v >> 32) }

// at returns the value with the tag of v and this address.
func (v value) at(address uint32) value { return value(uint32(v)) | value(address)<<32 }

func (v value) is(tag value) bool   { return uint32(v) == uint32(tag) }
func (v value) isKind(k int) bool   { return v&15 == value(k<<1|1) }
func (v value) isTuple() bool       { return uint32(v)&^(large<<4) == 1 }
func (v value) isFunction() bool    { return v&9 == 9 }
func (v value) isConstructed() bool { return v.isKind(dataKind) && v.count() > 0 }

// isImmediate reports whether v is all in its word, and so never moves.
func (v value) isImmediate() bool { return v.isInteger() || v.count() == 0 && !v.isKind(atomKind) }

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
	pairTag = tupleName<<10 | 2<<4 | 1
	consTag = consName<<10 | 2<<4 | 1
	cellTag = 2<<4 | cellKind<<1 | 1

	nilValue   = nilName<<10 | 1
	unitValue  = unitName<<10 | 1
	falseValue = falseName<<10 | 1
	trueValue  = trueName<<10 | 1
)

// wrapped returns a user's constructor applied to a tuple. It takes over the tuple's
// fields, so that Node (l, x, r) is one block. Anything else gets a block of one field.
func (v value) wrapped(name int) value { return v | value(name<<10) }

// unwrap returns what a user's constructor was applied to.
func (h *heap) unwrap(v value) value {
	if v.count() == 1 {
		return *h.block(v).at(0)
	}
	return v &^ (1<<32 - 1<<10)
}
