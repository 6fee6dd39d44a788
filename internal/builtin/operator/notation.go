package operator

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// A Level is a precedence. A higher level binds tighter.
type Level uint8

// The levels, loosest first.
const (
	Seq Level = iota
	Assign
	Tuple
	Or
	And
	Compare
	Concat
	Cons
	Add
	Mul
	Power
	Unary
	Apply
	Atom
)

// GroupsRight reports whether a chain of operators at this level nests to the right.
func (l Level) GroupsRight() bool { return l != Compare && l != Add && l != Mul }

// Infix returns the level of an infix operator. A user's own takes it from its
// first character, as in OCaml.
func Infix(name string) (Level, bool) {
	switch name {
	case "", "!":
		return 0, false
	case ":=":
		return Assign, true
	case "||":
		return Or, true
	case "&&":
		return And, true
	case "::":
		return Cons, true
	case "mod":
		return Mul, true
	}
	switch name[0] {
	case '=', '<', '>', '|', '&', '$', '!':
		return Compare, true
	case '@', '^':
		return Concat, true
	case '+', '-':
		return Add, true
	case '*', '/', '%':
		if strings.HasPrefix(name, "**") {
			return Power, true
		}
		return Mul, true
	}
	return 0, false
}

// IsOperator reports whether a name needs parentheses to stand alone, as (+) does.
func IsOperator(name string) bool {
	_, infix := Infix(name)
	return infix || name == "!"
}

// IsConstructor reports whether a word is a user's constructor: it has a capital.
func IsConstructor(word string) bool {
	first, _ := utf8.DecodeRuneInString(word)
	return unicode.IsUpper(first) || unicode.IsTitle(first)
}

// IsModule reports whether word, before a dot, is a module of OCaml and not a
// control operator with its variable.
func IsModule(word string) bool {
	switch word {
	case "String", "Char", "Seq", "Set", "Stack", "Sys", "Fun", "Float", "Format", "Stdlib", "Scanf", "Filename":
		return true
	}
	return false
}

// KeywordSuffix returns underscores that turn each taken word into a name that text lacks.
func KeywordSuffix(text string) string {
	longest := 0
	for word := range strings.FieldsFuncSeq(text, func(r rune) bool { return r != '_' && !unicode.IsLetter(r) && !unicode.IsDigit(r) }) {
		if stem := strings.TrimRight(word, "_"); IsTaken(stem) {
			longest = max(longest, len(word)-len(stem))
		}
	}
	return strings.Repeat("_", longest+1)
}

// IsTaken reports whether a word is a name in OCaml, but cannot be one in what we print.
func IsTaken(word string) bool {
	switch word {
	case "fix", "lambda", "fn", "case", "lmatch", "prompt", "prompt0", "control", "control0", "callcc", "abort":
		return true
	}
	stem := strings.TrimRight(word, "0123456789")
	return stem == "shift" || stem == "reset"
}

// Subscript returns text with its digits lowered.
func Subscript(text string) string { return shiftDigits(text, '0', '₀') }

// Unsubscript undoes Subscript.
func Unsubscript(text string) string { return shiftDigits(text, '₀', '0') }

func shiftDigits(text string, from, to rune) string {
	return strings.Map(func(r rune) rune {
		if from <= r && r <= from+9 {
			return r - from + to
		}
		return r
	}, text)
}
