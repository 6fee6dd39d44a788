package reader

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/rewrite/rewrite/internal/base/source"
	"github.com/rewrite/rewrite/internal/builtin/operator"
	"github.com/rewrite/rewrite/term"
)

type lexer struct {
	*reading
	text string
	at   int
}

const (
	end        = -1 // the character at the end of the text
	notUnicode = -2 // a byte that is not UTF-8
)

// peek returns the next character as a keyboard would have typed it, and where
// it ends. It looks through characters that have no width.
func (l *lexer) peek() (r rune, next int) {
	for next = l.at; next < len(l.text); {
		if b := l.text[next]; b < utf8.RuneSelf {
			return rune(b), next + 1
		}
		r, size := utf8.DecodeRuneInString(l.text[next:])
		switch next += size; {
		case r == utf8.RuneError && size == 1:
			return notUnicode, next
		case !unicode.Is(unicode.Cf, r):
			return source.Fold(r), next
		}
	}
	return end, next
}

// take consumes the characters that pass the test, and returns them folded.
func (l *lexer) take(test func(rune) bool) string {
	start := l.at
	for l.at < len(l.text) && l.text[l.at] < utf8.RuneSelf && test(rune(l.text[l.at])) {
		l.at++
	}
	r, next := l.peek()
	if r < 0 || !test(r) {
		return l.text[start:l.at]
	}
	folded := []byte(l.text[start:l.at])
	for ; r >= 0 && test(r); r, next = l.peek() {
		folded, l.at = utf8.AppendRune(folded, r), next
	}
	return string(folded)
}

// skip consumes prefix if the text continues with it.
func (l *lexer) skip(prefix string) bool {
	start := l.at
	for _, wanted := range prefix {
		r, next := l.peek()
		if r != wanted {
			l.at = start
			return false
		}
		l.at = next
	}
	return true
}

func (l *lexer) errorFrom(start int, format string, args ...any) *source.Error {
	return l.file.Errorf(l.file.Span(start, l.at), format, args...)
}

func (l *lexer) tokens() []token {
	tokens := make([]token, 0, min(len(l.text)/2+2, 1<<10))
	for last := 0; ; last = l.at {
		l.skipBlanks()
		start := l.at
		if r, _ := l.peek(); r == end {
			return append(tokens, token{span: l.file.Span(last, last)})
		}
		kind, text := l.token()
		if l.Syntax == OCaml && text == l.text[start:l.at] {
			kind, text = l.ocamlToken(kind, text)
		}
		tokens = append(tokens, token{kind: kind, text: text, span: l.file.Span(start, l.at)})
		l.poll(tokens[len(tokens)-1].span)
	}
}

func isDigit(r rune) bool     { return '0' <= r && r <= '9' }
func isSubscript(r rune) bool { return '₀' <= r && r <= '₉' }
func isOperator(r rune) bool  { return strings.ContainsRune("$%&*+-/<=>?@^|~", r) }
func startsWord(r rune) bool  { return r == '_' || r != 'λ' && unicode.IsLetter(r) }

func inWord(r rune) bool {
	return startsWord(r) || r == '\'' || unicode.IsNumber(r) || unicode.IsMark(r)
}

