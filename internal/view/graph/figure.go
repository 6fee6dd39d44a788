package graph

import (
	"cmp"

	"github.com/rewrite/rewrite/internal/base/source"
	"github.com/rewrite/rewrite/internal/view/layered"
)

// The measures of a picture, in pixels. Its font has one width, so a text needs no measuring.
const (
	termSize, noteSize = 15.0, 13.0
	advance            = 0.602 // of a character, in units of its size
	leading            = 19.0
	padding, margin    = 10.0, 20.0
	startArrow         = 20.0
	captionLine        = 24.0
	swatch             = 34.0 // the room for a sample of a mark
)

// A term is broken into lines, so that its row takes about rowColumns.
const leastColumns, mostColumns, rowColumns = 24, 64, 180

// A figure is a graph that has been laid out. Steps between the same terms share an arrow.
type figure struct {
	marked
	*layered.Drawing
	terms  [][]string
	labels []string // of each arrow
	hues   []int
	usual  string // the label that the caption gives once, in place of the arrows
}

func widthOf(size float64, lines ...string) (width float64) {
	for _, line := range lines {
		width = max(width, float64(source.Width(line))*size*advance)
	}
	return width
}

// figure lays out a graph, and keeps it for [Writer.svg].
func (w *Writer) figure(g marked) (err error) {
	f := figure{marked: g, terms: make([][]string, len(g.Nodes))}
	arrows := f.connect(w)
	f.label(arrows)
	layers := layered.New(len(g.Nodes), arrows)
	sizes := make([]layered.Size, len(g.Nodes))
	for i, breadth := range layers.Breadths() {
		columns := cmp.Or(w.Columns, min(max(rowColumns/breadth, leastColumns), mostColumns))
		if f.terms[i], err = w.lines(g, i, columns); err != nil {
			return err
		}
		sizes[i] = layered.Size{Width: max(widthOf(termSize, f.terms[i]...), leading) + 2*padding, Height: float64(len(f.terms[i]))*leading + padding + 2}
	}
	f.Drawing = layers.Draw(sizes)
	w.figures = append(w.figures, f)
	return nil
}

// connect returns the arrows, and gives each its label.
func (f *figure) connect(w *Writer) (arrows []layered.Edge) {
	last := make([]int, len(f.Nodes)) // the arrow to each term
	for from, n := range f.Nodes {
		for _, e := range n.Edges {
			if i := last[e.To]; i < len(arrows) && arrows[i].From == from && arrows[i].To == e.To {
				f.labels[i] += "," + w.rule(e.Rule)
				continue
			}
			last[e.To] = len(arrows)
			arrows, f.labels = append(arrows, layered.Edge{From: from, To: e.To}), append(f.labels, w.rule(e.Rule))
		}
	}
	return arrows
}

// label gives each arrow its hue, and room for its label. Among many arrows, a label that
// most of them have is only clutter, so it moves to the caption.
func (f *figure) label(arrows []layered.Edge) {
	const many = 30
	counts, hueOf := map[string]int{}, map[string]int{}
	for _, label := range f.labels {
		if counts[label]++; len(arrows) > many && counts[label] > len(arrows)*2/3 {
			f.usual, hueOf[label] = label, 0
		}
	}
	for i, label := range f.labels {
		if _, known := hueOf[label]; !known {
			hueOf[label] = len(hueOf) % len(hues)
		}
		if f.hues = append(f.hues, hueOf[label]); label != f.usual {
			arrows[i].Label = layered.Size{Width: widthOf(noteSize, label) + 6, Height: noteSize + 3}
		}
	}
}

// heading starts the legend.
func (f figure) heading() string {
	if f.usual == "" {
		return f.size()
	}
	return f.size() + ", by " + f.usual + " unless labelled"
}

// legendWidth returns the width of the line that says what is in the figure.
func (f figure) legendWidth() float64 {
	width := widthOf(noteSize, f.heading())
	for _, k := range f.used() {
		width += margin + swatch + widthOf(noteSize, f.tally(k))
	}
	return width
}

// height includes the margins and the caption.
func (f figure) height() float64 {
	height := 2*margin + startArrow + f.Height + captionLine + padding
	if f.Cut != nil {
		height += captionLine
	}
	return height
}
