package mixfix

import (
	"errors"

	"github.com/rewrite/rewrite/internal/base/limit"
	"github.com/rewrite/rewrite/internal/base/source"
	"github.com/rewrite/rewrite/internal/generic/notation"
	"github.com/rewrite/rewrite/internal/generic/semantics"
	"github.com/rewrite/rewrite/internal/generic/tree"
)

// A Grammar is made in this order. Set Calculus (with File, Signature and all Sorts,
// of which those of leaves and maps are complete), Metavariables, Spellings and Infix.
// Scan the alternatives, and Declare them. Then lines can be scanned, and read in a
// Scope. Terms can be read once Matcher is set and binders are known. All errors
// are of type *source.Error.

// A Token is a terminal, a metavariable, a word or a literal.
type Token struct {
	Text   string          // as written, without backquotes; of a string, its content
	Sort   *semantics.Sort // of a metavariable
	Span   source.Span
	Kind   TokenKind
	Spaced bool // a space was written before it
	Quoted bool // it was in backquotes, and so is no notation
}

// A TokenKind says what a token looks like. Any but a string may be a terminal.
type TokenKind uint8

// The kinds of token.
const (
	Symbol TokenKind = iota
	Word
	Metavariable
	Number
	String
)

// Is reports whether t is a sign or a word of the notation, in any of the spellings
// that are alike: Is("→") holds of -> ⇒ =>, and so for ≠ ≤ ≥ ∈ ∉ ↦ →* and "...".
// It never holds of a token in backquotes.
func (t Token) Is(sign string) bool { return !t.Quoted && t.Text == sign }

// Metavariable returns the sort of a word such as t1 or σ', or nil if it is no metavariable.
func (g *Grammar) Metavariable(word string) *semantics.Sort { return nil }

// ScanAlternatives returns the tokens of some alternatives, with the bars between
// them, or of the terminals of an infix line. It skips comments and line breaks.
func (g *Grammar) ScanAlternatives(file *source.File, span source.Span) ([]Token, error) {
	return nil, errors.ErrUnsupported
}

// Scan returns the tokens of a part of any other line, where the longest terminal or
// sign wins. It skips comments and line breaks. "not in" is one token.
func (g *Grammar) Scan(file *source.File, span source.Span) ([]Token, error) {
	return nil, errors.ErrUnsupported
}

// An Alternative is what stands between two bars in the declaration of a sort.
type Alternative struct {
	Sort   *semantics.Sort
	Tokens []Token
}

// Declare takes all the alternatives of all sorts at once. It fills Forms, adds them
// to the signature, and appends the pattern of each alternative to those of its sort.
// Only a variable that is named twice in an alternative has a Var. Holes are not counted.
func (g *Grammar) Declare(alternatives []Alternative) error { return errors.ErrUnsupported }

// A Scope is the metavariables of one clause.
type Scope struct {
	// Vars has one Var for each spelling that was read. Their Depth is left at 0,
	// since only the caller knows which place binds.
	Vars      map[string]*semantics.Var
	Functions map[string]*semantics.Function // that may be called

	// Loose lets any term stand in any slot. It is for a second try, to tell a
	// template that cannot fit its slot from one that has no reading.
	Loose bool
}

// NewScope returns a scope with no metavariables.
func (g *Grammar) NewScope(functions map[string]*semantics.Function) *Scope { return nil }

// Read returns the pattern or template that some tokens spell, of a sort or of any if
// that is nil. There must be a token. It changes nothing but Vars, so it may be tried
// on several ranges. Every pattern in the result has a Span, and every Meta a Sort and
// a Var. Substitutions, lookups, updates, maps with entries and calls are of Op Call,
// and so is the left side of a function's line. A context in a slot that captures is
// wrapped in Capture. A word that is no metavariable is a Literal in a slot for names.
// An argument with an ellipsis, as in f(v, ...) or t{v/x, ...}, is one sequence.
func (s *Scope) Read(tokens []Token, sort *semantics.Sort) (*semantics.Pattern, error) {
	return nil, errors.ErrUnsupported
}

// Arithmetic is Read for + - * / % and parentheses over integers, metavariables of
// integers, calls and lookups. It fails on anything else, so try it before Read.
func (s *Scope) Arithmetic(tokens []Token) (*semantics.Pattern, error) {
	return nil, errors.ErrUnsupported
}

// IsAmbiguous reports whether an error says that there are two readings, and not none.
func IsAmbiguous(err error) bool { return false }

// Anonymous drops the Vars of an alternative of a lemma, but for variables named twice.
func Anonymous(p *semantics.Pattern) *semantics.Pattern { return p }

// Term returns the term at a span of a file, of a sort or of any if that is nil. It may be open.
func (g *Grammar) Term(file *source.File, span source.Span, sort *semantics.Sort) (*tree.Node, error) {
	return nil, errors.ErrUnsupported
}

// Read returns the phrases of a program.
func (g *Grammar) Read(file *source.File, defined map[string]*tree.Node, meter *limit.Meter) ([]notation.Phrase, error) {
	return nil, errors.ErrUnsupported
}

// ReadTerm returns the one term of a file.
func (g *Grammar) ReadTerm(file *source.File) (*tree.Node, error) { return nil, errors.ErrUnsupported }
