package fast

import "math/bits"

// overflows reports whether a sum of two values is not that of two small integers.
func overflows(x, y, sum value) bool { return !(x | y).isInteger() || int64((sum^x)&(sum^y)) < 0 }

func mulOverflows(x, y int64) bool {
	if uint64(x|y) < 1<<31 {
		return false
	}
	high, low := bits.Mul64(uint64(x), uint64(y))
	return int64(high)-x>>63&y-y>>63&x != int64(low)>>63
}

// quotient divides by a positive constant k without a division, after Granlund and
// Montgomery, "Division by Invariant Integers using Multiplication".
func quotient(x value, in *instruction) value {
	if int64(x) < 0 {
		high, _ := bits.Mul64(uint64(-x), uint64(in.span))
		return -value(high >> (in.count & 63))
	}
	high, _ := bits.Mul64(uint64(x), uint64(in.span))
	return value(high >> (in.count & 63))
}

// reciprocal returns the multiplier and the shift with which quotient divides by k. They are
// exact for dividends of up to 2^63, and k is at least 2, as both are twice an integer.
func reciprocal(k value) (multiplier value, shift int32) {
	shift = int32(bits.Len64(uint64(k-1))) - 1
	q, remainder := bits.Div64(1<<shift, 0, uint64(k))
	return value(q + min(remainder, 1)), shift
}
