package context

import "github.com/rewrite/rewrite/term"

// A Kind says which production of the grammar of contexts a frame is.
type Kind uint8

// The kinds of frame, as they are from left to right. From right to left, values
// and terms change sides: Fun is t [ ], Arg is [ ] v, and Con is Con(t…, [ ], v…).
const (
	Arg       Kind = iota // [ ] t, the paper's ARG
	Fun                   // v [ ], the paper's FUN
	Prim                  // op(v…, [ ], t…), of which the paper's SUCC is one
	Con                   // Con(v…, [ ], t…)
	If                    // if [ ] then t else t
	Let                   // let x = [ ] in t
	Seq                   // [ ]; t
	Match                 // match [ ] with …
	Delimiter             // ⟨[ ]⟩ᵢ, which belongs to a meta-context and never to a context
)

// A Frame is one node of a term with a hole for one of its operands. The
// operands that are evaluated before the hole are values.
//
// The paper has three: [ARG], [FUN] and [SUCC]. Each also keeps the span of its
// node, so that plugging gives back a term that knows its place in the source.
// [Open] makes the frames of every other form.
type Frame struct {
	term term.Term
	span term.Span
	hole int32
	form
}

// A form is the production that a frame is.
type form struct {
	kind  Kind
	op    term.Op // of a Prim
	whole bool    // term is the whole node, and what stands in its hole is ignored
}

// ARG returns the frame [ ] t.
func ARG(t term.Term, span term.Span) Frame { return Frame{t, span, 0, form{kind: Arg}} }

// FUN returns the frame v [ ].
func FUN(v term.Term, span term.Span) Frame { return Frame{v, span, 1, form{kind: Fun}} }

// SUCC returns the frame succ [ ].
func SUCC(span term.Span) Frame { return Frame{nil, span, 0, form{kind: Prim, op: term.Succ}} }

// Kind returns the production that f is.
func (f Frame) Kind() Kind { return f.kind }

// Op returns the primitive of a frame whose kind is [Prim].
func (f Frame) Op() term.Op { return f.op }

// Term returns what f holds: the t of ARG(t), the v of FUN(v), and nil for SUCC.
// Likewise a primitive and :: hold their other operand, if they have one. Any
// other frame holds the node that was opened.
func (f Frame) Term() term.Term {
	switch held := f.term.(type) {
	case *partial:
		return &held.Con
	case *suspended:
		return term.Substitute(held.form, held.values...)
	}
	return f.term
}

// Span returns where the node of f was read from.
func (f Frame) Span() term.Span { return f.span }

// Hole returns the place of the hole among the node's subterms.
func (f Frame) Hole() int { return int(f.hole) }

// Fill returns the node with t in the hole.
func (f Frame) Fill(t term.Term) term.Term {
	switch f.kind {
	// ARG(t1)[t] = t t1
	case Arg:
		return term.Refill(f.span, application, t, f.term)

	// FUN(v)[t] = v t
	case Fun:
		return term.Refill(f.span, application, f.term, t)

	// SUCC[t] = succ t
	case Prim:
		if f.term == nil {
			return term.Refill(f.span, primitives[f.op], t)
		}
	}
	return f.fillFurther(t)
}
