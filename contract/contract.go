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
	var effect prim.Effect
	if err = r.admit(redex.Term); err != nil {
		return fail(redex, err)
	}
	switch p := redex.Term.(type) {
	case *term.Prim:
		after, rule, err = r.delta(redex, p.Op, p.Args, &effect)
	case *term.App:
		after, rule, err = apply(redex, p.Fun, p.Arg)
	case *term.Capture:
		after, rule, err = r.capture(redex, p)
	case *term.Reset:
		after, rule, err = val(redex, p.Body)
	default:
		after, rule, err = further(redex, p, context.Operand(p, 0, term.ByValue))
	}
	if err == nil && r.Watch != nil {
		err = r.Watch(Step{rule, redex, after, effect.Output, effect.Cell, effect.Content})
	}
	if err == nil {
		err = r.commit(rule, redex, &effect)
	}
	if err != nil {
		return fail(redex, err)
	}
	return after, rule, nil
}

// ContractFrame is [Rules.Contract] at C2 # C1[f[v]], where s is C2 # C1[v].
func (r *Rules) ContractFrame(f context.Frame, s context.Split) (after context.Split, rule Rule, err error) {
	var effect prim.Effect
	switch v, t, kind := s.Term, f.Term(), f.Kind(); {
	case r.Watch != nil || !isClosedValue(v) || t != nil && term.Free(t) > 0:
		return r.Contract(fill(f, s))

	// t [ ]  and  [ ] t
	case kind == context.Fun && term.IsValue(t):
		after, rule, err = apply(s, t, v)
	case kind == context.Arg && (term.IsValue(t) || t != nil && r.Strategy.IsByName()):
		after, rule, err = apply(s, v, t)

	// op [ ],  t op [ ]  and  [ ] op t
	case kind == context.Prim && t == nil:
		after, rule, err = r.delta(s, f.Op(), []term.Term{v}, &effect)
	case kind == context.Prim && term.IsValue(t):
		operands := [2]term.Term{t, t}
		operands[f.Hole()&1] = v
		after, rule, err = r.delta(s, f.Op(), operands[:], &effect)

	// if [ ] …,  let x = [ ] …,  [ ]; t  and  match [ ] …
	case context.If <= kind && kind <= context.Match && f.Hole() == 0:
		after, rule, err = further(s, t, v)

	default:
		return r.Contract(fill(f, s))
	}
	if err == nil {
		err = r.commit(rule, s, &effect)
	}
	if err != nil {
		return fail(fill(f, s), err)
	}
	return after, rule, nil
}

// ContractDelimiter is [Rules.Contract] at C2 # C1[⟨v⟩], where m is C2·C1.
func (r *Rules) ContractDelimiter(m *context.Meta, v term.Term) (context.Split, Rule, error) {
	if m == nil {
		return fail(context.Split{Term: v}, errNoRedex)
	}
	c1, level, c2 := m.Pop()
	s := context.Split{Meta: c2, Context: c1}
	if r.Watch != nil || !isClosedValue(v) {
		s.Term = term.NewReset(level, v)
		return r.Contract(s)
	}
	if err := r.commit(Val, s, &prim.Effect{}); err != nil {
		return fail(s, err)
	}
	return val(s, v)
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

// commit counts a step in the contexts of s, and then carries out its effect on the store.
func (r *Rules) commit(rule Rule, s context.Split, effect *prim.Effect) error {
	if r.Count != nil {
		if err := r.Count(rule, s.Depth(), effect.Output); err != nil {
			return err
		}
	}
	if effect.Cell != nil {
		r.Store = prim.Put(r.Store, effect.Cell, effect.Content)
	}
	return nil
}

// fail is the result of a step that is not taken.
func fail(redex context.Split, err error) (context.Split, Rule, error) {
	if reason, ok := err.(prim.Stuck); ok {
		err = &Stuck{redex, string(reason)}
	}
	return context.Split{}, "", err
}

func fill(f context.Frame, s context.Split) context.Split {
	s.Term = f.Fill(s.Term)
	return s
}

func isClosedValue(t term.Term) bool { return term.IsValue(t) && term.Free(t) == 0 }
