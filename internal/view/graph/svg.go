package graph

import (
	"fmt"
	"html"
	"math"
	"slices"
	"strings"

	"github.com/rewrite/rewrite/internal/view/layered"
)

var (
	paper = colour{"#fff", "#1e232c"}
	ink   = colour{"#1c2027", "#e7e9ee"}

	// hues tell rules apart, in the order in which they first occur.
	hues = []colour{{"#4a5a75", "#a2b1cc"}, {"#c2500f", "#ffa468"}, {"#0b7a80", "#62d0d6"}, {"#a82a7c", "#f595d0"}, {"#1d56b8", "#86b4ff"}, {"#6b7011", "#c5cb62"}}
)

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
		if f.labels[i] == f.usual {
			continue
		}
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

// look returns the attributes of a box with some marks: the outline of the first, in the colours of the last.
func look(marks ...*kind) string {
	if len(marks) == 0 {
		return look(plain)
	}
	k := marks[len(marks)-1]
	return fmt.Sprintf(`class="%s" fill="%s" stroke="%s" %s`, k.class, k.fill.light, k.stroke.light, marks[0].border)
}

func (w *Writer) boxes(f figure) {
	for i, b := range f.Boxes {
		lines := f.terms[i]
		w.Printf(`<g font-size="%g"><title>%s</title>`, termSize, strings.TrimSuffix(fmt.Sprintf("term %d, %s", i, f.words(i)), ", "))
		w.rectangle(b, look(f.marks(i)...))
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
		w.Printf(`<text x="%.1f" y="%.1f">%s</text>`+"\n", x, y, html.EscapeString(text))
		x += widthOf(noteSize, text) + margin
	}
	note(f.heading())
	for _, k := range f.used() {
		size := layered.Size{Width: swatch - 8, Height: noteSize + 1}
		w.rectangle(layered.Box{Centre: layered.Point{X: x + size.Width/2, Y: y - noteSize/3}, Size: size}, look(k))
		x += swatch
		note(f.tally(k))
	}
	if f.Cut != nil {
		w.Printf(`<text class="cut" fill="%s" x="%.1f" y="%.1f" text-anchor="middle">%s</text>`+"\n",
			frontier.stroke.light, f.Width/2, y+captionLine, html.EscapeString(f.cut()))
	}
}
