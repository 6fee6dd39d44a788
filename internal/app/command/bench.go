package command

import (
	"context"
	"fmt"
	"strings"
	"time"

	"github.com/rewrite/rewrite/internal/base/source"
	"github.com/rewrite/rewrite/internal/builtin/session"
	"github.com/rewrite/rewrite/internal/check/growth"
	"github.com/rewrite/rewrite/internal/view"
)

// Bench times the engines on workloads, in about this long, and returns the results.
func Bench(ctx context.Context, console *view.Console, workloads []growth.Workload, config session.Config, total time.Duration, json bool) ([]growth.Result, error) {
	var results []growth.Result
	for i, w := range workloads {
		result, err := growth.Measure(ctx, w, config, total/time.Duration(3*len(workloads)), func(m growth.Measurement) {
			if json {
				_ = console.JSON(m) // Flush reports any error
			} else {
				console.Status(fmt.Sprintf("%s at size %s", source.Clean(m.Workload), view.Commas(m.Size)))
			}
		})
		if console.Status(""); err != nil {
			return nil, err
		}
		if results = append(results, result); json {
			continue
		}
		if i > 0 {
			console.Printf("\n")
		}
		benchTable(console, result)
	}
	return results, nil
}

func benchTable(console *view.Console, r growth.Result) {
	row := func(cells ...any) {
		console.Printf("%s\n", strings.TrimRight(fmt.Sprintf("%9s %9s %8s %8s %6s %8s %12s %10s", cells...), " "))
	}
	console.Printf("%s: %s\n", console.Paint(view.Strong, source.Clean(r.Name)), r.About)
	row("", "", "", "", "", "", "frames", "visited")
	row("size", "steps", "naive", "refocus", "ratio", "fast", "naive", "refocus")
	naive, refocus, fast := r.Series[0], r.Series[1], r.Series[2]
	for i, m := range refocus {
		cells := []any{view.Commas(m.Size), view.Commas(m.Steps), "", growth.Duration(m.Seconds), "", "", "", view.Commas(m.Frames)}
		if i < len(naive) {
			cells[2], cells[4], cells[6] = growth.Duration(naive[i].Seconds), fmt.Sprintf("%.1f×", naive[i].Seconds/m.Seconds), view.Commas(naive[i].Frames)
		}
		if i < len(fast) {
			cells[5] = growth.Duration(fast[i].Seconds)
		}
		row(cells...)
	}
	exponents := make([]string, len(r.Series))
	for i, series := range r.Series {
		if e, ok := series.Exponent(); ok {
			exponents[i] = fmt.Sprintf("%.2f", e)
		}
	}
	if exponents[1] != "" {
		row("growth", "exponent", exponents[0], exponents[1], "", exponents[2], "", "")
	}
}
