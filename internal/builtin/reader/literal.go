package reader

import (
	"math/big"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/rewrite/rewrite/internal/base/limit"
	"github.com/rewrite/rewrite/term"
)

// number consumes an integer literal, and returns its digits.
func (l *lexer) number() string {
	start := l.at
	digits := l.take(func(r rune) bool { return isDigit(r) || r == '_' })
	if l.skip(".") {
		l.take(isDigit)
		l.fail(l.errorFrom(start, "floats are not supported; numbers are integers, of any size"))
	}
	if suffix := l.take(inWord); suffix != "" {
		if strings.EqualFold(strings.TrimRight(suffix, "0123456789"), "e") {
			l.fail(l.errorFrom(start, "floats are not supported; numbers are integers, of any size"))
		}
		if l.Syntax == OCaml && digits == "0" {
			return l.radixNumber(start, digits+suffix)
		}
		l.fail(l.errorFrom(start, "expected an integer in decimal digits"))
	}
	return strings.ReplaceAll(digits, "_", "")
}

// integer returns the value of a number token.
func (r *reading) integer(t *token, negative bool) *term.Int {
	if !isDigit(rune(t.text[0])) {
		r.fail(r.file.Errorf(t.span, "a subscript belongs directly after ⟩ or S"))
	}
	if n, err := strconv.ParseInt(t.text, 10, 64); err == nil {
		if negative {
			n = -n
		}
		return term.NewInt(n)
	}
	digits := strings.TrimLeft(t.text, "0")
	if len(digits) > limit.IntegerBits/3 { // a digit holds more than three bits
		r.failAtLimit(t.span, limit.ErrInteger)
	}
	n := decimal(digits)
	if n.BitLen() > limit.IntegerBits {
		r.failAtLimit(t.span, limit.ErrInteger)
	}
	if negative {
		n.Neg(n)
	}
	return term.NewBig(n)
}

// decimal reads digits by halves, since SetString takes quadratic time.
func decimal(digits string) *big.Int {
	if len(digits) <= 2000 {
		n, _ := new(big.Int).SetString(digits, 10)
		return n
	}
	low := len(digits) / 2
	n := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(low)), nil)
	n.Mul(n, decimal(digits[:len(digits)-low]))
	return n.Add(n, decimal(digits[len(digits)-low:]))
}

// quoted consumes the rest of a string literal, and returns its content.
func (l *lexer) quoted(start int, curly bool) string {
	var content strings.Builder
	for opened := l.at; ; {
		r, size := utf8.DecodeRuneInString(l.text[l.at:])
		switch l.at += size; {
		case size == 0:
			l.unfinished = true
			l.fail(l.file.Errorf(l.file.Span(start, opened), `this string is never closed: expected "`))
		case r == utf8.RuneError && size == 1:
			l.failEncoding(l.at - 1)
		case r == '"' || curly && (r == '”' || r == '“'):
			return content.String()
		case r == '\\':
			content.WriteString(l.escape())
		default:
			content.WriteRune(r)
		}
	}
}

// escape consumes what follows a backslash. The escapes are OCaml's, and \e.
func (l *lexer) escape() string {
	if l.Syntax == OCaml {
		if meaning, ok := l.ocamlEscape(); ok {
			return meaning
		}
	}
	start, rest := l.at-1, l.text[l.at:]
	r, size := utf8.DecodeRuneInString(rest)
	const letters, meanings = `ntrbe\"' `, "\n\t\r\b\x1b\\\"' "
	if i := strings.IndexRune(letters, r); i >= 0 {
		l.at++
		return meanings[i : i+1]
	}
	if r == '“' || r == '”' {
		l.at += size
		return `"`
	}
	if len(rest) >= 3 {
		code, err := strconv.ParseUint(rest[:3], 10, 8)
		if r == 'x' {
			code, err = strconv.ParseUint(rest[1:3], 16, 8)
		}
		if err == nil {
			l.at += 3
			return string([]byte{byte(code)})
		}
	}
	if digits, _, ok := strings.Cut(rest[:min(len(rest), 10)], "}"); ok && strings.HasPrefix(digits, "u{") {
		if code, err := strconv.ParseInt(digits[2:], 16, 32); err == nil && utf8.ValidRune(rune(code)) {
			l.at += len(digits) + 1
			return string(rune(code))
		}
	}
	l.at += size
	l.fail(l.errorFrom(start, `unknown escape: expected \n, \t, \r, \\, \", \x1b, \027 or \u{3bb}`))
	return ""
}
