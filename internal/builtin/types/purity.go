package types

import "github.com/rewrite/rewrite/term"

// A purity is the annotation of a function or a delimited term. It is impure if
// a control operator can be reached from it. It never decides whether a term has
// a type, and is not generalised: all uses of a definition share it.
type purity struct {
	impure bool
	above  []*purity // which are impure if this one is
}

func (p *purity) taint() {
	for work := []*purity{p}; len(work) > 0; {
		p, work = work[len(work)-1], work[:len(work)-1]
		p.impure, p.above, work = true, nil, append(work, p.above...)
	}
}

// flowsTo adds the constraint p ≤ q.
func (p *purity) flowsTo(q *purity) {
	if p.impure {
		q.taint()
	} else if p != q {
		p.above = append(p.above, q)
	}
}

// Purities are the annotations of a program's nodes. They are final once the whole
// program is checked. The nil Purities records nothing.
type Purities struct {
	functions, members map[term.Term]*purity
	uses               map[*term.Var][][2]*purity
}

// TrackPurity makes the checker record annotations from now on.
func (c *Checker) TrackPurity() *Purities {
	if c.purities == nil {
		c.purities = &Purities{map[term.Term]*purity{}, map[term.Term]*purity{}, map[*term.Var][][2]*purity{}}
	}
	return c.purities
}

func (p *Purities) record(t term.Term, f *Type) {
	if p != nil {
		p.functions[t] = f.purity
	}
}

func (p *Purities) recordMember(body term.Term, f *Type) {
	if p != nil {
		p.members[body] = f.purity
	}
}

// coercible is how many arguments of a curried function a coercion can reach.
const coercible = 8

// use gives this use of a function annotations of its own, above the function's.
// So a pure function stays pure where one use of it must be impure.
func (c *Checker) use(x *term.Var, t *Type) *Type {
	if c.purities == nil {
		return t
	}
	if t = c.find(t); t.con != function || len(c.purities.uses[x]) == coercible {
		return t
	}
	own := &purity{}
	t.purity.flowsTo(own)
	c.purities.uses[x] = append(c.purities.uses[x], [2]*purity{t.purity, own})
	f := construct(function, t.args[0], t.args[1], c.use(x, t.args[2]), t.args[3])
	f.purity, f.site = own, t.site
	return f
}

// TakesContinuation reports whether the function that a λ or a capture makes, or
// that an application calls, is impure.
func (p *Purities) TakesContinuation(t term.Term) bool {
	return p.functions[t] != nil && p.functions[t].impure
}

// TakesContinuationAt is the same for the recursive function with this body.
func (p *Purities) TakesContinuationAt(body term.Term) bool { return p.members[body].impure }

// Coercion returns, for each argument of x's function in turn, whether the
// function is impure and whether this use of it is.
func (p *Purities) Coercion(x *term.Var) (defined, used []bool) {
	for _, pair := range p.uses[x] {
		defined, used = append(defined, pair[0].impure), append(used, pair[1].impure)
	}
	return defined, used
}

// Impure returns the captures in t, and the calls in it that may reach one.
func (p *Purities) Impure(t term.Term) (nodes []term.Term) {
	for work := []term.Term{t}; len(work) > 0; {
		t, work = work[len(work)-1], work[:len(work)-1]
		_, captures := t.(*term.Capture)
		if _, calls := t.(*term.App); captures || calls && p.TakesContinuation(t) {
			nodes = append(nodes, t)
		}
		for subterm := range term.Subterms(t) {
			work = append(work, subterm)
		}
	}
	return nodes
}
