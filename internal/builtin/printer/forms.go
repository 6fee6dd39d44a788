package printer

import (
	"slices"
	"strconv"

	"github.com/rewrite/rewrite/internal/builtin/operator"
	"github.com/rewrite/rewrite/internal/view/layout"
	"github.com/rewrite/rewrite/term"
)

var argument = place{level: operator.Atom}

// form prints the node t, without parentheses around it.
func (p *printer) form(t term.Term, at place) {
	switch t := t.(type) {
	case *term.Var:
		p.name(p.variable(t))
	case *term.Int:
		p.integer(t)
	case *term.Str:
		p.quoted(t.Text)
	case *term.Loc:
		p.location(t)
	case *term.Con:
		p.constructor(t, at)
	case *term.Lam, *term.Fix, *term.Opaque, *term.Captured:
		p.function(t, at)
	case *term.App:
		p.application(t, at)
	case *term.Prim:
		p.primitive(t, at)
	case *term.Reset:
		p.reset(t)
	case *term.Capture:
		p.capture(t, at)
	case *term.If:
		p.conditional(t, at)
	case *term.Match:
		p.match(t, at)
	case *term.Let, *term.LetRec, *term.Seq:
		p.row(t, at)
	}
}

// function prints a value that may have a name.
func (p *printer) function(t term.Term, at place) {
	if name := p.label(t); name != "" {
		if p.DataOnly {
			p.symbol(name)
		} else {
			p.name(p.global(name))
		}
		return
	}
	switch t := t.(type) {
	case *term.Lam:
		p.hint(layout.Hang)
		p.symbol(p.spell("λ", `\`))
		body := p.parameters(t.Param, t.Body)
		p.symbol(".")
		p.body("", body, at.inside(operator.Seq))
	case *term.Fix:
		p.fix(t, at)
	case *term.Opaque:
		p.symbol(t.Text)
	case *term.Captured:
		p.captured(t)
	}
}

// body prints the last part of a group, indented if it starts a line.
func (p *printer) body(gap string, t term.Term, at place) {
	p.gap(gap, 2)
	p.term(t, at)
	p.hint(layout.End)
}

func (p *printer) name(name string) {
	if operator.IsOperator(name) {
		p.symbol(Standalone(name))
	} else if p.KeywordSuffix != "" && operator.IsTaken(name) {
		p.write(layout.Name, name+p.KeywordSuffix)
	} else {
		p.write(layout.Name, name)
	}
}

// Standalone returns a name as it is written on its own: an operator in parentheses.
func Standalone(name string) string {
	switch {
	case !operator.IsOperator(name):
		return name
	case name != "*" && (name[0] == '*' || name[len(name)-1] == '*'): // (** would open a comment
		return "( " + name + " )"
	}
	return "(" + name + ")"
}

// parameters prints the x y of λx y.t, and returns t.
func (p *printer) parameters(param string, body term.Term) term.Term {
	for p.name(p.bind(param)); ; {
		inner, ok := body.(*term.Lam)
		if !ok || p.label(inner) != "" || p.markOf(inner) != 0 || body == p.Arrived || p.fuel <= 0 {
			return body
		}
		p.space()
		p.name(p.bind(inner.Param))
		body = inner.Body
	}
}

func (p *printer) operation(name string, a, b term.Term, at place) {
	level, _ := operator.Infix(name)
	left, right := level, level+1
	if level.GroupsRight() {
		left, right = right, left
	}
	p.hint(layout.Fill)
	p.term(a, at.leading(left, operation))
	if p.rich {
		p.symbol(p.join(" ", name))
	} else {
		p.space()
		p.symbol(name)
	}
	p.body(" ", b, at.inside(right))
}

func (p *printer) application(t *term.App, at place) {
	if name, a, b, ok := p.infix(t); ok {
		if x, ok := t.Fun.(*term.App).Fun.(*term.Var); ok {
			p.variable(x)
		} else {
			p.global(name)
		}
		p.operation(name, a, b, at)
		return
	}
	args, head := append(make([]term.Term, 0, 6), t.Arg), t.Fun
	for {
		inner, ok := head.(*term.App)
		if !ok {
			break
		} else if _, _, _, infix := p.infix(head); infix || p.markOf(head) != 0 {
			break
		}
		args, head = append(args, inner.Arg), inner.Fun
	}
	slices.Reverse(args)
	p.hint(layout.Fill)
	if con, ok := head.(*term.Con); ok && len(con.Args) == 0 && operator.IsConstructor(con.Name) {
		p.symbol("(") // None 1 would read as one constructor
		p.term(head, top)
		p.symbol(")")
	} else {
		p.term(head, at.leading(operator.Apply, operation))
	}
	p.arguments(args)
}

// arguments prints the rest of an application, and closes its group.
func (p *printer) arguments(args []term.Term) {
	p.each(args, func(_ int, arg term.Term) {
		p.gap(" ", 2)
		p.term(arg, argument)
	})
	p.hint(layout.End)
}

// each prints siblings, but only the first of a run of elided ones.
func (p *printer) each(ts []term.Term, print func(int, term.Term)) {
	elided := false
	for i, t := range ts {
		if p.fuel > 0 || len(ts) <= 4 || p.isOnPath(t) {
			elided = false
			print(i, t)
		} else if !elided {
			elided = true
			print(i, term.NewSeq(t, t)) // anything but a short term
		}
	}
}

func (p *printer) primitive(t *term.Prim, at place) {
	if name, a, b, ok := p.infix(t); ok {
		p.operation(p.global(name), a, b, at)
		return
	}
	name := p.global(t.Op.String())
	if t.Op == term.Deref && len(t.Args) == 1 {
		p.symbol(name)
		p.term(t.Args[0], argument)
		return
	}
	p.hint(layout.Fill)
	p.name(name)
	p.arguments(t.Args)
}

// levelText returns how a level is written, which for level 1 is not at all.
func (p *printer) levelText(level int) string {
	if level == 1 {
		return ""
	}
	digits := strconv.Itoa(level)
	return p.spell(operator.Subscript(digits), digits)
}

func (p *printer) reset(t *term.Reset) {
	if p.ASCII {
		p.keyword("reset" + p.levelText(t.Level))
		p.enclosed(" (", t.Body, ")")
	} else {
		p.enclosed("⟨", t.Body, "⟩"+p.levelText(t.Level))
	}
}

func (p *printer) enclosed(open string, t term.Term, end string) {
	p.symbol(open)
	p.term(t, top)
	p.symbol(end)
}

func (p *printer) capture(t *term.Capture, at place) {
	row := operator.Table[t.Operator]
	param := t.Param
	if t.Operator == term.C && !followsSign(row.Sign, param) { // it has no word to fall back on
		param = "k"
	}
	if param = p.bind(param); t.Operator == term.Abort {
		p.keyword(row.Word)
		if p.level(t.Body) == operator.Atom {
			p.space()
			p.term(t.Body, argument)
		} else {
			p.enclosed(" (", t.Body, ")")
		}
		return
	}
	p.hint(layout.Hang)
	sign := row.Sign + p.levelText(t.Level)
	if p.ASCII && len(sign) > 1 || !followsSign(sign, param) {
		p.keyword(row.Word + operator.Unsubscript(p.levelText(t.Level)))
		p.space()
	} else {
		p.write(layout.Sign, sign)
	}
	p.name(param)
	p.symbol(".")
	p.body("", t.Body, at.inside(operator.Seq))
}

func followsSign(sign, param string) bool {
	return !operator.IsOperator(param) && !operator.IsConstructor(param) && !operator.IsModule(sign+param)
}

// withHole returns a captured context as a term that shows its hole.
func (p *printer) withHole(k *term.Captured) term.Term {
	return k.Context.Plug(term.NewOpaque(p.spell("□", "_"), nil))
}

func (p *printer) captured(k *term.Captured) {
	if sign := operator.Table[k.Operator].Sign + p.levelText(k.Level); sign != "S" {
		p.write(layout.Sign, p.spell(sign, operator.Unsubscript(sign)))
	}
	p.enclosed(p.spell("⌜", "[<"), p.withHole(k), p.spell("⌝", ">]"))
}

func (p *printer) conditional(t *term.If, at place) {
	between := at.leading(operator.Assign, nothing)
	p.hint(layout.Block)
	p.keyword("if")
	p.space()
	p.term(t.Cond, between)
	p.gap(" ", 0)
	p.keyword("then")
	p.space()
	p.term(t.Then, between)
	p.gap(" ", 0)
	p.keyword("else")
	p.space()
	p.term(t.Else, at.inside(operator.Assign))
	p.hint(layout.End)
}
