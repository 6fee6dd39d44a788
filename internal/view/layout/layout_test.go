package layout

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"unicode"

	"github.com/rewrite/rewrite/internal/base/source"
)

// parse reads { as a block, < as a fill, ^ as a hanging group, } as their end and a space as a break.
func parse(text string) (tokens []Token) {
	for _, r := range text {
		if kind, ok := map[rune]Kind{'{': Block, '<': Fill, '^': Hang, '}': End}[r]; ok {
			tokens = append(tokens, Token{Kind: kind})
		} else if r == ' ' {
			tokens = append(tokens, Token{Kind: Break, Text: " ", Indent: 1})
		} else {
			tokens = append(tokens, Token{Text: string(r)})
		}
	}
	return tokens
}

func TestLines(t *testing.T) {
	var reused breaker
	for _, test := range []struct{ tokens, want string }{
		{"{aaa bbb cccc}", "aaa bbb cccc"},
		{"{aaa bbb cccc}d", "aaa| bbb| ccccd"},
		{"<aaa bbb cccc}d", "aaa bbb| ccccd"},
		{"{λλλ λλλ λλλλ}", "λλλ λλλ λλλλ"},
		{"{漢漢 bbb cccc}", "漢漢| bbb| cccc"},
		{"aa{bbb {c d} eeeee}", "aabbb|   c d|   eeeee"},
		{"<aaaaaaa ^bb cccccccccc}}", "aaaaaaa bb| cccccccccc"},
		{"<aaaaaaa {bb cccccccccc}}", "aaaaaaa| bb|  cccccccccc"},
		{"aaaaaaaaaaa)))", "aaaaaaaaaaa)|      ))"},
		{"a} {b c", "a b c"},
	} {
		for _, ruler := range []Ruler{nil, func(token Token) float64 { return float64(source.Width(token.Text)) }} {
			var got []string
			for _, line := range reused.lay(ruler, parse(test.tokens), 12, nil) {
				got = append(got, line.String())
			}
			if got := strings.Join(got, "|"); got != test.want {
				t.Errorf("%s is laid out as %q, want %q", test.tokens, got, test.want)
			}
		}
	}
}

func TestFoldingChangesNoLine(t *testing.T) {
	texts := func(tokens []Token, width int) (all []string) {
		for _, line := range Lines(tokens, width) {
			all = append(all, line.String())
		}
		return all
	}
	random, folds := rand.New(rand.NewPCG(1, 2)), 0
	for range 5000 {
		var text []rune
		for range 60 {
			text = append(text, []rune("aaλ漢)   {<<^}}}}")[random.IntN(16)])
		}
		plain, folded, width := parse(string(text)), parse(string(text)), 4+random.IntN(30)
		if Fold(folded); !slices.Equal(plain, folded) {
			folds++
		}
		if got, want := texts(folded, width), texts(plain, width); !slices.Equal(got, want) {
			t.Fatalf("%q at width %d is laid out as %q, want %q", string(text), width, got, want)
		}
	}
	if folds < 1000 {
		t.Errorf("only %d texts were folded", folds)
	}
}

func TestColumnsAgreesWithWidth(t *testing.T) {
	for r := range rune(unicode.MaxRune) {
		if text := string(r); Columns(text) != source.Width(text) {
			t.Errorf("%U takes %d columns, want %d", r, Columns(text), source.Width(text))
		}
	}
}
