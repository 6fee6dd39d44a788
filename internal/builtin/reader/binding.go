package reader

import (
	"slices"

	"github.com/rewrite/rewrite/internal/builtin/operator"
	"github.com/rewrite/rewrite/internal/builtin/program"
	"github.com/rewrite/rewrite/term"
)

// openForm returns the parser of the open-ended form that comes next, if one does.
func (p *parser) openForm() func(*parser) expr {
	t := p.peek()
	switch t.kind {
	case constructor, name:
		if _, _, _, ok := p.sign(); ok {
			return (*parser).signed
		}
	case delimiter:
		if !p.endsAtParenthesis() {
			return (*parser).reset
		}
	case capture:
		if !p.endsAtParenthesis() {
			return (*parser).capture
		}
	case punctuation:
		switch t.text {
		case "λ", "lambda", "fun", "fn":
			return (*parser).lambda
		case "function":
			return (*parser).function
		case "fix":
			return (*parser).fix
		case "let":
			return (*parser).let
		case "match":
			return (*parser).match
		case "if":
			return (*parser).conditional
		}
	}
	return nil
}

func (p *parser) conditional() expr {
	start := p.next().span
	cond := p.expression()
	p.expect("then")
	yes, no := p.binary(operator.Assign), expr{build: func(*scope) term.Term { return term.NewCon(term.Unit) }}
	if p.accept("else") {
		no = p.binary(operator.Assign)
	}
	return p.node(start, func(s *scope) term.Term { return term.NewIf(s.build(cond), s.build(yes), s.build(no)) })
}

// binder parses the name that fix, let rec or a control operator binds.
func (p *parser) binder() string {
	if t := p.peek(); p.canBind(t) || t.is("_") {
		return p.next().text
	}
	if p.accept("(") {
		if op, ok := p.operatorName(); ok && op != "::" {
			return op
		}
	}
	p.expected("a name")
	return ""
}

// parameters parses at least this many parameters.
func (p *parser) parameters(least int) (params []*term.Pattern) {
	for len(params) < least || p.startsPattern() {
		params = append(params, p.parameter())
	}
	return params
}

// abstraction returns λp1 … pn.body.
func abstraction(start term.Span, params []*term.Pattern, body expr) expr {
	if len(params) == 0 {
		return body
	}
	span := term.Span{Start: start.Start, End: body.span.End}
	return expr{span: span, isFunction: true, build: func(s *scope) term.Term {
		depth := len(s.names)
		for _, param := range params {
			if name, simple := simpleName(param); simple {
				s.bind(name)
			} else {
				s.bind(append([]string{""}, param.Vars()...)...)
			}
		}
		t := s.build(body)
		s.unbind(depth)
		for _, param := range slices.Backward(params) {
			name, simple := simpleName(param)
			if simple {
				note(&s.notes.Params, t, s.patternTypes(param)...)
			} else { // λp.t is λx.match x with p -> t
				name, t = "x", term.At(span, term.NewMatch(term.At(param.Span, term.NewVar("x", 0)), term.NewArm(param, t)))
			}
			t = term.At(span, term.NewLam(name, t))
		}
		return t
	}}
}

// simpleName returns the name that p binds, if it needs no match: x, _ or ().
func simpleName(p *term.Pattern) (string, bool) {
	if p.Or != nil || p.As != nil {
		return "_", false
	}
	if p.Var != "" {
		return p.Var, true
	}
	return "_", p.Literal == nil && (p.Con == "" || p.Con == term.Unit)
}

// patternTypes returns the annotations of a simple pattern, which () is one of.
func (r *reading) patternTypes(p *term.Pattern) []*program.Type {
	if p.Con == term.Unit {
		return append(r.notes.Patterns[p], &program.Type{Name: term.Unit, Span: p.Span})
	}
	return r.notes.Patterns[p]
}

