package tree

import "iter"

// Productions returns what [Signature.Produce] has added for f: a class, and those of the subterms.
func (f *Form) Productions() iter.Seq2[Class, []Class] {
	return func(yield func(Class, []Class) bool) {
		for _, p := range f.productions {
			if !yield(p.class, p.kids) {
				return
			}
		}
	}
}

// Scopes returns what [Signature.Bind] has added for f, in order.
func (f *Form) Scopes() iter.Seq2[Class, *Scope] {
	return func(yield func(Class, *Scope) bool) {
		for _, s := range f.scopes {
			if !yield(s.class, s.scope) {
				return
			}
		}
	}
}

// Tested returns the classes that [Signature.Admit] has given leaves of f.
func (f *Form) Tested() (classes []Class) {
	for _, t := range f.tests {
		classes = append(classes, t.class)
	}
	return classes
}

// Includers returns the classes that [Signature.Include] has given all of c. They must not be changed.
func (s *Signature) Includers(c Class) []Class { return s.includers[c] }
