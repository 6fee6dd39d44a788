package view

import (
	"bytes"
	"encoding/json"
	"strconv"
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

// An objectWriter writes objects whose strings may be of any length. They are escaped
// and written a piece at a time, so that takes next to no memory.
type objectWriter struct {
	console *Console
	pending []byte
	err     error
}

// writeLine writes o on a line of its own.
func (c *Console) writeLine(o language.Object) error { return (&objectWriter{console: c}).line(o) }

func (w *objectWriter) line(o language.Object) error {
	w.object(o)
	w.put("\n")
	w.flush()
	return w.err
}

func (w *objectWriter) put(text string) { w.pending = append(w.pending, text...) }

func (w *objectWriter) flush() {
	_, w.err = w.console.Write(w.pending)
	w.pending = w.pending[:0]
}

func (w *objectWriter) object(o language.Object) {
	w.put("{")
	first := true
	for _, f := range o {
		if f.Value == nil {
			continue
		} else if !first {
			w.put(",")
		}
		first = false
		w.text(f.Name)
		w.put(":")
		w.value(f.Value)
	}
	w.put("}")
}

func (w *objectWriter) value(value any) {
	switch v := value.(type) {
	case language.Object:
		w.object(v)
	case []string:
		w.put("[")
		for i, text := range v {
			if i > 0 {
				w.put(",")
			}
			w.text(text)
		}
		w.put("]")
	case string:
		w.text(v)
	case int64:
		w.pending = strconv.AppendInt(w.pending, v, 10)
	default:
		w.pending = append(w.pending, encode(v)...)
	}
}

func encode(value any) []byte {
	var b bytes.Buffer
	encoder := json.NewEncoder(&b)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(value) // strings, numbers and maps of them always encode
	return bytes.TrimSuffix(b.Bytes(), []byte("\n"))
}

// text writes a string. It leaves all but the two commonest escapes to encoding/json.
func (w *objectWriter) text(text string) {
	w.put(`"`)
	for text != "" && w.err == nil {
		n := plain(text[:min(len(text), pieceBytes)])
		w.put(text[:n])
		r, size := utf8.DecodeRuneInString(text[n:])
		char := text[n : n+size]
		switch text = text[n+size:]; {
		case char == "":
		case r == '"' || r == '\\':
			w.pending = append(w.pending, '\\', char[0])
		case r < ' ' || r == utf8.RuneError || r == '\u2028' || r == '\u2029':
			quoted := encode(char)
			w.pending = append(w.pending, quoted[1:len(quoted)-1]...)
		default:
			w.put(char)
		}
		if len(w.pending) >= pieceBytes {
			w.flush()
		}
	}
	w.put(`"`)
}

// plain returns how many bytes at the start of a text are ASCII that needs no escape.
func plain(text string) (n int) {
	for n+4 <= len(text) && special[text[n]]|special[text[n+1]]|special[text[n+2]]|special[text[n+3]] == 0 {
		n += 4
	}
	for n < len(text) && special[text[n]] == 0 {
		n++
	}
	return n
}

var special = func() (table [256]uint8) {
	for c := range table {
		if c < ' ' || c == '"' || c == '\\' || c >= utf8.RuneSelf {
			table[c] = 1
		}
	}
	return table
}()
