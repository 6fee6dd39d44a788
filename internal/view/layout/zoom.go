package layout

import (
	"math"
	"slices"
)

// Options say how terms are shown.
type Options struct {
	ASCII, Expand bool
	Split         bool // show the context apart from the redex
	Full          bool // never elide
	Detailed      bool // give every [Mark], and not only the redex
	Width         int
	Ruler         Ruler

	Reserve func(bytes int64) error // if set, is asked for the memory that a long text needs
}

// Spell returns one of two spellings.
func (o Options) Spell(unicode, ascii string) string {
	if o.ASCII {
		return ascii
	}
	return unicode
}

// A Text is something laid out in lines.
type Text struct {
	Lines  []Line
	Elided bool
}

// A Zoom says how much is shown around a redex.
type Zoom struct {
	Frames     int // of its context, from the inside out
	Bytes      int // about how many beside each frame, or of a term with no redex; 0 is all
	RedexBytes int // the same for the redex itself
}

// zooms are tried in order, until the term takes few enough lines.
var zooms = []Zoom{{100, 600, mostBytes}, {24, 100, mostBytes}, {10, 24, mostBytes}, {4, 1, mostBytes}, {4, 1, 300}}

const (
	linesAround = 8      // that a term may take besides those of its redex
	linesInAll  = 120    // beyond which the redex is elided too
	mostBytes   = 10_000 // beyond which even a redex or a value is elided
)

// Plain lays out a term that has no redex.
func (o Options) Plain(draw func(*Writer)) (Text, error) {
	w := o.NewWriter(mostBytes)
	draw(w)
	return w.Text()
}

// Fit lays out a term with a redex. A long one is drawn again, ever closer around that.
func (o Options) Fit(draw func(*Writer)) (text Text, err error) {
	attempts := zooms
	if o.Full {
		attempts = []Zoom{{Frames: math.MaxInt}}
	}
	for i, z := range attempts {
		if i > 0 && z.RedexBytes < mostBytes && len(text.Lines) <= linesInAll {
			break
		}
		w := &Writer{Options: o, Zoom: z}
		draw(w)
		if text, err = w.Text(); err != nil || linesBesideRedex(text.Lines) <= linesAround && len(text.Lines) <= linesInAll {
			break
		}
	}
	return text, err
}

func linesBesideRedex(lines []Line) (n int) {
	for _, line := range lines {
		if !slices.ContainsFunc(line, func(t Token) bool { return t.Marks&Redex != 0 }) {
			n++
		}
	}
	return n
}
