package redex

import (
	"slices"
	"strings"

	"github.com/rewrite/rewrite/internal/generic/scheme"
	"github.com/rewrite/rewrite/internal/generic/semantics"
	"github.com/rewrite/rewrite/internal/generic/tree"
)

// maxBinderNames is how many groups a scope has. Each name that a form refers to is one.
const maxBinderNames = 8

// A bindingPart is a part of a binding form: an atom, or a list of parts.
type bindingPart struct {
	syntax   *scheme.Syntax // without its annotations
	items    []*bindingPart
	repeated bool
	depth    int      // of the ellipses around it
	sees     []string // the names that it refers to, the one that shadows first
}

// A bindingReader reads one binding form.
type bindingReader struct {
	atoms   map[string]*bindingPart
	imports [][]string     // what each part sees
	depths  map[string]int // the fewest ellipses with which a name is referred to
	binders []string       // by group
	err     error
}

// readBindingForm returns a form, with no scope if it refers to nothing.
func readBindingForm(x *scheme.Syntax, compile func(*scheme.Syntax) *semantics.Pattern) (*bindingForm, error) {
	if !x.IsList() {
		return nil, scheme.Errorf(x, "a binding form must be a list")
	}
	r := &bindingReader{atoms: map[string]*bindingPart{}, depths: map[string]int{}}
	whole := r.part(x, 0)
	if r.rank(x); r.err != nil || len(r.binders) == 0 {
		return &bindingForm{}, r.err
	}
	form := &bindingForm{source: x, pattern: compile(whole.syntax), scope: r.scope(whole, 0)}
	form.scope.Ranked, form.scope.Freshens = true, true
	for _, name := range r.binders {
		r.checkBinder(name, x, form.pattern)
	}
	if form.pattern.Op != semantics.Node {
		r.fail(scheme.Unsupported(x, "a binding form that is no plain list"))
	}
	return form, r.err
}

func (r *bindingReader) fail(err error) {
	if r.err == nil {
		r.err = err
	}
}

// keywordOf returns the name of a keyword, and "" for any other datum.
func keywordOf(x *scheme.Syntax) string {
	name, _ := x.Atom.(scheme.Keyword)
	return string(name)
}

// repeatsPart reports whether some data start with an ellipsis.
func repeatsPart(rest []*scheme.Syntax) bool {
	if len(rest) == 0 {
		return false
	}
	name, _ := rest[0].Symbol()
	return name == "..." || strings.HasPrefix(name, "..._")
}

func (r *bindingReader) part(x *scheme.Syntax, depth int) *bindingPart {
	p := &bindingPart{syntax: x, depth: depth}
	if name, ok := x.Symbol(); ok {
		r.atoms[name] = p
	}
	if !x.IsList() {
		return p
	}
	if slices.Contains([]string{"name", "in-hole", "hide-hole", "side-condition", "cross"}, x.Head()) {
		r.fail(scheme.Unsupported(x, "%s in a binding form", x.Head()))
	}
	p.syntax = &scheme.Syntax{File: x.File, Span: x.Span}
	for rest := x.Items; len(rest) > 0; {
		datum, sees := rest[0], []string(nil)
		if keywordOf(datum) == "...bind" {
			r.fail(scheme.Unsupported(datum, "#:...bind"))
		} else if keywordOf(datum) == "refers-to" {
			r.fail(scheme.Errorf(datum, "#:refers-to must stand between a part and the names that it sees"))
		}
		if rest = rest[1:]; len(rest) > 1 && keywordOf(rest[0]) == "refers-to" {
			sees, rest = r.names(rest[1], 0, nil), rest[2:]
			r.imports = append(r.imports, sees)
		}
		var item *bindingPart
		if repeatsPart(rest) {
			item = r.part(datum, depth+1)
			item.repeated, p.syntax.Items, rest = true, append(p.syntax.Items, item.syntax, rest[0]), rest[1:]
			if slices.ContainsFunc(p.items, func(other *bindingPart) bool { return other.repeated }) {
				r.fail(scheme.Errorf(x, "a list of a binding form may have only one ellipsis"))
			}
		} else {
			item = r.part(datum, depth)
			p.syntax.Items = append(p.syntax.Items, item.syntax)
		}
		item.sees, p.items = sees, append(p.items, item)
	}
	return p
}

