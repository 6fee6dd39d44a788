package reader

import (
	"strconv"
	"strings"

	"github.com/rewrite/rewrite/internal/builtin/operator"
	"github.com/rewrite/rewrite/term"
)

type kind uint8

const (
	endOfFile   kind = iota
	punctuation      // or a keyword
	name
	constructor
	symbolic // an operator, such as + or mod
	number
	text         // a string literal; the token's text is its content
	typeVariable // 'a
	delimiter    // reset and its like
	capture      // shift and its like
)

// A token's text is in one spelling, whichever the source used.
type token struct {
	text string
	span term.Span
	kind kind

	// holdsSemicolon is set on a [ that has a ; directly inside it.
	holdsSemicolon bool
}

func (t *token) is(text string) bool {
	return t.text == text && (t.kind == punctuation || t.kind == symbolic)
}

func (t *token) isAny(texts ...string) bool {
	for _, text := range texts {
		if t.is(text) {
			return true
		}
	}
	return false
}

var keywords = strings.Fields("and begin case else end false fix fn fun function if in lambda let lmatch match of rec then true type with _")

var closers = map[string]string{"(": ")", "[": "]", "{": "}", "⟨": "⟩", "⌜": "⌝", "begin": "end"}

// delimiterLevel returns the level that a word such as reset2 names.
func delimiterLevel(word string) (level int, ok bool) {
	if word == "reset0" || word == "prompt" || word == "prompt0" {
		return 1, true
	}
	return numbered(word, "reset")
}

// captureWord returns the operator that a word such as shift2 names.
func captureWord(word string) (op term.Operator, level int, ok bool) {
	for op, row := range operator.Table {
		if word == row.Word {
			return term.Operator(op), 1, true
		}
	}
	level, ok = numbered(word, "shift")
	return term.Shift, level, ok
}

// captureSign is captureWord for a sign such as S2, with plain digits.
func captureSign(sign string) (op term.Operator, level int, ok bool) {
	switch sign {
	case "F":
		return term.Control, 1, true
	case "S0":
		return term.Shift0, 1, true
	case "F0":
		return term.Control0, 1, true
	case "K":
		return term.CallCC, 1, true
	case "C":
		return term.C, 1, true
	}
	level, ok = numbered(sign, "S")
	return term.Shift, level, ok
}

// maxLevel leaves room above it for the top, which is a delimiter of every level.
const maxLevel = 1<<31 - 2

// numbered reads a stem and its level, which is 1 if there are no digits, and
// 0 if they are out of range.
func numbered(word, stem string) (level int, ok bool) {
	digits, ok := strings.CutPrefix(word, stem)
	if !ok || digits == "" {
		return 1, ok
	}
	if strings.Trim(digits, "0123456789") != "" {
		return 0, false
	}
	if level, err := strconv.Atoi(digits); err == nil && level <= maxLevel {
		return level, true
	}
	return 0, true
}
