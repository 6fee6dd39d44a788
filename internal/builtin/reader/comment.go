package reader

import (
	"regexp"
	"strings"
	"sync"
	"unicode"
)

func isBlank(r rune) bool { return unicode.IsSpace(r) || r == '\x1a' } // DOS ends files with ^Z

// skipBlanks passes over white space, comments and OCaml's attributes.
func (l *lexer) skipBlanks() {
	for {
		r, next := l.peek()
		switch rest := l.text[next:]; {
		case r >= 0 && isBlank(r):
			l.at = next
		case r == '#' && l.Syntax == OCaml && !strings.HasPrefix(l.text[l.at:], "#!"):
			l.directive(next - 1)
		case r == '#':
			l.lineComment(next - 1)
		case r == '(' && strings.HasPrefix(rest, "*") && (!strings.HasPrefix(rest, "*)") || l.asOCaml(otherComments)):
			l.comment(next-1, "(*", "*)")
		case r == '/' && strings.HasPrefix(rest, "*") && !l.asOCaml(otherComments):
			l.comment(next-1, "/*", "*/")
		case r == '[' && strings.HasPrefix(rest, "@") && l.Syntax == OCaml:
			l.attribute(next - 1)
		default:
			return
		}
	}
}

// lineComment passes over a comment that starts with #, and warns if it looks like code.
func (l *lexer) lineComment(start int) {
	line := l.text[start:]
	if length := strings.IndexAny(line, "\n\u0085\u2028\u2029"); length >= 0 {
		line = line[:length]
	}
	l.at = start + len(line)
	before := strings.TrimRight(l.text[:start], " \t")
	followsCode := before != "" && !strings.HasSuffix(before, "\n") && !strings.HasSuffix(before, ";")
	switch at := l.file.Span(start, start+1); {
	case strings.HasPrefix(line, "#("), (followsCode || !strings.HasPrefix(line, "# ")) && promptedTerm().MatchString(line):
		l.warn(at, "# starts a comment, so the rest of this line is not read; for Felleisen's prompt, write prompt (t) or ⟨t⟩")
	case strings.HasPrefix(line, "#lang "):
		l.warn(at, "%s", looksLikeScheme)
	case strings.HasPrefix(line, `#use "`), strings.HasPrefix(line, `#load "`):
		l.warn(at, "# starts a comment, so this directive loads nothing")
	}
}

// promptedTerm matches a # before a term that captures a context.
var promptedTerm = lazyRegexp(`^#(\s*\((.*[^\pL])?)?([FℱS𝒮C𝒞]₀?(\pL\d*'*\.| ?\(λ)|(control|shift)0? )`)

// lazyRegexp compiles a pattern at its first use, and so not at start-up.
func lazyRegexp(pattern string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
}

func (l *lexer) comment(start int, open, shut string) {
	l.at = start + len(open)
	for depth := 1; depth > 0; {
		switch rest := l.text[l.at:]; {
		case rest == "":
			l.unfinished = true
			l.fail(l.file.Errorf(l.file.Span(start, start+len(open)), "this comment is never closed: expected %s", shut))
		case strings.HasPrefix(rest, "(*)") && !l.asOCaml(otherComments):
			l.at += len("(*)")
		case strings.HasPrefix(rest, open):
			depth, l.at = depth+1, l.at+len(open)
		case strings.HasPrefix(rest, shut):
			depth, l.at = depth-1, l.at+len(shut)
		case startsLiteral(rest) && l.settled(otherComments) != (l.Syntax == OCaml):
			l.passLiteral()
		default:
			l.at++
		}
	}
}

// startsLiteral reports whether text starts with a string, or with a character
// literal that could be taken for the start of one.
func startsLiteral(text string) bool {
	return text[0] == '"' || strings.HasPrefix(text, `'"'`) || strings.HasPrefix(text, `'\"'`) || fence(text) != ""
}

// passLiteral passes over what [startsLiteral] found, or else the rest of the text.
func (l *lexer) passLiteral() {
	switch rest := l.text[l.at:]; rest[0] {
	case '\'':
		l.at += strings.IndexByte(rest, '"') + len(`"'`)
	case '{':
		_, after, _ := strings.Cut(rest[len(fence(rest)):], fence(rest))
		l.at = len(l.text) - len(after)
	default:
		for l.at++; l.at < len(l.text) && l.text[l.at] != '"'; l.at++ {
			if l.text[l.at] == '\\' {
				l.at++
			}
		}
		l.at = min(l.at+1, len(l.text))
	}
}
