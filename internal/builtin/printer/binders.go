package printer

import (
	"github.com/rewrite/rewrite/internal/builtin/operator"
	"github.com/rewrite/rewrite/internal/view/layout"
	"github.com/rewrite/rewrite/term"
)

// row prints a let or a statement. A row of them breaks as one, a line each.
func (p *printer) row(t term.Term, at place) {
	if !at.inRow {
		p.hint(layout.Block)
		defer p.hint(layout.End)
	}
	var rest term.Term
	switch t := t.(type) {
	case *term.Seq:
		p.term(t.First, at.leading(operator.Assign, semicolon))
		p.symbol(";")
		rest = t.Then
	case *term.Let:
		p.hint(layout.Block)
		p.words("let")
		p.name(p.bind(t.Name))
		x := p.hide()
		p.symbol(" =")
		p.body(" ", t.Bound, at.leading(operator.Seq, nothing))
		p.reveal(x)
		p.space()
		p.keyword("in")
		if p.fuel > 0 || p.isOnPath(t) && p.active&layout.Redex == 0 {
			rest = t.Body()
		}
	case *term.LetRec:
		p.recursive(t.Group, at)
		p.space()
		p.keyword("in")
		rest = t.Body
	}
	p.gap(" ", 0)
	if rest == nil {
		p.ellipsis()
		return
	}
	at = at.inside(operator.Seq)
	at.inRow = true
	p.term(rest, at)
}

// words prints keywords, with a space after each.
func (p *printer) words(words ...string) {
	for _, word := range words {
		p.keyword(word)
		p.space()
	}
}

func (p *printer) bindGroup(group []term.Function) []string {
	names := make([]string, len(group))
	for i, f := range group {
		names[i] = p.bind(f.Name)
	}
	return names
}

// recursive prints let rec f x = t and …, and leaves the members in scope.
func (p *printer) recursive(group []term.Function, at place) {
	for i, name := range p.bindGroup(group) {
		if i > 0 {
			if p.gap(" ", 0); p.fuel <= 0 {
				p.ellipsis()
				break
			}
		}
		if p.hint(layout.Block); i == 0 {
			p.words("let", "rec")
		} else {
			p.words("and")
		}
		p.equation(name, group[i].Param, group[i].Body, at.leading(operator.Seq, nothing))
	}
}

// equation prints f x y = t, and closes its group.
func (p *printer) equation(name, param string, body term.Term, at place) {
	defer p.unbind(len(p.scope))
	p.name(name)
	p.space()
	body = p.parameters(param, body)
	p.symbol(" =")
	p.body(" ", body, at)
}

func (p *printer) definition(pattern *term.Pattern, t term.Term) {
	p.hint(layout.Block)
	if fix, ok := t.(*term.Fix); ok && pattern == nil {
		p.recursive(fix.Group, top)
		p.hint(layout.End)
		return
	}
	p.words("let")
	isName := pattern.Var != "" && pattern.As == nil
	if lam, ok := t.(*term.Lam); ok && isName && !operator.IsConstructor(pattern.Var) { // let Box x = is a pattern
		p.equation(pattern.Var, lam.Param, lam.Body, top)
		return
	}
	if isName {
		p.name(pattern.Var)
	} else {
		p.pattern(pattern, operator.Tuple, func(name string) string { return name })
	}
	p.symbol(" =")
	p.body(" ", t, top)
}

// fix prints a member of a group by starting the group with it.
func (p *printer) fix(t *term.Fix, at place) {
	names := p.bindGroup(t.Group)
	depth := len(p.scope)
	p.hint(layout.Hang)
	for n := range t.Group {
		i, end := (t.Index+n)%len(t.Group), at.inside(operator.Seq)
		if n < len(t.Group)-1 {
			end.before = and
		}
		if n == 0 {
			p.words("fix")
		} else {
			if p.gap(" ", 0); p.fuel <= 0 {
				p.ellipsis()
				break
			}
			p.words("and")
		}
		p.hint(layout.Hang)
		p.name(names[i])
		p.symbol(". ")
		body := p.parameters(t.Group[i].Param, t.Group[i].Body)
		p.symbol(".")
		p.body(" ", body, end)
		p.unbind(depth)
	}
	p.hint(layout.End)
}

