package notation

import (
	"strconv"
	"strings"

	"github.com/rewrite/rewrite/internal/generic/tree"
)

// names chooses how variables are spelled, in the one pass that writes them.
//
// A variable holds a spelling while it is the innermost in scope that is spelled so.
// No binder captures, so only a holder can be free below. A binder may therefore take
// a spelling unless its holder is free in the binder's scope: one look in a set.
type names struct {
	holders  map[string]tree.Variables // several only for free variables of different kinds
	renamed  map[*tree.Node]string     // the variables in scope that are not spelled as written
	bound    tree.Variables
	bindings []binding // the nodes around the pen that bind
	binders  []binder  // theirs
	undo     []change
	numbered int // how many spellings have been given a number

	// A constant has no scope to look in. If one turns out to be spelled like a variable
	// around it, the spelling is reserved and the term is written again.
	reserved map[string]bool
	clashed  bool

	scratch []tree.Binder
}

// A binding is a node that binds. The binders of its active groups are in scope.
type binding struct {
	binders, undo int // where its own start
	active        tree.Groups
	bound         tree.Variables        // around it
	renamed       map[*tree.Node]string // its binders that are not spelled as written
}

type binder struct {
	tree.Binder
	spelling string
}

// A change is what a spelling and a variable meant before a binder came into scope.
type change struct {
	spelling, renamed string
	holders           tree.Variables
	variable          *tree.Node
}

func (s *names) reset() {
	if s.holders == nil {
		s.holders, s.renamed = map[string]tree.Variables{}, map[*tree.Node]string{}
	}
	clear(s.holders)
	clear(s.renamed)
	s.bindings, s.binders, s.undo = s.bindings[:0], s.binders[:0], s.undo[:0]
	s.bound, s.numbered, s.clashed = tree.Variables{}, 0, false
}

// start names the free variables of a term. Those that were written keep their spelling.
func (s *names) start(root *tree.Node) {
	s.reset()
	for _, written := range [...]bool{true, false} {
		for x := range root.Form().Signature().Each(root.Free()) {
			if keeps := x.IsWritten() && !s.reserved[x.Text()]; keeps != written {
				continue
			}
			spelling := s.choose(x, func(holders tree.Variables) bool { return !written && !holders.IsEmpty() })
			s.holders[spelling] = s.holders[spelling].Union(x.Free())
			s.rename(x, spelling)
		}
	}
}

// choose returns the first spelling for x whose holders are not in the way. After a few
// primes it takes a number, so that many namesakes do not make a text quadratic.
func (s *names) choose(x *tree.Node, inTheWay func(holders tree.Variables) bool) string {
	const mostPrimes = 6
	spelling := x.Text()
	for primes := 0; s.reserved[spelling] || inTheWay(s.holders[spelling].Without(x.Free())); primes++ {
		if spelling += "'"; primes >= mostPrimes {
			s.numbered++
			spelling = strings.TrimRight(x.Text(), "'") + "_" + strconv.Itoa(s.numbered)
		}
	}
	return spelling
}

func (s *names) rename(x *tree.Node, spelling string) {
	if spelling != x.Text() {
		s.renamed[x] = spelling
	} else if len(s.renamed) > 0 {
		delete(s.renamed, x)
	}
}

// enter brings into scope what a part sees. If the part itself binds, it names the binders.
func (s *names) enter(part *Part) (binds bool) {
	s.see(*part)
	n := part.Node
	if n.Scope() == nil || part.scope != nil || part.binds != 0 {
		return false
	}
	b := binding{binders: len(s.binders), undo: len(s.undo), bound: s.bound}
	var seen *[8]tree.Variables
	s.scratch = n.Binders(s.scratch[:0])
	for _, x := range s.scratch {
		spelling, known := b.renamed[x.Variable]
		if !known {
			spelling = s.choose(x.Variable, func(holders tree.Variables) bool {
				if !holders.IsEmpty() && seen == nil {
					seen = seenBy(n)
				}
				for group := 0; !holders.IsEmpty() && group < len(seen); group++ {
					if groupsOf(s.scratch, x)>>group&1 != 0 && seen[group].Meets(holders) {
						return true
					}
				}
				return false
			})
		}
		if spelling != x.Variable.Text() {
			if b.renamed == nil {
				b.renamed = map[*tree.Node]string{}
			}
			b.renamed[x.Variable] = spelling
		}
		if s.binders = append(s.binders, binder{x, spelling}); len(s.scratch) > 1 {
			s.hold(spelling, s.holders[spelling].Union(x.Variable.Free()), nil) // against its siblings
		}
	}
	s.restore(b.undo)
	s.bindings = append(s.bindings, b)
	part.describe(n.Scope())
	return true
}

