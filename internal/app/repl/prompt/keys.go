package prompt

import (
	"bytes"
	"io"
	"strings"
)

// The editor works on one line, and takes control characters for keys. Those that
// are text, such as the line ends of a recalled phrase or a pasted tab, are masked
// as the 32 noncharacters that Unicode keeps for a program's own use.
const firstMask = '\uFDD0'

func mask(text string) string {
	return strings.Map(func(r rune) rune {
		if r < ' ' {
			return firstMask + r
		}
		return r
	}, text)
}

func unmask(text string) string { return mapMasked(text, func(r rune) rune { return r }) }

// show gives each masked character a picture that is one column wide.
func show(text string) string {
	return mapMasked(text, func(r rune) rune {
		switch r {
		case '\t':
			return ' '
		case '\n':
			return '↵'
		}
		return '␀' + r
	})
}

func mapMasked(text string, f func(control rune) rune) string {
	return strings.Map(func(r rune) rune {
		if firstMask <= r && r < firstMask+' ' {
			return f(r - firstMask)
		}
		return r
	}, text)
}

// A terminal that is asked to puts a paste between these brackets.
const (
	bracketsOn, bracketsOff = "\x1b[?2004h", "\x1b[?2004l"
	pasteStart, pasteEnd    = "\x1b[200~", "\x1b[201~"
)

// keysOf is [chunksOf] for a terminal. Every line ends with \n, and a paste comes
// in one chunk, masked and without its brackets.
func keysOf(in io.Reader) func() ([]byte, error) {
	read, afterReturn := chunksOf(in), false
	endings := strings.NewReplacer("\r\n", "\n", "\r", "\n")
	return func() ([]byte, error) {
		var data []byte
		var err error
		for open := true; open && err == nil; {
			var chunk []byte
			chunk, err = read()
			pasting := len(data) > 0 && bytes.Contains(data, []byte(pasteStart))
			from := max(0, len(data)-len(pasteEnd))
			data = append(data, chunk...)
			start, end := bytes.LastIndex(data[from:], []byte(pasteStart)), bytes.LastIndex(data[from:], []byte(pasteEnd))
			open = start > end || pasting && end < 0
			for n := len("\x1b["); n < len(pasteStart); n++ {
				open = open || bytes.HasSuffix(data, []byte(pasteStart[:n]))
			}
		}
		text := string(data)
		if afterReturn {
			text = strings.TrimPrefix(text, "\n")
		}
		afterReturn = strings.HasSuffix(text, "\r")
		var keys []byte
		for text = endings.Replace(text); text != ""; {
			typed, rest, _ := strings.Cut(text, pasteStart)
			pasted, rest, _ := strings.Cut(rest, pasteEnd)
			keys, text = append(keys, typed+strings.ReplaceAll(mask(pasted), mask("\n"), "\n")...), rest
		}
		return keys, err
	}
}