func (p *printer) match(t *term.Match, at place) {
	depth, marks := len(p.scope), p.active
	defer func() { p.active = marks }()
	p.hint(layout.Block)
	p.words("match")
	p.term(t.Subject, at.leading(operator.Seq, nothing))
	p.space()
	p.keyword("with")
	for i, arm := range t.Arms {
		end := at.inside(operator.Seq)
		if i < len(t.Arms)-1 {
			end.before = bar
		}
		if p.Taken != nil && p.markOf(t)&layout.Redex != 0 {
			p.active |= layout.Idle
		}
		if i == 0 {
			p.gap(" ", 2)
		} else {
			p.gap(" ", 0)
			p.symbol("| ")
		}
		if p.fuel <= 0 {
			p.ellipsis()
			break
		}
		if arm.Pattern == p.Taken {
			p.active = marks
		}
		p.hint(layout.Block)
		p.pattern(arm.Pattern, operator.Seq, p.bindInPattern)
		p.symbol(" ->")
		p.body(" ", arm.Body, end)
		p.unbind(depth)
	}
	p.hint(layout.End)
}

// pattern prints q at a level, with name of each variable for that variable.
func (p *printer) pattern(q *term.Pattern, level operator.Level, name func(string) string) {
	elements, end := []*term.Pattern(nil), q
	for ; end.Con == term.Cons && len(end.Args) == 2; end = end.Args[1] {
		elements = append(elements, end.Args[0])
	}
	series := func(open string, qs []*term.Pattern, separator string, level operator.Level, end string) {
		p.symbol(open)
		for i, q := range qs {
			if i > 0 {
				p.symbol(separator)
			}
			p.pattern(q, level, name)
		}
		p.symbol(end)
	}
	open, shut := "", ""
	if len(elements) > 0 && level > operator.Cons || level > operator.Apply {
		open, shut = "(", ")"
	}
	switch {
	case q.Literal != nil:
		p.term(q.Literal, place{level: level})
	case len(q.Or) > 0 || q.As != nil:
		if level > operator.Seq {
			p.symbol("(")
			defer p.symbol(")")
		}
		p.loosePattern(q, name)
	case operator.IsConstructor(q.Var): // alone, it would read as a constructor
		p.pattern(&term.Pattern{As: &term.Pattern{}, Var: q.Var}, level, name)
	case q.Var != "":
		p.name(name(q.Var))
	case q.Con == "":
		p.symbol("_")
	case len(elements) > 0 && end.Con == term.Nil:
		series("[", elements, ", ", operator.Cons, "]")
	case len(elements) > 0:
		series(open, append(elements, end), " :: ", operator.Cons+1, shut)
	case q.Con == term.Tuple:
		series("(", q.Args, ", ", operator.Cons, ")")
	case len(q.Args) == 0:
		p.constant(q.Con)
	default:
		p.symbol(open)
		p.constant(q.Con)
		series(" ", q.Args, " ", operator.Atom, shut)
	}
}

// loosePattern prints p as x, or p | q. Only the first alternative binds; the
// others repeat the names that it was given.
func (p *printer) loosePattern(q *term.Pattern, name func(string) string) {
	if q.As != nil {
		p.pattern(q.As, operator.Tuple, name)
		p.space()
		p.words("as")
		p.name(name(q.Var))
		return
	}
	given := map[string]string{}
	p.pattern(q.Or[0], operator.Tuple, func(x string) string {
		given[x] = name(x)
		return given[x]
	})
	for _, alternative := range q.Or[1:] {
		p.symbol(" | ")
		p.pattern(alternative, operator.Tuple, func(x string) string { return given[x] })
	}
}
