package printer

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/rewrite/rewrite/internal/builtin/operator"
	"github.com/rewrite/rewrite/internal/view/layout"
	"github.com/rewrite/rewrite/term"
)

// room returns how many bytes of a literal may be printed.
func (p *printer) room() int { return max(p.fuel, 40) }

func (p *printer) integer(n *term.Int) {
	if value, small := n.Int64(); small && 0 <= value && value < 100 {
		p.write(layout.Number, strconv.Itoa(int(value))) // which it has ready
		return
	} else if small {
		var digits [20]byte
		p.write(layout.Number, p.join("", string(strconv.AppendInt(digits[:0], value, 10))))
		return
	}
	if n.Big().BitLen()*3/10 > p.room() {
		p.elided = true
		p.write(layout.Number, fmt.Sprintf("<integer of %d bits>", n.Big().BitLen()))
		return
	}
	p.write(layout.Number, n.String())
}

// join returns a + b. It cuts them from a longer string, to save an allocation.
func (p *printer) join(a, b string) string {
	if p.joined.Cap()-p.joined.Len() < len(a)+len(b) {
		p.joined.Reset()
		p.joined.Grow(2048)
	}
	start := p.joined.Len()
	p.joined.WriteString(a)
	p.joined.WriteString(b)
	return p.joined.String()[start:]
}

func (p *printer) quoted(text string) {
	if room := p.room(); len(text) > room {
		for room > 0 && !utf8.RuneStart(text[room]) {
			room--
		}
		p.write(layout.String, Quote(text[:room], p.ASCII))
		p.ellipsis()
		return
	}
	p.write(layout.String, Quote(text, p.ASCII))
}

// Quote returns text as a string literal that reads back as the same bytes. It
// escapes whatever a terminal would act on, and whatever the reader would change
// in composing its source: accents, and characters that have another normal form.
func Quote(text string, ascii bool) string {
	normal := norm.NFC.String(text) == text
	mayChange := func(r rune) bool {
		return 0x300 <= r && r <= 0x36f || // these would join the letter of an escape too
			!normal && (!norm.NFC.IsNormalString(string(r)) || !norm.NFC.PropertiesString(string(r)).BoundaryBefore())
	}
	var b strings.Builder
	b.WriteByte('"')
	for i, r := range text {
		const plain, escaped = "\"\\\n\t\r", `"\ntr`
		if at := strings.IndexRune(plain, r); at >= 0 {
			b.WriteString(`\` + escaped[at:at+1])
		} else if r < ' ' || r == 0x7f || r == utf8.RuneError && !strings.HasPrefix(text[i:], "\uFFFD") {
			fmt.Fprintf(&b, `\x%02x`, text[i])
		} else if r > unicode.MaxASCII && (ascii || !unicode.IsPrint(r) || mayChange(r)) {
			fmt.Fprintf(&b, `\u{%x}`, r)
		} else {
			b.WriteRune(r)
		}
	}
	return b.String() + `"`
}

func (p *printer) location(l *term.Loc) {
	if p.DataOnly {
		p.symbol("<ref>")
	} else {
		p.write(layout.Number, p.spell("ℓ", "@")+strconv.Itoa(l.Index))
	}
}

func (p *printer) constant(name string) {
	if name == term.Unit || name == term.Nil {
		p.symbol(name)
	} else {
		p.write(layout.Constructor, name)
	}
}

func (p *printer) constructor(t *term.Con, at place) {
	if len(p.scope) > 0 && operator.IsConstructor(t.Name) {
		p.global(t.Name) // λX.t would capture it
	}
	switch {
	case isCons(t):
		p.list(t, at)
	case t.Name == term.Tuple:
		p.symbol("(")
		p.hint(layout.Fill)
		p.each(t.Args, func(i int, arg term.Term) {
			if i > 0 {
				p.symbol(",")
				p.gap(" ", 0)
			}
			if i < len(t.Args)-1 {
				p.term(arg, top.leading(operator.Or, operation))
			} else {
				p.term(arg, top.inside(operator.Or))
			}
		})
		p.hint(layout.End)
		p.symbol(")")
	case len(t.Args) == 0:
		p.constant(t.Name)
	default:
		p.hint(layout.Fill)
		p.constant(t.Name)
		p.arguments(t.Args)
	}
}

// list prints [a, b], or a :: b :: t if the cells do not end in [].
func (p *printer) list(cell *term.Con, at place) {
	bracketed := p.isList(cell)
	element, separator := at.leading(operator.Cons+1, operation), " ::"
	if bracketed {
		element, separator = place{level: operator.Or, inList: true}, ","
		p.symbol("[")
		defer p.symbol("]")
	}
	p.hint(layout.Fill)
	defer p.hint(layout.End)
	for {
		p.term(cell.Args[0], element)
		next, more := p.tail(cell)
		if more || !bracketed {
			p.symbol(separator)
			p.gap(" ", 0)
		}
		if !more {
			break
		}
		if p.fuel <= 0 && !p.isOnPath(next) || p.err != nil {
			p.ellipsis()
			return
		}
		cell = next
	}
	if !bracketed {
		p.term(cell.Args[1], at.inside(operator.Cons))
	}
}
