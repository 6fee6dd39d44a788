package source

import (
	"unicode/utf8"

	"github.com/mattn/go-runewidth"
)

// Width returns how many columns of a terminal the text takes.
func Width(text string) int {
	columns := 0
	for _, r := range text {
		if r < utf8.RuneSelf {
			columns++
		} else {
			columns += narrow.RuneWidth(r)
		}
	}
	return columns
}

// narrow gives λ one column in every locale, so that output does not vary.
var narrow = &runewidth.Condition{}
