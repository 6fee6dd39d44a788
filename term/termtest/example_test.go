package termtest_test

import (
	"fmt"

	"pgregory.net/rapid"

	"github.com/rewrite/rewrite/syntax"
	"github.com/rewrite/rewrite/term"
	"github.com/rewrite/rewrite/term/termtest"
)

// size is a function of one's own: it counts the nodes of a term.
func size(t term.Term) int {
	nodes := 1
	term.Map(t, func(part term.Term, _ int) term.Term {
		nodes += size(part)
		return part
	})
	return nodes
}

// Printing a term and reading it back keeps its size.
func ExampleClosed() {
	t := new(recorder) // in a test, this is the *testing.T
	rapid.Check(t, func(t *rapid.T) {
		original := termtest.Closed().Draw(t, "term")
		text := syntax.Print(original)
		read, err := syntax.Parse(text)
		if err != nil || size(read) != size(original) {
			t.Fatalf("%s does not keep its size (error: %v)", text, err)
		}
	})
	fmt.Println("failed:", t.Failed())
	// Output: failed: false
}
