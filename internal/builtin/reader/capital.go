package reader

import (
	"strings"

	"github.com/rewrite/rewrite/internal/builtin/operator"
	"github.com/rewrite/rewrite/internal/builtin/program"
	"github.com/rewrite/rewrite/term"
)

// A capitalised name is a constructor, but papers also write λX.X and let Id = ….
// So one that stands alone in a binder is a variable, unless a type declares it.

// isDeclared reports whether a type has declared this constructor by now.
func (r *reading) isDeclared(name string) bool {
	return name == "None" || name == "Some" || r.declared[name] || r.Declared[name]
}

// declare notes the constructors of some types, and returns the types.
func (r *reading) declare(types []*program.TypeDeclaration) []*program.TypeDeclaration {
	r.declared = program.AddConstructors(r.declared, types)
	return types
}

// canBind reports whether t is a name that a binder can have.
func (r *reading) canBind(t *token) bool {
	return t.kind == name || t.kind == constructor && !r.isDeclared(t.text)
}

// lone makes a variable of a binder's whole pattern, if it is such a name.
func (r *reading) lone(q *term.Pattern) *term.Pattern {
	if operator.IsConstructor(q.Con) && len(q.Args) == 0 && !r.isDeclared(q.Con) {
		q.Var, q.Con = q.Con, ""
	}
	return q
}

// capitalised builds a constructor, or the variable of that name if one is in
// scope, with its argument if it has one.
func (s *scope) capitalised(t *token, args ...term.Term) term.Term {
	if len(s.places[t.text]) == 0 || s.isDeclared(t.text) {
		return term.NewCon(t.text, args...)
	}
	return s.apply(expr{span: t.span, name: t.text}, args)
}

// blamePattern fails if the unbound name e is the x of a let Id x = … around it,
// which was then meant to define a function.
func (s *scope) blamePattern(e expr) {
	for _, head := range s.defining {
		if constructor, ok := strings.CutSuffix(head, " "+e.name); ok {
			s.fail(s.file.Errorf(e.span, "unbound variable %s, since let %s = … takes a constructor apart; for a function, write let %s = λ%[1]s.…", e.name, head, constructor))
		}
	}
}
