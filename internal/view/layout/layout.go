// Package layout is what every language draws with. A language writes a term as
// marked tokens, at some zoom. This package chooses the zoom, and breaks the tokens
// into lines after Oppen, "Prettyprinting". Terminals, LaTeX and the browser all show
// these same lines.
package layout

import "strings"

// A Line is tokens with text, and no hints.
type Line []Token

// String returns the text of the line.
func (l Line) String() string {
	var b strings.Builder
	for _, token := range l {
		b.WriteString(token.Text)
	}
	return b.String()
}

type group struct {
	kind   Kind
	margin float64
	flat   bool
}

// Lines breaks tokens into lines of at most width columns, where they can break.
// No line is indented by more than half the width.
func Lines(tokens []Token, width int) []Line { return Ruler(nil).Lines(tokens, width) }

// Lines is [Lines] in the ruler's font.
func (r Ruler) Lines(tokens []Token, columns int) []Line {
	var lines []Line
	width, half, third := float64(columns), float64(columns/2), float64(columns/3)
	line, column := make(Line, 0, min(len(tokens), columns)), 0.0
	groups := []group{{kind: Fill}}
	for i, token := range tokens {
		current := groups[len(groups)-1]
		switch token.Kind {
		case Block, Fill, Hang:
			g := group{token.Kind, column, current.flat || r.fits(tokens[i:], width-column, false)}
			if g.kind == Hang {
				g.margin = current.margin
			} else if column > third && g.kind == Block { // too far right to align under
				g.margin = min(current.margin+2, column)
			} else if column > third {
				g.margin = current.margin
			}
			groups = append(groups, g)
			continue
		case End:
			groups = groups[:max(len(groups)-1, 1)]
			continue
		case Break:
			margin := min(current.margin+float64(token.Indent), half)
			// A fill stays on its line if what follows fits. If that would not fit on the
			// next line either, it stays while there is room for a start.
			stays := current.flat || current.kind == Fill && (r.fits(tokens[i:], width-column, false) ||
				!r.fits(tokens[i:], width-margin+1, false) && (column < half || r.fits(tokens[i:], width-column, true)))
			if !stays {
				lines = append(lines, line)
				line, column = Line{{Text: strings.Repeat(" ", int(margin))}}, margin
				continue
			}
			token.Kind = Symbol
		}
		if column >= width && token.Kind == Symbol && isBracket(token.Text) {
			lines, line, column = append(lines, line), Line{{Text: strings.Repeat(" ", columns/2)}}, half
		}
		if token.Text != "" {
			line, column = append(line, token), column+r.of(token)
		}
	}
	return append(lines, line)
}

// isBracket finds the tokens that come in long runs without a gap to break at.
func isBracket(text string) bool {
	return text == ")" || text == "]" || text == "⟩" || text == "⌝" || text == "⟨"
}

// fits reports whether the group or the break that tokens start with fits in
// this much room, together with all that follows it up to the next break. With
// mayHang, a hanging group need only fit as far as its own first break.
func (r Ruler) fits(tokens []Token, room float64, mayHang bool) bool {
	const lookahead = 2000 // so that layout is linear, however groups nest
	afterBreak := tokens[0].Kind == Break
	depth, closed, hanging := 0, false, false
	for i, token := range tokens[:min(len(tokens), lookahead)] {
		switch token.Kind {
		case Block, Fill, Hang:
			hanging = hanging || mayHang && depth == 0 && token.Kind == Hang
			depth++
		case End:
			depth--
			closed = closed || depth < 0 || depth == 0 && !afterBreak
		case Break:
			if i > 0 && (closed || hanging || depth == 0) {
				return true
			}
		}
		if room -= r.of(token); room < 0 {
			return false
		}
	}
	return len(tokens) <= lookahead
}
