// Package prim gives the primitives, conditionals and pattern matching their
// meaning, for every engine. It works on values as terms; an engine with
// functions of its own wraps them in [term.Opaque].
package prim

import (
	"github.com/rewrite/rewrite/internal/builtin/printer"
	"github.com/rewrite/rewrite/term"
)

// An Effect is what a primitive does besides giving a result.
type Effect struct {
	Output  string
	Cell    *term.Loc // the location that it creates or assigns, if any
	Content term.Term
}

// Put stores content at a location that exists or is the next new one.
func Put(store []term.Term, cell *term.Loc, content term.Term) []term.Term {
	if cell.Index == len(store) {
		return append(store, content)
	}
	store[cell.Index] = content
	return store
}

// Rule returns the name of the rule that contracts op.
func Rule(op term.Op) string {
	switch op {
	case term.Ref:
		return "ref"
	case term.Deref:
		return "deref"
	case term.Assign:
		return "assign"
	case term.Print, term.PrintInt, term.PrintString, term.PrintNewline:
		return "print"
	}
	return "δ"
}

var unit, yes, no = term.NewCon(term.Unit), term.NewCon(term.True), term.NewCon(term.False)

func boolean(b bool) term.Term {
	if b {
		return yes
	}
	return no
}

// is returns v if it is the constructor with this name and number of arguments.
func is(v term.Term, name string, arity int) (*term.Con, bool) {
	con, ok := v.(*term.Con)
	return con, ok && con.Name == name && len(con.Args) == arity
}

// A Reserve is asked before a large allocation, and may refuse. It may be nil.
type Reserve = func(bytes int64) error

func ask(reserve Reserve, bytes int) error {
	if reserve == nil {
		return nil
	}
	return reserve(int64(bytes))
}

// Apply returns the result of op on values, and the effect that the caller is to
// carry out. It changes nothing itself. The error is a [Stuck] or a limit.
func Apply(op term.Op, args, store []term.Term, reserve Reserve) (term.Term, Effect, error) {
	if len(args) != op.Arity() {
		return nil, Effect{}, Stuck(op.String() + " has the wrong number of operands")
	}
	switch op {
	case term.Ref:
		cell := term.NewLoc(len(store))
		return cell, Effect{Cell: cell, Content: args[0]}, nil
	case term.Deref, term.Assign:
		cell, ok := args[0].(*term.Loc)
		if !ok || cell.Index < 0 || cell.Index >= len(store) {
			return nil, Effect{}, needs(op, "a location", args[0])
		}
		if op == term.Deref {
			return store[cell.Index], Effect{}, nil
		}
		return unit, Effect{Cell: cell, Content: args[1]}, nil
	case term.Print, term.PrintInt, term.PrintString, term.PrintNewline:
		text, err := output(op, args[0], reserve)
		return unit, Effect{Output: text}, err
	}
	result, err := delta(op, args[0], args[len(args)-1], reserve)
	return result, Effect{}, err
}

// delta is the function δ. For a primitive of one operand, b is a.
func delta(op term.Op, a, b term.Term, reserve Reserve) (term.Term, error) {
	switch op {
	case term.Not:
		if truth, ok := truthOf(a); ok {
			return boolean(!truth), nil
		}
		return nil, needs(op, "a boolean", a)
	case term.Fst, term.Snd:
		if pair, ok := is(a, term.Tuple, 2); ok {
			return pair.Args[op-term.Fst], nil
		}
		return nil, needs(op, "a pair", a)
	case term.Eq, term.NotEq:
		part, _, err := difference(a, b)
		return boolean((part == nil) == (op == term.Eq)), err
	case term.StringLength, term.StringCode, term.Fail:
		return onString(op, a)
	case term.StringSlice:
		return slice(a)
	case term.StringOfCode:
		return ofCode(a)
	case term.Order:
		pair, ok := is(a, term.Tuple, 2)
		if !ok {
			return nil, needs(op, "a pair", a)
		}
		sign, err := order(pair.Args[0], pair.Args[1])
		return term.NewInt(int64(sign)), err
	case term.Append:
		return appendLists(a, b, reserve)
	case term.Concat:
		x, y, err := both[*term.Str](op, "a string", a, b)
		if err == nil {
			err = ask(reserve, len(x.Text)+len(y.Text))
		}
		if err != nil {
			return nil, err
		}
		return term.NewStr(x.Text + y.Text), nil
	}
	x, y, err := both[*term.Int](op, "an integer", a, b)
	if err != nil {
		return nil, err
	}
	return arithmetic(op, x, y)
}

// both returns two operands that must be of the same kind T.
func both[T term.Term](op term.Op, kind string, a, b term.Term) (x, y T, err error) {
	var ok bool
	if x, ok = a.(T); !ok {
		return x, y, needs(op, kind, a)
	}
	if y, ok = b.(T); !ok {
		return x, y, needs(op, kind, b)
	}
	return x, y, nil
}

func appendLists(a, b term.Term, reserve Reserve) (term.Term, error) {
	var elements []term.Term
	for cell, ok := is(a, term.Cons, 2); ok; cell, ok = is(a, term.Cons, 2) {
		elements, a = append(elements, cell.Args[0]), cell.Args[1]
	}
	if _, ok := is(a, term.Nil, 0); !ok {
		return nil, needs(term.Append, "a list", a)
	}
	_, empty := is(b, term.Nil, 0)
	if _, cell := is(b, term.Cons, 2); !empty && !cell {
		return nil, needs(term.Append, "a list", b)
	}
	const cellBytes = 96
	if err := ask(reserve, cellBytes*len(elements)); err != nil {
		return nil, err
	}
	for i := len(elements) - 1; i >= 0; i-- {
		b = term.NewCon(term.Cons, elements[i], b)
	}
	return b, nil
}

func output(op term.Op, v term.Term, reserve Reserve) (string, error) {
	text, isString := v.(*term.Str)
	switch op {
	case term.PrintInt:
		if n, ok := v.(*term.Int); ok {
			return n.String(), nil
		}
		return "", needs(op, "an integer", v)
	case term.PrintString:
		if isString {
			return text.Text, nil
		}
		return "", needs(op, "a string", v)
	case term.PrintNewline:
		if _, ok := is(v, term.Unit, 0); ok {
			return "\n", nil
		}
		return "", needs(op, "()", v)
	}
	if isString {
		return text.Text + "\n", nil
	}
	shown, err := printer.Options{DataOnly: true, Reserve: reserve}.Text(v)
	return shown + "\n", err
}
