package reader

import "github.com/rewrite/rewrite/term"

func (p *parser) phrases() (phrases []*Phrase) {
	for {
		for p.accept(";;") {
		}
		if p.peek().kind == endOfFile {
			return phrases
		}
		p.phraseStart = p.at
		start := p.peek().span
		build := p.phrase()
		span := p.since(start)
		if t := p.peek(); t.kind != endOfFile && !t.isAny(";;", "let", "type") {
			p.expected("an operator, or “;;” to end the phrase")
		}
		phrase := build(p.scope)
		phrase.Span = span
		p.scope.bind(phrase.Names...)
		phrases = append(phrases, phrase)
	}
}

func (p *parser) phrase() func(*scope) *Phrase {
	start := p.peek().span
	expression := func(e expr) func(*scope) *Phrase {
		return func(s *scope) *Phrase { return &Phrase{Term: s.build(e)} }
	}
	if p.accept("type") {
		types := p.typeDeclarations()
		return func(*scope) *Phrase { return &Phrase{Kind: Declaration, Types: types} }
	}
	if !p.accept("let") {
		return expression(p.expression())
	}
	bindings, recursive := p.bindings()
	if p.accept("in") {
		p.nest()
		defer p.unnest()
		return expression(p.letIn(start, bindings, recursive))
	}
	span := p.since(start)
	return func(s *scope) *Phrase { return s.definition(span, bindings, recursive) }
}

func (s *scope) definition(span term.Span, bindings []binding, recursive bool) *Phrase {
	if recursive {
		defer s.unbind(len(s.names))
		group := s.group(bindings)
		phrase := &Phrase{Kind: Recursive, Term: term.At(span, term.NewFix(group[0], group[1:]...))}
		for _, f := range group {
			phrase.Names = append(phrase.Names, f.Name)
		}
		return phrase
	}
	pattern, value := bindings[0].pattern, s.build(bindings[0].value)
	names := pattern.Vars()
	if _, simple := simpleName(pattern); simple {
		return &Phrase{Kind: Definition, Names: names, Term: value}
	}
	return &Phrase{Kind: Destructure, Names: names, Term: term.At(span, term.NewMatch(value, term.NewArm(pattern, tupleOf(names))))}
}

// tupleOf returns the nearest variables as one value: (), x or (x, y, …).
func tupleOf(names []string) term.Term {
	vars := make([]term.Term, len(names))
	for i, name := range names {
		vars[i] = term.NewVar(name, len(names)-1-i)
	}
	switch len(vars) {
	case 0:
		return term.NewCon(term.Unit)
	case 1:
		return vars[0]
	}
	return term.NewCon(term.Tuple, vars...)
}
