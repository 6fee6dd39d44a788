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
// refocus share each rule, and differ only in how they find the redex.
//
// A rule takes the parts of its redex. [Rules.Contract] finds them in a term. A
// machine has them in a frame and a value, and calls [Rules.ContractFrame] or
// [Rules.ContractDelimiter], which build the redex only if someone is to see it.
// Nor need the machine build all of the result: see [Contractum].
package contract

import (
	"errors"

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

	// Count, if set, is a cheaper Watch, for which no [Step] and no redex is built.
	// It comes after Watch, and is told the depth of the redex and what the step prints.
	Count func(rule Rule, depth int, output string) error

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

// ErrNil is the error for a term that is nil, or a redex with a part that is.
var ErrNil = errors.New("a term is nil")

const errNoRedex = prim.Stuck("the term is not a potential redex")

// Contract takes the step at C2 # C1[p], where p is a closed potential redex. It
// returns the contractum in its contexts. The error is a [*Stuck] if no rule fits
// or p is no such redex, and [ErrNil] if p is nil.
func (r *Rules) Contract(redex context.Split) (after context.Split, rule Rule, err error) {
	c := Contractum{Split: redex}
	if err := r.ContractTerm(&c); err != nil {
		return context.Split{}, "", err
	}
	c.Substitute()
	return c.Split, c.Rule, nil
}

// ContractTerm is [Rules.Contract] for a machine. It takes the step at c, and leaves its
// result there. After an error, c is of no use.
func (r *Rules) ContractTerm(c *Contractum) (err error) {
	// A capture lets a substitution go on waiting at its body. But a context as a λ is too
	// dear to build before it is known that the body uses k.
	if p, ok := c.Term.(*term.Capture); ok && r.Watch == nil && r.Continuations == AsContexts && term.Free(p) <= c.count {
		if depth := c.Depth(); r.capture(c, p) == nil {
			return r.commit(c.Rule, depth, &prim.Effect{})
		}
	}
	c.Substitute()
	var effect prim.Effect
	redex := c.Split
	if err = r.admit(redex.Term); err != nil {
		return stuck(redex, err)
	}
	switch p := redex.Term.(type) {
	case *term.Prim:
		err = r.delta(c, p.Op, p.Args, &effect)
	case *term.App:
		err = apply(c, p.Fun, p.Arg)
	case *term.Capture:
		err = r.capture(c, p)
	case *term.Reset:
		err = val(c, p.Body)
	default:
		err = further(c, p, context.Operand(p, 0, term.ByValue))
	}
	if err == nil && r.Watch != nil {
		c.Substitute()
		err = r.Watch(Step{c.Rule, redex, c.Split, effect.Output, effect.Cell, effect.Content})
	}
	if err == nil {
		err = r.commit(c.Rule, redex.Depth(), &effect)
	}
	return stuck(redex, err)
}

// ContractFrame is [Rules.ContractTerm] at C2 # C1[f[v]], where c is C2 # C1[v].
func (r *Rules) ContractFrame(f context.Frame, c *Contractum) (err error) {
	var effect prim.Effect
	c.Substitute()
	c2, c1, v := c.Meta, c.Context, c.Term
	t, values := f.Parts()
	switch kind := f.Kind(); {
	case r.Watch != nil || !isClosedValue(v) || t != nil && term.Free(t) > len(values):
		c.Term = f.Fill(v)
		return r.ContractTerm(c)

	// t [ ]  and  [ ] t
	case kind == context.Fun && term.IsValue(t):
		err = apply(c, t, v)
	case kind == context.Arg && (term.IsValue(t) || t != nil && r.Strategy.IsByName()):
		err = apply(c, v, t)

	// op [ ],  t op [ ]  and  [ ] op t
	case kind == context.Prim && t == nil:
		err = r.delta(c, f.Op(), []term.Term{v}, &effect)
	case kind == context.Prim && term.IsValue(t):
		operands := [2]term.Term{t, t}
		operands[f.Hole()&1] = v
		err = r.delta(c, f.Op(), operands[:], &effect)

	// if [ ] …,  let x = [ ] …,  [ ]; t  and  match [ ] …
	case context.If <= kind && kind <= context.Match && f.Hole() == 0 && len(values) <= len(c.values):
		c.count = copy(c.values[:], values)
		err = further(c, t, v)

	default:
		c.Term = f.Fill(v)
		return r.ContractTerm(c)
	}
	if err == nil {
		err = r.commit(c.Rule, c2.Depth()+c1.Depth(), &effect)
	}
	if err != nil {
		return stuck(context.Split{Meta: c2, Context: c1, Term: f.Fill(v)}, err)
	}
	return nil
}

// ContractDelimiter is [Rules.ContractTerm] at C2 # C1[⟨v⟩], where c is C2·C1 # [v].
func (r *Rules) ContractDelimiter(c *Contractum) error {
	if c.Meta == nil || c.Context != nil {
		return stuck(c.Split, errNoRedex)
	}
	c.Substitute()
	var level int
	if c.Context, level, c.Meta = c.Meta.Pop(); r.Watch != nil || !isClosedValue(c.Term) {
		c.Term = term.NewReset(level, c.Term)
		return r.ContractTerm(c)
	}
	if err := r.commit(Val, c.Depth(), &prim.Effect{}); err != nil {
		return err
	}
	return val(c, c.Term)
}

// admit says why t is not a closed term whose operands are values, if it is not.
func (r *Rules) admit(t term.Term) error {
	switch free := term.Free(t); {
	case free > 1<<30:
		return ErrNil
	case free > 0:
		return prim.Stuck("the redex has a free variable")
	}
	if reset, ok := t.(*term.Reset); ok && !term.IsValue(reset.Body) {
		return errNoRedex
	}
	if operand, _ := context.Pending(t, r.Strategy); operand != nil {
		return errNoRedex
	}
	return nil
}

// commit counts a step at some depth, and then carries out its effect on the store.
func (r *Rules) commit(rule Rule, depth int, effect *prim.Effect) error {
	if r.Count != nil {
		if err := r.Count(rule, depth, effect.Output); err != nil {
			return err
		}
	}
	if effect.Cell != nil {
		r.Store = prim.Put(r.Store, effect.Cell, effect.Content)
	}
	return nil
}

// stuck gives a [prim.Stuck] its redex, and returns any other error as it is.
func stuck(redex context.Split, err error) error {
	if reason, ok := err.(prim.Stuck); ok {
		return &Stuck{redex, string(reason)}
	}
	return err
}

func isClosedValue(t term.Term) bool { return term.IsValue(t) && term.Free(t) == 0 }
