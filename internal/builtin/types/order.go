package types

import (
	"github.com/rewrite/rewrite/context"
	"github.com/rewrite/rewrite/term"
)

// From right to left, a node's operands are all inferred before any is compared
// with what the node needs. So the answer moves through them as they run, and a
// mismatch is still reported at the first one that is written.

// fromRight returns the types of args, which are the operands of t.
func (c *Checker) fromRight(t term.Term, args []term.Term) []*Type {
	types := make([]*Type, len(args))
	for i := range args {
		place := context.Place(t, i, term.RightToLeft)
		types[place] = c.infer(args[place])
	}
	return types
}

func (c *Checker) primitiveFromRight(t *term.Prim) *Type {
	needed, result := c.signature(t.Op)
	for i, found := range c.fromRight(t, t.Args) {
		c.expect(t.Args[i], found, needed[i], t.Op.String()+" needs")
	}
	return result
}

// constructionFromRight types a tuple or a list.
func (c *Checker) constructionFromRight(t *term.Con) *Type {
	if t.Name == term.Tuple {
		return construct(tuple, c.fromRight(t, t.Args)...)
	}
	// A list is taken whole, so that an error falls on the element that differs.
	elements, rest := []term.Term{t.Args[0]}, t.Args[1]
	for {
		next, ok := rest.(*term.Con)
		if !ok || next.Name != term.Cons || c.notes.Terms[next] != nil {
			break
		}
		elements, rest = append(elements, next.Args[0]), next.Args[1]
	}
	parts := append(elements, rest)
	found := c.fromRight(term.NewCon(term.Tuple, parts...), parts)
	for i, element := range elements {
		c.expect(element, found[i], found[0], "the elements before it have")
	}
	result := construct(list, found[0])
	c.expect(rest, found[len(elements)], result, "the rest of this list must be")
	return result
}
