package generate

import "github.com/rewrite/rewrite/term"

// An Enumeration numbers the closed core terms up to some size, smallest first.
// Each class of α-equivalent terms has one number, and the only literal is 0.
type Enumeration struct {
	counts [][]int64 // of the terms by size, and by the variables in scope
}

// MaxSize is the largest size that can be enumerated.
const MaxSize = 16

// Enumerate returns the enumeration of the terms with at most size nodes.
func Enumerate(size int) *Enumeration {
	e := &Enumeration{make([][]int64, size+1)}
	for n := 1; n <= size; n++ {
		e.counts[n] = make([]int64, size-n+1)
		for vars := range e.counts[n] {
			if n == 1 { // 0, x
				e.counts[n][vars] = int64(1 + vars)
				continue
			}
			count := 2*e.counts[n-1][vars] + 2*e.counts[n-1][vars+1] // succ t, ⟨t⟩, λx.t, Sk.t
			for left := 1; left < n-1; left++ {                      // t t
				count += e.counts[left][vars] * e.counts[n-1-left][vars]
			}
			e.counts[n][vars] = count
		}
	}
	return e
}

// Len returns the number of terms.
func (e *Enumeration) Len() (n int64) {
	for size := 1; size < len(e.counts); size++ {
		n += e.counts[size][0]
	}
	return n
}

// At returns the term with a number below Len.
func (e *Enumeration) At(i int64) term.Term {
	size := 1
	for ; i >= e.counts[size][0]; size++ {
		i -= e.counts[size][0]
	}
	return e.term(size, 0, i)
}

func (e *Enumeration) term(size, vars int, i int64) term.Term {
	if size == 1 {
		if i == 0 {
			return term.NewInt(0)
		}
		return term.NewVar("", int(i-1))
	}
	switch plain, binding := e.counts[size-1][vars], e.counts[size-1][vars+1]; {
	case i < plain:
		return term.NewPrim(term.Succ, e.term(size-1, vars, i))
	case i < 2*plain:
		return term.NewReset(1, e.term(size-1, vars, i-plain))
	case i < 2*plain+binding:
		return term.NewLam(names[vars%len(names)], e.term(size-1, vars+1, i-2*plain))
	case i < 2*plain+2*binding:
		return term.NewCapture(term.Shift, 1, "k", e.term(size-1, vars+1, i-2*plain-binding))
	default:
		i -= 2*plain + 2*binding
	}
	for left := 1; ; left++ {
		right := e.counts[size-1-left][vars]
		if pairs := e.counts[left][vars] * right; i >= pairs {
			i -= pairs
			continue
		}
		return term.NewApp(e.term(left, vars, i/right), e.term(size-1-left, vars, i%right))
	}
}
