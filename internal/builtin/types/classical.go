package types

import (
	"github.com/rewrite/rewrite/internal/base/deep"
	"github.com/rewrite/rewrite/term"
)

// A Logic is minimal logic with some of the axioms that control operators prove.
type Logic uint8

// The logics. Ex falso and Peirce's law together are double-negation elimination.
const (
	Minimal          Logic = 0
	Intuitionistic   Logic = 1 // abort
	MinimalClassical Logic = 2 // K
	Classical        Logic = Intuitionistic | MinimalClassical
)

func (l Logic) String() string {
	return [...]string{"minimal", "intuitionistic", "minimal classical", "classical"}[l]
}

func notAProof(t term.Term) string {
	switch t := t.(type) {
	case *term.Var, *term.Lam, *term.App, *term.Let:
		return ""
	case *term.Capture:
		if t.Operator == term.CallCC || t.Operator == term.C || t.Operator == term.Abort {
			return ""
		}
	}
	return "this is not part of a proof, which has only variables, λ, application, let, abort, K and C"
}

// proof returns the formula that t proves.
func (c *Checker) proof(t term.Term) *Type {
	formula := deep.Call(&c.guard, (*Checker).proofRule, c, t)
	for _, annotation := range c.notes.Terms[t] {
		c.expect(t, formula, c.annotation(annotation), "its annotation says")
	}
	return formula
}

// assuming returns what body proves from one more assumption.
func (c *Checker) assuming(assumption *Type, body term.Term) *Type {
	for _, annotation := range c.notes.Params[body] {
		c.expectAt(annotation.Span, "this annotation says", c.annotation(annotation), assumption, "the assumption is")
	}
	return under(c, []*Type{assumption}, func() *Type { return c.proof(body) })
}

func (c *Checker) proofRule(t term.Term) *Type {
	phi, psi := c.fresh(), c.fresh()
	switch t := t.(type) {
	case *term.Var:
		return c.lookup(t)

	// x : φ ⊢ t : ψ  gives  λx.t : φ → ψ
	case *term.Lam:
		return construct(implication, phi, c.assuming(phi, t.Body))

	// t0 : φ → ψ  and  t1 : φ  give  t0 t1 : ψ
	case *term.App:
		c.expect(t.Fun, c.proof(t.Fun), construct(implication, phi, psi), "to be applied it must be")
		c.expect(t.Arg, c.proof(t.Arg), phi, "the premise is")
		return psi

	case *term.Let:
		return c.assuming(c.proof(t.Bound), t.Body())
	}

	capture := t.(*term.Capture)
	bottom := construct(falsity)
	switch capture.Operator {
	// Ex falso:  t : ⊥  gives  abort t : φ
	case term.Abort:
		c.uses |= Intuitionistic
		c.expect(capture.Body, c.assuming(psi, capture.Body), bottom, "abort needs")

	// Peirce's law:  k : φ → ψ ⊢ t : φ  gives  Kk.t : φ
	case term.CallCC:
		c.uses |= MinimalClassical
		c.expect(capture.Body, c.assuming(construct(implication, phi, psi), capture.Body), phi, capture.Param+" is applied to")

	// Double-negation elimination:  k : ¬φ ⊢ t : ⊥  gives  Ck.t : φ
	default:
		c.uses |= Classical
		c.expect(capture.Body, c.assuming(construct(implication, phi, bottom), capture.Body), bottom, "C needs")
	}
	return phi
}

// DoubleNegation translates a formula as the call-by-value CPS transform does
// its proofs: φ → ψ becomes φ → ¬¬ψ.
func DoubleNegation(formula *Type) *Type {
	if formula = formula.follow(); formula.con != implication {
		return formula
	}
	not := func(t *Type) *Type { return construct(implication, t, construct(falsity)) }
	return construct(implication, DoubleNegation(formula.args[0]), not(not(DoubleNegation(formula.args[1]))))
}
