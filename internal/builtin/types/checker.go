package types

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/rewrite/rewrite/internal/base/deep"
	"github.com/rewrite/rewrite/internal/base/limit"
	"github.com/rewrite/rewrite/internal/base/source"
	"github.com/rewrite/rewrite/internal/builtin/operator"
	"github.com/rewrite/rewrite/internal/builtin/program"
	"github.com/rewrite/rewrite/term"
)

// A Checker types the phrases of a program in order.
type Checker struct {
	Classical   bool
	RightToLeft bool // the order of evaluation, which the answer types follow
	Meter       *limit.Meter

	unifier
	scope     []binding // the definitions, and then the enclosing binders
	declared  declarations
	purities  *Purities
	tentative bool // what is being checked will be taken back

	// The rest is about the phrase being checked.
	file        *source.File
	notes       program.Notes
	named       map[string]*Type // the type variables that its annotations name
	phraseLevel int32            // and their level
	store       []*Type          // the type of each location's content
	frame       *frame
	uses        Logic
	at          term.Span // of the innermost term being typed that is in the source
	weakCall    *term.Var // the last weak definition that was called
}

// A binding is what is known of a variable.
type binding struct {
	typ   *Type
	logic Logic  // that a lemma needs
	weak  bool   // a definition that was not generalised
	fault *Error // of a definition that has no type
}

// A Typing is the type of a phrase.
type Typing struct {
	Type  *Type
	Names []*Type // of each name that it defines
	Logic Logic
}

// An Error says why a phrase has no type.
type Error struct {
	Report      *source.Error
	Unsupported bool // the system does not cover it, so it is not known to be wrong
}

func (e *Error) Error() string { return e.Report.Error() }

// maxCopies bounds the work of one phrase, since let-polymorphism can square the
// size of a type with each line.
const maxCopies = 1_000_000

// ErrTooLarge is the error for a type that grows beyond reason.
const ErrTooLarge = limit.Error("a type has grown past the limit of a million parts")

// A failure carries the first error up through inference, as a panic.
type failure struct{ err error }

// attempt runs infer. If that fails, it leaves the checker as it was.
func (c *Checker) attempt(infer func()) (err error) {
	scope := len(c.scope)
	if !c.tentative {
		c.trail = c.trail[:0]
	}
	changes := len(c.trail)
	c.level, c.copies, c.named, c.uses, c.weakCall = topLevel, 0, nil, Minimal, nil
	defer func() {
		switch stop := recover().(type) {
		case nil:
		case failure:
			c.undo(changes)
			c.scope, err = c.scope[:scope], stop.err
		default:
			panic(stop)
		}
	}()
	infer()
	return nil
}

// Check types the next phrase of a program. The error is an [*Error] or a limit.
func (c *Checker) Check(parsed *program.Program, phrase *program.Phrase) (typing Typing, err error) {
	c.file, c.notes, c.at = parsed.File, parsed.Notes, phrase.Span
	err = c.attempt(func() {
		if phrase.Kind == program.Declaration {
			c.declare(phrase.Types)
			return
		}
		c.survey(phrase.Term)
		typing = c.phrase(phrase)
	})
	fault, _ := errors.AsType[*Error](err)
	if err != nil && fault == nil {
		fault = &Error{Unsupported: true}
	}
	for i := range phrase.Names {
		if err == nil {
			c.scope = append(c.scope, binding{typ: typing.Names[i], logic: typing.Logic, weak: c.phraseLevel == topLevel})
		} else {
			c.scope = append(c.scope, binding{fault: fault})
		}
	}
	return typing, err
}

// Tentatively runs a function that checks phrases, and then forgets them.
func (c *Checker) Tentatively(check func()) {
	scope, declared := len(c.scope), declarations{maps.Clone(c.declared.types), maps.Clone(c.declared.constructors)}
	c.trail, c.tentative = c.trail[:0], true
	check()
	c.undo(0)
	c.scope, c.declared, c.tentative = c.scope[:scope], declared, false
}

// Keep forgets all but the first n names that were defined.
func (c *Checker) Keep(n int) { c.scope = c.scope[:min(n, len(c.scope))] }

