package source

import (
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// Fold undoes what typesetting does to a character.
func Fold(r rune) rune {
	switch r {
	case '−', '–', '‐', '‑':
		return '-'
	case '‘', '’', '′':
		return '\''
	case '∗':
		return '*'
	case '\u3008', '⟪':
		return '⟨'
	case '\u3009', '⟫':
		return '⟩'
	}
	if 0x1d400 <= r && r <= 0x1d7ff || strings.ContainsRune("ℎℱ", r) { // mathematical letters, such as 𝜆 and 𝒮
		r, _ = utf8.DecodeRuneInString(norm.NFKC.String(string(r)))
	}
	return r
}
