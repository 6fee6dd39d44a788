package context

import "github.com/rewrite/rewrite/term"

// A control operator captures P, the contexts from the redex out to the delimiter
// that it reaches. Usually P is one [Context]. An operator of a higher level may
// pass delimiters of lower levels, and then P is a prefix.
type prefix struct {
	inner  *Context
	passed []layer // from the inside out
	depth  int
}

// A layer is a delimiter and the context outside it.
type layer struct {
	level   int
	context *Context
}

// Cut divides m # c at its nearest delimiter of this level or above. It returns
// what is inside, and the meta-context that starts with that delimiter. The top
// is a delimiter of every level.
func Cut(m *Meta, c *Context, level int) (term.Context, *Meta) {
	if m == nil || m.level >= level {
		return c, m
	}
	p := &prefix{inner: c, depth: m.Depth() + c.Depth()}
	for ; m != nil && m.level < level; m = m.rest {
		p.passed = append(p.passed, layer{m.level, m.context})
	}
	p.depth -= m.Depth()
	return p, m
}

// Reinstate returns m # c[p[t]].
func Reinstate(m *Meta, c *Context, p term.Context, t term.Term) Split {
	switch p := p.(type) {
	case *Context:
		return Split{m, c.Compose(p), t}
	case *prefix:
		for i := len(p.passed) - 1; i >= 0; i-- {
			m, c = m.Push(c.Compose(p.passed[i].context), p.passed[i].level), nil
		}
		return Split{m, p.inner, t}
	}
	return Split{m, c, p.Plug(t)}
}

// Plug returns the term c[t], which makes c a [term.Context].
func (c *Context) Plug(t term.Term) term.Term {
	for ; c != nil; c = c.rest {
		t = c.frame.Fill(t)
	}
	return t
}

func (p *prefix) Plug(t term.Term) term.Term {
	t = p.inner.Plug(t)
	for _, l := range p.passed {
		t = l.context.Plug(term.NewReset(l.level, t))
	}
	return t
}

func (p *prefix) Depth() int { return p.depth }
