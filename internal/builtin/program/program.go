// Package program is what the reader makes of a file: a list of phrases, with the
// types that were written in them. The session runs a program, package types
// checks it and package cps transforms it, and none of that needs its syntax.
package program

import (
	"slices"

	"github.com/rewrite/rewrite/internal/base/source"
	"github.com/rewrite/rewrite/term"
)

// A Program is the phrases of one file.
type Program struct {
	File    *source.File
	Phrases []*Phrase
	Notes   Notes

	// Warnings point at text that was read, but perhaps not as its author meant.
	// Each message starts with "warning: ".
	Warnings []*source.Error
}

// Evaluated returns the phrases that have a term: all but the declarations.
func (p *Program) Evaluated() []*Phrase {
	return slices.DeleteFunc(slices.Clone(p.Phrases), func(phrase *Phrase) bool { return phrase.Kind == Declaration })
}

// A Kind is a kind of phrase.
type Kind uint8

// The kinds of phrase.
const (
	Expression  Kind = iota
	Definition       // let x = Term, or let _ = Term
	Recursive        // let rec …; Term is the first member of the group
	Destructure      // let Pattern = Term
	Declaration      // type …; there is no Term
)

// A Phrase is a term under a binder for each name that earlier phrases defined.
type Phrase struct {
	Kind    Kind
	Names   []string // that it defines, in order
	Term    term.Term
	Pattern *term.Pattern // of a Definition or a Destructure
	Types   []*TypeDeclaration
	Span    term.Span
}

// Notes are the type annotations of a program. They are kept beside the terms,
// since they have no effect on evaluation.
type Notes struct {
	Terms    map[term.Term][]*Type
	Patterns map[*term.Pattern][]*Type

	// The types of a function's parameter, and of a recursive function itself,
	// are filed under the function's body.
	Params, Functions map[term.Term][]*Type
}
