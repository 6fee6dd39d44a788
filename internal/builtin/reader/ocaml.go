package reader

import (
	"math/big"
	"slices"
	"strings"

	"github.com/rewrite/rewrite/internal/base/limit"
	"github.com/rewrite/rewrite/internal/builtin/operator"
	"github.com/rewrite/rewrite/term"
)

// asOCaml reports whether the syntax is OCaml's, and d has OCaml's answer.
func (r *reading) asOCaml(d doubt) bool { return r.Syntax == OCaml && !r.settled(d) }

// hasListWords reports whether nil and cons are the constructors of lists in a pattern.
func (r *reading) hasListWords() bool { return !r.asOCaml(ownKeywords) }

// ocamlToken returns what OCaml makes of a token of ours.
func (l *lexer) ocamlToken(k kind, word string) (kind, string) {
	switch {
	case k == delimiter || k == capture:
		if l.asOCaml(ownOperators) {
			return name, word
		}
	case k == punctuation && operator.IsTaken(word):
		if l.asOCaml(ownKeywords) {
			return name, word
		}
	case k == symbolic && word == "&":
		return symbolic, "&&"
	case k == name && word == "or" && l.asOCaml(ownKeywords):
		return symbolic, "||"
	}
	return k, word
}

// directive passes over a toplevel directive that only changes what the toplevel
// shows, and fails at any other #.
func (l *lexer) directive(start int) {
	l.at = start + 1
	word := l.take(inWord)
	line, _, ended := strings.Cut(l.text[l.at:], ";;")
	shows := []string{"answer", "trace", "untrace", "untrace_all", "print_depth", "print_length", "warnings", "show"}
	switch {
	case ended && !strings.Contains(line, "\n") && slices.Contains(shows, word):
		l.warn(l.file.Span(start, l.at), "the toplevel directive #%s is passed over", word)
		l.at += len(line)
	case word != "" && !isDigit(rune(word[0])):
		l.fail(l.errorFrom(start, "toplevel directives (#%s) are not supported; remove it, and put the definitions that it loads in this file", word))
	default:
		l.fail(l.errorFrom(start, "# starts no comment in OCaml; write (* … *), remove a toplevel's prompt, or read this with --syntax rw"))
	}
}

// attribute passes over [@…], [@@…] or [@@@…].
func (l *lexer) attribute(start int) {
	l.at = start + 1
	for depth := 1; depth > 0; {
		switch rest := l.text[l.at:]; {
		case rest == "":
			l.unfinished = true
			l.fail(l.file.Errorf(l.file.Span(start, start+len("[@")), "this attribute is never closed: expected ]"))
		case startsLiteral(rest):
			l.passLiteral()
		case strings.HasPrefix(rest, "(*"):
			l.comment(l.at, "(*", "*)")
		default:
			depth += strings.Count(rest[:1], "[") - strings.Count(rest[:1], "]")
			l.at++
		}
	}
}

// fence returns the |id} that ends the quoted string {id|…|id} at the start of
// text, or "" if there is none.
func fence(text string) string {
	if rest, ok := strings.CutPrefix(text, "{"); ok {
		if after := strings.TrimLeft(rest, "abcdefghijklmnopqrstuvwxyz_"); strings.HasPrefix(after, "|") {
			return "|" + rest[:len(rest)-len(after)] + "}"
		}
	}
	return ""
}

// fenced consumes a quoted string, and returns its content.
func (l *lexer) fenced(shut string) string {
	start := l.at
	l.at += len(shut)
	content, _, ok := strings.Cut(l.text[l.at:], shut)
	if l.unfinished = !ok; !ok {
		l.fail(l.errorFrom(start, "this string is never closed: expected %s", shut))
	}
	l.at += len(content) + len(shut)
	return content
}

// radixNumber returns in decimal the literal 0x1F, 0o17 or 0b101 that was just consumed.
func (l *lexer) radixNumber(start int, literal string) string {
	if len(literal) > limit.IntegerBits/4 {
		l.failAtLimit(l.file.Span(start, l.at), limit.ErrInteger)
	}
	n, ok := new(big.Int).SetString(strings.ReplaceAll(literal, "_", ""), 0)
	if !ok {
		l.fail(l.errorFrom(start, "expected an integer, such as 31, 0x1F, 0o37 or 0b11111"))
	}
	return n.String()
}

