package term

import (
	"iter"
	"slices"
)

// Subterms yields the immediate subterms of t from left to right, each with the
// number of variables that t binds in it. A captured context has none.
func Subterms(t Term) iter.Seq2[Term, int] {
	return func(yield func(Term, int) bool) { subterms(t, yield) }
}

func subterms(t Term, yield func(Term, int) bool) bool {
	all := func(ts ...Term) bool {
		return !slices.ContainsFunc(ts, func(t Term) bool { return !yield(t, 0) })
	}
	members := func(group []Function) bool {
		return !slices.ContainsFunc(group, func(f Function) bool { return !yield(f.Body, len(group)+1) })
	}
	switch t := t.(type) {
	case *Lam:
		return yield(t.Body, 1)
	case *App:
		return all(t.Fun, t.Arg)
	case *Prim:
		return all(t.Args...)
	case *Con:
		return all(t.Args...)
	case *Reset:
		return yield(t.Body, 0)
	case *Capture:
		return yield(t.Body, 1)
	case *If:
		return all(t.Cond, t.Then, t.Else)
	case *Let:
		return yield(t.Bound, 0) && yield(t.Body(), 1)
	case *Seq:
		return all(t.First, t.Then)
	case *Match:
		return yield(t.Subject, 0) && !slices.ContainsFunc(t.Arms, func(a Arm) bool { return !yield(a.Body, a.binders) })
	case *Fix:
		return members(t.Group)
	case *LetRec:
		return members(t.Group) && yield(t.Body, len(t.Group))
	}
	return true
}

// Map returns a copy of the node t with f of each of its [Subterms] in that
// subterm's place.
func Map(t Term, f func(subterm Term, binders int) Term) Term {
	switch t := t.(type) {
	case *Lam:
		return (&Lam{t.node, t.Param, f(t.Body, 1), t.Label}).seal()
	case *App:
		return (&App{t.node, f(t.Fun, 0), f(t.Arg, 0)}).seal()
	case *Prim:
		p := t.clone()
		mapArgs(p.Args, f)
		return p.seal()
	case *Con:
		c := t.clone()
		mapArgs(c.Args, f)
		return c.seal()
	case *Reset:
		return (&Reset{t.node, t.Level, f(t.Body, 0)}).seal()
	case *Capture:
		return (&Capture{t.node, t.Operator, t.Level, t.Param, f(t.Body, 1)}).seal()
	case *If:
		return (&If{t.node, f(t.Cond, 0), f(t.Then, 0), f(t.Else, 0)}).seal()
	case *Let:
		return (&Let{t.node, t.Name, f(t.Bound, 0), f(t.Body(), 1), nil}).seal()
	case *Seq:
		return (&Seq{t.node, f(t.First, 0), f(t.Then, 0)}).seal()
	case *Match:
		subject, arms := f(t.Subject, 0), slices.Clone(t.Arms)
		for i, arm := range arms {
			arms[i].Body = f(arm.Body, arm.binders)
		}
		return (&Match{t.node, subject, arms}).seal()
	case *Fix:
		return (&Fix{t.node, mapGroup(t.Group, f), t.Index, t.Label}).seal()
	case *LetRec:
		return (&LetRec{t.node, mapGroup(t.Group, f), f(t.Body, len(t.Group))}).seal()
	case *Var:
		return new(*t)
	case *Int:
		return new(*t)
	case *Str:
		return new(*t)
	case *Loc:
		return new(*t)
	case *Captured:
		return new(*t)
	case *Opaque:
		return new(*t)
	}
	return t
}

func mapArgs(args []Term, f func(Term, int) Term) {
	for i, arg := range args {
		args[i] = f(arg, 0)
	}
}

func mapGroup(group []Function, f func(Term, int) Term) []Function {
	mapped := slices.Clone(group)
	for i := range mapped {
		mapped[i].Body = f(group[i].Body, len(group)+1)
	}
	return mapped
}

// Replace returns a copy of the node t with u for its ith subterm. It is how a
// frame becomes a term again.
func Replace(t Term, i int, u Term) Term {
	switch t := t.(type) {
	case *App:
		if i == 0 {
			return (&App{t.node, u, t.Arg}).seal()
		}
	case *Match:
		if i == 0 {
			return (&Match{t.node, u, t.Arms}).seal()
		}
	case *Let:
		if i == 0 { // without entering the body
			return (&Let{t.node, t.Name, u, t.body, t.pending}).seal()
		}
	}
	return Map(t, func(subterm Term, _ int) Term {
		if i--; i == -1 {
			return u
		}
		return subterm
	})
}

// Refill returns a copy of the node t at a span, with operands for its first subterms.
func Refill(span Span, t Term, operands ...Term) Term {
	switch t := t.(type) {
	case nil:
		return nil
	case *App:
		if len(operands) == 2 {
			return (&App{node{span: span}, operands[0], operands[1]}).seal()
		}
	case *Prim:
		p := t.clone()
		p.span = span
		copy(p.Args, operands)
		return p.seal()
	case *Con:
		c := t.clone()
		c.span = span
		copy(c.Args, operands)
		return c.seal()
	}
	i := -1
	t = Map(t, func(subterm Term, _ int) Term {
		if i++; i < len(operands) {
			return operands[i]
		}
		return subterm
	})
	t.header().span = span
	return t
}

func (t *Prim) clone() *Prim {
	c, args := withArgs[Prim](t.Args)
	c.node, c.Op, c.Args = t.node, t.Op, args
	return c
}

func (t *Con) clone() *Con {
	c, args := withArgs[Con](t.Args)
	c.node, c.Name, c.Args = t.node, t.Name, args
	return c
}

// withArgs returns a new node and a copy of args, as one object if they are few.
func withArgs[T any](args []Term) (*T, []Term) {
	switch len(args) {
	case 1:
		both := new(struct {
			node T
			args [1]Term
		})
		both.args[0] = args[0]
		return &both.node, both.args[:]
	case 2:
		both := new(struct {
			node T
			args [2]Term
		})
		both.args[0], both.args[1] = args[0], args[1]
		return &both.node, both.args[:]
	}
	return new(T), slices.Clone(args)
}
