package figure

import (
	"slices"
	"strings"

	"github.com/rewrite/rewrite/internal/view/layout"
)

// The columns of a table.
const (
	name = iota
	left
	sign
	right
	conditions
)

// gaps are the columns of space before each.
var gaps = [...]int{name: 2, left: 2, sign: 1, right: 1, conditions: 2}

// A line has the cells of a table up to its last.
type line struct {
	cells        []layout.Line
	rule         string // the name of which cells[name] is the text, unless that is broken
	first, apart bool   // of a row, of a paragraph
}

// at returns a line with these cells from some column on.
func at(column int, cells ...layout.Line) line {
	return line{cells: append(make([]layout.Line, column), cells...)}
}

// A table lays out one section.
type table struct {
	layout.Ruler // nil for text, in which no token is cut
	width        int
	widths       [right]float64 // the most that each of the first columns may take
}

// lay returns the lines of a section. Of the places for its signs, it takes the one
// that gives the fewest lines.
func lay(s Section, ruler layout.Ruler, width int) (best []line) {
	t := table{Ruler: ruler, width: width}
	candidates := []int{0}
	for _, r := range s.Rows {
		if w := t.Width(label(r.Name)); w <= float64(width)/4 {
			t.widths[name] = max(t.widths[name], w)
		}
		t.widths[sign] = max(t.widths[sign], t.Width(symbol(r.Sign)))
		if w := t.Width(flat(r.Left)); w <= float64(width)/2 {
			candidates = append(candidates, int(w+0.999))
		}
	}
	slices.Sort(candidates)
	for _, candidate := range slices.Compact(candidates) {
		t.widths[left] = float64(candidate)
		var lines []line
		for _, r := range s.Rows {
			lines = append(lines, t.row(r)...)
		}
		if best == nil || len(lines) <= len(best) {
			best = t.alignConditions(lines)
		}
	}
	return best
}

// room returns the columns from the start of a cell to the margin.
func (t table) room(column int) int {
	const least = 12
	room := float64(t.width - gaps[column])
	for i, width := range t.widths[:column] {
		if i != name || width > 0 {
			room -= width + float64(gaps[i])
		}
	}
	return max(int(room), least)
}

func (t table) fits(cell layout.Line, column int) bool {
	return t.Width(cell) <= float64(t.room(column))
}

// broken returns a formula as lines that run on from a column.
func (t table) broken(f Formula, column int) (lines []line) {
	cells := t.Lines(f, t.room(column))
	if t.Ruler != nil {
		cells = t.Wrap(cells, t.room(column))
	}
	for _, cell := range cells {
		lines = append(lines, at(column, cell))
	}
	return lines
}

func (t table) row(r Row) []line {
	lines := t.sides(r)
	if len(r.Conditions) > 0 {
		lines = t.addConditions(lines, r.Conditions)
	}
	if text := label(r.Name); t.Width(text) <= t.widths[name] {
		lines[0].cells[name], lines[0].rule = text, r.Name
	} else {
		lines = append(t.broken(Prose(text.String()), name), lines...)
	}
	lines[0].first, lines[0].apart = true, r.Apart
	return lines
}

// sides returns the lines of a row up to its conditions. If one is not enough, the
// first break is at a bar or at the sign, unless that would cost a line.
func (t table) sides(r Row) []line {
	own := t.broken(filled(r.Left), left)
	if len(r.Right) == 0 {
		return own
	}
	aligned := t.alternatives(r)
	if side := flat(r.Left); t.Width(side) <= t.widths[left] {
		aligned[0].cells[left] = side
	} else {
		aligned = append(own[:len(own):len(own)], aligned...)
	}
	if len(r.Right) > 1 || t.fits(flat(r.Right[0]), right) {
		return aligned
	}
	under := slices.Concat(Formula{{Text: "  "}, {Text: r.Sign}, {Text: " "}, {Kind: layout.Fill}}, filled(r.Right[0]), Formula{{Kind: layout.End}})
	if atSign := append(own, t.broken(under, left)...); len(atSign) <= len(aligned) {
		return atSign
	}
	return aligned
}

// alternatives fills lines with the right sides of a row, each line after its sign or a bar.
func (t table) alternatives(r Row) (lines []line) {
	before, open := r.Sign, false
	for _, alternative := range r.Right {
		if open {
			last := &lines[len(lines)-1].cells[right]
			if longer := slices.Concat(*last, symbol(" | "), flat(alternative)); t.fits(longer, right) {
				*last = longer
				continue
			}
		}
		own := t.broken(filled(alternative), right)
		own[0].cells[sign] = symbol(before)
		lines, before, open = append(lines, own...), "|", len(own) == 1
	}
	return lines
}

// addConditions puts them beside the right side, or else under it, or else under the left side.
func (t table) addConditions(lines []line, all []Formula) []line {
	where := Formula{{Kind: layout.Block}}
	for i, condition := range all {
		word := "where "
		if i > 0 {
			where, word = append(where, layout.Token{Kind: layout.Break, Text: " ", Indent: 2}), "and "
		}
		where = append(append(where, Prose(word)...), condition...)
	}
	where = append(where, layout.Token{Kind: layout.End})
	last := &lines[len(lines)-1]
	if len(last.cells) == right+1 && t.fits(beside(last.cells[right], flat(where)), right) {
		last.cells = append(last.cells, flat(where))
		return lines
	}
	if under := t.broken(where, right); len(under) <= len(all) && len(last.cells) == right+1 {
		return append(lines, under...)
	}
	return append(lines, t.broken(append(symbol("  "), where...), left)...)
}

func beside(side, where layout.Line) layout.Line { return slices.Concat(side, symbol("   "), where) }

// alignConditions leaves the conditions in a column of their own only if all fit there.
func (t table) alignConditions(lines []line) []line {
	var sides, wheres float64
	for _, l := range lines {
		if len(l.cells) > conditions {
			sides, wheres = max(sides, t.Width(l.cells[right])), max(wheres, t.Width(l.cells[conditions]))
		}
	}
	for i, l := range lines {
		if len(l.cells) > conditions && sides+float64(gaps[conditions])+wheres > float64(t.room(right)) {
			lines[i].cells = append(l.cells[:right], beside(l.cells[right], l.cells[conditions]))
		}
	}
	return lines
}

func symbol(text string) layout.Line {
	if text == "" {
		return nil
	}
	return layout.Line{{Text: text}}
}

func label(name string) layout.Line {
	if name == "" {
		return nil
	}
	return layout.Line{{Kind: layout.Constructor, Text: "(" + strings.TrimSpace(name) + ")"}}
}

// filled returns a formula that takes only the breaks it must. A figure is short of
// height, and its patterns are too shallow to need a line for each part.
func filled(f Formula) Formula {
	f = slices.Clone(f)
	wasBlock := []bool{false} // of each open group
	for i, token := range f {
		switch token.Kind {
		case layout.Block:
			f[i].Kind, wasBlock = layout.Fill, append(wasBlock, true)
		case layout.Fill, layout.Hang:
			wasBlock = append(wasBlock, false)
		case layout.End:
			wasBlock = wasBlock[:max(len(wasBlock)-1, 1)]
		case layout.Break:
			if wasBlock[len(wasBlock)-1] && token.Indent == 0 {
				f[i].Indent = 2
			}
		}
	}
	return f
}

// flat returns a formula on one line.
func flat(f Formula) (cell layout.Line) {
	for _, token := range f {
		if token.Kind == layout.Break {
			token.Kind = layout.Symbol
		}
		if token.Text != "" {
			cell = append(cell, token)
		}
	}
	return cell
}
