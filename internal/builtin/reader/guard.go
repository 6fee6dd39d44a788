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
// run if it is false or if its pattern does not fit, so they become a function:
//
//	match v with before | p when g -> t | after
//	let next = λ_.match v with after in match v with before | p -> if g then t else next () | _ -> next ()
//
// If p fits every value, they stand after the else, and there is no next.
func (s *scope) guarded(span term.Span, v int, arms []arm) term.Term {
	variable := func(name string, depth int) term.Term {
		return term.At(span, term.NewVar(name, len(s.names)-1-depth))
	}
	match := func(arms []term.Arm) term.Term { return term.At(span, term.NewMatch(variable("v", v), arms...)) }
	i := firstGuarded(arms)
	switch {
	case len(arms) == 0:
		return term.At(span, term.NewPrim(term.Fail, term.NewStr("no arm of the match fits the value")))
	case i < 0:
		return match(s.arms(arms))
	}

	a, after := arms[i], arms[i+1:]
	// upToGuard builds the arms as far as a, which ends in otherwise if its guard is false.
	upToGuard := func(otherwise func() term.Term) []term.Arm {
		built, names := s.arms(arms[:i]), a.pattern.Vars()
		depth := s.bind(names...)
		guard, body := s.build(*a.guard), s.build(a.value)
		s.unbind(depth)
		defer s.unbind(s.bind(make([]string, len(names))...))
		return append(built, term.NewArm(a.pattern, term.At(a.guard.span, term.NewIf(guard, body, otherwise()))))
	}
	rest := func() term.Term { return s.guarded(span, v, after) }
	if len(after) == 0 || fitsAll(a.pattern) {
		return match(upToGuard(rest))
	}

	next := s.bind("") // which is the _ of its own λ too
	defer s.unbind(next)
	call := func() term.Term { return term.At(span, term.NewApp(variable("next", next), term.NewCon(term.Unit))) }
	body := match(append(upToGuard(call), term.NewArm(&term.Pattern{Span: span}, call())))
	return term.At(span, term.NewLet("next", term.At(span, term.NewLam("_", rest())), body))
}

// fitsAll reports whether p is a variable or the wildcard.
func fitsAll(p *term.Pattern) bool {
	_, simple := simpleName(p)
	return simple && p.Con == ""
}
