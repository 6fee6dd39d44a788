package prim

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/rewrite/rewrite/term"
)

// order is OCaml's compare: the sign of the first difference from the left.
func order(a, b term.Term) (int, error) {
	a, b, err := difference(a, b)
	if a == nil {
		return 0, err
	}
	switch x := a.(type) {
	case *term.Int:
		if y, ok := b.(*term.Int); ok {
			return compare(x, y), nil
		}
	case *term.Str:
		if y, ok := b.(*term.Str); ok {
			return strings.Compare(x.Text, y.Text), nil
		}
	case *term.Con:
		// A constant comes before a constructor with an argument. Among others, OCaml
		// goes by the type's declaration, which has no part in evaluation here.
		if y, ok := b.(*term.Con); ok && (len(x.Args) == 0) != (len(y.Args) == 0) {
			return cmp.Compare(len(x.Args), len(y.Args)), nil
		}
		p, isBoolean := truthOf(a)
		if _, ok := truthOf(b); ok && isBoolean {
			if p {
				return 1, nil
			}
			return -1, nil
		}
	}
	return 0, Stuck(fmt.Sprintf("compare knows no order between %s and %s", describe(a), describe(b)))
}
