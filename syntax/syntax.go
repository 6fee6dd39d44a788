// Package syntax reads terms from text and prints them.
//
// One grammar reads the notation of the papers and that of ML, so ⟨Sk.k 0⟩ and
// reset (fun () -> shift (fun k -> k 0)) are the same term. Terms print in the
// papers' notation. A captured context prints with its hole, as ⌜succ □⌝, and
// reads back, so any term of a reduction sequence can be run again.
//
// To run a program of several phrases, use package rewrite.
package syntax

import (
	"github.com/rewrite/rewrite/internal/builtin/printer"
	"github.com/rewrite/rewrite/internal/builtin/reader"
	"github.com/rewrite/rewrite/term"
)

// Parse reads one closed expression. An error starts with its line and column.
func Parse(text string) (term.Term, error) { return reader.Term("input", text, reader.Options{}) }

// A Printer says how to print terms. The zero Printer uses the papers' notation.
type Printer struct {
	// ASCII prints \x.t and reset (t) for λx.t and ⟨t⟩.
	ASCII bool
	// Expand prints defined and recursive functions in full, and not by name.
	// Then any term without locations reads back as an equal term.
	Expand bool
	// Limit, if not 0, is about how many bytes to print before eliding the rest.
	// A term that shares its parts can be exponentially large as text.
	Limit int
}

// Print returns t on one line.
func (p Printer) Print(t term.Term) string {
	text, _ := printer.Options{ASCII: p.ASCII, Expand: p.Expand}.Brief(t, p.Limit, p.Limit)
	return text
}

// Print returns t on one line, as the zero [Printer] does.
func Print(t term.Term) string { return Printer{}.Print(t) }
