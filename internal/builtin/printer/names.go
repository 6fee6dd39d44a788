package printer

import (
	"strconv"
	"strings"

	"github.com/rewrite/rewrite/internal/builtin/operator"
	"github.com/rewrite/rewrite/term"
)

// names chooses the printed names of variables.
//
// A binder keeps its name unless it would capture something: an outer variable,
// a primitive or a defined function of the same name. A first pass finds those
// binders, and if there are any, a second pass gives them names that the term
// does not use. While few binders are in scope, the first pass is quick: it searches
// them, and puts in its table only the names that have a prime, as every variant does.
// If there come to be many, it gives up and starts again with the whole table.
type names struct {
	scope   []binder         // the enclosing binders, outermost first
	visible map[string][]int // for every name in the term, the binders in scope that have it
	clashes map[int]bool
	count   int // binders met so far, which numbers them

	avoidsKeywords bool // a binder named fix, as OCaml allows, clashes too

	quick, gaveUp bool
	primed        bool // whether any name in the term has a prime

	renaming bool
	primes   map[string]int // for each name, the last variant in scope
}

type binder struct {
	name   string
	number int

	// For a renamed binder: the name that it had, which variant of that name it
	// now has, and the last variant in scope outside it.
	base           string
	variant, outer int
}

// fewBinders is how many a quick pass will search.
const fewBinders = 48

// again prepares for another pass, if one is needed.
func (n *names) again() bool {
	switch {
	case n.gaveUp:
		*n = names{avoidsKeywords: n.avoidsKeywords}
	case n.renaming || len(n.clashes) == 0:
		return false
	default:
		*n = names{visible: n.visible, clashes: n.clashes, primed: n.primed, renaming: true, primes: map[string]int{}}
	}
	return true
}

// bind enters a binder and returns its printed name.
func (n *names) bind(name string) string {
	if name == "" {
		name = "_"
	}
	n.count++
	n.note(name)
	b := binder{name: name, number: n.count}
	if n.avoidsKeywords && operator.IsTaken(name) {
		n.clash(b.number)
	}
	if n.renaming && n.clashes[b.number] {
		// Without its own primes, so that x and x' do not share a variant.
		if b.base, _, _ = strings.Cut(name, "'"); name == "_" || operator.IsOperator(name) {
			b.base = "x"
		}
		b.outer = n.primes[b.base]
		b.variant = b.outer
		for taken := true; taken; _, taken = n.visible[b.name] {
			b.variant++
			b.name = variant(b.base, b.variant)
		}
	}
	n.reveal(b)
	return b.name
}

// bindInPattern is bind for a variable of a pattern, where nil would read as [].
func (n *names) bindInPattern(name string) string {
	if name == "nil" {
		n.clash(n.count + 1)
	}
	return n.bind(name)
}

// variant returns the name with one or two primes, and from then on with a
// prime and a number.
func variant(name string, n int) string {
	if n <= 2 {
		return name + strings.Repeat("'", n)
	}
	return name + "'" + strconv.Itoa(n)
}

// unbind leaves every binder but the outermost depth.
func (n *names) unbind(depth int) {
	for i := len(n.scope) - 1; i >= depth && !n.quick; i-- {
		b := n.scope[i]
		if b.base != "" {
			n.primes[b.base] = b.outer
		}
		if same := n.visible[b.name]; len(same) > 0 && same[len(same)-1] == b.number {
			n.visible[b.name] = same[:len(same)-1]
		}
	}
	n.scope = n.scope[:depth]
}

// note keeps a name of the term from being taken as a variant.
func (n *names) note(name string) {
	if strings.IndexByte(name, '\'') >= 0 {
		if n.primed = true; n.quick {
			n.see(name, nil)
		}
	}
}

func (n *names) see(name string, binders []int) {
	if n.visible == nil {
		n.visible = map[string][]int{}
	}
	n.visible[name] = binders
}

// variable returns the printed name of x.
func (n *names) variable(x *term.Var) string {
	if x.Index >= len(n.scope) {
		return n.global(x.Name)
	}
	b := &n.scope[len(n.scope)-1-x.Index]
	if b.name == "_" {
		n.clash(b.number)
		return b.name
	}
	n.refer(b.name, b.number)
	return b.name
}

// global notes a name that no binder may hide, and returns it.
func (n *names) global(name string) string {
	n.note(name)
	n.refer(name, 0)
	return name
}

// refer notes that name must mean the binder with this number, so that all
// later ones of that name clash.
func (n *names) refer(name string, number int) {
	if n.gaveUp {
		return
	} else if n.quick {
		for i := len(n.scope) - 1; i >= 0 && n.scope[i].number > number; i-- {
			if n.scope[i].name == name {
				n.clash(n.scope[i].number)
			}
		}
	} else if !n.renaming {
		n.look(name, number)
	}
}

func (n *names) look(name string, number int) {
	same, seen := n.visible[name]
	keep := len(same)
	for ; keep > 0 && same[keep-1] > number; keep-- {
		n.clash(same[keep-1])
	}
	if !seen || keep < len(same) {
		n.see(name, same[:keep])
	}
}

func (n *names) clash(number int) {
	if n.clashes == nil {
		n.clashes = map[int]bool{}
	}
	n.clashes[number] = true
}

// hide takes the newest binder out of scope until it is revealed. The x of
// let x = t in u is printed before t, but does not reach into it.
func (n *names) hide() binder {
	b := n.scope[len(n.scope)-1]
	n.unbind(len(n.scope) - 1)
	return b
}

func (n *names) reveal(b binder) {
	if b.base != "" {
		n.primes[b.base] = b.variant
	}
	if n.quick {
		n.gaveUp = n.gaveUp || len(n.scope) == fewBinders
	} else if !n.renaming {
		n.see(b.name, append(n.visible[b.name], b.number))
	}
	n.scope = append(n.scope, b)
}
