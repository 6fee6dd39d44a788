package graph

import (
	"cmp"
	"fmt"
	"html"
	"math"
	"slices"
	"strings"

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
const leastColumns, mostColumns, rowColumns = 20, 64, 170

var (
	paper = colour{"#fff", "#1e232c"}
	ink   = colour{"#1c2027", "#e7e9ee"}

	// hues tell rules apart, in the order in which they first occur.
	hues = []colour{{"#4a5a75", "#a2b1cc"}, {"#c2500f", "#ffa468"}, {"#0b7a80", "#62d0d6"}, {"#a82a7c", "#f595d0"}, {"#1d56b8", "#86b4ff"}, {"#6b7011", "#c5cb62"}}
)

// A figure is a graph that has been laid out. Steps between the same terms share an arrow.
type figure struct {
	marked
	*layered.Drawing
	terms  [][]string
	labels []string // of each arrow
	hues   []int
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
	arrows, firstHue := f.connect(w), map[string]int{}
	for i, label := range f.labels {
		if _, known := firstHue[label]; !known {
			firstHue[label] = len(firstHue) % len(hues)
		}
		f.hues = append(f.hues, firstHue[label])
		arrows[i].Label = layered.Size{Width: widthOf(noteSize, label) + 6, Height: noteSize + 3}
	}
	layers := layered.New(len(g.Nodes), arrows)
	columns := cmp.Or(w.Columns, min(max(rowColumns/layers.Breadth(), leastColumns), mostColumns))
	sizes := make([]layered.Size, len(g.Nodes))
	for i := range sizes {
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

// legendWidth returns the width of the line that says what is in the figure.
func (f figure) legendWidth() float64 {
	width := widthOf(noteSize, f.size())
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

// svg writes the figures one below the other. They have no ids, so a page may hold several.
func (w *Writer) svg() {
	var width, height, top float64
	for _, f := range w.figures {
		width, height = max(width, f.Width, f.legendWidth(), widthOf(noteSize, f.cut())), height+f.height()
	}
	width += 2 * margin
	w.Printf(`<svg xmlns="http://www.w3.org/2000/svg" class="reductions" width="%.0f" height="%.0f" viewBox="0 0 %.0[1]f %.0[2]f"`, width, height)
	w.Printf(` font-family="'DejaVu Sans Mono', Menlo, Consolas, monospace" font-size="%g" fill="%s">`+"\n", noteSize, ink.light)
	w.Printf("<style>%s</style>\n"+`<rect class="paper" width="100%%" height="100%%" fill="%s"/>`+"\n", themes(), paper.light)
	for _, f := range w.figures {
		w.Printf(`<g transform="translate(%.1f %.1f)"><title>%s</title>`+"\n", (width-f.Width)/2, top+margin+startArrow, f.summary())
		w.arrows(f)
		w.boxes(f)
		w.caption(f)
		w.Printf("</g>\n")
		top += f.height()
	}
	w.Printf("</svg>\n")
}

// themes returns the style sheet by which a picture in a page follows its color-scheme.
// The attributes have the light colours, for every other viewer.
func themes() string {
	var b strings.Builder
	paint := func(selector, property string, c colour) {
		fmt.Fprintf(&b, "  .reductions%s { %s: light-dark(%s, %s) }\n", selector, property, c.light, c.dark)
	}
	paint("", "fill", ink)
	paint(" .paper", "fill", paper)
	paint(" .cut", "fill", frontier.stroke)
	for _, k := range append(slices.Clone(kinds), plain) {
		paint(" ."+k.class, "fill", k.fill)
		paint(" ."+k.class, "stroke", k.stroke)
	}
	for i, hue := range hues {
		paint(fmt.Sprint(" .rule", i), "color", hue)
	}
	return "@supports (color: light-dark(#000, #fff)) {\n" + b.String() + "}"
}

// arrows writes the labels after all the curves, so that no curve runs over one.
func (w *Writer) arrows(f figure) {
	start := f.Boxes[0].Centre
	start.Y -= f.Boxes[0].Height / 2
	above := layered.Point{X: start.X, Y: start.Y - startArrow}
	w.arrow(0, []layered.Point{above, above, above, start})
	for i, route := range f.Routes {
		w.arrow(f.hues[i], route.Curve)
	}
	for i, route := range f.Routes {
		w.rectangle(route.Label, fmt.Sprintf(`class="paper" rx="6" fill="%s"`, paper.light))
		w.Printf(`<text class="rule%d" color="%s" fill="currentColor" x="%.1f" y="%.1f" text-anchor="middle">%s</text>`+"\n",
			f.hues[i], hues[f.hues[i]].light, route.Label.Centre.X, route.Label.Centre.Y+noteSize/3, html.EscapeString(f.labels[i]))
	}
}

// arrow writes a curve, which ends under its head.
func (w *Writer) arrow(hue int, curve []layered.Point) {
	const length, half = 9, 3.5
	last := len(curve) - 1
	tip, from := curve[last], curve[last-1]
	sin, cos := math.Sincos(math.Atan2(tip.Y-from.Y, tip.X-from.X))
	x, y := tip.X-length*cos, tip.Y-length*sin
	w.Printf(`<g class="rule%d" color="%s"><path fill="none" stroke="currentColor" stroke-width="1.3" d="M%.1f %.1f C`, hue, hues[hue].light, curve[0].X, curve[0].Y)
	for _, p := range curve[1:last] {
		w.Printf("%.1f %.1f ", p.X, p.Y)
	}
	w.Printf(`%.1f %.1f"/><path fill="currentColor" d="M%.1f %.1f L%.1f %.1f %.1f %.1f Z"/></g>`+"\n",
		x, y, tip.X, tip.Y, x-half*sin, y+half*cos, x+half*sin, y-half*cos)
}

func (w *Writer) rectangle(b layered.Box, attributes string) {
	w.Printf(`<rect %s x="%.1f" y="%.1f" width="%.1f" height="%.1f"/>`, attributes, b.Centre.X-b.Width/2, b.Centre.Y-b.Height/2, b.Width, b.Height)
}

func (k *kind) attributes() string {
	return fmt.Sprintf(`class="%s" fill="%s" stroke="%s" %s`, k.class, k.fill.light, k.stroke.light, cmp.Or(k.border, `rx="6"`))
}

func (w *Writer) boxes(f figure) {
	for i, b := range f.Boxes {
		lines := f.terms[i]
		w.Printf(`<g font-size="%g"><title>%s</title>`, termSize, strings.TrimSuffix(fmt.Sprintf("term %d, %s", i, f.words(i)), ", "))
		w.rectangle(b, f.kind(i).attributes())
		x, y := b.Centre.X-widthOf(termSize, lines...)/2, b.Centre.Y-float64(len(lines)-1)*leading/2+termSize/3
		for j, line := range lines {
			w.Printf(`<text x="%.1f" y="%.1f" xml:space="preserve">%s</text>`, x, y+float64(j)*leading, html.EscapeString(line))
		}
		w.Printf("</g>\n")
	}
}

// caption writes the summary as a legend, and any reason why the graph is not complete.
func (w *Writer) caption(f figure) {
	x, y := (f.Width-f.legendWidth())/2, f.Height+padding+captionLine
	note := func(text string) {
		w.Printf(`<text x="%.1f" y="%.1f">%s</text>`+"\n", x, y, text)
		x += widthOf(noteSize, text) + margin
	}
	note(f.size())
	for _, k := range f.used() {
		size := layered.Size{Width: swatch - 8, Height: noteSize + 1}
		w.rectangle(layered.Box{Centre: layered.Point{X: x + size.Width/2, Y: y - noteSize/3}, Size: size}, k.attributes())
		x += swatch
		note(f.tally(k))
	}
	if f.Cut != nil {
		w.Printf(`<text class="cut" fill="%s" x="%.1f" y="%.1f" text-anchor="middle">%s</text>`+"\n",
			frontier.stroke.light, f.Width/2, y+captionLine, html.EscapeString(f.cut()))
	}
}
