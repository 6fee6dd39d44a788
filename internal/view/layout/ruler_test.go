package layout

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

func TestWrapFitsAndLosesNothing(t *testing.T) {
	ruler := Ruler(func(token Token) float64 {
		return 0.3 + 0.7*float64(len(token.Text)) + 2*float64(strings.Count(token.Text, "W"))
	})
	ink := func(lines ...Line) (marked []Token) {
		for _, token := range slices.Concat(lines...) {
			for _, r := range token.Text {
				if r != ' ' && token != cut {
					marked = append(marked, Token{Text: string(r), Kind: token.Kind, Marks: token.Marks})
				}
			}
		}
		return marked
	}
	random := rand.New(rand.NewPCG(1, 2))
	for range 500 {
		width := 12 + random.IntN(60)
		line := Line{{Text: strings.Repeat(" ", 1+random.IntN(40))}}
		for range random.IntN(30) {
			text := []string{" ", "(", "λ", "W", "ab", "a b "}[random.IntN(6)]
			token := Token{Text: strings.Repeat(text, 1+random.IntN(2)*random.IntN(60)), Kind: String, Marks: Mark(random.IntN(2))}
			if random.IntN(4) == 0 {
				token.Kind, token.Marks = Prose, 0
			}
			line = append(line, token)
		}
		wrapped := ruler.Wrap([]Line{line}, width)
		for _, l := range wrapped {
			if ruler.Width(l) > float64(width) {
				t.Fatalf("%q is wider than %d", l, width)
			}
		}
		if !slices.Equal(ink(wrapped...), ink(line)) {
			t.Fatalf("%q became %q", line, wrapped)
		}
	}
}
