// Package latex writes the printer's tokens as LaTeX that pdflatex compiles with
// amsmath and amssymb alone. Whatever a program's names and strings hold, the
// output is plain ASCII, and none of it is a command of the program's making.
package latex

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/rewrite/rewrite/internal/view/layout"
)

// Preamble starts a whole document.
const Preamble = `\documentclass{article}
\usepackage{amsmath,amssymb}
\usepackage[margin=2cm]{geometry}
\allowdisplaybreaks
\begin{document}
`

// Macros are all that a derivation uses. An author's own definitions win.
const Macros = `% Needs amsmath and amssymb. Define any of these first to change its look.
\providecommand{\rwredex}[1]{\underline{#1}}
\providecommand{\rwreduces}[1]{\xrightarrow{\makebox[2.2em]{$\scriptstyle #1$}}}
\providecommand{\rwmoves}[1]{\overset{\makebox[2.2em]{$\scriptstyle #1$}}{\Longrightarrow}}
\providecommand{\rwlabel}[2]{\makebox[2.5em][r]{\scriptsize #1}\makebox[4.5em]{$#2$}}
\providecommand{\rwvar}[1]{\mathit{#1}}
\providecommand{\rwcon}[1]{\mathsf{#1}}
\providecommand{\rwkeyword}[1]{\mathbf{#1}}
\providecommand{\rwoperator}[1]{\mathcal{#1}}
\providecommand{\rwstring}[1]{\mbox{\ttfamily #1}}
\providecommand{\rwnote}[1]{\mbox{\small\itshape #1}}
\providecommand{\rwtype}[1]{\quad:\ \mbox{\small\ttfamily #1}}
\providecommand{\rwindent}[1]{\hspace{\dimexpr 0.38em*#1\relax}}
\providecommand{\rwchar}[1]{\mbox{\scriptsize\ttfamily[U+#1]}}
`

// Line returns a line of a term, for math mode.
func Line(line layout.Line) string {
	var b strings.Builder
	inRedex := false
	for i, token := range line {
		if marked := token.Marks&layout.Redex != 0; marked != inRedex {
			b.WriteString(map[bool]string{true: `\rwredex{`, false: `}`}[marked])
			inRedex = marked
		}
		switch text := token.Text; {
		case i == 0 && strings.Trim(text, " ") == "":
			fmt.Fprintf(&b, `\rwindent{%d}`, len(text))
		case text == "[]":
			b.WriteString(`{[\,]}`)
		case token.Kind == layout.String:
			b.WriteString(`\rwstring{` + Text(text) + `}`)
		case token.Kind == layout.Prose:
			b.WriteString(Note(text))
		case token.Kind == layout.Sign:
			b.WriteString(`\rwoperator{` + text[:1] + `}` + math(text[1:]))
		case token.Kind == layout.Subscript:
			b.WriteString(`{}_{\mathrm{` + math(text) + `}}`)
		case token.Kind == layout.Metavariable:
			b.WriteString(metavariable(text))
		case wrappers[token.Kind] != "":
			b.WriteString(wrappers[token.Kind] + `{` + math(text) + `}`)
		default:
			b.WriteString(math(strings.ReplaceAll(text, "->", "→")))
		}
	}
	if inRedex {
		b.WriteString("}")
	}
	return b.String()
}

var wrappers = map[layout.Kind]string{layout.Name: `\rwvar`, layout.Constructor: `\rwcon`, layout.Keyword: `\rwkeyword`}

// metavariable sets t1 and t_new with subscripts.
func metavariable(text string) string {
	name := strings.TrimRight(text, "'′")
	primes := strings.Repeat("'", utf8.RuneCountInString(text[len(name):]))
	at := strings.IndexAny(name, "_0123456789")
	if at <= 0 {
		return `\rwvar{` + math(name) + `}` + primes
	}
	return `\rwvar{` + math(name[:at]) + `}` + primes + `_{\mathit{` + math(strings.TrimPrefix(name[at:], "_")) + `}}`
}

// Rule returns the name of a rule, for math mode: βctx has ctx as a subscript.
func Rule(name string) string {
	runes := []rune(name)
	switch {
	case strings.HasPrefix(name, "β"):
		return `\beta_{\mathrm{` + math(string(runes[1:])) + `}}`
	case strings.HasSuffix(name, "λ") && 'A' <= name[0] && name[0] <= 'Z':
		return `\rwoperator{` + name[:1] + `}_{` + math(name[1:]) + `}`
	}
	return `\mathrm{` + math(name) + `}`
}

// Note returns a remark in words, for math mode.
func Note(text string) string { return `\rwnote{` + Text(text) + `}` }

