package reader

import (
	"slices"

	"github.com/rewrite/rewrite/internal/builtin/program"
	"github.com/rewrite/rewrite/term"
)

func (p *parser) typeNode(start term.Span, name string, args ...*program.Type) *program.Type {
	return &program.Type{Name: name, Args: args, Span: p.since(start)}
}

func (p *parser) typeExpression() *program.Type {
	p.nest()
	defer p.unnest()
	from := p.tupleType()
	switch {
	case p.accept("/"):
		before := p.tupleType()
		p.expect("->")
		to := p.tupleType()
		p.expect("/")
		return p.typeNode(from.Span, program.FunctionType, from, before, to, p.tupleType())
	case p.accept("->"):
		return p.typeNode(from.Span, program.FunctionType, from, p.typeExpression())
	}
	return from
}

func (p *parser) tupleType() *program.Type {
	parts := []*program.Type{p.appliedType()}
	for p.accept("*") {
		parts = append(parts, p.appliedType())
	}
	if len(parts) == 1 {
		return parts[0]
	}
	return p.typeNode(parts[0].Span, program.TupleType, parts...)
}

func (p *parser) typeList(closer string) []*program.Type {
	types := []*program.Type{p.typeExpression()}
	for p.accept(",") {
		types = append(types, p.typeExpression())
	}
	p.expect(closer)
	return types
}

// appliedType parses 'a, List[Int], int list, (int, bool) either and ¬'a.
func (p *parser) appliedType() *program.Type {
	defer func(outer int) { p.depth = outer }(p.depth)
	var types []*program.Type
	t := p.peek()
	switch {
	case p.accept("("):
		types = p.typeList(")")
	case p.accept("¬"):
		p.nest()
		return p.typeNode(t.span, program.FunctionType, p.appliedType(), p.typeNode(t.span, program.BottomType))
	case t.kind == typeVariable || t.is("_"):
		types = []*program.Type{{Variable: true, Name: p.next().text, Span: t.span}}
	case t.kind == name || t.kind == constructor || t.is(program.BottomType):
		var args []*program.Type
		if p.next(); p.accept("[") {
			args = p.typeList("]")
		}
		types = []*program.Type{p.typeNode(t.span, t.text, args...)}
	default:
		p.expected("a type")
	}
	for p.peek().kind == name || len(types) > 1 && p.peek().kind == constructor {
		p.nest()
		types = []*program.Type{p.typeNode(t.span, p.next().text, types...)}
	}
	if len(types) > 1 {
		p.expected("the name of a type after its arguments")
	}
	return types[0]
}

func (p *parser) typeDeclarations() (declarations []*program.TypeDeclaration) {
	for more := true; more; more = p.accept("and") {
		head := p.appliedType()
		d := &program.TypeDeclaration{Name: head.Name, Span: head.Span}
		for _, param := range head.Args {
			if !param.Variable || slices.Contains(d.Params, param.Name) {
				p.fail(p.file.Errorf(param.Span, "expected a new type variable, such as 'a"))
			}
			d.Params = append(d.Params, param.Name)
		}
		if head.Variable {
			p.expected("the name of the type")
		}
		p.expect("=")
		if t := p.peek(); t.is("{") {
			p.fail(p.file.Errorf(t.span, "records are not supported; use a tuple or a constructor"))
		}
		if p.accept("|") || p.startsConstructor() {
			d.Constructors = p.constructors()
		} else {
			d.Alias = p.typeExpression()
		}
		declarations = append(declarations, d)
	}
	return declarations
}

// startsConstructor tells type t = Leaf from type t = Int.
func (p *parser) startsConstructor() bool {
	t, next := p.peek(), p.ahead(1)
	isType := slices.Contains([]string{"Int", "Nat", "Bool", "Unit", "String"}, t.text) || next.isAny("[", "*", "->", "/") || next.kind == name
	return t.kind == constructor && (next.isAny("of", "|") || !isType || p.Syntax == OCaml && !next.isAny("[", "*", "->", "/") && next.kind != name)
}

func (p *parser) constructors() (constructors []program.Constructor) {
	for more := true; more; more = p.accept("|") {
		if p.peek().kind != constructor {
			p.expected("a constructor")
		}
		t := p.next()
		c := program.Constructor{Name: t.text, Span: t.span}
		if p.accept("of") {
			c.Of = p.typeExpression()
		}
		constructors = append(constructors, c)
	}
	return constructors
}