// names appends those of an argument of #:refers-to.
func (r *bindingReader) names(x *scheme.Syntax, depth int, names []string) []string {
	switch name, isName := x.Symbol(); {
	case name == "nothing" || slices.Contains(names, name):
	case isName:
		if least, ok := r.depths[name]; !ok || depth < least {
			r.depths[name] = depth
		}
		return append(names, name)
	case x.Head() == "shadow":
		for rest := x.Items[1:]; len(rest) > 0; rest = rest[1:] {
			if repeatsPart(rest[1:]) {
				names, rest = r.names(rest[0], depth+1, names), rest[1:]
			} else {
				names = r.names(rest[0], depth, names)
			}
		}
	default:
		r.fail(scheme.Errorf(x, "expected a name, shadow or nothing"))
	}
	return names
}

// rank numbers the binders so that each shadows those after it.
func (r *bindingReader) rank(form *scheme.Syntax) {
	slices.SortStableFunc(r.imports, func(a, b []string) int { return len(b) - len(a) })
	for _, names := range r.imports {
		for _, name := range names {
			if !slices.Contains(r.binders, name) {
				r.binders = append(r.binders, name)
			}
		}
		if !slices.IsSortedFunc(names, func(a, b string) int { return slices.Index(r.binders, a) - slices.Index(r.binders, b) }) {
			r.fail(scheme.Unsupported(form, "a binding form that shadows its names in two orders"))
		}
	}
	if len(r.binders) > maxBinderNames {
		r.fail(scheme.Unsupported(form, "a binding form that refers to more than %d names", maxBinderNames))
	}
}

// checkBinder refuses a name that does not stand for symbols which all bind alike.
func (r *bindingReader) checkBinder(name string, form *scheme.Syntax, pattern *semantics.Pattern) {
	var binder *semantics.Pattern
	pattern.Walk(func(p *semantics.Pattern) {
		if p.Var != nil && p.Var.Name == name {
			binder = p
		}
	})
	switch atom := r.atoms[name]; {
	case atom == nil || binder == nil:
		r.fail(scheme.Errorf(form, "the binding form refers to %s, which it does not name", name))
	case r.depths[name] < atom.depth:
		r.fail(scheme.Unsupported(atom.syntax, "a #:refers-to within one item of an ellipsis"))
	case mayBeFixed(binder, map[*semantics.Sort]bool{}):
		r.fail(scheme.Unsupported(atom.syntax, "a binder that may be a list or a literal of the grammar"))
	}
}

// mayBeFixed reports whether a pattern matches a list or a literal symbol, neither of which Redex renames.
func mayBeFixed(p *semantics.Pattern, seen map[*semantics.Sort]bool) bool {
	switch p.Op {
	case semantics.Literal:
		return p.Value.Kind() == tree.Variable
	case semantics.Named, semantics.Where, semantics.Hide:
		return mayBeFixed(p.Args[0], seen)
	case semantics.Meta:
		if p.Sort == nil || seen[p.Sort] {
			return p.Sort == nil
		}
		seen[p.Sort] = true
		return slices.ContainsFunc(p.Sort.Alternatives, func(q *semantics.Pattern) bool { return mayBeFixed(q, seen) })
	}
	return true
}

func (r *bindingReader) groups(names ...string) (groups tree.Groups) {
	for _, name := range names {
		if i := slices.Index(r.binders, name); i >= 0 {
			groups |= 1 << i
		}
	}
	return groups
}

// scope returns that of a part, inside parts that see some groups.
func (r *bindingReader) scope(p *bindingPart, sees tree.Groups) *tree.Scope {
	sees |= r.groups(p.sees...)
	if !p.syntax.IsList() {
		name, _ := p.syntax.Symbol()
		return &tree.Scope{Binds: r.groups(name), Sees: sees}
	}
	var rest *tree.Scope
	for i, item := range slices.Backward(p.items) {
		if scope := r.scope(item, sees); item.repeated {
			rest = &tree.Scope{Each: scope, Rest: rest, Last: len(p.items) - 1 - i}
		} else {
			rest = &tree.Scope{Kids: []*tree.Scope{scope, rest}}
		}
	}
	return &tree.Scope{Kids: []*tree.Scope{rest}}
}
