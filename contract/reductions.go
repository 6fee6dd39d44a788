package contract

import (
	"github.com/rewrite/rewrite/internal/builtin/prim"
	"github.com/rewrite/rewrite/term"
)

// Each rule takes the contexts of its redex, in c, and the parts of the redex. It leaves
// its result in c. None looks at c.Term. The rules for control are in control.go.

// delta contracts a primitive, and leaves in effect what else the step is to do.
//
//	(δ)  op(v…) → its result; likewise ref, deref, assign and print
func (r *Rules) delta(c *Contractum, op term.Op, operands []term.Term, effect *prim.Effect) (err error) {
	var result term.Term
	if result, *effect, err = prim.Apply(op, operands, r.Store, r.Reserve); err != nil {
		return err
	}
	return c.is(Rule(prim.Rule(op)), result)
}

// apply contracts f v. Under call by name, v is any closed term.
func apply(c *Contractum, f, v term.Term) error {
	switch f := f.(type) {
	// (βλ)  (λx.t) v → t{v/x}
	case *term.Lam:
		return c.is(Beta, f.Body, v)

	// (βfix)  (fix f.x.t) v → t{fix f.x.t/f}{v/x}
	case *term.Fix:
		if len(f.Group) == 1 {
			return c.is(BetaFix, f.Group[0].Body, f.Member(0), v)
		}
		return c.is(BetaFix, term.Close(f.Group[f.Index].Body, func(index int) term.Term {
			if index == 0 {
				return v
			}
			return f.Member(len(f.Group) - index)
		}))

	case *term.Captured:
		return resume(c, f, v)
	}
	return prim.NotFunction(f)
}

// val contracts a delimiter.
//
//	(val)  C2 # C1[⟨v⟩] → C2 # C1[v]
func val(c *Contractum, v term.Term) error { return c.is(Val, v) }

// further contracts a form that the ML adds, with v in place of its operand.
func further(c *Contractum, form, v term.Term) error {
	switch form := form.(type) {
	// (let)  let x = v in t → t{v/x}
	case *term.Let:
		if fix, ok := v.(*term.Fix); ok {
			v = term.Labelled(fix, form.Name)
		}
		if len(c.Values()) > 0 {
			return c.is(Let, form.Body(), v)
		}
		return c.is(Let, form.Instantiate(v))

	// (let)  let rec f… and g… in t → t{fix f…/f}{fix g…/g}
	case *term.LetRec:
		return c.is(Let, form.Body, form.Members()...)

	// (seq)  v; t → t
	case *term.Seq:
		return c.is(Seq, form.Then)

	// (if)  if true then a else b → a;  if false then a else b → b
	case *term.If:
		branch, err := prim.Branch(form, v)
		if err != nil {
			return err
		}
		return c.is(If, branch)

	// (match)  match v with … | p -> t | … → t{v/p}, for the first p that fits v
	case *term.Match:
		arm, values, err := prim.Select(form.Arms, v)
		if err != nil {
			return err
		}
		return c.is(Match, arm.Body, values...)
	}
	return errNoRedex
}
