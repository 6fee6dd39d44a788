package layout

import (
	"cmp"
	"strconv"
)

// A Writer puts terms and symbols together into one text.
type Writer struct {
	Options
	Zoom
	OneLine bool // only the text of the tokens will be used

	tokens   []Token
	reserved int // the tokens that memory has been asked for
	elided   bool
	err      error
}

// NewWriter returns a writer for which each term is elided beyond about this many
// bytes, unless the options say never.
func (o Options) NewWriter(bytes int) *Writer {
	w := &Writer{Options: o}
	w.Budget(bytes)
	return w
}

// Budget sets the bytes of the zoom, unless the options say never to elide.
func (w *Writer) Budget(bytes int) {
	if !w.Full {
		w.Bytes = bytes
	}
}

// Append writes what a printer gave, and may keep the slice.
func (w *Writer) Append(tokens []Token, elided bool, err error) {
	if w.tokens == nil {
		w.tokens = tokens
	} else {
		w.tokens = append(w.tokens, tokens...)
	}
	w.elided, w.err = w.elided || elided, cmp.Or(w.err, err)
}

// Extend is Append for a printer that has itself appended to [Writer.Tokens].
func (w *Writer) Extend(tokens []Token, elided bool, err error) {
	w.tokens = nil
	w.Append(tokens, elided, err)
}

// Err returns why not all could be written.
func (w *Writer) Err() error { return w.err }

// Elided reports whether anything has been left out.
func (w *Writer) Elided() bool { return w.elided }

// Around says how many frames were left out around what write writes.
func (w *Writer) Around(hidden int, write func()) {
	if hidden == 0 {
		write()
		return
	}
	w.elided = true
	w.Symbol(w.More(hidden) + " (")
	write()
	w.Symbol(")")
}

// More returns what stands for this many frames that are left out.
func (o Options) More(hidden int) string {
	dots := o.Spell("…", "...")
	return dots + strconv.Itoa(hidden) + " more" + dots
}

// Token writes text of some kind.
func (w *Writer) Token(kind Kind, text string) {
	w.tokens = append(w.tokens, Token{Kind: kind, Text: text})
}

// Symbol writes punctuation.
func (w *Writer) Symbol(text string) { w.Token(Symbol, text) }

// Ellipsis stands for something that is left out.
func (w *Writer) Ellipsis() {
	w.elided = true
	w.Symbol(w.Spell("…", "..."))
}

// Open starts a group of some kind.
func (w *Writer) Open(kind Kind) { w.Token(kind, "") }

// Close ends a group.
func (w *Writer) Close() { w.Token(End, "") }

// Gap writes text where a line may break instead.
func (w *Writer) Gap(text string, indent int8) {
	w.tokens = append(w.tokens, Token{Kind: Break, Text: text, Indent: indent})
}

// Tokens returns what was written, with its hints.
func (w *Writer) Tokens() []Token { return w.tokens }

// Len returns the number of tokens written.
func (w *Writer) Len() int { return len(w.tokens) }

// HasRoom reports whether there is memory to write more.
func (w *Writer) HasRoom() bool {
	const tokenBytes = 24
	if w.err == nil && w.Reserve != nil && len(w.tokens) > w.reserved {
		w.reserved = len(w.tokens) + len(w.tokens)/2 + 1000
		w.err = w.Reserve(int64(w.reserved) * tokenBytes)
	}
	return w.err == nil
}

// Text lays out what was written.
func (w *Writer) Text() (Text, error) { return Text{w.Ruler.Lines(w.tokens, w.Width), w.elided}, w.err }

// Flat returns what was written on one line.
func (w *Writer) Flat() (string, error) { return Line(w.tokens).String(), w.err }
