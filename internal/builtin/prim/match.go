package prim

import "github.com/rewrite/rewrite/term"

func truthOf(v term.Term) (truth, ok bool) {
	_, truth = is(v, term.True, 0)
	_, falsehood := is(v, term.False, 0)
	return truth, truth || falsehood
}

// Branch returns the branch of t that the value of its condition chooses.
func Branch(t *term.If, v term.Term) (term.Term, error) {
	switch truth, ok := truthOf(v); {
	case !ok:
		return nil, Stuck("if needs a boolean, not " + describe(v))
	case truth:
		return t.Then, nil
	}
	return t.Else, nil
}

// Select returns the first arm that fits v, and the values of its
// variables from left to right.
func Select(arms []term.Arm, v term.Term) (*term.Arm, []term.Term, error) {
	for i, arm := range arms {
		if values, ok := fit(arm.Pattern, v, nil); ok {
			return &arms[i], values, nil
		}
	}
	return nil, nil, ErrNoArm
}

func fit(p *term.Pattern, v term.Term, values []term.Term) ([]term.Term, bool) {
	switch {
	case p.Literal != nil:
		return values, term.Equal(p.Literal, v)
	case p.Con != "":
		con, ok := is(v, p.Con, len(p.Args))
		for i := 0; ok && i < len(p.Args); i++ {
			values, ok = fit(p.Args[i], con.Args[i], values)
		}
		return values, ok
	case len(p.Or) > 0:
		return fitAlternative(p, v, values)
	case p.As != nil:
		values, ok := fit(p.As, v, values)
		return append(values, v), ok
	case p.Var != "":
		if values == nil {
			values = make([]term.Term, 0, 3)
		}
		return append(values, v), true
	}
	return values, true
}

func fitAlternative(p *term.Pattern, v term.Term, values []term.Term) ([]term.Term, bool) {
	for i, alternative := range p.Or {
		own, ok := fit(alternative, v, nil)
		if !ok {
			continue
		}
		all := append(values, own...)
		if i > 0 && len(own) > 1 {
			for j, place := range p.Places(i) {
				all[len(values)+place] = own[j]
			}
		}
		return all, true
	}
	return values, false
}

// difference compares two values from left to right, and returns the first parts
// that differ, or nil if there are none.
func difference(a, b term.Term) (term.Term, term.Term, error) {
	work := append(make([][2]term.Term, 0, 8), [2]term.Term{a, b})
	var seen map[[2]term.Term]bool // shared values may be exponentially large as trees
	for visits := 0; len(work) > 0; visits++ {
		pair := work[len(work)-1]
		work = work[:len(work)-1]
		if IsFunction(pair[0]) || IsFunction(pair[1]) {
			return nil, nil, ErrCompare
		}
		x, ok := pair[0].(*term.Con)
		if !ok {
			if !term.Equal(pair[0], pair[1]) {
				return pair[0], pair[1], nil
			}
			continue
		}
		y, ok := is(pair[1], x.Name, len(x.Args))
		if !ok {
			return pair[0], pair[1], nil
		}
		if visits > 1000 && len(x.Args) > 1 {
			if seen[pair] {
				continue
			}
			if seen == nil {
				seen = map[[2]term.Term]bool{}
			}
			seen[pair] = true
		}
		for i := len(x.Args) - 1; i >= 0; i-- {
			work = append(work, [2]term.Term{x.Args[i], y.Args[i]})
		}
	}
	return nil, nil, nil
}

// IsFunction reports whether the value v can be applied.
func IsFunction(v term.Term) bool {
	switch v.(type) {
	case *term.Lam, *term.Fix, *term.Captured, *term.Opaque:
		return true
	}
	return false
}