// symbols are the tokens of fixed text, longest first.
var symbols = []struct {
	spelling, text string
	kind           kind
}{
	{";;", ";;", punctuation}, {"::", "::", symbolic}, {":=", ":=", symbolic}, {"!=", "!=", symbolic},
	{"[<", "⌜", punctuation}, {">]", "⌝", punctuation}, {"!", "!", symbolic},
	{`\`, "λ", punctuation}, {"→", "->", punctuation}, {"⇒", "=>", punctuation},
	{"≤", "<=", symbolic}, {"≥", ">=", symbolic}, {"≠", "<>", symbolic}, {"×", "*", symbolic},
}

func (l *lexer) token() (kind, string) {
	start := l.at
	r, next := l.peek()
	switch {
	case startsWord(r):
		word := l.take(inWord)
		if strings.Contains(word, "\xef\xac") { // a ligature, such as the ﬁ of a typeset fix
			word = norm.NFKC.String(word)
		}
		if spelling, ok := l.papersOperator(start, word); ok {
			return capture, spelling
		}
		return classify(word)
	case r == '{' && l.Syntax == OCaml && fence(l.text[start:]) != "":
		return text, l.fenced(fence(l.text[start:]))
	case isDigit(r):
		return number, l.number()
	case r == '"' || strings.ContainsRune("“”„", r):
		l.at = next
		return text, l.quoted(start, r != '"')
	case r == '\'':
		l.at = next
		word := l.take(inWord)
		if word == "" || strings.HasSuffix(word, "'") {
			l.fail(l.errorFrom(start, `character literals are not supported; write a string, such as "a"`))
		}
		return typeVariable, word
	case isSubscript(r):
		return number, l.take(isSubscript)
	}
	for _, s := range symbols {
		if first, _ := utf8.DecodeRuneInString(s.spelling); r == first && l.skip(s.spelling) {
			return s.kind, s.text
		}
	}
	if isOperator(r) {
		return l.operator()
	}
	if l.at = next; r == notUnicode {
		l.failEncoding(next - 1)
	}
	if !strings.ContainsRune("()[]{}⟨⟩⌜⌝□λ,;:.⊥¬", r) {
		l.fail(l.errorFrom(start, "unexpected character %q (%U)", r, r))
	}
	return punctuation, runeText(r)
}

// papersOperator returns our word for the control operator that a paper or Scheme
// spells with the word just consumed: ξ, call/cc, or a sign in script, as in 𝒮(λk.t).
func (l *lexer) papersOperator(start int, word string) (string, bool) {
	if word == "ξ" && l.settled(borrowedNames) {
		return "shift", true
	}
	if word == "call" {
		for _, rest := range []string{"/cc", "-with-current-continuation"} {
			if strings.HasPrefix(l.text[l.at:], rest) && l.settled(borrowedNames) {
				l.at += len(rest)
				return "callcc", true
			}
		}
	}
	first, _ := utf8.DecodeRuneInString(l.text[start:])
	if first < utf8.RuneSelf || !strings.ContainsRune("𝒮ℱ𝒦𝒞𝒜𝓢𝓕𝓚𝓒𝓐", first) || strings.HasPrefix(l.text[l.at:], "⌜") || strings.HasPrefix(l.text[l.at:], "[<") {
		return "", false
	}
	op, level, ok := captureSign(operator.Unsubscript(word))
	if word == "A" {
		op, level, ok = term.Abort, 1, true
	}
	if !ok || l.settled(scriptNames) {
		return "", false
	}
	if level != 1 {
		return "shift" + strconv.Itoa(level), true
	}
	return operator.Table[op].Word, true
}

// runeText is string(r), without an allocation for the usual punctuation.
func runeText(r rune) string {
	const usual = "()[],;.λ⟨⟩"
	if i := strings.IndexRune(usual, r); i >= 0 {
		return usual[i : i+utf8.RuneLen(r)]
	}
	return string(r)
}

func (l *lexer) failEncoding(at int) {
	l.fail(l.file.Errorf(l.file.Span(at, at+1),
		"the byte 0x%02X is not UTF-8: the file seems to be in a legacy encoding, such as Windows-1252; save it as UTF-8", l.text[at]))
}

func classify(word string) (kind, string) {
	if operator.IsConstructor(word) {
		return constructor, word
	}
	if len(word) < 2 && word != "_" {
		return name, word
	}
	plain := operator.Unsubscript(word)
	if _, ok := delimiterLevel(plain); ok {
		return delimiter, plain
	}
	if _, _, ok := captureWord(plain); ok {
		return capture, plain
	}
	if word == "mod" {
		return symbolic, word
	}
	if slices.Contains(keywords, word) {
		return punctuation, word
	}
	return name, word
}

func (l *lexer) operator() (kind, string) {
	start := l.at
	word := l.take(func(r rune) bool {
		return isOperator(r) && (!strings.HasPrefix(l.text[l.at:], "/*") || l.asOCaml(otherComments))
	})
	if word == "|" || word == "->" || word == "=>" {
		return punctuation, word
	}
	if len(word) == 1 && strings.Contains("+-*/", word) && l.skip(".") {
		l.fail(l.errorFrom(start, "floats are not supported, nor is their operator %s.", word))
	}
	return symbolic, word
}
