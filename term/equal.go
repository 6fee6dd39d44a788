package term

import "slices"

// Equal reports whether a and b are α-equivalent. Names, labels and spans do not
// count. It takes time in the number of distinct nodes, however they are shared,
// and tells most unequal terms apart at once.
func Equal(a, b Term) bool {
	left, right := append(make([]Term, 0, 16), a), append(make([]Term, 0, 16), b)
	var seen map[[2]Term]bool
	for visits := 0; len(left) > 0; visits++ {
		last := len(left) - 1
		a, b, left, right = left[last], right[last], left[:last], right[:last]
		if a == b || seen != nil && seen[[2]Term{a, b}] {
			continue
		}
		if nodeOf(a).hash != nodeOf(b).hash || !sameNode(a, b) {
			return false
		}
		if visits == 1000 { // small terms are not worth a table
			seen = map[[2]Term]bool{}
		}
		if seen != nil {
			seen[[2]Term{a, b}] = true
		}
		if left, right = appendParts(left, a), appendParts(right, b); len(left) != len(right) {
			return false
		}
	}
	return true
}

// appendParts appends what must be compared once the node t itself has been.
func appendParts(parts []Term, t Term) []Term {
	switch v := t.(type) {
	case *Captured:
		return append(parts, v.Context.Plug(NewVar("", 0)))
	case *Fix:
		t = v.rotated()
	}
	for subterm := range Subterms(t) {
		parts = append(parts, subterm)
	}
	return parts
}

// rotated returns the same function as the first member of its group.
func (f *Fix) rotated() *Fix {
	if f.Index == 0 {
		return f
	}
	n := len(f.Group)
	group := slices.Concat(f.Group[f.Index:], f.Group[:f.Index])
	for i := range group {
		group[i].Body = replaceFree(group[i].Body, func(x *Var, binders int) Term {
			if member := x.Index - binders - 1; 0 <= member && member < n {
				return NewVar(x.Name, binders+1+(member+f.Index)%n)
			}
			return x
		})
	}
	return &Fix{node: f.node, Group: group}
}

// sameNode compares all of two nodes but their subterms.
func sameNode(a, b Term) bool {
	switch a := a.(type) {
	case *Var:
		return is(b, func(b *Var) bool { return a.Index == b.Index })
	case *Int:
		return is(b, func(b *Int) bool {
			return a.small == b.small && (a.large == b.large || a.Big().Cmp(b.Big()) == 0)
		})
	case *Str:
		return is(b, func(b *Str) bool { return a.Text == b.Text })
	case *Loc:
		return is(b, func(b *Loc) bool { return a.Index == b.Index })
	case *Con:
		return is(b, func(b *Con) bool { return a.Name == b.Name })
	case *Prim:
		return is(b, func(b *Prim) bool { return a.Op == b.Op })
	case *Reset:
		return is(b, func(b *Reset) bool { return a.Level == b.Level })
	case *Capture:
		return is(b, func(b *Capture) bool { return a.Operator == b.Operator && a.Level == b.Level })
	case *Captured:
		return is(b, func(b *Captured) bool { return a.Operator == b.Operator && a.Level == b.Level })
	case *Match:
		return is(b, func(b *Match) bool {
			return slices.EqualFunc(a.Arms, b.Arms, func(x, y Arm) bool { return samePattern(x.Pattern, y.Pattern) })
		})
	case *Lam:
		return is[*Lam](b, nil)
	case *App:
		return is[*App](b, nil)
	case *If:
		return is[*If](b, nil)
	case *Let:
		return is[*Let](b, nil)
	case *Seq:
		return is[*Seq](b, nil)
	case *Fix:
		return is[*Fix](b, nil)
	case *LetRec:
		return is[*LetRec](b, nil)
	}
	return false
}

// is reports whether t is a T that passes the test, if there is one.
func is[T Term](t Term, test func(T) bool) bool {
	node, ok := t.(T)
	return ok && (test == nil || test(node))
}

func samePattern(p, q *Pattern) bool {
	if p.Literal != nil || q.Literal != nil {
		return p.Literal != nil && q.Literal != nil && sameNode(p.Literal, q.Literal)
	}
	if p.As != nil || q.As != nil {
		return p.As != nil && q.As != nil && samePattern(p.As, q.As)
	}
	if !slices.EqualFunc(p.Or, q.Or, samePattern) {
		return false
	}
	for i := 1; i < len(p.Or); i++ {
		if !slices.Equal(p.Places(i), q.Places(i)) {
			return false
		}
	}
	return p.Con == q.Con && (p.Var == "") == (q.Var == "") && slices.EqualFunc(p.Args, q.Args, samePattern)
}
