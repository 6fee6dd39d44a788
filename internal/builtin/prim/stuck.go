package prim

import (
	"fmt"

	"github.com/rewrite/rewrite/internal/builtin/operator"
	"github.com/rewrite/rewrite/term"
)

// Stuck is the reason why no rule fits a potential redex.
type Stuck string

func (s Stuck) Error() string { return string(s) }

// The reasons that do not depend on the redex.
const (
	ErrNoArm    = Stuck("no arm of the match fits the value")
	ErrDivision = Stuck("division by zero")
	ErrCompare  = Stuck("functions and contexts cannot be compared")
)

// How a function and a context print when their terms are not at hand.
const (
	OpaqueFunction = "<fun>"
	OpaqueContext  = "<context>"
)

// NotFunction is the reason for applying v.
func NotFunction(v term.Term) Stuck {
	return Stuck("only a function or a context can be applied, not " + describe(v))
}

// NoDelimiter is the reason for an operator that finds no delimiter to remove.
func NoDelimiter(op term.Operator) Stuck {
	return Stuck(operator.Table[op].Word + " must remove a delimiter of level 1, but the nearest is the top or of a higher level")
}

func needs(op term.Op, kind string, v term.Term) Stuck {
	return Stuck(fmt.Sprintf("%s needs %s, not %s", op, kind, describe(v)))
}

func describe(v term.Term) string {
	switch v := v.(type) {
	case *term.Int:
		return "an integer"
	case *term.Str:
		return "a string"
	case *term.Loc:
		return "a location"
	case *term.Captured:
		return "a context"
	case *term.Opaque:
		if v.Text == OpaqueContext {
			return "a context"
		}
	case *term.Con:
		switch v.Name {
		case term.True, term.False:
			return "a boolean"
		case term.Unit:
			return "()"
		case term.Tuple:
			return fmt.Sprintf("a tuple of %d", len(v.Args))
		case term.Nil, term.Cons:
			return "a list"
		}
		return "the constructor " + v.Name
	}
	return "a function"
}
