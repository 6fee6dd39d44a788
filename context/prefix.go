package context

import "github.com/rewrite/rewrite/term"

// A Prefix is P, the part of a term's contexts that a control operator captures.
// At level 1 it is one context. At a higher level it also holds the delimiters
// of lower levels that the operator passed, and the contexts between them.
type Prefix struct {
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
func Cut(m *Meta, c *Context, level int) (*Prefix, *Meta) {
	p := &Prefix{inner: c, depth: m.Depth() + c.Depth()}
	for ; m != nil && m.level < level; m = m.rest {
		p.passed = append(p.passed, layer{m.level, m.context})
	}
	p.depth -= m.Depth()
	return p, m
}

// Reinstate returns m # c[P[t]].
func (p *Prefix) Reinstate(m *Meta, c *Context, t term.Term) Split {
	for i := len(p.passed) - 1; i >= 0; i-- {
		m, c = m.Push(c.Compose(p.passed[i].context), p.passed[i].level), nil
	}
	return Split{m, c.Compose(p.inner), t}
}

// Plug returns the term P[t].
func (p *Prefix) Plug(t term.Term) term.Term {
	for f := range p.Reinstate(nil, nil, t).Frames() {
		t = f.Fill(t)
	}
	return t
}

// Depth returns the number of frames and delimiters.
func (p *Prefix) Depth() int { return p.depth }
