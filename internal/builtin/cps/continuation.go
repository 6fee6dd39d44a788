package cps

import "slices"

// A cont is a continuation: a variable of the output, or else a function that is
// known at translation time. That function takes a result and the continuations
// of the levels above its own.
type cont struct {
	dynamic code
	static  func(v result, above []cont) code
	small   bool // static, but no larger than a variable, so it can be used twice

	// The continuation of let x = [ ] in t becomes λx.t, with no let.
	name  string
	bound func(x code, above []cont) code
}

// A result is direct-style code. Unless it is inert it may compute, so it must be
// evaluated exactly once, before anything serious that follows it.
type result struct {
	code  code
	inert bool
}

func dynamic(vars []code) (ks []cont) {
	for _, k := range vars {
		ks = append(ks, cont{dynamic: k})
	}
	return ks
}

// with returns ks with another first continuation.
func with(ks []cont, static func(v result, ks []cont) code) []cont {
	return append([]cont{{static: func(v result, above []cont) code {
		return static(v, append([]cont{ks[0]}, above...))
	}}}, ks[1:]...)
}

// initial returns n initial continuations: θ = λv k.k v, which hands its value
// one level up, and λv.v where there is no level above.
func (tr *transform) initial(n int) []cont {
	return slices.Repeat([]cont{{small: true, static: func(v result, above []cont) code {
		if len(above) == 0 {
			return v.code
		}
		return tr.give(v, above)
	}}}, n)
}

// give passes v to the first of ks, with the others.
func (tr *transform) give(v result, ks []cont) code {
	if ks[0].static != nil {
		return later(func() code { return ks[0].static(v, ks[1:]) }, tr)
	}
	return call(ks[0].dynamic, append([]code{v.code}, tr.reifyAll(ks[1:])...)...)
}

// reify returns a continuation of some level as a term.
func (tr *transform) reify(k cont, level int) code {
	if k.dynamic != nil {
		return k.dynamic
	}
	last := tr.conts
	if tr.Plain { // the higher continuations are η-reduced
		last = min(last, level+1)
	}
	abstract := func(name string) code {
		return tr.lambda(append([]string{name}, tr.contNames(level+1, last)...), func(vars []code) code {
			if k.bound != nil {
				return k.bound(vars[0], dynamic(vars[1:]))
			}
			return k.static(result{vars[0], true}, dynamic(vars[1:]))
		})
	}
	switch {
	case k.bound != nil:
		return abstract(k.name)
	case k.small:
		return abstract(tr.fresh("v"))
	}
	return reduced(tr.named(abstract))
}

// reifyAll returns as terms the continuations of the highest levels.
func (tr *transform) reifyAll(ks []cont) (terms []code) {
	for i, k := range ks {
		terms = append(terms, tr.reify(k, tr.conts-len(ks)+i+1))
	}
	return terms
}

// share makes the first n of ks fit to be used more than once, by naming those
// that are large.
func (tr *transform) share(ks []cont, n int, body func([]cont) code) code {
	i := slices.IndexFunc(ks[:n], func(k cont) bool { return k.static != nil && !k.small })
	if i < 0 {
		return body(ks)
	}
	return tr.let(tr.numbered("k", i+1), tr.reify(ks[i], i+1), func(k code) code {
		return tr.share(slices.Concat(ks[:i], []cont{{dynamic: k}}, ks[i+1:]), n, body)
	})
}

// delimited returns the continuations inside a delimiter of some level. Its own
// are the initial ones, and the one above them goes on with ks.
//
//	θ1 … θi (λv.k1 v k2 … k(i+1)) k(i+2) …
func (tr *transform) delimited(ks []cont, level int) []cont {
	outside := cont{static: func(v result, above []cont) code { return tr.give(v, slices.Concat(ks[:level+1], above)) }}
	return slices.Concat(tr.initial(level), []cont{outside}, ks[level+1:])
}
