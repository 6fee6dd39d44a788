// Package env provides environments: immutable lists that are indexed from the
// newest entry, as de Bruijn indices are.
//
// Extending takes constant time and lookup logarithmic time, by the jump
// pointers of Myers, "An Applicative Random-Access Stack".
package env

// A List is an environment. The nil List is empty.
type List[T any] struct {
	value      T
	rest, jump *List[T]
	length     int
}

// Len returns the number of entries.
func (l *List[T]) Len() int {
	if l == nil {
		return 0
	}
	return l.length
}

// Extend returns l with the values added in order, so that the last has index 0.
func (l *List[T]) Extend(values ...T) *List[T] {
	for _, value := range values {
		jump := l
		if l != nil && l.jump != nil && l.length-l.jump.length == l.jump.length-l.jump.jump.Len() {
			jump = l.jump.jump
		}
		l = &List[T]{value, l, jump, l.Len() + 1}
	}
	return l
}

// At returns the entry at an index below Len.
func (l *List[T]) At(index int) T {
	for length := l.length - index; l.length > length; {
		if l.jump.Len() >= length {
			l = l.jump
		} else {
			l = l.rest
		}
	}
	return l.value
}
