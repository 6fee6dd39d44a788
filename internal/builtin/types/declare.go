package types

import (
	"maps"
	"slices"

	"github.com/rewrite/rewrite/internal/builtin/program"
)

// declarations are the types and constructors that a program has declared.
type declarations struct {
	types map[string]*declared
	// constructors has, for each, the generic tuple of its result and its argument.
	constructors map[string]*Type
}

// A declared is the meaning of a type's name.
type declared struct {
	con   *constructor
	arity int

	alias     *program.TypeDeclaration
	expansion *Type // the generic tuple of an alias's body and its parameters
	expanding bool
}

var builtins = map[string]*declared{
	"Int": {con: integer}, "Nat": {con: integer}, "int": {con: integer}, "nat": {con: integer},
	"Bool": {con: boolean}, "bool": {con: boolean},
	"Unit": {con: unit}, "unit": {con: unit}, "()": {con: unit},
	"String": {con: text}, "string": {con: text},
	"List": {con: list, arity: 1}, "list": {con: list, arity: 1},
	"Ref": {con: reference, arity: 1}, "ref": {con: reference, arity: 1},
	"Option": {con: option, arity: 1}, "option": {con: option, arity: 1},
}

func (c *Checker) typeNamed(name string) *declared {
	if d := c.declared.types[name]; d != nil {
		return d
	}
	return builtins[name]
}

// A reading says how the open parts of a written type are filled in.
type reading struct {
	variable func(*program.Type) *Type
	answer   func() *Type // of a plain arrow; called once for each of R and S
}

// annotation returns the type that an annotation writes. Its variables stand for
// one unknown type throughout the phrase, and its plain arrows are left open.
func (c *Checker) annotation(t *program.Type) *Type {
	return c.read(t, reading{answer: c.fresh, variable: func(v *program.Type) *Type {
		if v.Name == "_" {
			return c.fresh()
		}
		if c.named == nil {
			c.named = map[string]*Type{}
		}
		if c.named[v.Name] == nil {
			c.named[v.Name] = &Type{level: c.phraseLevel}
		}
		return c.named[v.Name]
	}})
}

func (c *Checker) read(t *program.Type, r reading) *Type {
	if t.Variable || c.Classical && len(t.Args) == 0 && t.Name != program.BottomType {
		return r.variable(t)
	}
	args := make([]*Type, len(t.Args))
	for i, arg := range t.Args {
		args[i] = c.read(arg, r)
	}
	switch {
	case c.Classical && t.Name == program.BottomType:
		return construct(falsity)
	case c.Classical && t.Name == program.FunctionType && len(args) == 2:
		return construct(implication, args...)
	case c.Classical:
		c.fail(c.file.Errorf(t.Span, "expected a formula, made of variables, ⊥, ¬ and →"))
	case t.Name == program.TupleType:
		return construct(tuple, args...)
	case t.Name == program.FunctionType:
		if len(args) == 2 {
			args = []*Type{args[0], r.answer(), args[1], r.answer()}
		}
		f := construct(function, args...)
		f.purity = &purity{}
		return f
	}

	d := c.typeNamed(t.Name)
	if d == nil {
		c.fail(c.file.Errorf(t.Span, "unknown type %s", t.Name))
	}
	if len(args) != d.arity {
		c.fail(c.file.Errorf(t.Span, "the type %s takes %d arguments, not %d", t.Name, d.arity, len(args)))
	}
	if d.con.hidden {
		args = append(args, r.answer())
	}
	if d.alias == nil {
		return construct(d.con, args...)
	}
	parts := c.instantiate(c.expand(d)).args
	for i, arg := range args {
		c.unify(parts[1+i], arg) // a new variable, so it cannot fail
	}
	return parts[0]
}

// scheme returns the generic tuple of what build makes of a declaration's
// parameters, the hidden one last.
func (c *Checker) scheme(d *program.TypeDeclaration, build func(params []*Type, r reading) []*Type) *Type {
	return c.generalise(func() []*Type {
		params, hidden := c.freshTypes(len(d.Params)), c.fresh()
		if c.typeNamed(d.Name).con.hidden {
			params = append(params, hidden)
		}
		return []*Type{construct(tuple, build(params, reading{answer: func() *Type { return hidden }, variable: func(v *program.Type) *Type {
			i := slices.Index(d.Params, v.Name)
			if i < 0 {
				c.fail(c.file.Errorf(v.Span, "'%s is not a parameter of the type %s", v.Name, d.Name))
			}
			return params[i]
		}})...)}
	})[0]
}

func (c *Checker) expand(d *declared) *Type {
	if d.expansion == nil {
		if d.expanding {
			c.fail(c.file.Errorf(d.alias.Span, "the type %s is an abbreviation of itself; recursion needs a constructor", d.alias.Name))
		}
		d.expanding = true
		d.expansion = c.scheme(d.alias, func(params []*Type, r reading) []*Type {
			return append([]*Type{c.read(d.alias.Alias, r)}, params...)
		})
	}
	return d.expansion
}

// declare adds a group of types that may refer to each other.
func (c *Checker) declare(group []*program.TypeDeclaration) {
	if c.Classical {
		return
	}
	if c.declared.types == nil {
		c.declared = declarations{map[string]*declared{}, map[string]*Type{}}
	}
	hidden, constructors, complete := map[string]*declared{}, map[string]*Type{}, false
	defer func() {
		if !complete {
			maps.Copy(c.declared.types, hidden)
		}
	}()
	for _, d := range group {
		if _, twice := hidden[d.Name]; twice {
			c.fail(c.file.Errorf(d.Span, "the type %s is declared twice in this group", d.Name))
		}
		meaning := &declared{con: &constructor{name: d.Name}, arity: len(d.Params)}
		if d.Alias != nil {
			meaning.alias = d
		}
		hidden[d.Name], c.declared.types[d.Name] = c.declared.types[d.Name], meaning
	}
	c.findHiddenAnswers(group)

	for _, d := range group {
		meaning := c.typeNamed(d.Name)
		if d.Alias != nil {
			c.expand(meaning)
		}
		for _, con := range d.Constructors {
			if constructors[con.Name] != nil {
				c.fail(c.file.Errorf(con.Span, "the constructor %s is declared twice", con.Name))
			}
			constructors[con.Name] = c.scheme(d, func(params []*Type, r reading) []*Type {
				if con.Of == nil {
					return []*Type{construct(meaning.con, params...)}
				}
				return []*Type{construct(meaning.con, params...), c.read(con.Of, r)}
			})
		}
	}
	maps.Copy(c.declared.constructors, constructors)
	complete = true
}

// findHiddenAnswers gives a hidden parameter to each type of a group that has a
// plain arrow, or uses a type that has such a parameter.
func (c *Checker) findHiddenAnswers(group []*program.TypeDeclaration) {
	users := map[*constructor][]*constructor{}
	var hidden []*constructor
	for _, d := range group {
		user, work := c.typeNamed(d.Name).con, []*program.Type{d.Alias}
		for _, k := range d.Constructors {
			work = append(work, k.Of)
		}
		for i := 0; i < len(work); i++ {
			t := work[i]
			if t == nil || t.Variable {
				continue
			}
			work = append(work, t.Args...)
			if used := c.typeNamed(t.Name); t.Name == program.FunctionType && len(t.Args) == 2 || used != nil && used.con.hidden {
				hidden = append(hidden, user)
			} else if used != nil {
				users[used.con] = append(users[used.con], user)
			}
		}
	}
	for i := 0; i < len(hidden); i++ {
		if con := hidden[i]; !con.hidden {
			con.hidden, hidden = true, append(hidden, users[con]...)
		}
	}
}
