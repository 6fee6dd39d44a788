package prim

import (
	"cmp"
	"math/big"

	"github.com/rewrite/rewrite/internal/base/limit"
	"github.com/rewrite/rewrite/term"
)

var one = term.NewInt(1)

// arithmetic is δ on integers. For a primitive of one operand, y is x.
func arithmetic(op term.Op, x, y *term.Int) (term.Term, error) {
	switch op {
	case term.Succ:
		return calculate(term.Add, x, one)
	case term.Pred:
		if isZero(x) {
			return x, nil
		}
		return calculate(term.Sub, x, one)
	case term.IsZero:
		return boolean(isZero(x)), nil
	case term.StringOfInt:
		return term.NewStr(x.String()), nil
	case term.Less:
		return boolean(compare(x, y) < 0), nil
	case term.LessEq:
		return boolean(compare(x, y) <= 0), nil
	case term.Greater:
		return boolean(compare(x, y) > 0), nil
	case term.GreaterEq:
		return boolean(compare(x, y) >= 0), nil
	}
	return calculate(op, x, y)
}

func isZero(x *term.Int) bool {
	n, small := x.Int64()
	return small && n == 0
}

func compare(x, y *term.Int) int {
	a, smallA := x.Int64()
	b, smallB := y.Int64()
	if smallA && smallB {
		return cmp.Compare(a, b)
	}
	return x.Big().Cmp(y.Big())
}

// operations gives each of + - * / % on integers of 32 bits, where it cannot
// overflow, and on all others.
var operations = [...]struct {
	small func(a, b int64) int64
	large func(z, a, b *big.Int) *big.Int
}{
	term.Add: {func(a, b int64) int64 { return a + b }, (*big.Int).Add},
	term.Sub: {func(a, b int64) int64 { return a - b }, (*big.Int).Sub},
	term.Mul: {func(a, b int64) int64 { return a * b }, (*big.Int).Mul},
	term.Div: {func(a, b int64) int64 { return a / b }, (*big.Int).Quo},
	term.Mod: {func(a, b int64) int64 { return a % b }, (*big.Int).Rem},
}

func calculate(op term.Op, x, y *term.Int) (term.Term, error) {
	if int(op) >= len(operations) {
		return nil, Stuck("unknown primitive")
	}
	if (op == term.Div || op == term.Mod) && isZero(y) {
		return nil, ErrDivision
	}
	a, smallA := x.Int64()
	b, smallB := y.Int64()
	if smallA && smallB && a == int64(int32(a)) && b == int64(int32(b)) {
		return term.NewInt(operations[op].small(a, b)), nil
	}
	if op == term.Mul && x.Big().BitLen()+y.Big().BitLen()-1 > limit.IntegerBits {
		return nil, limit.ErrInteger
	}
	z := operations[op].large(new(big.Int), x.Big(), y.Big())
	if z.BitLen() > limit.IntegerBits {
		return nil, limit.ErrInteger
	}
	return term.NewBig(z), nil
}
