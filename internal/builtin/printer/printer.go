// Package printer writes terms as text that reads back.
//
// It gives either one line, or tokens that package layout breaks into lines.
// Terminals, LaTeX and the browser all show these same tokens.
package printer

import (
	"math"
	"strings"
	"sync"

	"github.com/rewrite/rewrite/internal/base/deep"
	"github.com/rewrite/rewrite/internal/builtin/operator"
	"github.com/rewrite/rewrite/internal/view/layout"
	"github.com/rewrite/rewrite/term"
)

// Options say how terms are printed. The zero value prints all of a term, in
// the papers' notation.
type Options struct {
	// KeywordSuffix follows each name that OCaml allows and we reserve, such as fix.
	KeywordSuffix string

	ASCII    bool
	Expand   bool // print defined and recursive functions in full, not by name
	WordMod  bool // print % as mod, in a program that has defined its own %
	DataOnly bool // print <fun> and <ref>, as the primitive print does

	// Marks has an entry, if only an empty one, for each node on the way from the
	// root to a marked node. Those nodes must not be shared, and are never elided.
	// With no Budget, the marked nodes alone will do.
	Marks map[term.Term]layout.Mark
	// Arrived is a value to be marked as Captured wherever it occurs.
	Arrived term.Term
	// Taken, if set, is the arm that a match which is the Redex takes. The others are Idle.
	Taken *term.Pattern

	// Budget, if set, is about how many bytes are printed beside each node of
	// Marks, or in all if there are none. What does not fit is elided.
	// RedexBudget is the same for the inside of the redex.
	Budget, RedexBudget int

	// Reserve, if set, is asked for the memory that a long text needs.
	Reserve func(bytes int64) error
}

// Text returns t on one line. It fails only if Reserve does.
func (o Options) Text(t term.Term) (string, error) {
	p := o.start(false)
	defer p.stop()
	p.print(t, top)
	return string(p.text), p.err
}

// Write writes t as tokens. It fails only if Reserve does.
func (o Options) Write(w *layout.Writer, t term.Term) {
	p := o.start(true)
	defer p.stop()
	p.tokens = w.Tokens()
	p.print(t, top)
	w.Extend(p.tokens, p.elided, p.err)
}

// A Document is a term as tokens.
type Document struct {
	Tokens []layout.Token
	Elided bool
}

// Document returns t as tokens. It fails only if Reserve does.
func (o Options) Document(t term.Term) (Document, error) {
	return o.document(t, func(p *printer) { p.term(t, top) })
}

// Definition returns the phrase let p = t, or let rec … if p is nil and t is a
// recursive group.
func (o Options) Definition(pattern *term.Pattern, t term.Term) (Document, error) {
	return o.document(t, func(p *printer) { p.definition(pattern, t) })
}

// Pattern returns a pattern as tokens.
func (o Options) Pattern(q *term.Pattern) (Document, error) {
	return o.document(nil, func(p *printer) { p.pattern(q, operator.Seq, func(name string) string { return name }) })
}

func (o Options) document(root term.Term, write func(*printer)) (Document, error) {
	p := o.start(true)
	defer p.stop()
	p.run(root, write)
	return Document{p.tokens, p.elided}, p.err
}

// Brief returns t on one line if that takes at most about whole bytes, and
// otherwise its first part bytes or so, and true.
func (o Options) Brief(t term.Term, whole, part int) (text string, elided bool) {
	o.Budget, o.Reserve = whole, nil
	p := o.start(false)
	defer p.stop()
	if p.print(t, top); !p.elided || part >= whole {
		return string(p.text), p.elided
	}
	return o.Brief(t, part, part)
}

type printer struct {
	Options
	names
	root   term.Term
	guard  deep.Guard
	rich   bool // whether to write tokens, and not text
	text   []byte
	tokens []layout.Token
	joined strings.Builder
	active layout.Mark // the marks of the nodes being printed
	astray bool        // whether it is inside a node that Marks lacks, and so all that is below
	fuel   int         // what is left of the budget
	size   int         // bytes written
	next   int         // the size at which to ask for memory again
	elided bool
	err    error

	hole *piece // if set, is told where the placeholder stands
}

// idle has printers whose buffers can be used again.
var idle = sync.Pool{New: func() any { return new(printer) }}

