package generate

import (
	"math/rand/v2"

	"github.com/rewrite/rewrite/term"
)

// Proof returns a random closed term of λ, application, abort, K and C, with
// about this many nodes. It need not prove anything.
func Proof(random *rand.Rand, size int) term.Term {
	var proof func(size, vars int) term.Term
	proof = func(size, vars int) term.Term {
		switch choice := random.IntN(10); {
		case vars > 0 && size <= 1:
			return term.NewVar("", random.IntN(vars))
		case vars < 2 || choice < 2:
			return term.NewLam(names[vars%len(names)], proof(size-1, vars+1))
		case choice < 4:
			return term.NewCapture(term.CallCC+term.Operator(choice-2), 1, "k", proof(size-1, vars+1))
		case choice == 4: // abort (f x)
			return term.NewCapture(term.Abort, 1, "_", term.NewApp(term.NewVar("", 1+random.IntN(vars)), term.NewVar("", 1+random.IntN(vars))))
		}
		left := random.IntN(size/2 + 1)
		return term.NewApp(proof(left, vars), proof(size-1-left, vars))
	}
	return proof(size, 0)
}
