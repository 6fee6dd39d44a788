// Package types infers principal types.
//
// The default system is that of Asai and Kameyama, "Polymorphic Delimited
// Continuations", with the purity annotations of Asai and Uehara, "Selective CPS
// Transformation for Shift and Reset". Its judgement is
//
//	t : T @ [R, S]
//
// which says that in a context from T to R, the term t makes the delimiter give S.
// The other system reads a term as a proof in classical logic.
//
// Inference is by unification in place. Every type carries the depth of the
// innermost let that it may mention a variable of, as in Rémy's method, so that
// generalising never looks at the environment.
package types

import (
	"cmp"
	"math"
	"slices"

	"github.com/rewrite/rewrite/internal/base/deep"
	"github.com/rewrite/rewrite/term"
)

// A Type is a variable, or a constructor with arguments.
type Type struct {
	con   *constructor // nil in a variable
	args  []*Type
	link  *Type // what it has been unified with
	level int32 // at least that of any variable in it
	seen  int   // the last traversal that passed

	purity *purity   // of a function
	site   term.Term // of a function, the first capture that its body reaches
	answer term.Term // the capture that made this the type of a delimiter
}

// A constructor is known by its identity, so a name can be declared twice.
type constructor struct {
	name   string
	hidden bool // its last argument is an answer type that is not written
}

var (
	function    = &constructor{name: "->"} // T / R -> U / S, in that order
	tuple       = &constructor{name: "*"}
	integer     = &constructor{name: "Int"}
	boolean     = &constructor{name: "Bool"}
	unit        = &constructor{name: "Unit"}
	text        = &constructor{name: "String"}
	list        = &constructor{name: "List"}
	reference   = &constructor{name: "Ref"}
	option      = &constructor{name: "Option"}
	implication = &constructor{name: "→"}
	falsity     = &constructor{name: "⊥"}
)

// The levels that are not a depth of lets.
const (
	ground   = 0 // of a type without variables
	topLevel = 1
	generic  = math.MaxInt32
)

func construct(con *constructor, args ...*Type) *Type {
	t := &Type{con: con, args: args}
	t.relevel()
	return t
}

func (t *Type) relevel() {
	t.level = ground
	for _, arg := range t.args {
		t.level = max(t.level, arg.follow().level)
	}
}

func (t *Type) follow() *Type {
	for t.link != nil {
		t = t.link
	}
	return t
}

// A unifier solves equations between types, and can take its changes back.
type unifier struct {
	level     int32
	trail     []change
	traversal int
	guard     deep.Guard
	copies    int // the nodes that instantiation has made for this phrase
}

type change struct {
	t, link *Type
	level   int32
}

func (u *unifier) fresh() *Type { return &Type{level: u.level} }

func (u *unifier) save(t *Type) { u.trail = append(u.trail, change{t, t.link, t.level}) }

// undo takes back all but the first n changes.
func (u *unifier) undo(n int) {
	for i := len(u.trail) - 1; i >= n; i-- {
		c := u.trail[i]
		c.t.link, c.t.level = c.link, c.level
	}
	u.trail = u.trail[:n]
}

// find is follow, and shortens the path.
func (u *unifier) find(t *Type) *Type {
	root := t.follow()
	for t != root && t.link != root {
		u.save(t)
		next := t.link
		t.link, t = root, next
	}
	return root
}

// A clash is why two types are not equal. The zero clash says that they are.
type clash uint8

const (
	different clash = 1 << iota
	circular
	inAnswer // the difference is in the answer types of two functions
)

// unify makes a and b equal, or else leaves them as they were.
func (u *unifier) unify(a, b *Type) clash {
	n := len(u.trail)
	c := u.equate([2]*Type{a, b})
	if c != 0 {
		u.undo(n)
	}
	return c
}

