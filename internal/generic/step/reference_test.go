package step_test

import (
	"maps"
	"slices"

	"github.com/rewrite/rewrite/internal/generic/semantics"
	"github.com/rewrite/rewrite/internal/generic/tree"
)

// A reference is the meaning of rules by brute force, with no automaton. It makes
// all binders distinct, tries every split of a term, and takes a context for a
// term with a hole. It knows sequences one level deep.
type reference struct {
	*tree.Signature
	names   tree.Names
	focus   *semantics.Pattern
	terms   tree.Table
	members map[membership]bool
}

type membership struct {
	sort *semantics.Sort
	term int
}

// A solution is one way to match.
type solution struct {
	values map[*semantics.Var]*tree.Node
	focus  []int
}

func (s solution) with(v *semantics.Var, n *tree.Node) solution {
	values := map[*semantics.Var]*tree.Node{v: n}
	maps.Copy(values, s.values)
	values[v] = n
	return solution{values, s.focus}
}

type reduction struct {
	rule  *semantics.Clause
	focus []int
	after *tree.Node
}

// reductions returns all the steps of a term, by their foci and then by their rules.
func reductions(c *semantics.Calculus, n *tree.Node) (all []reduction) {
	r, n := &reference{Signature: c.Signature, members: map[membership]bool{}}, distinct(n)
	for _, rule := range c.Rules {
		left, right := rule.Sides()
		_, r.focus = left.ToFocus()
		for _, s := range r.conditions(rule.Conditions, r.match(left, n, nil, solution{})) {
			r.names = tree.Names{First: n}
			if after := r.build(right, &s); after != nil {
				all = append(all, reduction{rule, s.focus, after})
			}
		}
	}
	slices.SortStableFunc(all, func(a, b reduction) int { return slices.Compare(a.focus, b.focus) })
	return all
}

func distinct(n *tree.Node) *tree.Node {
	var names []*tree.Node
	for _, b := range n.Binders(nil) {
		names = append(names, b.Variable.Form().Fresh(b.Variable.Text()))
	}
	if names != nil {
		n = n.Rebind(names)
	}
	return n.Map(func(_ int, kid *tree.Node) *tree.Node { return distinct(kid) })
}

func (r *reference) member(s *semantics.Sort, n *tree.Node) bool {
	if s == nil || s.Leaf != nil {
		return s == nil || n.Form() == s.Leaf
	}
	number, _ := r.terms.Add(n)
	question := membership{s, number}
	if _, asked := r.members[question]; !asked {
		r.members[question] = false
		r.members[question] = slices.ContainsFunc(s.Alternatives, func(p *semantics.Pattern) bool {
			return len(r.match(p, n, nil, solution{})) > 0
		})
	}
	return r.members[question]
}

func (r *reference) matchEach(p *semantics.Pattern, n *tree.Node, path []int, solutions []solution) (all []solution) {
	for _, s := range solutions {
		all = append(all, r.match(p, n, path, s)...)
	}
	return all
}

func (r *reference) match(p *semantics.Pattern, n *tree.Node, path []int, s solution) (all []solution) {
	if path = slices.Clip(path); p == r.focus {
		s.focus = path
	}
	switch p.Op {
	case semantics.Meta:
		if old := s.values[p.Var]; r.member(p.Sort, n) && (p.Var == nil || old == nil || tree.Equal(old, n)) {
			return []solution{s.with(p.Var, n)}
		}
	case semantics.Literal:
		if tree.Equal(p.Value, n) {
			return []solution{s}
		}
	case semantics.Node:
		if n.Form() == p.Form {
			all = []solution{s}
			for i, arg := range p.Args {
				all = r.matchEach(arg, n.Kid(i), append(path, i), all)
			}
		}
	case semantics.Capture:
		if n.Kind() == tree.Captured {
			return r.match(p.Args[0], n.Resume(r.Hole.New()), nil, s)
		}
	case semantics.Plug:
		splits(n, nil, func(frames []tree.Frame, inner *tree.Node) {
			if found := r.match(p.Args[1], inner, slices.Concat(path, holes(frames)), s); len(found) > 0 {
				all = append(all, r.matchEach(p.Args[0], tree.Plug(frames, r.Hole.New()), nil, found)...)
			}
		})
	case semantics.Repeat:
		return r.repeat(p, n, path, s)
	}
	return all
}

