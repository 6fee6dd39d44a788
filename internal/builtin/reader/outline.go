package reader

import (
	"strings"

	"github.com/rewrite/rewrite/internal/base/source"
	"github.com/rewrite/rewrite/internal/builtin/operator"
)

// An Outline follows a text line by line, and tells from the tokens alone where a
// phrase may end. It takes time in proportion to the text, where reading the text
// again after each line would take its square.
type Outline struct {
	Syntax Syntax

	usual, other outline // by their answers to [otherComments]
}

// Add takes the next line. As in a file, comments have their other reading only
// where the usual one fails.
func (o *Outline) Add(line string) Shape {
	o.usual.Syntax, o.other.Syntax, o.other.answers = o.Syntax, o.Syntax, otherComments
	usual, other := o.usual.add(line), o.other.add(line)
	if (usual.Quoted || o.usual.faulty) && !other.Quoted && !o.other.faulty {
		return other
	}
	return usual
}

// An outline is an [Outline] under one reading.
type outline struct {
	Syntax  Syntax
	answers doubt

	last     token
	brackets int
	awaited  []string // the words that must come outside brackets, such as the then of an if
	faulty   bool     // no more text can mend it

	quoted  strings.Builder // from the start of an unclosed string or comment
	comment bool
	closer  string // the last sign of the attribute or the {|string|} that may be open instead
}

// A Shape describes a text and its last line.
type Shape struct {
	Blank  bool // the line has no token
	Sequel bool // its first token begins no phrase

	Quoted    bool // the text ends within a string or a comment
	Open      bool // it is surely unfinished
	Separated bool // it ends with a ; that may or may not end the phrase
	Closed    bool // it ends with the end of a phrase
}

func (o *outline) add(line string) Shape {
	var tokens []token
	inString := o.quoted.Len() > 0 && !o.comment
	if o.quoted.Len() > 0 && o.staysQuoted(line) {
		o.quoted.WriteString(line + "\n")
	} else {
		scanned := o.scan(o.quoted.String() + line + "\n")
		o.quoted.Reset()
		o.quoted.WriteString(scanned.unclosed)
		tokens, o.comment, o.faulty = scanned.tokens, scanned.comment, o.faulty || scanned.faulty
		switch o.closer = ""; {
		case o.comment && o.Syntax == OCaml && strings.Contains(scanned.unclosed, "[@"):
			o.closer = "]"
		case fence(scanned.unclosed) != "":
			o.closer = "}"
		}
		inString = inString || scanned.faulty || scanned.unclosed != "" && !o.comment
	}
	for _, t := range tokens {
		o.follow(t)
	}
	s := Shape{Blank: len(tokens) == 0 && !inString, Sequel: len(tokens) > 0 && isSequel(tokens), Quoted: o.quoted.Len() > 0}
	semicolon := o.last.is(";") && o.brackets == 0
	s.Closed = !s.Quoted && (o.last.is(";;") || semicolon && o.Syntax == ShiftPL && len(o.awaited) == 0)
	s.Open = s.Quoted || !s.Closed && !o.faulty && (o.brackets > 0 || len(o.awaited) > 0 && !semicolon || wantsMore(&o.last))
	s.Separated = semicolon && !s.Closed && !s.Quoted
	return s
}

func (o *outline) follow(t token) {
	switch n := len(o.awaited); {
	case t.is(";;"):
		o.brackets, o.awaited = 0, nil
	case t.kind == punctuation && closers[t.text] != "":
		o.brackets++
	case t.isAny(")", "]", "}", "⟩", "⌝", "end"):
		o.brackets--
		o.faulty = o.faulty || o.brackets < 0
	case o.brackets > 0:
	case t.is("if"):
		o.awaited = append(o.awaited, "then")
	case t.is("match"):
		o.awaited = append(o.awaited, "with")
	case t.is("let") && wantsMore(&o.last):
		o.awaited = append(o.awaited, "in")
	case n > 0 && t.is(o.awaited[n-1]):
		o.awaited = o.awaited[:n-1]
	}
	o.last = t
}

// wantsMore reports whether no phrase ends with this token.
func wantsMore(t *token) bool {
	return t.kind == symbolic || t.kind == punctuation && !t.isAny(")", "]", "}", "⟩", "⌝", "end", "true", "false", "_", "□", "⊥", ";", ";;")
}

// isSequel reports whether no phrase begins with these tokens. A minus sign that
// stands apart is taken for a subtraction.
func isSequel(tokens []token) bool {
	t := &tokens[0]
	if t.is("-") {
		return len(tokens) == 1 || t.span.End != tokens[1].span.Start
	}
	if t.kind == symbolic {
		_, infix := operator.Infix(t.text)
		return infix && !t.is("!")
	}
	return t.isAny("and", "as", "else", "in", "of", "then", "when", "with", "|", "->", "=>", ".", ",", ":", ";", ";;", ")", "]", "}", "⟩", "⌝", "end")
}

// staysQuoted reports whether a line surely leaves the string or the comment open.
func (o *outline) staysQuoted(line string) bool {
	holds := func(open, shut string, tokens int) bool {
		s := o.scan(open + line + "\n" + shut)
		return len(s.tokens) == tokens && s.unclosed == "" && !s.faulty
	}
	switch {
	case o.closer != "" && strings.Contains(line, o.closer):
		return false
	case !o.comment:
		return o.closer != "" || !strings.ContainsAny(line, "“”") && holds(`"`, `"`, 1)
	}
	keeps := func(open, shut string) bool {
		return !strings.Contains(line, shut) || !strings.Contains(line, `"`) && holds(open, shut, 0)
	}
	return keeps("(* ", "*)") && keeps("/* ", "*/")
}

type scanned struct {
	tokens   []token
	unclosed string // what follows them, if it is an unclosed string or comment
	comment  bool
	faulty   bool
}

// scan returns the tokens of a text, as far as it has any.
func (o *outline) scan(text string) (s scanned) {
	file, err := source.New("", []byte(text), nil)
	if err != nil {
		return scanned{faulty: true}
	}
	l := &lexer{reading: &reading{Options: Options{Syntax: o.Syntax}, file: file, answers: o.answers}, text: file.Text}
	start := 0
	defer func() {
		switch stop := recover().(type) {
		case nil:
		case failure:
			if s.faulty = !l.unfinished; l.unfinished {
				s.unclosed = l.text[start:]
			}
		default:
			panic(stop)
		}
	}()
	for {
		start, s.comment = l.at, true
		l.skipBlanks()
		if r, _ := l.peek(); r == end {
			return s
		}
		start, s.comment = l.at, false
		kind, word := l.token()
		if l.Syntax == OCaml && word == l.text[start:l.at] {
			kind, word = l.ocamlToken(kind, word)
		}
		s.tokens = append(s.tokens, token{kind: kind, text: word, span: file.Span(start, l.at)})
	}
}