func (u *unifier) equate(pair [2]*Type) clash {
	a, b := u.find(pair[0]), u.find(pair[1])
	switch {
	case a == b:
		return 0
	case a.con == nil:
		return u.bind(a, b)
	case b.con == nil:
		return u.bind(b, a)
	case a.con != b.con || len(a.args) != len(b.args):
		return different
	}
	for i := range a.args {
		if c := deep.Call(&u.guard, (*unifier).equate, u, [2]*Type{a.args[i], b.args[i]}); c != 0 {
			if a.con == function && i%2 == 1 || a.con.hidden && i == len(a.args)-1 {
				c |= inAnswer
			}
			return c
		}
	}
	if a.con == function {
		a.purity.flowsTo(b.purity)
		b.purity.flowsTo(a.purity)
		b.site = cmp.Or(b.site, a.site)
	}
	if a, b = u.find(a), u.find(b); len(a.args) > 0 && a != b { // so that shared parts are compared once
		u.save(a)
		a.link = b
	}
	return 0
}

// bind sets the variable v to t, whose variables can be no more general than v.
func (u *unifier) bind(v, t *Type) clash {
	occurs := false
	u.walk(t, v.level, func(variable *Type) {
		occurs = occurs || variable == v
		variable.level = v.level
	})
	if occurs {
		return circular
	}
	u.save(v)
	v.link = t
	return 0
}

// walk visits each variable of t whose level is at least this, once.
func (u *unifier) walk(t *Type, least int32, visit func(variable *Type)) {
	u.traversal++
	var descend func(*unifier, *Type) bool
	descend = func(u *unifier, t *Type) bool {
		if t = u.find(t); t.level < least || t.seen == u.traversal {
			return false
		}
		t.seen = u.traversal
		level := t.level
		if t.con == nil {
			visit(t)
		} else {
			for _, arg := range t.args {
				deep.Call(&u.guard, descend, u, arg)
			}
			t.relevel()
		}
		if t.level != level {
			u.trail = append(u.trail, change{t, nil, level})
		}
		return true
	}
	descend(u, t)
}

// generalise runs infer one let deeper, and makes generic the variables that
// nothing outside mentions.
func (u *unifier) generalise(infer func() []*Type) []*Type {
	u.level++
	types := infer()
	u.walk(construct(tuple, types...), u.level, func(v *Type) { v.level = generic })
	u.level--
	return types
}

// instantiate copies t, with a new variable for each generic one.
func (u *unifier) instantiate(t *Type) *Type {
	if t = u.find(t); t.level != generic {
		return t
	}
	copies := map[*Type]*Type{}
	var duplicate func(*unifier, *Type) *Type
	duplicate = func(u *unifier, t *Type) *Type {
		if t = u.find(t); t.level != generic {
			return t
		}
		if copies[t] == nil {
			if u.copies++; u.copies > maxCopies {
				panic(failure{ErrTooLarge})
			}
			c := &Type{con: t.con, level: u.level, purity: t.purity, site: t.site, answer: t.answer}
			if t.con != nil {
				c.args = make([]*Type, len(t.args))
				for i, arg := range t.args {
					c.args[i] = deep.Call(&u.guard, duplicate, u, arg)
				}
				c.relevel()
			}
			copies[t] = c
		}
		return copies[t]
	}
	return duplicate(u, t)
}

// Instance reports whether some substitution makes general into specific.
func Instance(general, specific *Type) bool {
	substitution := map[*Type]*Type{}
	var match func(g, s *Type, rigid bool) bool
	match = func(g, s *Type, rigid bool) bool {
		g, s = g.follow(), s.follow()
		switch {
		case g.con == nil && rigid:
			return g == s
		case g.con == nil && substitution[g] != nil:
			return match(substitution[g], s, true)
		case g.con == nil:
			substitution[g] = s
			return true
		}
		return g.con == s.con && slices.EqualFunc(g.args, s.args, func(g, s *Type) bool { return match(g, s, rigid) })
	}
	return match(general, specific, false)
}
