package reader

import (
	"maps"
	"slices"
	"strings"

	"github.com/rewrite/rewrite/internal/builtin/operator"
	"github.com/rewrite/rewrite/term"
)

// Words returns the keywords and the predefined names, in no order.
func Words() []string {
	words := slices.Concat(keywords, LibraryNames(), slices.Collect(maps.Keys(primitives)), []string{"reset", "reset0", "prompt", "prompt0"})
	for op, row := range operator.Table {
		if term.Operator(op) != term.C {
			words = append(words, row.Word)
		}
	}
	return words
}

// LastWord returns the name that a text ends with, or "". A dot is part of it only
// after a module's name, as in List.map, and not after a binder, as in Sk.k.
func LastWord(text string) string {
	word := text[len(strings.TrimRightFunc(text, inWord)):]
	if before, ok := strings.CutSuffix(text, "."+word); ok {
		module := before[len(strings.TrimRightFunc(before, inWord)):] + "."
		if slices.ContainsFunc(Words(), func(name string) bool { return strings.HasPrefix(name, module) }) {
			return module + word
		}
	}
	return word
}
