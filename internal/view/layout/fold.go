package layout

import "math"

// Fold prepares unmarked tokens that will be laid out many times, with [Options.Unstyled].
// Each short group that follows a break gets its whole text on its first token. That and its
// last token get their distance as their Indent. Lines then take the group as one word,
// unless it must be broken. No extent reaches into it, since that break comes first.
func Fold(tokens []Token) {
	for i := 1; i < len(tokens); i++ {
		if first := &tokens[i]; tokens[i-1].Kind == Break && (first.Kind == Block || first.Kind == Fill) {
			if n := groupLength(tokens[i:]); n > 0 {
				first.Text, first.Indent, tokens[i+n].Indent = Line(tokens[i:i+n]).String(), int8(n), int8(n)
				i += n
			}
		}
	}
}

// groupLength returns how far it is to the end of the group that the tokens start with,
// or 0 if that is too far.
func groupLength(tokens []Token) int {
	depth := 0
	for i, token := range tokens[:min(len(tokens), math.MaxInt8)] {
		if token.Kind == End {
			depth--
		} else if token.Kind > Break {
			depth++
		}
		if depth == 0 {
			return i
		}
	}
	return 0
}
