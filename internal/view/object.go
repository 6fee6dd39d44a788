package view

import (
	"bytes"
	"encoding/json"
	"unicode/utf8"

	"github.com/rewrite/rewrite/internal/language"
)

func field(name string, value any) language.Field { return language.Field{Name: name, Value: value} }

// optional returns a field that is left out if it is empty.
func optional(name, text string) language.Field {
	if text == "" {
		return language.Field{}
	}
	return field(name, text)
}

// list returns a field that is left out if texts is nil.
func list(name string, texts []string) language.Field {
	if texts == nil {
		return language.Field{}
	}
	return field(name, texts)
}

const pieceBytes = 32 << 10

type objectWriter struct {
	console *Console
	pending bytes.Buffer
	encoder *json.Encoder // into pending
	err     error
}

// writeLine writes o on a line of its own. Its strings may be of any length. They are
// escaped and written a piece at a time, so that takes next to no memory.
func (c *Console) writeLine(o language.Object) error {
	w := objectWriter{console: c}
	w.encoder = json.NewEncoder(&w.pending)
	w.encoder.SetEscapeHTML(false)
	w.value(o)
	w.pending.WriteByte('\n')
	w.flush()
	return w.err
}

func (w *objectWriter) flush() { _, w.err = w.pending.WriteTo(w.console) }

func (w *objectWriter) value(value any) {
	separator := ""
	switch v := value.(type) {
	case language.Object:
		w.pending.WriteByte('{')
		for _, f := range v {
			if f.Value != nil {
				w.pending.WriteString(separator)
				w.text(f.Name)
				w.pending.WriteByte(':')
				w.value(f.Value)
				separator = ","
			}
		}
		w.pending.WriteByte('}')
	case []string:
		w.pending.WriteByte('[')
		for _, text := range v {
			w.pending.WriteString(separator)
			w.text(text)
			separator = ","
		}
		w.pending.WriteByte(']')
	case string:
		w.text(v)
	default:
		w.encode(v)
	}
}

func (w *objectWriter) encode(value any) {
	_ = w.encoder.Encode(value) // strings, numbers and maps of them always encode
	w.pending.Truncate(w.pending.Len() - len("\n"))
}

func (w *objectWriter) text(text string) {
	for first := true; first || text != "" && w.err == nil; first = false {
		n := min(len(text), pieceBytes)
		for n < min(len(text), pieceBytes+utf8.UTFMax) && !utf8.RuneStart(text[n]) {
			n++
		}
		// Between two pieces there are no quotes.
		w.encode(text[:n])
		if text = text[n:]; text != "" {
			w.pending.Truncate(w.pending.Len() - 1)
		}
		if !first {
			w.pending.Next(1) // nothing else is pending
		}
		if text != "" {
			w.flush()
		}
	}
}