func (o *Options) start(rich bool) *printer {
	p := idle.Get().(*printer)
	p.Options, p.rich, p.text, p.elided, p.err = *o, rich, p.text[:0], false, nil
	return p
}

// stop gives p back, unless it has printed much or was left by a panic.
func (p *printer) stop() {
	if p.size <= long && p.guard == (deep.Guard{}) {
		p.Options, p.root, p.tokens = Options{}, nil, nil
		idle.Put(p)
	}
}

// long is the size from which a text must ask for its memory.
const long = 1 << 20

func (p *printer) print(t term.Term, at place) { p.run(t, func(p *printer) { p.term(t, at) }) }

// run adds to what p has printed. It starts again if it turns out that a binder must be renamed.
func (p *printer) run(root term.Term, write func(*printer)) {
	text, tokens, elided := len(p.text), len(p.tokens), p.elided
	scope := p.scope[:0]
	p.names = names{}
	p.root, p.scope, p.quick, p.avoidsKeywords = root, scope, true, p.Expand && p.KeywordSuffix == ""
	for {
		p.active, p.astray, p.fuel, p.size, p.next = 0, len(p.Marks) == 0, orNoLimit(p.Budget), 0, long
		if write(p); p.err != nil || !p.names.again() {
			return
		}
		p.text, p.tokens, p.elided = p.text[:text], p.tokens[:tokens], elided
	}
}

func orNoLimit(budget int) int {
	if budget == 0 {
		return math.MaxInt
	}
	return budget
}

// A place is where a term stands: how tightly it must bind, and what follows it.
type place struct {
	level  operator.Level
	before follower
	inList bool // where a bare ; would separate elements
	inRow  bool // as the rest of a row of lets and statements, whose group it shares
}

// A follower is what comes after a term, which an open-ended form could swallow.
type follower uint8

const (
	nothing follower = iota
	bar              // the next arm of a match
	and              // the next member of a fix
	semicolon
	operation // or an argument, or the comma of a tuple
)

var top = place{}

// inside returns the place of a subterm that ends where this place ends.
func (at place) inside(level operator.Level) place {
	return place{level: level, before: at.before, inList: at.inList}
}

// leading returns the place of a subterm that something follows.
func (at place) leading(level operator.Level, before follower) place {
	return place{level: level, before: before, inList: at.inList}
}

// hasArrived reports whether t is the Arrived value, or a copy of it that bears a mark.
func (p *printer) hasArrived(t term.Term) bool {
	if k, ok := p.Arrived.(*term.Captured); ok {
		other, ok := t.(*term.Captured)
		return ok && other.Context == k.Context
	}
	return t == p.Arrived
}

func (p *printer) markOf(t term.Term) layout.Mark {
	if p.astray {
		return 0
	}
	return p.Marks[t]
}

func (p *printer) isOnPath(t term.Term) (onPath bool) {
	if !p.astray {
		_, onPath = p.Marks[t]
	}
	return onPath
}

// term prints t with its marks, or elides it.
func (p *printer) term(t term.Term, at place) {
	if p.hole != nil && t == placeholder {
		p.hole.inner, p.hole.before, p.fuel = at, side{p.text, p.tokens}, orNoLimit(p.Budget)
		return
	}
	if p.astray && p.Arrived == nil {
		p.enclose(t, at, 0, false)
		return
	}
	mark, onPath := p.Marks[t]
	if p.Arrived != nil && p.hasArrived(t) {
		mark |= layout.Captured
	}
	refuel := onPath && p.active&layout.Redex == 0
	if refuel {
		p.fuel = orNoLimit(p.Budget)
	}
	if mark&layout.Redex != 0 {
		p.fuel = orNoLimit(p.RedexBudget)
	}
	astray := p.astray
	p.astray = !onPath && p.Budget > 0
	p.enclose(t, at, mark, onPath)
	p.astray = astray
	if refuel {
		p.fuel = orNoLimit(p.Budget)
	}
}

