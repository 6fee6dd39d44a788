package cps_test

import (
	"math/rand/v2"
	"testing"

	"github.com/rewrite/rewrite/internal/builtin/cps"
	"github.com/rewrite/rewrite/internal/builtin/generate"
	"github.com/rewrite/rewrite/internal/builtin/program"
	"github.com/rewrite/rewrite/syntax"
	"github.com/rewrite/rewrite/term"
)

// That each style means what its source does is a property in package check. These
// tests are about the shape of the output.

func samples(t *testing.T, style cps.Style, test func(output term.Term) bool) {
	language := generate.Delimited | generate.Data | generate.Undelimited
	if style == cps.Iterated {
		language |= generate.Levels
	}
	for seed := range uint64(1000) {
		source := generate.Term(rand.New(rand.NewPCG(seed, 0)), language, 25)
		phrases, err := cps.Transform([]*program.Phrase{{Term: source}}, cps.Options{Style: style})
		if err != nil {
			t.Fatal(err)
		}
		if !test(phrases[0].Term) {
			t.Fatalf("%s\nbecomes in %s\n%s", syntax.Print(source), style, syntax.Print(phrases[0].Term))
		}
	}
}

// appliesOwnLambda reports whether t applies a λ that the transform made, which
// unlike the source's does not start with one of the generator's variables.
func appliesOwnLambda(t term.Term) bool {
	if app, ok := t.(*term.App); ok {
		if lam, ok := app.Fun.(*term.Lam); ok && (lam.Param[0] == 'v' || lam.Param[0] == 'k') {
			return true
		}
	}
	for subterm := range term.Subterms(t) {
		if appliesOwnLambda(subterm) {
			return true
		}
	}
	return false
}

func TestNoAdministrativeRedex(t *testing.T) {
	for _, style := range []cps.Style{cps.Composing, cps.Iterated, cps.ByName} {
		samples(t, style, func(output term.Term) bool { return !appliesOwnLambda(output) })
	}
}

// onlyTailCalls counts f a b as one call.
func onlyTailCalls(t term.Term, tail bool) bool {
	i := 0
	for subterm := range term.Subterms(t) {
		inTail := false
		switch t := t.(type) {
		case *term.App:
			if _, curried := subterm.(*term.App); !tail {
				return false
			} else {
				inTail = i == 0 && curried
			}
		case *term.Lam, *term.Fix:
			inTail = true
		case *term.LetRec:
			inTail = tail || i < len(t.Group)
		case *term.If, *term.Match, *term.Let, *term.Seq:
			inTail = tail && i > 0
		}
		if i++; !onlyTailCalls(subterm, inTail) {
			return false
		}
	}
	return true
}

func TestIteratedStyleHasOnlyTailCalls(t *testing.T) {
	samples(t, cps.Iterated, func(output term.Term) bool { return onlyTailCalls(output, true) })
}
