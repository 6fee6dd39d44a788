// Package bench holds the Go benchmarks. The script compare, beside it, times the
// same programs against other systems.
package bench

import (
	"maps"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rewrite/rewrite/internal/builtin"
	"github.com/rewrite/rewrite/internal/builtin/generate"
	"github.com/rewrite/rewrite/internal/builtin/theorems"
	"github.com/rewrite/rewrite/internal/builtin/workload"
	"github.com/rewrite/rewrite/term"
)

// evaluate runs a program and returns its steps.
func evaluate(b *testing.B, engine, text string) (steps int64) {
	s, err := builtin.New(builtin.Config{Engine: engine, MaxMemory: 4 << 30})
	if err != nil {
		b.Fatal(err)
	}
	program, err := s.Read(b.Context(), "bench", []byte(text))
	if err != nil {
		b.Fatal(err)
	}
	for _, phrase := range program.Evaluated() {
		r := s.Run(b.Context(), phrase, builtin.Observer{})
		if r.Err != nil {
			b.Fatal(r.Err)
		}
		steps += r.Steps
	}
	return steps
}

func measure(b *testing.B, name, engine, text string) {
	b.Run(name, func(b *testing.B) {
		var steps int64
		for b.Loop() {
			steps += evaluate(b, engine, text)
		}
		b.ReportMetric(float64(steps)/b.Elapsed().Seconds(), "steps/s")
	})
}

func programs(b *testing.B, engine string, sizes map[string]int) {
	for _, name := range slices.Sorted(maps.Keys(sizes)) {
		text, err := os.ReadFile("programs/" + name + ".rw")
		if err != nil {
			b.Fatal(err)
		}
		measure(b, name, engine, strings.ReplaceAll(string(text), "SIZE", strconv.Itoa(sizes[name])))
	}
}

func BenchmarkFast(b *testing.B) {
	programs(b, "fast", map[string]int{"countdown": 500_000, "escape": 500_000, "explore": 18, "fib": 32, "generator": 19, "prefixes": 1500, "queens": 10, "sort": 100_000, "triples": 150})
}

func BenchmarkRefocus(b *testing.B) {
	programs(b, "refocus", map[string]int{"countdown": 30_000, "escape": 10_000, "fib": 24, "generator": 15, "prefixes": 400, "queens": 7, "sort": 3000, "triples": 60})
}

// BenchmarkCapture captures and resumes a small context ten million times, under
// no outer frames and under a million. Building those is timed apart.
func BenchmarkCapture(b *testing.B) {
	const program = `
		let rec loop n = if n = 0 then 0 else (⟨1 + Sk.k n⟩; loop (n - 1));;
		let rec under depth n = if depth = 0 then loop n else 1 + under (depth - 1) n;;
		under `
	measure(b, "shallow", "fast", program+"0 10000000")
	measure(b, "deep", "fast", program+"1000000 10000000")
	measure(b, "frames-alone", "fast", program+"1000000 0")
}

// BenchmarkStepping runs the workloads of "rewrite bench" on refocus.
func BenchmarkStepping(b *testing.B) {
	for _, w := range workload.All() {
		measure(b, w.Name, "refocus", w.Program(1<<18))
	}
}

// BenchmarkCheck tries every property on 500 terms.
func BenchmarkCheck(b *testing.B) {
	for b.Loop() {
		theorems.Options{
			Implementation: theorems.Real(), Properties: theorems.Properties, Terms: 500, Size: 24, Language: generate.Full,
			Strategies: []term.Strategy{term.ByValue, term.ByName}, MaxSteps: 100, MaxNodes: 1500,
		}.Generated(nil)
	}
}

// BenchmarkExhaustive tries the properties of any term on all up to seven nodes.
func BenchmarkExhaustive(b *testing.B) {
	for b.Loop() {
		theorems.Options{
			Implementation: theorems.Real(), Properties: theorems.Properties[:6], Exhaustive: 7, Language: generate.Core,
			Strategies: []term.Strategy{term.ByValue}, MaxSteps: 100, MaxNodes: 1500,
		}.Generated(nil)
	}
}