var symbols = func() map[rune]string {
	table := map[rune]string{
		'⟨': `\langle`, '⟩': `\rangle`, '⌜': `\ulcorner`, '⌝': `\urcorner`, '□': `\square`, 'ℓ': `\ell`, '…': `\dots`,
		'→': `\rightarrow`, '↦': `\mapsto`, '•': `\bullet`, '·': `\cdot`, '∅': `\emptyset`, 'ο': `o`,
		'⇒': `\Rightarrow`, '←': `\leftarrow`, '⇐': `\Leftarrow`, '↑': `\uparrow`, '↓': `\downarrow`, '⇑': `\Uparrow`,
		'⇓': `\Downarrow`, '⇝': `\rightsquigarrow`, '⊸': `\multimap`, '≠': `\neq`, '≤': `\leq`, '≥': `\geq`, '≡': `\equiv`,
		'∈': `\in`, '∉': `\notin`, '∀': `\forall`, '∃': `\exists`, '¬': `\neg`, '∧': `\wedge`, '∨': `\vee`, '⊤': `\top`,
		'⊥': `\bot`, '⊢': `\vdash`, '×': `\times`, '⊗': `\otimes`, '⊕': `\oplus`, '∘': `\circ`, '⋆': `\star`, '∪': `\cup`,
		'∩': `\cap`, '∥': `\parallel`, '‖': `\|`, '▷': `\triangleright`, '◁': `\triangleleft`, '⌊': `\lfloor`, '⌋': `\rfloor`,
		'⌈': `\lceil`, '⌉': `\rceil`, '⟦': `[\![`, '⟧': `]\!]`, '⟪': `\langle\!\langle`, '⟫': `\rangle\!\rangle`,
		'ℕ': `\mathbb{N}`, 'ℤ': `\mathbb{Z}`, '∞': `\infty`, '†': `\dagger`, '′': `{}'`, '−': `-`,
	}
	names := strings.Fields(`alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi pi rho varsigma sigma
		tau upsilon varphi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega`)
	for i, letter := range []rune("αβγδεζηθικλμνξπρςστυφχψωΓΔΘΛΞΠΣΥΦΨΩ") {
		table[letter] = `\` + names[i]
	}
	return table
}()

// math returns text for math mode, spaced as it is in a terminal.
func math(text string) string {
	var b strings.Builder
	for _, r := range text {
		switch {
		case r < unicode.MaxASCII && (unicode.IsLetter(r) || unicode.IsDigit(r)) || r == '(' || r == ')':
			b.WriteRune(r)
		case r == ' ':
			b.WriteString(`\ `)
		case r == '\'':
			b.WriteString(`{}'`)
		case strings.ContainsRune("#$%&_{}", r):
			b.WriteString(`\` + string(r))
		case strings.ContainsRune("+-*/<>=|!?@.,:;[]", r):
			b.WriteString("{" + string(r) + "}")
		case '₀' <= r && r <= '₉':
			b.WriteString(`{}_{` + string(r-'₀'+'0') + `}`)
		case symbols[r] != "":
			b.WriteString("{" + symbols[r] + "}")
		default:
			b.WriteString(`\mbox{\itshape ` + Text(string(r)) + `}`)
		}
	}
	return b.String()
}

var (
	accents = map[rune]string{0x300: "`", 0x301: "'", 0x302: "^", 0x303: "~", 0x304: "=", 0x306: "u", 0x307: ".", 0x308: `"`, 0x30a: "r", 0x30b: "H", 0x30c: "v", 0x327: "c"}
	letters = map[rune]string{'ł': `\l`, 'Ł': `\L`, 'ø': `\o`, 'Ø': `\O`, 'ß': `\ss`, 'æ': `\ae`, 'Æ': `\AE`, 'œ': `\oe`, 'Œ': `\OE`}
)

// Text returns text for text mode. A character that the standard fonts lack is
// shown by its code.
func Text(text string) string {
	var b strings.Builder
	for _, r := range text {
		parts := []rune(norm.NFD.String(string(r)))
		switch {
		case r < unicode.MaxASCII && (unicode.IsLetter(r) || unicode.IsDigit(r)) || strings.ContainsRune("().,:;/*+=@", r):
			b.WriteRune(r)
		case r == ' ':
			b.WriteString(`\ `)
		case ' ' < r && r < unicode.MaxASCII: // only the typewriter font has all of these
			fmt.Fprintf(&b, `{\upshape\ttfamily\symbol{%d}}`, r)
		case symbols[r] != "":
			b.WriteString(`\ensuremath{` + symbols[r] + `}`)
		case letters[r] != "":
			b.WriteString(`\textrm{` + letters[r] + `}`)
		case len(parts) == 2 && parts[0] < unicode.MaxASCII && unicode.IsLetter(parts[0]) && accents[parts[1]] != "":
			fmt.Fprintf(&b, `\textrm{\%s{%c}}`, accents[parts[1]], parts[0])
		default:
			fmt.Fprintf(&b, `\rwchar{%04X}`, r)
		}
	}
	return b.String()
}
