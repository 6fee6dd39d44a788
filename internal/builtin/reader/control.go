package reader

import (
	"strings"
	"unicode/utf8"

	"github.com/rewrite/rewrite/context"
	"github.com/rewrite/rewrite/decompose"
	"github.com/rewrite/rewrite/internal/builtin/operator"
	"github.com/rewrite/rewrite/term"
)

func (r *reading) checkLevel(level int, at term.Span) int {
	if level < 1 {
		r.fail(r.file.Errorf(at, "expected a level from 1 to %d", maxLevel))
	}
	return level
}

// angled parses the rest of ⟨t⟩ᵢ.
func (p *parser) angled(start term.Span) expr {
	body, level := p.expression(), 1
	p.expect("⟩")
	if t := p.peek(); t.kind == number && !isDigit(rune(t.text[0])) && p.adjacent(0) {
		level, _ = delimiterLevel("reset" + operator.Unsubscript(p.next().text))
		p.checkLevel(level, t.span)
	}
	return p.node(start, func(s *scope) term.Term { return term.NewReset(level, s.build(body)) })
}

// endsAtParenthesis reports whether the delimiter or control operator that comes
// next ends where a parenthesis does, and so is an atom.
func (p *parser) endsAtParenthesis() bool {
	if p.bindsBeforeParenthesis() {
		return true
	}
	isOperatorName := p.ahead(2).kind == symbolic && p.ahead(3).is(")") && p.ahead(4).isAny(".", "in", "->")
	return p.ahead(1).is("(") && !(p.Syntax == ShiftPL && p.peek().kind == delimiter) && !(isOperatorName && p.peek().text != "abort" && p.peek().kind == capture)
}

// bindsBeforeParenthesis reports whether shift k (t), as Racket has it, comes next.
func (p *parser) bindsBeforeParenthesis() bool {
	return p.peek().kind == capture && p.peek().text != "abort" && (p.ahead(1).kind == name || p.ahead(1).is("_")) && p.ahead(2).is("(")
}

// reset parses reset t, reset (t) and reset (fun () -> t).
func (p *parser) reset() expr {
	closed := p.endsAtParenthesis()
	word := p.next()
	level, _ := delimiterLevel(word.text)
	p.checkLevel(level, word.span)
	var body expr
	switch {
	case p.peek().is("(") && p.startsThunk(1):
		p.at += 5
		body = p.expression()
		p.expect(")")
	case closed:
		body = p.atom()
	default:
		body = p.rest()
	}
	return p.node(word.span, func(s *scope) term.Term { return term.NewReset(level, s.build(body)) })
}

// capture parses a control operator that is written as a word.
func (p *parser) capture() expr {
	closed, bindsFirst := p.endsAtParenthesis(), p.bindsBeforeParenthesis()
	word := p.next()
	op, level, _ := captureWord(word.text)
	p.checkLevel(level, word.span)
	binds := !closed && (p.peek().is("(") || p.ahead(1).isAny("in", "->", ".", "=>"))
	switch {
	case op == term.Abort && closed:
		return p.captureNode(word.span, op, 1, "_", p.atom())
	case op == term.Abort:
		return p.captureNode(word.span, op, 1, "_", p.rest())
	case bindsFirst:
		param := p.binder()
		return p.captureNode(word.span, op, level, param, p.atom())
	case binds:
		param := p.binder()
		p.next()
		return p.captureNode(word.span, op, level, param, p.rest())
	}

	if !closed {
		p.nest()
		defer p.unnest()
	}
	var f expr
	if form := p.openForm(); form != nil {
		f = form(p)
	} else {
		f = p.atom()
	}
	return p.node(word.span, func(s *scope) term.Term { return s.captureBy(op, level, f) })
}

// captureBy builds a control operator that is applied to a function.
func (s *scope) captureBy(op term.Operator, level int, f expr) term.Term {
	// shift (fun k -> t) is Sk.t
	if f.isFunction {
		lam := s.build(f).(*term.Lam)
		return term.NewCapture(op, level, lam.Param, lam.Body)
	}
	// shift f is Sk.f k
	return term.NewCapture(op, level, "k", applied(s.under(f, ""), []term.Term{term.At(f.span, term.NewVar("k", 0))}))
}

