package source

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

const greek = "αβγδεζηθικλμνξοπρστυφχψω"

var greekNames = strings.Fields(`alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho
	sigma tau upsilon phi chi psi omega`)

// ASCII spells a name in ASCII: βλ is beta-lambda, and S₀ is S0. A character with no
// such spelling is given by its code.
func ASCII(name string) string {
	var b strings.Builder
	inWord, spelled := false, false
	for _, r := range norm.NFKD.String(name) {
		text, i := string(r), slices.Index([]rune(greek), unicode.ToLower(r))
		switch {
		case r <= unicode.MaxASCII:
		case unicode.Is(unicode.Mn, r):
			continue
		case i >= 0 && unicode.IsUpper(r):
			text = strings.ToUpper(greekNames[i][:1]) + greekNames[i][1:]
		case i >= 0:
			text = greekNames[i]
		case r == '′':
			text = "'"
		default:
			text = fmt.Sprintf("U+%04X", r)
		}
		if inWord && unicode.IsLetter(r) && (spelled || len(text) > 1) {
			b.WriteByte('-')
		}
		b.WriteString(text)
		inWord, spelled = unicode.IsLetter(r), len(text) > 1
	}
	return b.String()
}