func (c *Checker) phrase(phrase *program.Phrase) Typing {
	// infer returns the type of the term, and then those of the names.
	infer := func() []*Type {
		switch {
		case c.Classical && phrase.Kind == program.Destructure:
			panic(failure{&Error{c.file.Errorf(phrase.Pattern.Span, "a proof has no patterns"), true}})
		case c.Classical:
			return slices.Repeat([]*Type{c.proof(phrase.Term)}, 2)
		case phrase.Kind == program.Recursive:
			members := c.members(phrase.Term.(*term.Fix).Group)
			return append(members[:1:1], members...)
		}
		typ := c.delimited(phrase.Term, nil)
		if phrase.Kind == program.Destructure {
			return c.pattern(phrase.Pattern, typ, []*Type{typ})
		}
		return []*Type{typ, typ}
	}
	var types []*Type
	if c.phraseLevel = topLevel; c.Classical || phrase.Kind == program.Expression || isGeneralisable(phrase.Term) {
		c.phraseLevel++
		types = c.generalise(infer)
	} else {
		types = infer()
	}
	return Typing{types[0], types[1:], c.uses}
}

func (c *Checker) freshTypes(n int) []*Type {
	types := make([]*Type, n)
	for i := range types {
		types[i] = c.fresh()
	}
	return types
}

// Running types a closed term from the middle of a run, with its store.
func (c *Checker) Running(t term.Term, store []term.Term) (typ *Type, err error) {
	c.notes = program.Notes{}
	err = c.attempt(func() {
		c.store = c.freshTypes(len(store))
		for i, content := range store {
			c.expect(content, c.delimited(content, nil), c.store[i], "its location holds")
		}
		typ = c.delimited(t, nil)
	})
	return typ, err
}

// survey refuses a term that the system does not cover, before any of it is typed.
func (c *Checker) survey(t term.Term) (none struct{}) {
	if what := c.uncovered(t); what != "" {
		panic(failure{&Error{c.errorAt(t, "%s", what), true}})
	}
	if k, ok := t.(*term.Captured); ok {
		deep.Call(&c.guard, (*Checker).survey, c, k.Context.Plug(term.NewInt(0)))
	}
	for subterm := range term.Subterms(t) {
		deep.Call(&c.guard, (*Checker).survey, c, subterm)
	}
	return none
}

func (c *Checker) uncovered(t term.Term) string {
	if c.Classical {
		return notAProof(t)
	}
	op, level := term.Shift, 1
	switch t := t.(type) {
	case *term.Reset:
		level = t.Level
	case *term.Capture:
		op, level = t.Operator, t.Level
	case *term.Captured:
		op, level = t.Operator, t.Level
	}
	if row := operator.Table[op]; row.Dynamic() {
		return "the type system does not cover " + row.Word
	}
	if level > 1 {
		return fmt.Sprintf("the type system does not cover shift and reset of level %d", level)
	}
	return ""
}

// lookup returns an instance of a variable's type.
func (c *Checker) lookup(x *term.Var) *Type {
	b := c.scope[len(c.scope)-1-x.Index]
	if b.fault != nil {
		panic(failure{&Error{c.errorAt(x, "the definition of %s has no type", x.Name), b.fault.Unsupported}})
	}
	c.uses |= b.logic
	return c.instantiate(b.typ)
}

// under runs infer with variables of these types in scope.
func under[T any](c *Checker, types []*Type, infer func() T) T {
	depth := len(c.scope)
	for _, t := range types {
		c.scope = append(c.scope, binding{typ: t})
	}
	result := infer()
	c.scope = c.scope[:depth]
	return result
}

// isGeneralisable reports whether t may be generalised: a value, where variables count.
func isGeneralisable(t term.Term) bool {
	for work := []term.Term{t}; len(work) > 0; {
		t, work = work[len(work)-1], work[:len(work)-1]
		if con, ok := t.(*term.Con); ok && !term.IsValue(t) {
			work = append(work, con.Args...)
		} else if _, ok := t.(*term.Var); !ok && !term.IsValue(t) {
			return false
		}
	}
	return true
}
