package source

import "testing"

func TestASCII(t *testing.T) {
	for name, want := range map[string]string{
		"βλ": "beta-lambda", "βctx": "beta-ctx", "S₀λ": "S0lambda", "Δ": "Delta", "β-v": "beta-v", "let′": "let'", "é⊕": "eU+2295",
	} {
		if got := ASCII(name); got != want {
			t.Errorf("%s is spelled %s, want %s", name, got, want)
		}
	}
}
