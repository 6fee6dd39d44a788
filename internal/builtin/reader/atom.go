package reader

import (
	"github.com/rewrite/rewrite/internal/builtin/operator"
	"github.com/rewrite/rewrite/internal/builtin/program"
	"github.com/rewrite/rewrite/term"
)

func (p *parser) startsAtom() bool {
	t := p.peek()
	switch t.kind {
	case name, constructor, number, text, delimiter, capture:
		return true
	}
	return t.isAny("(", "[", "⟨", "⌜", "begin", "true", "false", "!", "lmatch", "□") ||
		t.is("_") && p.inContext > 0 || t.is("{") && p.inSubject == 0
}

// nearSign matches what is almost the start of Sk.t, such as S2k or a lone S.
var nearSign = lazyRegexp(`^[SFKC]([0-9₀-₉]|$)`)

func (p *parser) atom() expr {
	t := p.peek()
	switch {
	case p.startsContext():
		return p.context()
	case t.kind == delimiter:
		return p.reset()
	case t.kind == capture:
		return p.capture()
	case t.is("lmatch"):
		return p.listMatch()
	case t.is("{"):
		p.fail(p.file.Errorf(t.span, "records are not supported; use a tuple or a constructor"))
	case t.kind == constructor && nearSign().MatchString(t.text) && (p.ahead(1).is(".") || p.ahead(1).kind == name && p.ahead(2).is(".")):
		p.fail(p.file.Errorf(t.span, "expected a control operator, with no space: Sk.t, S₂k.t, S₀k.t, Fk.t, F₀k.t, Kk.t or Ck.t; in ASCII, write shift2 k.t or shift0 k.t"))
	case !p.startsAtom():
		p.expected("a term")
	}
	p.next()
	switch {
	case t.kind == name:
		if p.peek().is(".") && p.adjacent(0) {
			p.fail(p.file.Errorf(p.peek().span, "records and arrays are not supported, so nothing can follow %s after a dot", t.text))
		}
		return expr{span: t.span, name: t.text}
	case t.kind == number:
		return p.literal(t.span, p.integer(t, false))
	case t.kind == text:
		return p.literal(t.span, term.NewStr(t.text))
	case t.kind == constructor && p.peek().is("."):
		return p.qualified(t)
	case t.kind == constructor:
		return p.node(t.span, func(s *scope) term.Term { return s.capitalised(t) })
	case t.is("("):
		return p.parenthesised(t.span, ")")
	case t.is("begin"):
		return p.parenthesised(t.span, "end")
	case t.is("["):
		return p.list(t)
	case t.is("⟨"):
		return p.angled(t.span)
	case t.isAny("□", "_"):
		return p.hole(t.span)
	case t.is("!"):
		p.nest()
		defer p.unnest()
		atoms := []expr{{span: t.span, name: "!"}, p.atom()}
		return p.node(t.span, func(s *scope) term.Term { return s.application(atoms) })
	}
	return p.literal(t.span, term.NewCon(t.text))
}

// operatorName consumes the rest of (+), if that is what follows a parenthesis.
func (p *parser) operatorName() (string, bool) {
	if t := p.peek(); t.kind == symbolic && operator.IsOperator(t.text) && p.ahead(1).is(")") {
		p.at += 2
		return t.text, true
	}
	return "", false
}

func (p *parser) parenthesised(start term.Span, closer string) expr {
	if p.accept(closer) {
		return p.literal(start, term.NewCon(term.Unit))
	}
	if op, ok := p.operatorName(); ok {
		return expr{span: p.since(start), name: op}
	}
	parse := p.expression
	if p.Syntax == OCaml && p.startsThunk(0) {
		parse = p.thunk
	}
	e := p.annotated(parse())
	p.expect(closer)
	e.span = p.since(start)
	return e
}

// annotated parses the : T that may follow e.
func (p *parser) annotated(e expr) expr {
	if !p.accept(":") {
		return e
	}
	return ascribed(e, p.typeExpression())
}

func ascribed(e expr, types ...*program.Type) expr {
	if len(types) == 0 {
		return e
	}
	return expr{span: e.span, build: func(s *scope) term.Term {
		t := s.build(e)
		note(&s.notes.Terms, t, types...)
		return t
	}}
}

// elements parses the rest of [a, b] or [a; b], in a term or a pattern.
func elements[T any](p *parser, open *token, element func() T) (all []T) {
	if p.peek().isAny("|", "||") {
		p.fail(p.file.Errorf(open.span, "arrays are not supported; use a list"))
	}
	defer func(outer bool) { p.commaEnds = outer }(p.commaEnds)
	p.commaEnds = !open.holdsSemicolon && p.Syntax != OCaml
	for !p.accept("]") {
		if all = append(all, element()); !p.accept(",", ";") && !p.peek().is("]") {
			p.expected("“,”, “;” or “]”")
		}
	}
	return all
}

func (p *parser) list(open *token) expr {
	all := elements(p, open, func() expr { return p.binary(operator.Assign) })
	span := p.since(open.span)
	return p.node(open.span, func(s *scope) term.Term {
		ts := s.buildAll(all)
		var t term.Term = term.NewCon(term.Nil)
		for i := len(ts) - 1; i >= 0; i-- {
			t = term.NewCon(term.Cons, ts[i], term.At(term.Span{Start: all[i].span.End, End: span.End}, t))
			s.poll(span)
		}
		return t
	})
}