func (p *parser) lambda() expr {
	word := p.next()
	params := p.parameters(1)
	if p.accept(":") {
		if word.is("fun") {
			p.fail(p.file.Errorf(p.tokens[p.at-1].span, "expected “->”; after fun, an annotation needs parentheses: fun (x : T) -> t"))
		}
		note(&p.notes.Patterns, params[len(params)-1], p.typeExpression())
	}
	if !p.accept(".", "->", "=>") {
		p.expected("“" + map[string]string{"λ": ".", "lambda": ".", "fun": "->", "fn": "=>"}[word.text] + "” after the parameters")
	}
	return abstraction(word.span, params, p.rest())
}

// A binding is the p = t of a let, or the f. x. t of a fix.
type binding struct {
	pattern *term.Pattern
	value   expr
}

// bound builds the value of a binding that is not recursive.
func (s *scope) bound(b binding) term.Term {
	defer func(n int) { s.defining = s.defining[:n] }(len(s.defining))
	s.defining = append(s.defining, b.pattern.Var)
	if q := b.pattern; len(q.Args) == 1 && !s.isDeclared(q.Con) {
		s.defining = append(s.defining, q.Con+" "+q.Args[0].Var)
	}
	return s.build(b.value)
}

// group builds recursive bindings. It leaves their names in scope.
func (s *scope) group(bindings []binding) []term.Function {
	group := make([]term.Function, len(bindings))
	outer := len(s.names)
	for i, b := range bindings {
		group[i].Name, _ = simpleName(b.pattern)
		if places := s.places[b.pattern.Var]; b.pattern.Var != "" && len(places) > 0 && places[len(places)-1] >= outer {
			s.fail(s.file.Errorf(b.pattern.Span, "%s is defined twice in this group", b.pattern.Var))
		}
		s.bind(group[i].Name)
	}
	for i, b := range bindings {
		lam, ok := s.build(b.value).(*term.Lam)
		if !ok {
			s.fail(s.file.Errorf(b.value.span, "expected a function, since only functions can be recursive"))
		}
		group[i].Param, group[i].Body = lam.Param, lam.Body
		note(&s.notes.Functions, lam.Body, s.notes.Terms[lam]...)
	}
	return group
}

func (p *parser) namePattern() *term.Pattern {
	start := p.peek().span
	name := p.binder()
	if name == "_" {
		name = ""
	}
	return &term.Pattern{Var: name, Span: p.since(start)}
}

func (p *parser) fix() expr {
	start := p.next().span
	var bindings []binding
	for more := true; more; more = p.continuesFix() && p.accept("and") {
		name := p.namePattern()
		p.expect(".")
		params := p.parameters(0)
		if len(params) > 0 {
			if p.accept(":") {
				note(&p.notes.Patterns, params[len(params)-1], p.typeExpression())
			}
			p.expect(".")
		}
		bindings = append(bindings, binding{name, abstraction(start, params, p.rest())})
	}
	return p.node(start, func(s *scope) term.Term {
		defer s.unbind(len(s.names))
		group := s.group(bindings)
		return term.NewFix(group[0], group[1:]...)
	})
}

// continuesFix tells the and g. of a fix from the and g x = of a let rec around it.
func (p *parser) continuesFix() bool {
	return p.ahead(2).is(".") || p.ahead(1).is("(") && p.ahead(4).is(".")
}

// bindings parses what follows let, up to in.
func (p *parser) bindings() (bindings []binding, recursive bool) {
	recursive = p.accept("rec")
	for {
		var b binding
		var params []*term.Pattern
		start := p.peek().span
		if recursive || p.startsEquation() {
			b.pattern, params = p.namePattern(), p.parameters(0)
		} else {
			b.pattern = p.lone(enclosed(p, p.pattern))
		}
		var types []*program.Type
		if p.accept(":") {
			types = append(types, p.typeExpression())
		}
		p.expect("=")
		if _, simple := simpleName(b.pattern); simple {
			types = append(types, p.patternTypes(b.pattern)...)
		}
		b.value = abstraction(start, params, ascribed(p.expression(), types...))
		bindings = append(bindings, b)
		if p.accept("and") {
			continue
		}
		if !recursive && len(bindings) > 1 {
			p.linear(together(bindings))
		}
		return bindings, recursive
	}
}

