package term

import (
	"math/big"
	"strconv"
)

// Int is an integer of any size.
type Int struct {
	node
	small int64
	large *big.Int // set only if the integer does not fit in small
}

// NewInt returns the integer n.
func NewInt(n int64) *Int { return &Int{node: leaf(uint32(n), true), small: n} }

// NewBig returns the integer n, which the caller must not change afterwards.
func NewBig(n *big.Int) *Int {
	if n.IsInt64() {
		return NewInt(n.Int64())
	}
	return &Int{node: leaf(uint32(n.Bits()[0]), true), large: n}
}

// Int64 returns the integer, and whether it fits.
func (n *Int) Int64() (int64, bool) { return n.small, n.large == nil }

// Big returns the integer. The caller must not change it.
func (n *Int) Big() *big.Int {
	if n.large == nil {
		return big.NewInt(n.small)
	}
	return n.large
}

// String returns the integer in decimal.
func (n *Int) String() string {
	if n.large == nil {
		return strconv.FormatInt(n.small, 10)
	}
	return n.large.String()
}

// Str is a string.
type Str struct {
	node
	Text string
}

// NewStr returns the string with this text.
func NewStr(text string) *Str { return &Str{leaf(hashText(text), true), text} }

// Con is a constructor with its arguments, and a value once they are values.
// A user's constructor has no argument or one: Node (l, x, r) holds a tuple.
type Con struct {
	node
	Name string
	Args []Term
}

// The names of the built-in constructors.
const (
	True  = "true"
	False = "false"
	Unit  = "()"
	Tuple = ","
	Nil   = "[]"
	Cons  = "::"
)

// NewCon returns name(args…).
func NewCon(name string, args ...Term) *Con { return (&Con{Name: name, Args: args}).seal() }

// Loc is a location: an index into the store.
type Loc struct {
	node
	Index int
}

// NewLoc returns the location with this index.
func NewLoc(index int) *Loc { return &Loc{leaf(locSeed+uint32(index), true), index} }

// A Context is a closed term with one hole. Package context provides them.
type Context interface {
	// Plug returns the context with t in its hole.
	Plug(t Term) Term
	// Depth returns the number of frames and delimiters around the hole.
	Depth() int
}

// Captured is a context as a value. The operator that captured it, and that
// operator's level, decide what applying it does.
type Captured struct {
	node
	Operator Operator
	Level    int
	Context  Context
}

// NewCaptured returns the value that op makes of the context c.
func NewCaptured(op Operator, level int, c Context) *Captured {
	return &Captured{leaf(capturedSeed+uint32(c.Depth()), true), min(op, C), op.level(level), c}
}

// Opaque is a value in an engine's own representation, such as a closure.
// It prints as Text, or as Label, which is as in [Lam].
type Opaque struct {
	node
	Text  string
	Value any
	Label string
}

// NewOpaque returns a value that holds an engine's own.
func NewOpaque(text string, value any) *Opaque {
	return &Opaque{node: leaf(opaqueSeed, true), Text: text, Value: value}
}

// Labelled returns the function v, to be printed as name from now on.
// It returns any other term as it is.
func Labelled(v Term, name string) Term {
	switch v := v.(type) {
	case *Lam:
		return &Lam{v.node, v.Param, v.Body, name}
	case *Fix:
		return &Fix{v.node, v.Group, v.Index, name}
	case *Opaque:
		return &Opaque{v.node, v.Text, v.Value, name}
	}
	return v
}