func (p *parser) captureNode(start term.Span, op term.Operator, level int, param string, body expr) expr {
	return p.node(start, func(s *scope) term.Term { return term.NewCapture(op, level, param, s.under(body, param)) })
}

// sign takes apart the word of Sk.t, if one comes next.
func (p *parser) sign() (op term.Operator, level int, param string, ok bool) {
	t := p.peek()
	word := t.text
	if rest, ok := strings.CutPrefix(word, "ξ"); ok && t.kind == name { // as Danvy and Filinski write S
		word = "S" + rest
	} else if t.kind != constructor || operator.IsModule(word) {
		return 0, 0, "", false
	}
	if !p.ahead(1).is(".") {
		return 0, 0, "", false
	}
	param = strings.TrimLeftFunc(word[1:], isSubscript)
	first, _ := utf8.DecodeRuneInString(param)
	op, level, ok = captureSign(operator.Unsubscript(strings.TrimSuffix(word, param)))
	if p.Syntax == OCaml && len(param) > 1 && 'a' <= param[1] && param[1] <= 'z' { // a module, such as Stream
		ok = false
	}
	if kind, _ := classify(param); !ok || !startsWord(first) || kind != name && param != "_" {
		return 0, 0, "", false
	}
	return op, level, param, true
}

// warnOfSign warns of S(λk.t), in which S is a constructor that nothing declares.
func (s *scope) warnOfSign(t *token, arg expr) {
	_, _, isSign := captureSign(operator.Unsubscript(t.text))
	if isSign && arg.isFunction && len(s.places[t.text]) == 0 && !s.declared[t.text] && !s.Declared[t.text] {
		s.warn(t.span, "%s is read as a constructor; for the control operator, write %sk.…", t.text, operator.Subscript(t.text))
	}
}

// signed parses Sk.t and its like.
func (p *parser) signed() expr {
	op, level, param, _ := p.sign()
	start := p.peek().span
	p.at += 2
	return p.captureNode(start, op, p.checkLevel(level, start), param, p.rest())
}

func (p *parser) startsContext() bool {
	t := p.peek()
	if t.kind == constructor && p.ahead(1).is("⌜") && p.adjacent(1) {
		_, _, ok := captureSign(operator.Unsubscript(t.text))
		return ok
	}
	return t.is("⌜")
}

// context parses a captured context: ⌜succ □⌝, after its operator's sign unless that is S.
func (p *parser) context() expr {
	start, op, level := p.peek().span, term.Shift, 1
	if !p.peek().is("⌜") {
		op, level, _ = captureSign(operator.Unsubscript(p.next().text))
		p.checkLevel(level, start)
	}
	p.next()
	p.inContext++
	body := p.expression()
	p.inContext--
	p.expect("⌝")
	span := p.since(start)
	return p.node(start, func(s *scope) term.Term {
		// The hole is read as a variable, so that decomposition finds it.
		outer, depth := s.hole, s.bind("")
		s.hole = &hole{depth: depth}
		t := s.build(body)
		holes := s.hole.count
		s.unbind(depth)
		s.hole = outer
		if holes != 1 {
			s.fail(s.file.Errorf(span, "expected one hole in this context, found %d", holes))
		}
		if term.Free(t) > 1 {
			s.fail(s.file.Errorf(span, "a context must be closed, but this one has a free variable; print it with --expand"))
		}
		split, _ := decompose.Decompose(t, s.Strategy)
		prefix, beyond := context.Cut(split.Meta, split.Context, level)
		if _, ok := split.Term.(*term.Var); !ok || beyond != nil {
			s.fail(s.file.Errorf(span, "%s cannot capture this: the hole must be the next thing to evaluate, inside no delimiter of its level", operator.Table[op].Word))
		}
		return term.NewCaptured(op, level, prefix)
	})
}

// A hole is the binder that stands for □ in the context being read.
type hole struct{ depth, count int }

func (p *parser) hole(at term.Span) expr {
	return p.node(at, func(s *scope) term.Term {
		if s.hole == nil {
			s.fail(s.file.Errorf(at, "a hole can only stand in a captured context, ⌜…⌝"))
		}
		s.hole.count++
		return term.NewVar("□", len(s.names)-1-s.hole.depth)
	})
}