func splits(n *tree.Node, frames []tree.Frame, visit func([]tree.Frame, *tree.Node)) {
	if visit(frames, n); n.Kind() != tree.Captured && n.Kind() != tree.Mapping {
		for i, kid := range n.Kids() {
			splits(kid, append(frames, tree.Frame{Node: n, Hole: i}), visit)
		}
	}
}

func holes(frames []tree.Frame) (path []int) {
	for _, f := range frames {
		path = append(path, f.Hole)
	}
	return path
}

func (r *reference) repeat(p *semantics.Pattern, n *tree.Node, path []int, s solution) (all []solution) {
	for items := []solution(nil); n.Kind() == tree.Sequence; n, path = n.Kid(1), append(slices.Clip(path), 1) {
		sofar := s
		for v := range semantics.Uses(nil, p.Args[0]) {
			var values []*tree.Node
			for _, item := range items {
				values = append(values, item.values[v])
			}
			sofar = sofar.with(v, r.Sequence(values...))
		}
		if all = append(all, r.match(p.Args[1], n, path, sofar)...); !n.IsCons() {
			break
		}
		item := r.match(p.Args[0], n.Kid(0), nil, solution{})
		if len(item) == 0 {
			break
		}
		items = append(items, item[0])
	}
	return all
}

func (r *reference) conditions(conditions []semantics.Condition, solutions []solution) []solution {
	for _, c := range conditions {
		var next []solution
		for _, s := range solutions {
			if n := r.build(c.Template, &s); n == nil {
				continue
			} else if found := r.match(c.Pattern, n, nil, s); c.Test == semantics.Matches {
				next = append(next, found...)
			} else if len(found) == 0 {
				next = append(next, s)
			}
		}
		solutions = next
	}
	return solutions
}

func (r *reference) build(p *semantics.Pattern, s *solution) *tree.Node {
	switch {
	case p.Op == semantics.Literal:
		return p.Value
	case p.Op == semantics.Repeat:
		return r.repeated(p, s)
	case p.Op == semantics.Meta:
		if s.values[p.Var] == nil && p.Sort.Leaf.Kind == tree.Name {
			*s = s.with(p.Var, r.names.Fresh(p.Sort.Leaf))
		} else if s.values[p.Var] == nil {
			*s = s.with(p.Var, p.Sort.Leaf.Fresh(p.Var.Name))
		}
		return s.values[p.Var]
	}
	args := make([]*tree.Node, len(p.Args))
	for i, arg := range p.Args {
		if args[i] = r.build(arg, s); args[i] == nil {
			return nil
		}
	}
	switch p.Op {
	case semantics.Node:
		return p.Form.New(args...)
	case semantics.Call:
		return r.call(p.Function, args)
	}
	frames, _ := args[0].ToHole()
	if p.Op == semantics.Capture {
		return r.Capture(r.Empty.New(), frames)
	}
	return tree.Plug(frames, args[1])
}

func (r *reference) repeated(p *semantics.Pattern, s *solution) *tree.Node {
	var rows []solution
	for v := range semantics.Uses(nil, p.Args[0]) {
		if v.Depth == 0 {
			continue
		}
		values := slices.Collect(s.values[v].Items())
		if rows == nil {
			rows = slices.Repeat([]solution{*s}, len(values))
		}
		if len(rows) != len(values) {
			return nil
		}
		for i, value := range values {
			rows[i] = rows[i].with(v, value)
		}
	}
	items := make([]*tree.Node, len(rows))
	for i := range rows {
		if items[i] = r.build(p.Args[0], &rows[i]); items[i] == nil {
			return nil
		}
	}
	return r.Prepend(items, r.build(p.Args[1], s))
}

func (r *reference) call(f *semantics.Function, args []*tree.Node) *tree.Node {
	if f.Native != nil {
		return f.Native(r.Signature, args)
	}
	for _, clause := range f.Clauses {
		solutions := []solution{{}}
		for i, p := range clause.Left {
			solutions = r.matchEach(p, distinct(args[i]), nil, solutions)
		}
		for _, s := range r.conditions(clause.Conditions, solutions) {
			if result := r.build(clause.Right, &s); result != nil {
				return result
			}
		}
	}
	return nil
}
