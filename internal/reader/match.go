package reader

import (
	"slices"

	"github.com/rewrite/rewrite/term"
)

func (s *scope) arm(b binding) term.Arm {
	return term.NewArm(b.pattern, s.under(b.value, b.pattern.Vars()...))
}

func (s *scope) match(subject term.Term, arms []binding) term.Term {
	built := make([]term.Arm, len(arms))
	for i, arm := range arms {
		built[i] = s.arm(arm)
	}
	return term.NewMatch(subject, built...)
}

func (p *parser) arm() binding {
	pattern := enclosed(p, p.pattern)
	if p.peek().is("|") {
		p.fail(p.file.Errorf(p.peek().span, "or-patterns are not supported; give each pattern its own arm"))
	}
	if !p.accept("->", "=>") {
		p.expected("“->” after the pattern")
	}
	return binding{pattern, p.rest()}
}

func (p *parser) arms() (arms []binding) {
	for p.accept("|"); len(arms) == 0 || p.accept("|"); {
		arms = append(arms, p.arm())
	}
	return arms
}

func (p *parser) match() expr {
	start := p.next().span
	subject := p.expression()
	p.expect("with")
	arms := p.arms()
	return p.node(start, func(s *scope) term.Term { return s.match(s.build(subject), arms) })
}

// function parses function p -> a | …, which is λx.match x with p -> a | ….
func (p *parser) function() expr {
	start := p.next().span
	arms := p.arms()
	span := p.since(start)
	return expr{span: span, isFunction: true, build: func(s *scope) term.Term {
		defer s.unbind(s.bind(""))
		return term.NewLam("x", term.At(span, s.match(term.At(start, term.NewVar("x", 0)), arms)))
	}}
}

// listMatch parses lmatch t { case nil => a case h :: r => b }.
func (p *parser) listMatch() expr {
	start := p.next().span
	p.inSubject++
	subject := p.expression()
	p.inSubject--
	p.expect("{")
	var arms []binding
	for len(arms) == 0 || !p.accept("}") {
		p.expect("case")
		arms = append(arms, enclosed(p, p.arm))
	}
	return p.node(start, func(s *scope) term.Term { return s.match(s.build(subject), arms) })
}

func (p *parser) startsPattern() bool {
	t := p.peek()
	return t.kind == name || t.kind == constructor || t.kind == number || t.kind == text || t.isAny("_", "(", "[", "true", "false")
}

// parameter parses a pattern that is one of several in a row. A lone nil is a
// name there, so that Church encodings can bind it.
func (p *parser) parameter() *term.Pattern {
	if p.peek().kind == name {
		return p.namePattern()
	}
	if !p.startsPattern() {
		p.expected("a parameter")
	}
	return p.linear(p.atomicPattern())
}

// pattern parses a whole pattern.
func (p *parser) pattern() *term.Pattern { return p.linear(p.tuplePattern()) }

// linear checks that no variable occurs twice in q.
func (p *parser) linear(q *term.Pattern) *term.Pattern {
	names := q.Vars()
	slices.Sort(names)
	for i := 1; i < len(names); i++ {
		if names[i] == names[i-1] {
			p.fail(p.file.Errorf(q.Span, "%s is bound twice in this pattern", names[i]))
		}
	}
	return q
}

func (p *parser) constructorPattern(start term.Span, name string, args ...*term.Pattern) *term.Pattern {
	return &term.Pattern{Con: name, Args: args, Span: p.since(start)}
}

func (p *parser) tuplePattern() *term.Pattern {
	parts := []*term.Pattern{p.consPattern()}
	for !p.commaEnds && p.accept(",") {
		parts = append(parts, p.consPattern())
	}
	if len(parts) == 1 {
		return parts[0]
	}
	return p.constructorPattern(parts[0].Span, term.Tuple, parts...)
}

func (p *parser) consPattern() *term.Pattern {
	p.nest()
	defer p.unnest()
	t := p.peek()
	head := p.atomicPattern()
	switch {
	case t.kind == constructor && (p.startsPattern() || p.peek().is("-")):
		head = p.constructorPattern(t.span, t.text, p.atomicPattern())
	case t.kind == name && t.text == "cons" && p.startsPattern():
		head = p.constructorPattern(t.span, term.Cons, p.atomicPattern(), p.atomicPattern())
	}
	if !p.accept("::") {
		return head
	}
	return p.constructorPattern(t.span, term.Cons, head, p.consPattern())
}

func (p *parser) atomicPattern() *term.Pattern {
	t := p.peek()
	switch {
	case t.is("-") && p.ahead(1).kind == number:
		p.next()
		return &term.Pattern{Literal: p.integer(p.next(), true), Span: p.since(t.span)}
	case t.is("(") && p.ahead(1).kind == operator && p.ahead(2).is(")"), t.is("_"), t.kind == name && t.text != "nil":
		return p.namePattern()
	case t.is("{"):
		p.fail(p.file.Errorf(t.span, "records are not supported; use a tuple or a constructor"))
	case !p.startsPattern():
		p.expected("a pattern")
	}
	p.next()
	switch {
	case t.kind == name:
		return p.constructorPattern(t.span, term.Nil)
	case t.kind == number:
		return &term.Pattern{Literal: p.integer(t, false), Span: t.span}
	case t.kind == text:
		return &term.Pattern{Literal: term.NewStr(t.text), Span: t.span}
	case t.is("["):
		return p.listPattern(t)
	case t.is("(") && p.accept(")"):
		return p.constructorPattern(t.span, term.Unit)
	case t.is("("):
		q := enclosed(p, p.tuplePattern)
		if p.accept(":") {
			note(&p.notes.Patterns, q, p.typeExpression())
		}
		if p.peek().is("|") {
			p.fail(p.file.Errorf(p.peek().span, "or-patterns are not supported; give each pattern its own arm"))
		}
		p.expect(")")
		return q
	}
	return p.constructorPattern(t.span, t.text)
}

// listPattern parses the rest of [p, q]. Patterns are matched by recursion, so
// each element counts as a level of nesting.
func (p *parser) listPattern(open *token) *term.Pattern {
	defer func(outer int) { p.depth = outer }(p.depth)
	all := elements(p, open, func() *term.Pattern {
		defer p.nest()
		return p.tuplePattern()
	})
	list := p.constructorPattern(open.span, term.Nil)
	for _, element := range slices.Backward(all) {
		list = p.constructorPattern(open.span, term.Cons, element, list)
	}
	return list
}
