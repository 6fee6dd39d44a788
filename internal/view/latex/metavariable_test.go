package latex

import (
	"testing"

	"github.com/rewrite/rewrite/internal/view/layout"
)

func TestMetavariablesHaveSubscripts(t *testing.T) {
	for text, want := range map[string]string{
		"t":     `\rwvar{t}`,
		"t1'":   `\rwvar{t}'_{\mathit{1}}`,
		"σ_new": `\rwvar{{\sigma}}_{\mathit{new}}`,
		"_":     `\rwvar{\_}`,
	} {
		if got := Line(layout.Line{{Kind: layout.Metavariable, Text: text}}); got != want {
			t.Errorf("%s is set as %s, want %s", text, got, want)
		}
	}
}
