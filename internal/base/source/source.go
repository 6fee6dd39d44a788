// Package source turns files as people save them into clean text, and places in
// that text into lines and columns.
package source

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/unicode/norm"

	"github.com/rewrite/rewrite/internal/base/limit"
)

// A File is a program's text: composed UTF-8 with \n for line endings. Bytes
// that are not UTF-8 stay, for the lexer to pass in a comment or to report.
type File struct {
	Name string
	Text string

	// A run may read several files, as a REPL does. Spans count through all of
	// them, from 1.
	base     int32
	previous *File
}

// Read returns the content of r, or as much as shows that it is over the limit.
func Read(r io.Reader) ([]byte, error) {
	return io.ReadAll(io.LimitReader(r, limit.SourceBytes+1))
}

// ReadFile is Read for the file at a path.
func ReadFile(path string) (data []byte, err error) {
	file, err := os.Open(path)
	if err == nil {
		defer file.Close()
		data, err = Read(file)
	}
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		err = fmt.Errorf("cannot read %s: %w", path, failure.Err)
	}
	return data, err
}

// New decodes a file that follows previous, which may be nil.
func New(name string, data []byte, previous *File) (*File, error) {
	if len(data) > limit.SourceBytes {
		return nil, limit.Error(fmt.Sprintf("%s: the source is over the limit of %s", Clean(name), limit.Bytes(limit.SourceBytes)))
	}
	if wide := wideEncoding(data); wide != nil {
		decoded, err := wide.NewDecoder().Bytes(data)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", Clean(name), err)
		}
		data = decoded
	}
	text := strings.TrimPrefix(string(data), "\uFEFF")
	if strings.Contains(text, "\r") {
		text = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(text)
	}
	f := &File{Name: name, Text: norm.NFC.String(text), base: 1, previous: previous}
	if previous != nil {
		f.base = previous.base + int32(len(previous.Text)) + 1
	}
	return f, nil
}

// wideEncoding recognises UTF-16 and UTF-32 by a byte-order mark, and UTF-16
// without one by its zero bytes, which no UTF-8 program has.
func wideEncoding(data []byte) encoding.Encoding {
	var zeros [2]int
	for i, b := range data[:min(len(data), 512)] {
		if b == 0 {
			zeros[i%2]++
		}
	}
	often := min(len(data), 512) / 8
	starts := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	switch {
	case starts("\xff\xfe\x00\x00"), starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case starts("\xff\xfe"), starts("\xfe\xff"), len(data)%2 == 0 && zeros[1] > often+2*zeros[0]:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case len(data)%2 == 0 && zeros[0] > often+2*zeros[1]:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	return nil
}

// A Span is a range of source bytes. The zero Span is no place. The type has no
// name of its own, so that the span of any language is assignable to it.
type Span = struct{ Start, End int32 }

// Span returns the span of the bytes from start to end of f.Text.
func (f *File) Span(start, end int) Span {
	return Span{Start: f.base + int32(start), End: f.base + int32(end)}
}

// Slice returns the text at a span of f or of a file before it, or "" for no place.
func (f *File) Slice(span Span) string {
	if f = f.holding(span); f == nil {
		return ""
	}
	return f.Text[span.Start-f.base : span.End-f.base]
}

// First returns the file that was read before all the others up to f.
func (f *File) First() *File {
	for f.previous != nil {
		f = f.previous
	}
	return f
}

// holding returns the file that a span lies in, or nil.
func (f *File) holding(span Span) *File {
	for f != nil && span.Start < f.base {
		f = f.previous
	}
	if f == nil || int(span.End-f.base) > len(f.Text) || span.End < span.Start {
		return nil
	}
	return f
}

// Quote returns the first line of a span of f or of a file before it, fit for a
// message. It is empty if the span is no place.
func (f *File) Quote(span Span) string {
	place, _ := f.Locate(span)
	return Clean(place.within)
}

// A Place is a stretch of a file, for people. Columns count characters from 1.
type Place struct {
	File               string
	Line, Column       int
	EndLine, EndColumn int

	before, within, after string // the first line, around and in the stretch
}

// Locate finds a span in f or in a file before it.
func (f *File) Locate(span Span) (Place, bool) {
	if f = f.holding(span); f == nil {
		return Place{}, false
	}
	start, end := int(span.Start-f.base), int(span.End-f.base)
	p := Place{File: f.Name}
	p.Line, p.Column, p.before = f.position(start)
	p.EndLine, p.EndColumn, _ = f.position(end)
	rest, _, _ := strings.Cut(f.Text[start:], "\n")
	cut := min(end-start, len(rest))
	p.within, p.after = rest[:cut], rest[cut:]
	return p, true
}

func (f *File) position(offset int) (line, column int, before string) {
	text := f.Text[:offset]
	before = text[strings.LastIndexByte(text, '\n')+1:]
	return strings.Count(text, "\n") + 1, utf8.RuneCountInString(before) + 1, before
}

// String returns FILE:LINE:COLUMN.
func (p Place) String() string { return fmt.Sprintf("%s:%d:%d", Clean(p.File), p.Line, p.Column) }
