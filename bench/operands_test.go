package bench

import (
	"fmt"
	"strings"
	"testing"

	"github.com/rewrite/rewrite/internal/builtin"
	"github.com/rewrite/rewrite/term"
)

// BenchmarkOperands evaluates one datum whose n operands all take steps. The time
// is linear if ns/operand is about the same at both sizes.
func BenchmarkOperands(b *testing.B) {
	for _, shape := range []struct{ name, open, operand, close string }{
		{"tuple", "(", "succ x, ", "0)"},
		{"list", "[", "succ x; ", "0]"},
		{"constructor", "Row (", "succ x, ", "0)"},
		{"captures", "(", "(Sk.k x), ", "0)"},
	} {
		for _, engine := range []string{"refocus", "cek"} {
			for i, strategy := range []term.Strategy{term.ByValue, term.RightToLeft} {
				for _, n := range []int{10_000, 40_000} {
					b.Run(fmt.Sprintf("%s/%s/%s/%d", shape.name, engine, []string{"ltr", "rtl"}[i], n), func(b *testing.B) {
						text := "let x = 1 in " + shape.open + strings.Repeat(shape.operand, n) + shape.close
						repeatPhrase(b, builtin.Config{Engine: engine, Strategy: strategy, MaxMemory: 4 << 30}, text)
						b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*n), "ns/operand")
					})
				}
			}
		}
	}
}

// repeatPhrase times a program of one phrase, without its reading.
func repeatPhrase(b *testing.B, config builtin.Config, text string) {
	s, err := builtin.New(config)
	if err != nil {
		b.Fatal(err)
	}
	program, err := s.Read(b.Context(), "bench", []byte(text))
	if err != nil {
		b.Fatal(err)
	}
	for b.Loop() {
		if r := s.Run(b.Context(), program.Phrases[0], builtin.Observer{}); r.Err != nil {
			b.Fatal(r.Err)
		}
	}
}
