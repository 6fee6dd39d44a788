package cps

import (
	"strconv"

	"github.com/rewrite/rewrite/internal/base/deep"
	"github.com/rewrite/rewrite/term"
)

// A code is a piece of the output that is yet to be placed. A de Bruijn index
// depends on where its variable stands, so the term is built only then. Any code
// but a variable or a constant is placed once at most.
type code func() term.Term

// A builder counts the binders around the place where output is being built.
type builder struct {
	depth   int
	results int // how many of them are named v, v2, …
	guard   deep.Guard
	taken   map[string]bool // the names of the source's variables
}

func (b *builder) take(names ...string) {
	for _, name := range names {
		b.taken[name] = true
	}
}

// fresh returns a name for a new variable, primed if the source has that name.
// This is for the reader's sake: the printer would prevent a capture anyway.
func (b *builder) fresh(name string) string {
	for b.taken[name] {
		name += "'"
	}
	return name
}

// bind enters a binder, and returns its variable.
func (b *builder) bind(name string) code {
	b.depth++
	depth := b.depth
	return func() term.Term { return term.NewVar(name, b.depth-depth) }
}

// under builds a body under binders with these names.
func (b *builder) under(names []string, body func(vars []code) code) term.Term {
	defer func(depth int) { b.depth = depth }(b.depth)
	vars := make([]code, len(names))
	for i, name := range names {
		vars[i] = b.bind(name)
	}
	return deep.Call(&b.guard, func(body func([]code) code, vars []code) term.Term { return body(vars)() }, body, vars)
}

// lambda returns λnames.body.
func (b *builder) lambda(names []string, body func(vars []code) code) code {
	return func() term.Term {
		t := b.under(names, body)
		for i := len(names) - 1; i >= 0; i-- {
			t = term.NewLam(names[i], t)
		}
		return t
	}
}

// let returns let name = bound in body.
func (b *builder) let(name string, bound code, body func(x code) code) code {
	return func() term.Term {
		return term.NewLet(name, bound(), b.under([]string{name}, func(vars []code) code { return body(vars[0]) }))
	}
}

// named returns what build makes of a name for an intermediate result: v, or v2
// inside that, and so on.
func (b *builder) named(build func(name string) code) code {
	return func() term.Term {
		b.results++
		defer func() { b.results-- }()
		return build(b.numbered("v", b.results))()
	}
}

func (b *builder) numbered(stem string, n int) string {
	if n > 1 {
		stem += strconv.Itoa(n)
	}
	return b.fresh(stem)
}

// contNames returns the names of the continuations at some levels: k, k2, k3.
func (b *builder) contNames(from, to int) (names []string) {
	for level := from; level <= to; level++ {
		names = append(names, b.numbered("k", level))
	}
	return names
}

func call(f code, args ...code) code {
	return func() term.Term {
		t := f()
		for _, arg := range args {
			t = term.NewApp(t, arg())
		}
		return t
	}
}

// reduced returns f for λv.f v, where f is a variable.
func reduced(lambda code) code {
	return func() term.Term {
		t := lambda()
		if app, ok := t.(*term.Lam).Body.(*term.App); ok && term.Equal(app.Arg, term.NewVar("", 0)) {
			if f, ok := app.Fun.(*term.Var); ok && f.Index > 0 {
				return term.NewVar(f.Name, f.Index-1)
			}
		}
		return t
	}
}

func constant(t term.Term) code { return func() term.Term { return t } }

// rebuild returns the node t with operands for its first subterms, and with
// the rest built by rest. That gets each with the variables that t binds in it.
func (b *builder) rebuild(t term.Term, operands []code, rest func(subterm term.Term, vars []code) code) code {
	return func() term.Term {
		i := -1
		return term.Map(t, func(subterm term.Term, _ int) term.Term {
			if i++; i < len(operands) {
				return deep.Call(&b.guard, func(operands []code, i int) term.Term { return operands[i]() }, operands, i)
			}
			return b.under(binders(t, i), func(vars []code) code { return rest(subterm, vars) })
		})
	}
}

// binders returns the names that a let or a match binds in its ith subterm.
func binders(t term.Term, i int) []string {
	switch t := t.(type) {
	case *term.Let:
		if i > 0 {
			return []string{t.Name}
		}
	case *term.Match:
		if i > 0 {
			return t.Arms[i-1].Pattern.Vars()
		}
	}
	return nil
}

func extend(e environment, vars []code, delayed bool) environment {
	for _, x := range vars {
		e = e.Extend(variable{x, delayed})
	}
	return e
}
