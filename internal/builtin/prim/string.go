package prim

import (
	"fmt"
	"math"

	"github.com/rewrite/rewrite/internal/builtin/printer"
	"github.com/rewrite/rewrite/term"
)

// onString is δ for the primitives of one string. As in OCaml, a string is a row of bytes.
func onString(op term.Op, v term.Term) (term.Term, error) {
	s, ok := v.(*term.Str)
	switch {
	case !ok:
		return nil, needs(op, "a string", v)
	case op == term.StringLength:
		return term.NewInt(int64(len(s.Text))), nil
	case op == term.Fail:
		quoted := printer.Quote(s.Text, false) // so that no terminal acts on it
		return nil, Stuck(quoted[1 : len(quoted)-1])
	case len(s.Text) != 1:
		return nil, Stuck(fmt.Sprintf("%s needs a string of one byte, not of %d", op, len(s.Text)))
	}
	return term.NewInt(int64(s.Text[0])), nil
}

// upTo returns v if it is an integer from 0 to most.
func upTo(v term.Term, most int) (int, bool) {
	n, ok := v.(*term.Int)
	if !ok {
		return 0, false
	}
	i, small := n.Int64()
	return int(i), small && 0 <= i && i <= int64(most)
}

func ofCode(v term.Term) (term.Term, error) {
	code, ok := upTo(v, math.MaxUint8)
	if !ok {
		return nil, Stuck(term.StringOfCode.String() + " needs an integer from 0 to 255")
	}
	return term.NewStr(string([]byte{byte(code)})), nil
}

func slice(v term.Term) (term.Term, error) {
	triple, ok := is(v, term.Tuple, 3)
	if !ok {
		return nil, needs(term.StringSlice, "a string, a start and a length", v)
	}
	s, ok := triple.Args[0].(*term.Str)
	if !ok {
		return nil, needs(term.StringSlice, "a string", triple.Args[0])
	}
	start, hasStart := upTo(triple.Args[1], len(s.Text))
	length, hasLength := upTo(triple.Args[2], len(s.Text)-start)
	if !hasStart || !hasLength {
		return nil, Stuck(fmt.Sprintf("the start and the length must be integers that stay within the string, whose length is %d", len(s.Text)))
	}
	return term.NewStr(s.Text[start : start+length]), nil
}