// seenBy returns, for each group of the binders of n, what is free in its scope.
func seenBy(n *tree.Node) *[8]tree.Variables {
	var seen [8]tree.Variables
	n.Scope().Parts(n, func(part *tree.Node, _, sees tree.Groups) *tree.Node {
		for group := range seen {
			if sees>>group&1 != 0 {
				seen[group] = seen[group].Union(part.Free())
			}
		}
		return part
	})
	return &seen
}

// groupsOf returns the groups of a variable, which has one spelling however often a node binds it.
func groupsOf(binders []tree.Binder, x tree.Binder) (groups tree.Groups) {
	for _, b := range binders {
		if b.Variable == x.Variable {
			groups |= b.Groups
		}
	}
	return groups
}

func (s *names) leave() {
	b := &s.bindings[len(s.bindings)-1]
	s.restore(b.undo)
	s.bound, s.binders, s.bindings = b.bound, s.binders[:b.binders], s.bindings[:len(s.bindings)-1]
}

// see makes the binders in scope those that a part sees. Neighbours that see the
// same, as in a letrec, cost nothing.
func (s *names) see(part Part) {
	if len(s.bindings) == 0 || part.binds != 0 || part.scope != nil {
		return
	}
	b := &s.bindings[len(s.bindings)-1]
	if b.active == part.sees {
		return
	}
	s.restore(b.undo)
	b.active, s.bound = part.sees, b.bound
	for _, x := range s.binders[b.binders:] {
		if x.Groups&part.sees == 0 {
			continue
		}
		if old := s.spelling(x.Variable); old != x.spelling {
			s.hold(old, s.holders[old].Without(x.Variable.Free()), nil)
		}
		s.hold(x.spelling, x.Variable.Free(), x.Variable)
		s.rename(x.Variable, x.spelling)
		s.bound = s.bound.Union(x.Variable.Free())
	}
}

// hold gives a spelling new holders. It notes how x is spelled now, unless that is nil.
func (s *names) hold(spelling string, holders tree.Variables, x *tree.Node) {
	c := change{spelling: spelling, holders: s.holders[spelling], variable: x}
	if x != nil {
		c.renamed = s.spelling(x)
	}
	s.undo, s.holders[spelling] = append(s.undo, c), holders
}

func (s *names) restore(length int) {
	for ; len(s.undo) > length; s.undo = s.undo[:len(s.undo)-1] {
		c := &s.undo[len(s.undo)-1]
		if s.holders[c.spelling] = c.holders; c.variable != nil {
			s.rename(c.variable, c.renamed)
		}
	}
}

func (s *names) spelling(x *tree.Node) string {
	if spelling, ok := s.renamed[x]; ok {
		return spelling
	}
	return x.Text()
}

// Variable returns how a variable that has been entered is spelled.
func (p *Pen) Variable(x Part) string {
	if x.binds == 0 {
		return p.names.spelling(x.Node)
	}
	if spelling, ok := p.names.bindings[len(p.names.bindings)-1].renamed[x.Node]; ok {
		return spelling
	}
	return x.Text()
}

// Constant returns a word that is no variable, and sees to it that none around it is spelled so.
func (p *Pen) Constant(word string) string {
	if s := &p.names; !s.holders[word].IsEmpty() && !s.reserved[word] {
		if s.reserved == nil {
			s.reserved = map[string]bool{}
		}
		s.reserved[word], s.clashed = true, true
	}
	return word
}
