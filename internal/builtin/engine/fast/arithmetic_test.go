package fast

import (
	"math/rand/v2"
	"testing"
)

func TestQuotientIsDivision(t *testing.T) {
	const least, greatest = -1 << 62, 1<<62 - 1
	random := rand.New(rand.NewPCG(1, 2))
	for range 20_000 {
		k := 1 + random.Int64N(maxConstant-1)>>random.IntN(62)
		in := &instruction{}
		in.span, in.count = reciprocal(integer(k))
		multiple := random.Int64N(greatest) / k * k
		for _, x := range []int64{0, least, greatest, multiple, multiple - 1, -multiple, 1 - multiple} {
			if got := int64(quotient(integer(x), in)); got != x/k {
				t.Fatalf("%d / %d is %d, not %d", x, k, x/k, got)
			}
		}
	}
}
