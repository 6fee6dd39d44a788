package contract

import (
	"github.com/rewrite/rewrite/context"
	"github.com/rewrite/rewrite/internal/builtin/prim"
	"github.com/rewrite/rewrite/term"
)

// Each rule takes the contexts of its redex, in s, and the parts of the redex.
// None looks at s.Term. The rules for control are in control.go.

// to is the result of a rule that leaves the contexts of s alone.
func to(s context.Split, rule Rule, contractum term.Term) (context.Split, Rule, error) {
	s.Term = contractum
	return s, rule, nil
}

// delta contracts a primitive, and leaves in effect what else the step is to do.
//
//	(δ)  op(v…) → its result; likewise ref, deref, assign and print
func (r *Rules) delta(s context.Split, op term.Op, operands []term.Term, effect *prim.Effect) (_ context.Split, _ Rule, err error) {
	s.Term, *effect, err = prim.Apply(op, operands, r.Store, r.Reserve)
	return s, Rule(prim.Rule(op)), err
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

// val contracts a delimiter.
//
//	(val)  C2 # C1[⟨v⟩] → C2 # C1[v]
func val(s context.Split, v term.Term) (context.Split, Rule, error) { return to(s, Val, v) }

// further contracts a form that the ML adds, with v in place of its operand.
func further(s context.Split, form, v term.Term) (context.Split, Rule, error) {
	switch form := form.(type) {
	// (let)  let x = v in t → t{v/x}
	case *term.Let:
		if fix, ok := v.(*term.Fix); ok {
			return to(s, Let, form.Instantiate(term.Labelled(fix, form.Name)))
		}
		return to(s, Let, form.Instantiate(v))

	// (let)  let rec f… and g… in t → t{fix f…/f}{fix g…/g}
	case *term.LetRec:
		return to(s, Let, term.Substitute(form.Body, form.Members()...))

	// (seq)  v; t → t
	case *term.Seq:
		return to(s, Seq, form.Then)

	// (if)  if true then a else b → a;  if false then a else b → b
	case *term.If:
		branch, err := prim.Branch(form, v)
		if err != nil {
			return s, "", err
		}
		return to(s, If, branch)

	// (match)  match v with … | p -> t | … → t{v/p}, for the first p that fits v
	case *term.Match:
		arm, values, err := prim.Select(form.Arms, v)
		if err != nil {
			return s, "", err
		}
		return to(s, Match, term.Substitute(arm.Body, values...))
	}
	return s, "", errNoRedex
}