// enclose prints t, in parentheses if it needs them.
func (p *printer) enclose(t term.Term, at place, mark layout.Mark, onPath bool) {
	if !onPath && p.fuel <= 0 && !p.isShort(t) || p.err != nil || p.gaveUp {
		p.ellipsis()
		return
	}
	enclose := mark&layout.Impure != 0 || at != top && p.needsParentheses(t, at)
	if enclose {
		p.symbol("(")
		at = top
	}
	outer, depth := p.active, len(p.scope)
	p.active |= mark
	if p.guard.Enter() {
		p.formOnNewStack(t, at)
	} else {
		p.form(t, at)
	}
	p.guard.Leave()
	if p.active = outer; len(p.scope) > depth {
		p.unbind(depth)
	}
	if enclose {
		p.symbol(")")
	}
	if mark&layout.Impure != 0 {
		p.symbol(p.spell("ⁱ", "^i"))
	}
}

func (p *printer) formOnNewStack(t term.Term, at place) {
	p.reserveStack()
	deep.Hop(func() { p.form(t, at) })
}

// reserveStack asks for one more stack, since a deep term needs far more of that than of text.
func (p *printer) reserveStack() {
	const levelBytes = 2048
	if p.Reserve != nil && p.err == nil {
		p.err = p.Reserve(deep.Stride * levelBytes)
	}
}

// isShort reports whether eliding t would save nothing.
func (p *printer) isShort(t term.Term) bool {
	switch t := t.(type) {
	case *term.Var, *term.Int, *term.Loc:
		return true
	case *term.Con:
		return len(t.Args) == 0
	}
	return p.label(t) != ""
}

func (p *printer) ellipsis() {
	p.elided = true
	p.symbol(p.spell("…", "..."))
}

func (p *printer) spell(unicode, ascii string) string {
	if p.ASCII {
		return ascii
	}
	return unicode
}

func (p *printer) symbol(text string)  { p.write(layout.Symbol, text) }
func (p *printer) keyword(text string) { p.write(layout.Keyword, text) }
func (p *printer) space()              { p.write(layout.Symbol, " ") }

// gap writes text, where a line may break instead.
func (p *printer) gap(text string, indent int8) {
	if p.write(layout.Break, text); p.rich && p.err == nil {
		p.tokens[len(p.tokens)-1].Indent = indent
	}
}

// hint opens or closes a group.
func (p *printer) hint(kind layout.Kind) {
	if p.rich {
		p.token(kind, "")
	}
}

func (p *printer) write(kind layout.Kind, text string) {
	p.fuel -= len(text)
	if p.size += len(text); p.size > p.next {
		p.grow()
	}
	switch {
	case p.err != nil:
	case p.rich:
		p.token(kind, text)
	case len(text) == 1: // as most are, and a call to copy it costs more
		p.text = append(p.text, text[0])
	case len(text) == 2:
		p.text = append(p.text, text[0], text[1])
	default:
		p.text = append(p.text, text...)
	}
}

func (p *printer) token(kind layout.Kind, text string) {
	p.tokens = append(p.tokens, layout.Token{Text: text, Kind: kind, Marks: p.active})
}

// grow asks for the memory to go on. Once a text is very long, it asks for all
// that the term will need, so that an exponential one is refused at once.
func (p *printer) grow() {
	const veryLong = 16 << 20
	need := int64(p.size) * 2
	if p.Reserve != nil && p.Budget == 0 && p.size > veryLong && p.next <= veryLong+veryLong/2 {
		need = max(need, p.nodes(map[term.Term]int64{}, p.root))
	}
	if p.next = p.size + p.size/2; p.rich {
		need *= 16
	}
	if p.Reserve != nil && p.err == nil {
		p.err = p.Reserve(need)
	}
}

// nodes returns how many nodes of t are printed, or 2^50 if that is less.
func (p *printer) nodes(known map[term.Term]int64, t term.Term) int64 {
	visits := 0
	var count func(*printer, term.Term) int64
	count = func(p *printer, t term.Term) int64 {
		if visits++; visits%deep.Stride == 0 {
			p.reserveStack()
		}
		if p.isShort(t) || p.err != nil {
			return 1
		}
		n, ok := known[t]
		if ok {
			return n
		}
		if k, ok := t.(*term.Captured); ok {
			n = deep.Call(&p.guard, count, p, p.withHole(k))
		}
		for subterm := range term.Subterms(t) {
			n = min(n+deep.Call(&p.guard, count, p, subterm), 1<<50)
		}
		known[t] = n + 1
		return n + 1
	}
	return count(p, t)
}
