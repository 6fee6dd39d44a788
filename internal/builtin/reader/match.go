package reader

import (
	"slices"

	"github.com/rewrite/rewrite/term"
)

// arm parses p -> t or p when g -> t. A guard is a level of nesting for the arms
// after it, until the caller restores the depth.
func (p *parser) arm() (a arm) {
	a.pattern = enclosed(p, p.pattern)
	if p.isWord(0, "when") {
		p.next()
		p.nest()
		a.guard = new(p.expression())
	}
	if !p.accept("->", "=>") {
		p.expected("“->” after the pattern")
	}
	a.value = p.rest()
	return a
}

func (p *parser) arms() (arms []arm) {
	defer func(outer int) { p.depth = outer }(p.depth)
	for p.accept("|"); len(arms) == 0 || p.accept("|"); {
		arms = append(arms, p.arm())
	}
	return arms
}

// isWord reports whether the nth token ahead is this name. Since when and as are
// no keywords, a program can still have variables that are called so.
func (p *parser) isWord(n int, word string) bool {
	return p.ahead(n).kind == name && p.ahead(n).text == word
}

// endsPattern tells the when and the as that follow None from a variable that follows Some.
func (p *parser) endsPattern() bool {
	closes := func(n int) bool { return p.ahead(n).isAny("->", "=>", "=", "|", ",", ";", ":", "::", ")", "]") }
	// In Some x as y and Some x when g, the x may itself be called as or when.
	if closes(1) || (p.isWord(1, "as") || p.isWord(1, "when")) && !closes(2) {
		return false
	}
	return p.isWord(0, "as") || p.isWord(0, "when")
}

func (p *parser) match() expr {
	start := p.next().span
	subject := p.expression()
	p.expect("with")
	arms := p.arms()
	span := p.since(start)
	return p.node(start, func(s *scope) term.Term { return s.match(span, s.build(subject), arms) })
}

// function parses function p -> a | …, which is λx.match x with p -> a | ….
func (p *parser) function() expr {
	start := p.next().span
	arms := p.arms()
	span := p.since(start)
	return expr{span: span, isFunction: true, build: func(s *scope) term.Term {
		defer s.unbind(s.bind(""))
		return term.NewLam("x", term.At(span, s.match(span, term.At(start, term.NewVar("x", 0)), arms)))
	}}
}

// listMatch parses lmatch t { case nil => a case h :: r => b }.
func (p *parser) listMatch() expr {
	start := p.next().span
	p.inSubject++
	subject := p.expression()
	p.inSubject--
	p.expect("{")
	defer func(outer int) { p.depth = outer }(p.depth)
	var arms []arm
	for len(arms) == 0 || !p.accept("}") {
		p.expect("case")
		arms = append(arms, enclosed(p, p.arm))
	}
	span := p.since(start)
	return p.node(start, func(s *scope) term.Term { return s.match(span, s.build(subject), arms) })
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
	return p.lone(p.linear(p.atomicPattern()))
}

// pattern parses a whole pattern.
func (p *parser) pattern() *term.Pattern { return p.linear(p.loosePattern()) }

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

// loosePattern parses p | q and p as x. As in OCaml, as takes all that is before
// it, and the result may go on as the first operand of ::, a comma or a bar.
func (p *parser) loosePattern() *term.Pattern {
	defer func(outer int) { p.depth = outer }(p.depth)
	q := p.orPattern(p.consPattern())
	for p.isWord(0, "as") {
		p.next()
		p.nest()
		if p.peek().is("_") {
			p.expected("a name")
		}
		alias := p.binder()
		q = p.orPattern(p.consTail(&term.Pattern{As: q, Var: alias, Span: p.since(q.Span)}))
	}
	return q
}

// orPattern parses the rest of p | q, after the first component of p.
func (p *parser) orPattern(first *term.Pattern) *term.Pattern {
	first = p.tuplePattern(first)
	if !p.peek().is("|") {
		return first
	}
	alternatives, names := []*term.Pattern{first}, slices.Sorted(slices.Values(first.Vars()))
	for p.accept("|") {
		q := p.linear(p.tuplePattern(p.consPattern()))
		own := slices.Sorted(slices.Values(q.Vars()))
		for _, name := range slices.Concat(names, own) {
			_, left := slices.BinarySearch(names, name)
			if _, right := slices.BinarySearch(own, name); left != right {
				p.fail(p.file.Errorf(q.Span, "%s must be bound on both sides of this “|”", name))
			}
		}
		alternatives = append(alternatives, q)
	}
	return &term.Pattern{Or: alternatives, Span: p.since(first.Span)}
}

// tuplePattern parses the rest of p, q.
func (p *parser) tuplePattern(first *term.Pattern) *term.Pattern {
	parts := []*term.Pattern{first}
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
	case t.kind == constructor && (p.startsPattern() || p.peek().is("-")) && !p.endsPattern():
		head = p.constructorPattern(t.span, t.text, p.atomicPattern())
	case t.kind == name && t.text == "cons" && p.hasListWords() && p.startsPattern():
		head = p.constructorPattern(t.span, term.Cons, p.atomicPattern(), p.atomicPattern())
	}
	return p.consTail(head)
}

// consTail parses the :: p that may follow head.
func (p *parser) consTail(head *term.Pattern) *term.Pattern {
	if !p.accept("::") {
		return head
	}
	return p.constructorPattern(head.Span, term.Cons, head, p.consPattern())
}

func (p *parser) atomicPattern() *term.Pattern {
	t := p.peek()
	switch {
	case t.is("-") && p.ahead(1).kind == number:
		p.next()
		return &term.Pattern{Literal: p.integer(p.next(), true), Span: p.since(t.span)}
	case t.is("(") && p.ahead(1).kind == symbolic && p.ahead(2).is(")"), t.is("_"), t.kind == name && (t.text != "nil" || !p.hasListWords()):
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
		q := enclosed(p, p.loosePattern)
		if p.accept(":") {
			note(&p.notes.Patterns, q, p.typeExpression())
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
		return p.loosePattern()
	})
	list := p.constructorPattern(open.span, term.Nil)
	for _, element := range slices.Backward(all) {
		list = p.constructorPattern(open.span, term.Cons, element, list)
	}
	return list
}
