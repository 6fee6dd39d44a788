package view

import (
	"io"
	"strings"
	"testing"

	"github.com/rewrite/rewrite/internal/language"
)

func TestPiecesJoinIntoTheSameJSON(t *testing.T) {
	for _, unit := range []string{"", "a", "λ\"", "𝒮\x01<\\", "\u2028\n", "\x80"} {
		for offset := range 5 {
			text := strings.Repeat("x", offset) + strings.Repeat(unit, 2*pieceBytes)
			var got, want strings.Builder
			pieces, whole := NewConsole(&got, io.Discard), NewConsole(&want, io.Discard)
			_ = pieces.writeLine(language.Object{field("a", text), optional("absent", ""), list("b", []string{text, ""}), field("c", language.Object{field("n", 1)})})
			_ = whole.JSON(map[string]any{"a": text, "b": []string{text, ""}, "c": map[string]int{"n": 1}})
			if pieces.Flush() != nil || whole.Flush() != nil || got.String() != want.String() {
				t.Errorf("%q after %d bytes: got %d bytes, want %d", unit, offset, got.Len(), want.Len())
			}
		}
	}
}
