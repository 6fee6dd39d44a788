package automaton

import (
	"slices"

	"github.com/rewrite/rewrite/internal/generic/tree"
)

// A Place is all the states that some frames lead to: a state of the deterministic
// automaton. It depends on the frames' other subterms, and never on what fills the hole.
type Place struct {
	automaton *Automaton
	states    []tree.Class // in order
	views     []*View      // by shape
}

// A View is what there is to do at a place, for the nodes of one shape.
type View struct {
	Ends  []int // the tags of the paths that end here, in order
	moves []move
}

// A move goes into one slot.
type move struct {
	hole      int
	promising bool   // whether the subterm there has a path to an end, guards apart
	next      *Place // nil if that depends on guards
	edges     []edge
}

// Place returns the place that is these states, or nil for none.
func (a *Automaton) Place(states ...tree.Class) *Place {
	if len(states) == 0 {
		return nil
	}
	seen := map[tree.Class]bool{}
	var all []tree.Class
	for todo := slices.Clone(states); len(todo) > 0; {
		c := todo[len(todo)-1]
		if todo = todo[:len(todo)-1]; !seen[c] {
			seen[c], all, todo = true, append(all, c), append(todo, a.states[c].also...)
		}
	}
	slices.Sort(all)
	k := key(0, all...)
	if a.places[k] == nil {
		a.places[k] = &Place{automaton: a, states: all}
	}
	return a.places[k]
}

// Has reports whether a state is one of the place's.
func (p *Place) Has(state tree.Class) bool {
	_, found := slices.BinarySearch(p.states, state)
	return found
}

// View returns what there is to do with n at p.
func (p *Place) View(n *tree.Node) *View {
	if id := n.Shape().ID(); id < len(p.views) && p.views[id] != nil {
		return p.views[id]
	}
	return p.look(n)
}

func (p *Place) look(n *tree.Node) *View {
	n.Refresh()
	id := n.Shape().ID()
	if id >= len(p.views) {
		p.views = append(p.views, make([]*View, id+1-len(p.views))...)
	} else if p.views[id] != nil {
		return p.views[id]
	}
	v, moves := &View{}, make([]move, len(n.Kids()))
	for _, c := range p.states {
		s := p.automaton.states[c]
		if s.ends && n.Fits(s.focus) {
			v.Ends = append(v.Ends, s.tag)
		}
		for _, e := range s.edges {
			if e.reads(n) {
				m := &moves[e.hole]
				m.hole, m.edges, m.promising = e.hole, append(m.edges, e), m.promising || n.Kid(e.hole).Fits(e.kids[e.hole])
			}
		}
	}
	slices.Sort(v.Ends)
	for _, m := range moves {
		if m.edges == nil {
			continue
		}
		if !slices.ContainsFunc(m.edges, func(e edge) bool { return e.guard != nil }) {
			m.next = p.follow(&m, n)
		}
		v.moves = append(v.moves, m)
	}
	p.views[id] = v
	return v
}

func (e *edge) reads(n *tree.Node) bool {
	if e.form != n.Form() {
		return false
	}
	for i, c := range e.kids {
		if i != e.hole && !n.Kid(i).Fits(c) {
			return false
		}
	}
	return true
}

func (p *Place) follow(m *move, n *tree.Node) *Place {
	if m.next != nil {
		return m.next
	}
	var states []tree.Class
	for _, e := range m.edges {
		if e.guard == nil || p.automaton.Holds(e.guard, n) {
			states = append(states, e.kids[e.hole])
		}
	}
	return p.automaton.Place(states...)
}

// Into returns the place in a slot of n, or nil if no path goes there.
func (p *Place) Into(n *tree.Node, hole int) *Place {
	moves := p.View(n).moves
	for i := range moves {
		if moves[i].hole == hole {
			return p.follow(&moves[i], n)
		}
	}
	return nil
}
