package printer

import (
	"github.com/rewrite/rewrite/internal/builtin/operator"
	"github.com/rewrite/rewrite/term"
)

// needsParentheses reports whether t would read differently at this place
// without them.
func (p *printer) needsParentheses(t term.Term, at place) bool {
	// An open-ended form can be any operand but an argument, if it has nothing to swallow.
	open := at.level >= operator.Apply || at.before >= semicolon
	switch t := t.(type) {
	case *term.Var:
		return false
	case *term.Lam:
		return open && p.label(t) == ""
	case *term.Let, *term.LetRec:
		return open
	case *term.Capture:
		if t.Operator != term.Abort || p.level(t.Body) == operator.Atom {
			return open
		}
		return at.level > operator.Apply
	case *term.Match:
		return open || at.before == bar
	case *term.Fix:
		return (open || at.before == and) && p.label(t) == ""
	case *term.If:
		return at.level >= operator.Apply || at.before == operation
	case *term.Seq:
		return at.level > operator.Seq || at.inList
	}
	return at.level > operator.Seq && p.level(t) < at.level
}

// level returns how tightly t binds as it is printed.
func (p *printer) level(t term.Term) operator.Level {
	switch t := t.(type) {
	case *term.Var, *term.Str, *term.Loc, *term.Captured, *term.Opaque:
		return operator.Atom
	case *term.Int:
		if n, small := t.Int64(); n < 0 || !small && t.Big().Sign() < 0 {
			return operator.Unary
		}
		return operator.Atom
	case *term.App, *term.Prim:
		if name, _, _, ok := p.infix(t); ok {
			level, _ := operator.Infix(name)
			return level
		} else if prim, ok := t.(*term.Prim); ok && prim.Op == term.Deref {
			return operator.Atom
		}
		return operator.Apply
	case *term.Reset:
		if p.ASCII {
			return operator.Apply
		}
		return operator.Atom
	case *term.Con:
		switch {
		case isCons(t) && !p.isList(t):
			return operator.Cons
		case isCons(t) || t.Name == term.Tuple || len(t.Args) == 0:
			return operator.Atom
		}
		return operator.Apply
	}
	if p.label(t) != "" {
		return operator.Atom
	}
	return operator.Seq
}

// infix takes apart a term that prints as a op b: a binary primitive, or an
// operator of the user's with both its operands.
func (p *printer) infix(t term.Term) (name string, a, b term.Term, ok bool) {
	switch t := t.(type) {
	case *term.Prim:
		if len(t.Args) == 2 && t.Op.Arity() == 2 {
			if t.Op == term.Mod && p.WordMod {
				return "mod", t.Args[0], t.Args[1], true
			}
			return t.Op.String(), t.Args[0], t.Args[1], true
		}
	case *term.App:
		if inner, isApp := t.Fun.(*term.App); isApp && p.markOf(inner) == 0 {
			name = p.label(inner.Fun)
			if x, isVar := inner.Fun.(*term.Var); isVar {
				if name = x.Name; x.Index < len(p.scope) {
					name = p.scope[len(p.scope)-1-x.Index].name
				}
			}
			_, ok = operator.Infix(name)
			return name, inner.Arg, t.Arg, ok
		}
	}
	return "", nil, nil, false
}

// label returns the name that stands for the value t, if one does.
func (p *printer) label(t term.Term) (name string) {
	switch t := t.(type) {
	case *term.Lam:
		name = t.Label
	case *term.Fix:
		name = t.Label
	case *term.Opaque:
		name = t.Label
	case *term.Captured:
	default:
		return ""
	}
	if p.DataOnly {
		return "<fun>"
	}
	if p.Expand {
		return ""
	}
	return name
}

func isCons(t *term.Con) bool { return t.Name == term.Cons && len(t.Args) == 2 }

// tail returns the next cell of a list, unless a mark would be lost in passing it.
func (p *printer) tail(cell *term.Con) (*term.Con, bool) {
	next, ok := cell.Args[1].(*term.Con)
	return next, ok && isCons(next) && p.markOf(next) == 0
}

// isList reports whether the cell t prints in brackets.
func (p *printer) isList(t *term.Con) bool {
	for cells := 0; ; cells++ {
		next, ok := p.tail(t)
		if !ok {
			return next != nil && next.Name == term.Nil && p.markOf(next) == 0
		}
		if t = next; p.Budget > 0 && cells > p.Budget+p.RedexBudget && term.IsValue(t) {
			return true // its end is elided either way
		}
	}
}
