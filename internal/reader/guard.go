package reader

import (
	"slices"

	"github.com/rewrite/rewrite/term"
)

// An arm is p when guard -> body. Most have no guard.
type arm struct {
	binding
	guard *expr
}

func firstGuarded(arms []arm) int {
	return slices.IndexFunc(arms, func(a arm) bool { return a.guard != nil })
}

// match builds match subject with arms. With guards, the subject is named first,
// by a match, which unlike a let evaluates it under every strategy.
func (s *scope) match(span term.Span, subject term.Term, arms []arm) term.Term {
	if firstGuarded(arms) < 0 {
		return term.NewMatch(subject, s.arms(arms)...)
	}
	depth := s.bind("")
	defer s.unbind(depth)
	return term.NewMatch(subject, term.NewArm(&term.Pattern{Var: "v", Span: span}, s.guarded(span, depth, arms)))
}

func (s *scope) arms(arms []arm) []term.Arm {
	built := make([]term.Arm, len(arms))
	for i, a := range arms {
		built[i] = term.NewArm(a.pattern, s.under(a.value, a.pattern.Vars()...))
	}
	return built
}

// guarded matches the variable v that was bound at a depth. The arms after a guard
// are needed in two places, so they become a function:
//
//	match v with before | p when g -> t | after
//	let next = λ_.match v with after in match v with before | p -> if g then t else next () | _ -> next ()
func (s *scope) guarded(span term.Span, v int, arms []arm) term.Term {
	variable := func(name string, depth int) term.Term {
		return term.At(span, term.NewVar(name, len(s.names)-1-depth))
	}
	i := firstGuarded(arms)
	if i < 0 {
		return term.At(span, term.NewMatch(variable("v", v), s.arms(arms)...))
	}
	a, after := arms[i], arms[i+1:]
	otherwise := func() term.Term {
		return term.At(span, term.NewPrim(term.Fail, term.NewStr("no arm of the match fits the value")))
	}
	next := len(s.names)
	if len(after) > 0 {
		s.bind("")
		otherwise = func() term.Term { return term.At(span, term.NewApp(variable("next", next), term.NewCon(term.Unit))) }
	}

	built := s.arms(arms[:i])
	outer := s.bind(a.pattern.Vars()...)
	test := term.NewIf(s.build(*a.guard), s.build(a.value), otherwise())
	s.unbind(outer)
	built = append(built, term.NewArm(a.pattern, term.At(a.guard.span, test)))
	if len(after) == 0 {
		return term.At(span, term.NewMatch(variable("v", v), built...))
	}
	if _, simple := simpleName(a.pattern); !simple {
		built = append(built, term.NewArm(&term.Pattern{Span: span}, otherwise()))
	}
	match := term.At(span, term.NewMatch(variable("v", v), built...))

	defer s.unbind(next) // the binder of next stands for the _ of its own λ too
	return term.At(span, term.NewLet("next", term.At(span, term.NewLam("_", s.guarded(span, v, after))), match))
}
