package latex

import (
	"fmt"
	"strings"
	"sync"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// A symbol is how math mode sets a character, and how many em that takes at most.
type symbol struct {
	command string
	width   float64
}

// symbolsByWidth has each character before its command.
var symbolsByWidth = map[float64]string{
	0.35: `· \cdot ⋅ \cdot ′ {}' ∣ \mid ≀ \wr`,
	0.39: `⟨ \langle ⟩ \rangle`,
	0.5: `⌜ \ulcorner ⌝ \urcorner ⌞ \llcorner ⌟ \lrcorner ℓ \ell • \bullet ∙ \bullet ∅ \emptyset ∘ \circ
		◦ \circ ⋆ \star ∗ \ast ⋄ \diamond ∥ \parallel ‖ \| ▷ \triangleright ▹ \triangleright ◁ \triangleleft ◃ \triangleleft
		⌊ \lfloor ⌋ \rfloor ⌈ \lceil ⌉ \rceil ⟦ [\![ ⟧ ]\!] † \dagger ‡ \ddagger ↑ \uparrow ↓ \downarrow ↕ \updownarrow
		♯ \sharp ♭ \flat ♮ \natural ∖ \setminus § \mathsection ‹ {\scriptstyle\langle} › {\scriptstyle\rangle} ↾ \upharpoonright ι \iota ϵ \epsilon ε \varepsilon`,
	0.67: `α \alpha β \beta γ \gamma δ \delta ζ \zeta η \eta θ \theta κ \kappa λ \lambda μ \mu µ \mu ν \nu ξ \xi π \pi ρ \rho
		ς \varsigma σ \sigma τ \tau υ \upsilon φ \varphi χ \chi ω \omega ϕ \phi ϑ \vartheta ϱ \varrho ∂ \partial ℵ \aleph
		⟪ \langle\!\langle ⟫ \rangle\!\rangle ⇑ \Uparrow ⇓ \Downarrow ∈ \in ∉ \notin ∋ \ni ∀ \forall ∃ \exists ∄ \nexists
		¬ \neg ∧ \wedge ∨ \vee ⊢ \vdash ⊣ \dashv ⊨ \vDash ⊬ \nvdash ∪ \cup ∩ \cap ⊎ \uplus ⊓ \sqcap ⊔ \sqcup ℘ \wp
		◊ \lozenge ◇ \lozenge ◆ \blacklozenge ∴ \therefore ″ {}'' ⋮ \vdots ο o`,
	0.78: `ψ \psi □ \square ◻ \square ■ \blacksquare ≠ \neq ≤ \leq ≥ \geq ≡ \equiv ≢ \not\equiv ≈ \approx ∼ \sim ≃ \simeq ≅ \cong
		≜ \triangleq ≐ \doteq ≺ \prec ≻ \succ ⪯ \preceq ≼ \preccurlyeq ⊂ \subset ⊃ \supset ⊆ \subseteq ⊇ \supseteq
		⊏ \sqsubset ⊐ \sqsupset ⊑ \sqsubseteq ⊒ \sqsupseteq ⊤ \top ⊥ \bot ⊩ \Vdash × \times ÷ \div ± \pm − - ⊗ \otimes
		⊕ \oplus ⊖ \ominus ⊙ \odot ⊘ \oslash ⊛ \circledast ⊞ \boxplus ⊠ \boxtimes ⊲ \lhd ⊳ \rhd ▶ \blacktriangleright
		◀ \blacktriangleleft ▲ \blacktriangle ▼ \blacktriangledown ♠ \spadesuit ♣ \clubsuit ♥ \heartsuit ♦ \diamondsuit`,
	1: `Γ \Gamma Δ \Delta Θ \Theta Λ \Lambda Ξ \Xi Π \Pi Σ \Sigma Υ \Upsilon Φ \Phi Ψ \Psi Ω \Omega ϖ \varpi ∇ \nabla
		→ \rightarrow ← \leftarrow ↔ \leftrightarrow ⇒ \Rightarrow ⇐ \Leftarrow ⇔ \Leftrightarrow ↦ \mapsto
		⇝ \rightsquigarrow ↝ \rightsquigarrow ↠ \twoheadrightarrow ⇀ \rightharpoonup ⇛ \Rrightarrow ⇉ \rightrightarrows
		↛ \nrightarrow ↗ \nearrow ↘ \searrow ↖ \nwarrow ↙ \swarrow ↺ \circlearrowleft ↻ \circlearrowright ∞ \infty
		≪ \ll ≫ \gg ⋈ \bowtie ○ \bigcirc ◯ \bigcirc △ \bigtriangleup ▽ \bigtriangledown ★ \bigstar ✓ \checkmark √ \surd ⊧ \models
		⋃ \bigcup ⋂ \bigcap ⋁ \bigvee ⋀ \bigwedge ⋓ \Cup ⋒ \Cap £ \mathsterling`,
	1.2: `… \dots ⋯ \cdots ⊸ \multimap ↪ \hookrightarrow ↩ \hookleftarrow ↣ \rightarrowtail ≔ {:}{=} ∷ {:}{:} ∑ \sum ∏ \prod ⧺ {+}\!\!\!{+}`,
	1.9: `⟶ \longrightarrow ⟵ \longleftarrow ⟹ \Longrightarrow ⟸ \Longleftarrow ⟼ \longmapsto ⟺ \Longleftrightarrow
		⟷ \longleftrightarrow ⩴ {:}{:}{=}`,
}

var symbols = sync.OnceValue(func() map[rune]symbol {
	table := map[rune]symbol{}
	for width, pairs := range symbolsByWidth {
		for fields := strings.Fields(pairs); len(fields) > 0; fields = fields[2:] {
			table[[]rune(fields[0])[0]] = symbol{fields[1], width}
		}
	}
	// Each of these is a plain character in another place or alphabet.
	for format, variants := range map[string]string{
		`{}_{%s}`:      "₀₁₂₃₄₅₆₇₈₉₊ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓ",
		`{}^{%s}`:      "⁰¹²³⁴⁵⁶⁷⁸⁹⁺ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻ",
		`\mathbb{%s}`:  "𝔸𝔹ℂ𝔻𝔼𝔽𝔾ℍ𝕀𝕁𝕂𝕃𝕄ℕ𝕆ℙℚℝ𝕊𝕋𝕌𝕍𝕎𝕏𝕐ℤ",
		`\mathcal{%s}`: "𝒜ℬ𝒞𝒟ℰℱ𝒢ℋℐ𝒥𝒦ℒℳ𝒩𝒪𝒫𝒬ℛ𝒮𝒯𝒰𝒱𝒲𝒳𝒴𝒵",
	} {
		for _, r := range variants {
			plain := norm.NFKD.String(string(r))
			table[r] = symbol{fmt.Sprintf(format, plain), roman(rune(plain[0])) + 0.11}
			if unicode.IsUpper(r) {
				table[r] = symbol{table[r].command, table[r].width + 0.24}
			}
		}
	}
	for i, r := range []rune("ΑΒΕΖΗΙΚΜΝΟΡΤΧ") { // TeX takes the Latin letters for these
		table[r] = symbol{`\mathrm{` + "ABEZHIKMNOPTX"[i:i+1] + `}`, 1}
	}
	return table
})

func isLatin(r rune) bool { return 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' }
func isPlain(r rune) bool { return isLatin(r) || '0' <= r && r <= '9' }

// math returns text for math mode, spaced as it is in a terminal.
func math(text string) string {
	var b strings.Builder
	for i, r := range text {
		switch {
		case isPlain(r) || r == '(' || r == ')':
			b.WriteRune(r)
		case r == '-' && i > 0 && i+1 < len(text) && strings.ContainsFunc(text[i-1:i+2], isLatin): // a hyphen
			b.WriteString(`\text{-}`)
		case r == ' ':
			b.WriteString(`\ `)
		case r == '\'':
			b.WriteString(`{}'`)
		case strings.ContainsRune("#$%&_{}", r):
			b.WriteString(`\` + string(r))
		case strings.ContainsRune("+-*/<>=|!?@.,:;[]", r):
			b.WriteString("{" + string(r) + "}")
		case symbols()[r].command != "":
			b.WriteString("{" + symbols()[r].command + "}")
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

// accented returns the command for a Latin letter outside ASCII, or "".
func accented(r rune) string {
	if parts := []rune(norm.NFD.String(string(r))); len(parts) == 2 && isLatin(parts[0]) && accents[parts[1]] != "" {
		return fmt.Sprintf(`\%s{%c}`, accents[parts[1]], parts[0])
	}
	return letters[r]
}

// inAllFonts is the punctuation that text mode takes as it is.
const inAllFonts = "().,:;/*+=@[]"

// Text returns text for text mode. A character that the standard fonts lack is
// shown by its code.
func Text(text string) string {
	var b strings.Builder
	for _, r := range text {
		switch {
		case isPlain(r) || strings.ContainsRune(inAllFonts, r):
			b.WriteRune(r)
		case r == ' ':
			b.WriteString(`\ `)
		case r == '-': // and no dash
			b.WriteString(`-{}`)
		case ' ' < r && r < unicode.MaxASCII: // only the typewriter font has all of these
			fmt.Fprintf(&b, `{\upshape\ttfamily\symbol{%d}}`, r)
		case symbols()[r].command != "":
			b.WriteString(`\ensuremath{{` + symbols()[r].command + `}}`)
		case accented(r) != "":
			b.WriteString(`\textrm{` + accented(r) + `}`)
		default:
			fmt.Fprintf(&b, `\rwchar{%04X}`, r)
		}
	}
	return b.String()
}
