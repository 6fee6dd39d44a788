package match

import (
	"errors"
	"fmt"
	"slices"

	"github.com/rewrite/rewrite/internal/generic/semantics"
	"github.com/rewrite/rewrite/internal/generic/tree"
)

// A template builds a term, or returns nil if a call in it has no result.
type template func(*env) *tree.Node

// A reader reports these mistakes with their places, before any clause is compiled.
var errNoSequence = errors.New("a template repeats something with no sequence in it")

func errUnbound(p *semantics.Pattern) error {
	if p.Var == nil {
		return errors.New("a template has a metavariable with no name")
	}
	return fmt.Errorf("a template has %s, which nothing binds", p.Var.Name)
}

// prepare emits the goals that some templates need before them: those that
// collect their sequences, and those that make their fresh variables and names.
func (c *compiler) prepare(templates ...*semantics.Pattern) {
	c.flush()
	for _, t := range templates {
		c.forceAll(t)
	}
	for _, t := range templates {
		c.freshen(t, nil)
	}
}

// freshen binds the unbound metavariables of p. One that stands for a sequence gets
// as many items as the repeated template around it.
func (c *compiler) freshen(p, repeated *semantics.Pattern) {
	for i, arg := range p.Args {
		if p.Op == semantics.Repeat && i == 0 && repeated == nil {
			c.freshen(arg, arg)
		} else {
			c.freshen(arg, repeated)
		}
	}
	if p.Op != semantics.Meta || p.Var == nil || c.bound[p.Var] != nil || p.Sort == nil || p.Sort.Leaf == nil || p.Sort.Leaf.Kind > tree.Name {
		return
	}
	form, name := p.Sort.Leaf, p.Var.Name
	var fresh template = func(e *env) *tree.Node {
		if form.Kind == tree.Name {
			return e.Names.Fresh(form)
		}
		return form.Fresh(name)
	}
	if p.Var.Depth > c.nesting {
		if repeated == nil {
			return
		}
		drivers, one := c.inner().drivers(repeated), fresh
		if len(drivers) == 0 {
			return // a later template may have one
		}
		fresh = func(e *env) *tree.Node {
			items := make([]*tree.Node, e.slot[drivers[0].list].Len())
			for i := range items {
				items[i] = one(e)
			}
			return e.Signature.Sequence(items...)
		}
	}
	slot := c.newSlot()
	c.place(p.Var, slot, asTerm, p.Sort)
	c.emit(func(next goal) goal {
		return func(e *env) bool {
			made := e.Names.Made()
			if e.slot[slot] = fresh(e); next(e) {
				return true
			}
			e.Names.Unmake(made)
			return false
		}
	})
}

func (c *compiler) binding(p *semantics.Pattern) *binding {
	if c.bound[p.Var] == nil {
		semantics.Abort(errUnbound(p))
	}
	return c.bound[p.Var]
}

func (c *compiler) templates(patterns []*semantics.Pattern) []template {
	templates := make([]template, len(patterns))
	for i, p := range patterns {
		templates[i] = c.template(p)
	}
	return templates
}

func (c *compiler) template(p *semantics.Pattern) template {
	switch p.Op {
	case semantics.Meta, semantics.Named:
		return c.term(c.binding(p))
	case semantics.Literal:
		return constant(p.Value)
	case semantics.Node:
		if len(p.Args) == 0 {
			return constant(p.Form.New())
		}
		if i := slices.IndexFunc(c.left, func(q *semantics.Pattern) bool { return q.Form == p.Form }); i >= 0 && len(p.Args) == 1 {
			return refill(i, c.template(p.Args[0]))
		}
		return construct(p.Form, c.templates(p.Args))
	case semantics.Repeat:
		return c.repeated(p)
	case semantics.Plug:
		return c.plugged(p.Args[0], p.Args[1])
	case semantics.Capture:
		return c.captured(p.Args[0], nil)
	case semantics.Call:
		f := c.function(p.Function)
		return apply(c.templates(p.Args), func(e *env, args []*tree.Node) *tree.Node { return e.call(f, args) })
	}
	return c.template(p.Args[0])
}

func constant(n *tree.Node) template { return func(*env) *tree.Node { return n } }

// refill returns the template for a form of one slot, which an argument has too. If
// nothing has changed, it gives that argument.
func refill(argument int, inner template) template {
	return func(e *env) *tree.Node {
		if kid := inner(e); kid != nil {
			return e.slot[argument].With(0, kid)
		}
		return nil
	}
}

func construct(f *tree.Form, args []template) template {
	if len(args) != 2 {
		return apply(args, func(_ *env, kids []*tree.Node) *tree.Node { return f.New(kids...) })
	}
	left, right := args[0], args[1]
	return func(e *env) *tree.Node {
		if a := left(e); a != nil {
			if b := right(e); b != nil {
				return f.New(a, b)
			}
		}
		return nil
	}
}

// apply returns the template that gives f the values of some others.
func apply(args []template, f func(*env, []*tree.Node) *tree.Node) template {
	return func(e *env) (result *tree.Node) {
		height := len(e.stack)
		for _, arg := range args {
			n := arg(e)
			if n == nil {
				e.stack = e.stack[:height]
				return nil
			}
			e.stack = append(e.stack, n)
		}
		result = f(e, e.stack[height:len(e.stack):len(e.stack)])
		e.stack = e.stack[:height]
		return result
	}
}
