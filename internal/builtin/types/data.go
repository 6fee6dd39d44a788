package types

import (
	"github.com/rewrite/rewrite/term"
)

// signature returns the types of a primitive's operands and of its result.
func (c *Checker) signature(op term.Op) (operands []*Type, result *Type) {
	of := func(result *Type, operands ...*Type) ([]*Type, *Type) { return operands, result }
	number, truth, str, nothing := construct(integer), construct(boolean), construct(text), construct(unit)
	a, b := c.fresh(), c.fresh()
	switch op {
	case term.Succ, term.Pred:
		return of(number, number)
	case term.IsZero:
		return of(truth, number)
	case term.Not:
		return of(truth, truth)
	case term.Fst:
		return of(a, construct(tuple, a, b))
	case term.Snd:
		return of(b, construct(tuple, a, b))
	case term.StringOfInt:
		return of(str, number)
	case term.Ref:
		return of(construct(reference, a), a)
	case term.Deref:
		return of(a, construct(reference, a))
	case term.Assign:
		return of(nothing, construct(reference, a), a)
	case term.Print:
		return of(nothing, a)
	case term.PrintInt:
		return of(nothing, number)
	case term.PrintString:
		return of(nothing, str)
	case term.PrintNewline:
		return of(nothing, nothing)
	case term.Less, term.LessEq, term.Greater, term.GreaterEq:
		return of(truth, number, number)
	case term.Eq, term.NotEq:
		return of(truth, a, a)
	case term.StringLength, term.StringCode:
		return of(number, str)
	case term.StringSlice:
		return of(str, construct(tuple, str, number, number))
	case term.StringOfCode:
		return of(str, number)
	case term.Order:
		return of(number, construct(tuple, a, a))
	case term.Fail:
		return of(a, str)
	case term.Concat:
		return of(str, str, str)
	case term.Append:
		return of(construct(list, a), construct(list, a), construct(list, a))
	}
	return of(number, number, number)
}

func (c *Checker) primitive(t *term.Prim) *Type {
	operands, result := c.signature(t.Op)
	for i, arg := range t.Args {
		c.check(arg, operands[i], t.Op.String()+" needs")
	}
	return result
}

// constructorType is signature for a constructor that is given n arguments.
func (c *Checker) constructorType(name string, n int, at term.Span) (args []*Type, result *Type) {
	switch name {
	case term.True, term.False:
		return nil, construct(boolean)
	case term.Unit:
		return nil, construct(unit)
	case term.Nil:
		return nil, construct(list, c.fresh())
	case term.Cons:
		result = construct(list, c.fresh())
		return []*Type{result.args[0], result}, result
	case term.Tuple:
		args = c.freshTypes(n)
		return args, construct(tuple, args...)
	}
	switch scheme := c.declared.constructors[name]; {
	case scheme != nil:
		parts := c.instantiate(scheme).args
		args, result = parts[1:], parts[0]
	case name == "None":
		result = construct(option, c.fresh())
	case name == "Some":
		args = c.freshTypes(1)
		result = construct(option, args...)
	default:
		c.fail(c.file.Errorf(at, "the constructor %s has no type; declare one, as in type t = %[1]s | …", name))
	}
	if len(args) > n {
		c.fail(c.file.Errorf(at, "the constructor %s needs an argument of type %s", name, c.show(args[0])[0]))
	} else if len(args) < n {
		c.fail(c.file.Errorf(at, "the constructor %s takes no argument", name))
	}
	return args, result
}

func (c *Checker) construction(t *term.Con) *Type {
	if t.Name == term.Tuple { // with no variables to bind, so that nested tuples take linear time
		parts := make([]*Type, len(t.Args))
		for i, arg := range t.Args {
			parts[i] = c.infer(arg)
		}
		return construct(tuple, parts...)
	}
	args, result := c.constructorType(t.Name, len(t.Args), term.SpanOf(t))
	// Going along a list, an error falls on the element that differs.
	for t.Name == term.Cons {
		c.check(t.Args[0], args[0], "the elements before it have")
		next, ok := t.Args[1].(*term.Con)
		if !ok || next.Name != term.Cons || c.notes.Terms[next] != nil {
			c.check(t.Args[1], result, "the rest of this list must be")
			return result
		}
		t = next
	}
	for i, arg := range t.Args {
		c.check(arg, args[i], t.Name+" takes")
	}
	return result
}

// pattern appends the types of p's variables, where p matches a value of a type.
func (c *Checker) pattern(p *term.Pattern, subject *Type, variables []*Type) []*Type {
	for _, annotation := range c.notes.Patterns[p] {
		c.expectAt(annotation.Span, "this annotation says", c.annotation(annotation), subject, "the value has")
	}
	switch {
	case len(p.Or) > 0:
		first := len(variables)
		variables = c.pattern(p.Or[0], subject, variables)
		for i := 1; i < len(p.Or); i++ {
			own, names := c.pattern(p.Or[i], subject, nil), p.Or[i].Vars()
			for j, place := range p.Places(i) {
				c.expectAt(p.Or[i].Span, "here "+names[j]+" has type", own[j], variables[first+place], "in the first alternative it has")
			}
		}
	case p.As != nil:
		return append(c.pattern(p.As, subject, variables), subject)
	case p.Var != "":
		return append(variables, subject)
	case p.Literal != nil:
		c.expectAt(p.Span, "this pattern matches", c.rule(p.Literal), subject, "the value has")
	case p.Con != "":
		args, result := c.constructorType(p.Con, len(p.Args), p.Span)
		c.expectAt(p.Span, "this pattern matches", result, subject, "the value has")
		for i, arg := range p.Args {
			variables = c.pattern(arg, args[i], variables)
		}
	}
	return variables
}

// labelled returns the type of a recursive function that goes by a name, as those
// of the library do. Until its last argument it only returns a λ, so it leaves any
// answer type alone, and not just that of its recursive calls. Otherwise a partial
// application such as List.map succ could not be defined at the top.
func (c *Checker) labelled(t *term.Fix, typ *Type) *Type {
	if t.Label == "" {
		return typ
	}
	return c.curried(t.Group[t.Index].Body, typ)
}

func (c *Checker) curried(body term.Term, typ *Type) *Type {
	lam, ok := body.(*term.Lam)
	if !ok {
		return typ
	}
	typ = c.find(typ)
	answer := c.fresh()
	f := construct(function, typ.args[0], answer, c.curried(lam.Body, typ.args[2]), answer)
	f.purity = typ.purity
	return f
}
