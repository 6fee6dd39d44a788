// Package contract holds the reduction rules. Those of the core calculus are
//
//	(δ)     C2 # C1[succ n]    →  C2 # C1[n+1]
//	(βλ)    C2 # C1[(λx.t) v]  →  C2 # C1[t{v/x}]
//	(Sλ)    C2 # C1[Sk.t]      →  C2 # [t{C1/k}]
//	(βctx)  C2 # C1[C1' v]     →  C2·C1 # C1'[v]
//	(val)   C2 # C1[⟨v⟩]       →  C2 # C1[v]
//
// A rule for control reads and changes the contexts, so a contraction maps a
// redex with its contexts to a contractum with its contexts. Packages reduce and
// refocus both call [Rules.Contract], and differ only in how they find the redex.
package contract

import (
	"github.com/rewrite/rewrite/context"
	"github.com/rewrite/rewrite/internal/builtin/prim"
	"github.com/rewrite/rewrite/term"
)

// Continuations says how a captured context is represented.
type Continuations uint8

// The representations.
const (
	AsContexts Continuations = iota // a value of its own kind, applied by βctx or βE
	AsLambdas                       // λy.⟨P[y]⟩ and its like, applied by βλ
)

// Rules are the reduction rules and the store that they act on. The zero value
// is call by value, with contexts as values and an empty store.
type Rules struct {
	Strategy      term.Strategy
	Continuations Continuations

	// Store holds the content of each location.
	Store []term.Term

	// Watch, if set, sees each step before the store changes. If it returns an
	// error, the step is not taken.
	Watch func(Step) error

	// Reserve, if set, is asked before a primitive allocates this many bytes,
	// and can refuse with an error.
	Reserve func(bytes int64) error
}

// A Step is one use of a rule.
type Step struct {
	Rule   Rule
	Before context.Split // the redex in its contexts
	After  context.Split // the contractum in its contexts

	Output  string    // what the step prints
	Cell    *term.Loc // the location that it creates or assigns, if any
	Content term.Term // what it stores there
}

// Stuck is the error for a potential redex that no rule fits.
type Stuck struct {
	At     context.Split
	Reason string
}

func (s *Stuck) Error() string { return "stuck: " + s.Reason }

// Contract takes the step at C2 # C1[p], where p is a closed potential redex. It
// returns the contractum in its contexts. The error is a [*Stuck] if no rule fits.
func (r *Rules) Contract(redex context.Split) (after context.Split, rule Rule, err error) {
	var effect prim.Effect
	switch p, isPrim := redex.Term.(*term.Prim); {
	case term.Free(redex.Term) > 0:
		err = prim.Stuck("the redex has a free variable")

	// (δ)  op(v…) → its result; likewise ref, deref, assign and print
	case isPrim:
		after, rule = redex, Rule(prim.Rule(p.Op))
		after.Term, effect, err = prim.Apply(p.Op, p.Args, r.Store, r.Reserve)

	default:
		after, rule, err = r.rewrite(redex)
	}
	if reason, ok := err.(prim.Stuck); ok {
		err = &Stuck{redex, string(reason)}
	}
	if err == nil && r.Watch != nil {
		err = r.Watch(Step{rule, redex, after, effect.Output, effect.Cell, effect.Content})
	}
	if err != nil {
		return context.Split{}, "", err
	}
	if effect.Cell != nil {
		r.Store = prim.Put(r.Store, effect.Cell, effect.Content)
	}
	return after, rule, nil
}

// to is the result of a rule that leaves the contexts of s alone.
func to(s context.Split, rule Rule, contractum term.Term) (context.Split, Rule, error) {
	s.Term = contractum
	return s, rule, nil
}

func (r *Rules) rewrite(s context.Split) (context.Split, Rule, error) {
	switch redex := s.Term.(type) {
	case *term.App:
		return apply(s, redex.Fun, redex.Arg)

	case *term.Capture:
		return r.capture(s, redex)

	// (val)  C2 # C1[⟨v⟩] → C2 # C1[v]
	case *term.Reset:
		return to(s, Val, redex.Body)

	// (let)  let x = v in t → t{v/x}
	case *term.Let:
		if fix, ok := redex.Bound.(*term.Fix); ok {
			return to(s, Let, redex.Instantiate(term.Labelled(fix, redex.Name)))
		}
		return to(s, Let, redex.Instantiate(redex.Bound))

	// (let)  let rec f… and g… in t → t{fix f…/f}{fix g…/g}
	case *term.LetRec:
		return to(s, Let, term.Substitute(redex.Body, redex.Members()...))

	// (seq)  v; t → t
	case *term.Seq:
		return to(s, Seq, redex.Then)

	// (if)  if true then a else b → a;  if false then a else b → b
	case *term.If:
		branch, err := prim.Branch(redex, redex.Cond)
		if err != nil {
			return s, "", err
		}
		return to(s, If, branch)

	// (match)  match v with … | p -> t | … → t{v/p}, for the first p that fits v
	case *term.Match:
		arm, values, err := prim.Select(redex.Arms, redex.Subject)
		if err != nil {
			return s, "", err
		}
		return to(s, Match, term.Substitute(arm.Body, values...))
	}
	return s, "", prim.Stuck("the term is not a potential redex")
}

// apply contracts f v. Under call by name, v is any closed term.
func apply(s context.Split, f, v term.Term) (context.Split, Rule, error) {
	switch f := f.(type) {
	// (βλ)  (λx.t) v → t{v/x}
	case *term.Lam:
		return to(s, Beta, term.Substitute(f.Body, v))

	// (βfix)  (fix f.x.t) v → t{fix f.x.t/f}{v/x}
	case *term.Fix:
		if len(f.Group) == 1 {
			return to(s, BetaFix, term.Substitute(f.Group[0].Body, f.Member(0), v))
		}
		return to(s, BetaFix, term.Close(f.Group[f.Index].Body, func(index int) term.Term {
			if index == 0 {
				return v
			}
			return f.Member(len(f.Group) - index)
		}))

	case *term.Captured:
		return resume(s.Meta, s.Context, f, v)
	}
	return s, "", prim.NotFunction(f)
}