// startsEquation tells let f x = from let p =. With one argument a capitalised name
// is a constructor, as in let Box x =; with two names after it, it cannot be.
func (p *parser) startsEquation() bool {
	switch t := p.peek(); t.kind {
	case name:
		return !p.ahead(1).isAny(",", "::", "|")
	case constructor:
		return p.canBind(t) && p.canBind(p.ahead(1)) && p.canBind(p.ahead(2)) && !p.isWord(1, "as") && !p.isWord(2, "as")
	}
	return p.peek().is("(") && p.ahead(1).kind == symbolic && p.ahead(2).is(")")
}

// together returns the tuple of the patterns of let … and ….
func together(bindings []binding) *term.Pattern {
	tuple := &term.Pattern{Con: term.Tuple, Span: bindings[0].pattern.Span}
	for _, b := range bindings {
		tuple.Args, tuple.Span.End = append(tuple.Args, b.pattern), b.pattern.Span.End
	}
	return tuple
}

func (p *parser) let() expr {
	start := p.next().span
	bindings, recursive := p.bindings()
	p.expect("in")
	return p.letIn(start, bindings, recursive)
}

func (p *parser) letIn(start term.Span, bindings []binding, recursive bool) expr {
	body, first := p.rest(), bindings[0]
	span := p.since(start)
	return p.node(start, func(s *scope) term.Term {
		if recursive {
			defer s.unbind(len(s.names))
			group := s.group(bindings)
			if len(group) > 1 {
				return term.NewLetRec(group, s.build(body))
			}
			// let rec f x = t in u is let f = fix f.x.t in u
			return term.NewLet(group[0].Name, term.At(first.value.span, term.NewFix(group[0])), s.build(body))
		}
		return s.simultaneous(span, bindings, body)
	})
}

// binderNames returns the binders that let p = … puts around its body.
func binderNames(p *term.Pattern) []string {
	if name, simple := simpleName(p); simple {
		return []string{name}
	}
	return p.Vars()
}

// simultaneous builds let p = a and q = b in body as let p = a in let q = b in body,
// where b is under the binders of p but cannot name them.
func (s *scope) simultaneous(span term.Span, bindings []binding, body expr) term.Term {
	depth := len(s.names)
	var names []string
	values := make([]term.Term, len(bindings))
	for i, b := range bindings {
		own := binderNames(b.pattern)
		values[i], names = s.bound(b), append(names, own...)
		s.bind(make([]string, len(own))...)
	}
	s.unbind(depth)
	t := s.under(body, names...)
	for i, b := range slices.Backward(bindings) {
		if name, simple := simpleName(b.pattern); simple {
			t = term.NewLet(name, values[i], t)
		} else { // let p = a in b is match a with p -> b
			t = term.NewMatch(values[i], term.NewArm(b.pattern, t))
		}
		if i > 0 {
			t = term.At(term.Span{Start: b.pattern.Span.Start, End: span.End}, t)
		}
	}
	return t
}

// joint returns the phrase let p = a and q = b as let (p, q) = (a, b). If the order
// of a and b can matter, lets evaluate them from the first to the last.
func (s *scope) joint(span term.Span, bindings []binding) *program.Phrase {
	values, computations := make([]term.Term, len(bindings)), 0
	for i, b := range bindings {
		values[i] = s.bound(b)
		if _, variable := values[i].(*term.Var); !variable && !term.IsValue(values[i]) {
			computations++
		}
	}
	t := term.Term(term.NewCon(term.Tuple, values...))
	if computations > 1 {
		named, parts := slices.Clone(bindings), make([]term.Term, len(bindings))
		for i, b := range bindings {
			name := "v"
			if b.pattern.Var != "" {
				name = b.pattern.Var
			}
			named[i].pattern, parts[i] = &term.Pattern{Var: name, Span: b.pattern.Span}, term.NewVar(name, len(parts)-1-i)
		}
		t = s.simultaneous(span, named, expr{span: span, build: func(*scope) term.Term { return term.NewCon(term.Tuple, parts...) }})
	}
	pattern := together(bindings)
	return &program.Phrase{Kind: program.Destructure, Names: pattern.Vars(), Term: term.At(span, t), Pattern: pattern}
}
