package term

import (
	"math"
	"unsafe"
)

// A node is what every term knows about itself from its construction.
type node struct {
	free int32  // how many enclosing binders its variables may reach
	hash uint32 // the same for α-equivalent terms; the lowest bit is set in a value
	span Span
}

func (n *node) header() *node { return n }

// missing is the node of nil: no value, and beyond the reach of any binder.
var missing = node{free: math.MaxInt32}

// nodeOf is t.header() without the call. Every term points to a struct that starts with
// its node, and a machine asks for several nodes at each step.
func nodeOf(t Term) *node {
	if t == nil {
		return &missing
	}
	return (*struct {
		kind uintptr
		node *node
	})(unsafe.Pointer(&t)).node
}

// IsValue reports, in constant time, whether t is a value.
func IsValue(t Term) bool { return nodeOf(t).hash&1 != 0 }

// Free returns, in constant time, one more than the greatest index that is free
// in t. It is 0 for a closed term, and above 1<<30 if t or a part of it is nil.
func Free(t Term) int { return int(nodeOf(t).free) }

// A Span is the range of source bytes that a term was read from. A term keeps
// its span through substitution. The zero Span is no place.
type Span struct{ Start, End int32 }

// SpanOf returns where t was read from.
func SpanOf(t Term) Span { return nodeOf(t).span }

// At returns a copy of the node t that has this span.
func At(span Span, t Term) Term { return Refill(span, t) }

const (
	varSeed = (iota + 1) * 0x0badcafe
	locSeed
	capturedSeed
	opaqueSeed
	lamSeed
	appSeed
	primSeed
	resetSeed
	captureSeed
	ifSeed
	letSeed
	seqSeed
	matchSeed
	groupSeed
)

func leaf(seed uint32, value bool) (n node) {
	n.start(seed, value)
	return n
}

func (n node) reaching(binders int) node {
	n.free = int32(binders)
	return n
}

func (n *node) start(seed uint32, value bool) {
	n.free, n.hash = 0, seed<<1
	if value {
		n.hash |= 1
	}
}

// add accounts for a subterm that is under this many of the node's own binders.
func (n *node) add(subterm Term, binders int) {
	sub := nodeOf(subterm)
	n.free = max(n.free, sub.free-int32(binders))
	mixed := (uint64(n.hash)<<32 | uint64(sub.hash)) * 0x9e3779b97f4a7c15
	n.hash = uint32(mixed>>32)&^1 | n.hash&1
}

// addUnhashed is add for a subterm that equal terms may store in different ways.
func (n *node) addUnhashed(subterm Term, binders int) {
	n.free = max(n.free, nodeOf(subterm).free-int32(binders))
}

// hashText looks at a bounded part of the text, so that it takes constant time.
func hashText(text string) uint32 {
	hash := uint32(len(text))
	for i := max(len(text)-8, 0); i < len(text); i++ {
		hash = hash*31 + uint32(text[i])
	}
	return hash
}

// Each seal method computes the node of a new term from its fields.

func (t *Lam) seal() *Lam {
	t.start(lamSeed, true)
	t.add(t.Body, 1)
	return t
}

func (t *App) seal() *App {
	t.start(appSeed, false)
	t.add(t.Fun, 0)
	t.add(t.Arg, 0)
	return t
}

func (t *Prim) seal() *Prim {
	t.start(primSeed+uint32(t.Op), false)
	for _, arg := range t.Args {
		t.add(arg, 0)
	}
	return t
}

func (t *Con) seal() *Con {
	t.start(hashText(t.Name), true)
	for _, arg := range t.Args {
		if t.add(arg, 0); !IsValue(arg) {
			t.hash &^= 1
		}
	}
	return t
}

func (t *Reset) seal() *Reset {
	t.start(resetSeed, false)
	t.add(t.Body, 0)
	return t
}

func (t *Capture) seal() *Capture {
	t.start(captureSeed, false)
	t.add(t.Body, 1)
	return t
}

func (t *If) seal() *If {
	t.start(ifSeed, false)
	t.add(t.Cond, 0)
	t.add(t.Then, 0)
	t.add(t.Else, 0)
	return t
}

func (t *Let) seal() *Let {
	t.start(letSeed, false)
	t.add(t.Bound, 0)
	t.addUnhashed(t.body, 1+t.pending.Len())
	return t
}

func (t *Seq) seal() *Seq {
	t.start(seqSeed, false)
	t.add(t.First, 0)
	t.add(t.Then, 0)
	return t
}

func (t *Match) seal() *Match {
	t.start(matchSeed, false)
	t.add(t.Subject, 0)
	for _, arm := range t.Arms {
		t.add(arm.Body, arm.binders)
	}
	return t
}

func (t *Fix) seal() *Fix {
	t.start(groupSeed, true)
	for _, f := range t.Group {
		t.addUnhashed(f.Body, len(t.Group)+1)
	}
	return t
}

func (t *LetRec) seal() *LetRec {
	t.start(groupSeed, false)
	for _, f := range t.Group {
		t.add(f.Body, len(t.Group)+1)
	}
	t.add(t.Body, len(t.Group))
	return t
}