// ocamlEscape consumes what follows a backslash, if only OCaml has that escape.
func (l *lexer) ocamlEscape() (string, bool) {
	rest := l.text[l.at:]
	switch {
	case strings.HasPrefix(rest, "\n"): // the string goes on after the next line's indentation
		l.at = len(l.text) - len(strings.TrimLeft(rest[1:], " \t"))
		return "", true
	case len(rest) >= 4 && rest[0] == 'o' && rest[1] < '4' && strings.Trim(rest[1:4], "01234567") == "":
		l.at += 4
		return string([]byte{(rest[1]-'0')<<6 | (rest[2]-'0')<<3 | (rest[3] - '0')}), true
	case rest != "" && !strings.Contains(`ntrbxu\"' 0123456789`, rest[:1]):
		l.warn(l.file.Span(l.at-1, l.at), "this backslash starts no escape of OCaml, and stands for itself")
		return `\`, true
	}
	return "", false
}

// ocamlPrimitives are the names that mean something else, or more, in OCaml.
var ocamlPrimitives = map[string]*primitive{
	"pred": {1, func(args ...term.Term) term.Term { return term.NewPrim(term.Sub, args[0], term.NewInt(1)) }},
	"@@":   {2, func(args ...term.Term) term.Term { return term.NewApp(args[0], args[1]) }},
	"|>":   {2, func(args ...term.Term) term.Term { return term.NewApp(args[1], args[0]) }},
}

// isOperatorFunction reports whether e is a name such as shift or reset that no
// binder has, and so is a function as in OchaCaml.
func (s *scope) isOperatorFunction(e expr) bool {
	if s.Syntax != OCaml || e.name == "" || len(s.places[e.name]) > 0 {
		return false
	}
	k, _ := classify(e.name)
	return k == delimiter || k == capture
}

// operatorCall returns the call of such a function, and the atoms that it leaves.
func (s *scope) operatorCall(word expr, atoms []expr) (call expr, rest []expr) {
	if len(atoms) == 0 { // shift is λf.shift f
		call, _ := s.operatorCall(word, []expr{{span: word.span, name: "f"}})
		return expr{span: word.span, build: func(s *scope) term.Term { return term.NewLam("f", s.under(call, "f")) }}, nil
	}
	f, rest := atoms[0], atoms[1:]
	op, level, captures := captureWord(word.name)
	if !captures {
		level, _ = delimiterLevel(word.name)
	}
	s.checkLevel(level, word.span)
	call = expr{span: term.Span{Start: word.span.Start, End: f.span.End}}
	switch {
	case !captures:
		call.build = func(s *scope) term.Term { return term.NewReset(level, s.thunkBody(f)) }
	case op == term.Abort:
		call.build = func(s *scope) term.Term { return term.NewCapture(op, 1, "_", s.under(f, "_")) }
	case len(rest) > 0 && f.name != "" && (len(s.places[f.name]) == 0 || s.continuations[f.name] > 0): // shift k (t)
		body := rest[0]
		call.span.End, rest = body.span.End, rest[1:]
		call.build = func(s *scope) term.Term {
			s.continuations[f.name]++
			defer func() { s.continuations[f.name]-- }()
			return term.NewCapture(op, level, f.name, s.under(body, f.name))
		}
	default:
		call.build = func(s *scope) term.Term { return s.captureBy(op, level, f) }
	}
	return call, rest
}

// thunkBody builds what reset f delimits: f (), or the t of fun () -> t. An f that
// plainly is no thunk, as in reset (1 + …), is itself the body.
func (s *scope) thunkBody(f expr) term.Term {
	if f.thunk != nil {
		return s.build(*f.thunk)
	}
	t := s.build(f)
	switch t := t.(type) {
	case *term.Int, *term.Str, *term.Con, *term.Capture:
		return t
	case *term.Prim:
		if t.Op != term.Deref && t.Op != term.Fst && t.Op != term.Snd {
			return t
		}
	}
	return applied(t, []term.Term{term.At(f.span, term.NewCon(term.Unit))})
}

// startsThunk reports whether fun () -> comes n tokens ahead.
func (p *parser) startsThunk(n int) bool {
	return p.ahead(n).isAny("fun", "fn", "λ", "lambda") && p.ahead(n+1).is("(") && p.ahead(n+2).is(")") && p.ahead(n+3).isAny("->", "=>", ".")
}

// thunk parses fun () -> t, and keeps t at hand for a reset.
func (p *parser) thunk() expr {
	start := p.next().span
	param := p.parameter()
	p.next()
	body := p.expression()
	e := abstraction(start, []*term.Pattern{param}, body)
	e.thunk = &body
	return e
}
