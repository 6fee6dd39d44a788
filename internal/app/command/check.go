package command

import (
	"cmp"
	stdcontext "context"
	"fmt"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/rewrite/rewrite/context"
	"github.com/rewrite/rewrite/contract"
	"github.com/rewrite/rewrite/internal/base/source"
	"github.com/rewrite/rewrite/internal/builtin/generate"
	"github.com/rewrite/rewrite/internal/builtin/theorems"
	"github.com/rewrite/rewrite/internal/language"
	"github.com/rewrite/rewrite/internal/view"
	"github.com/rewrite/rewrite/term"
)

var frameNames = [...]string{
	context.Arg: "[ ] t", context.Fun: "v [ ]", context.Prim: "op [ ]", context.Con: "Con [ ]", context.If: "if [ ]",
	context.Let: "let x = [ ]", context.Seq: "[ ]; t", context.Match: "match [ ]", context.Delimiter: "⟨[ ]⟩",
}

var mirroredNames = [...]string{context.Arg: "[ ] v", context.Fun: "t [ ]"}

type verdictLine struct {
	Property       string  `json:"property"`
	Status         string  `json:"status"`
	Terms          int64   `json:"terms"`
	Seed           *uint64 `json:"seed,omitempty"`
	Counterexample string  `json:"counterexample,omitempty"`
	Strategy       string  `json:"strategy,omitempty"`
	Order          string  `json:"order,omitempty"`
	Reason         string  `json:"reason,omitempty"`

	Rules  map[contract.Rule]int64 `json:"rules,omitzero"`
	Frames map[string]int64        `json:"frames,omitzero"`
}

// CheckGenerated checks generated terms, and reports on each property.
func CheckGenerated(console *view.Console, options theorems.Options, json bool) Exit {
	if !json && options.Exhaustive > 0 {
		console.Printf("every closed core term of up to %s\n\n", view.Count(options.Exhaustive, "node"))
	} else if !json {
		console.Printf("seed %d: %s of up to about %s\n\n", options.Seed, view.Count(options.Terms, "term"), view.Count(options.Size, "node"))
	}
	start, shown := time.Now(), time.Now()
	options.Progress = func(done, total int64) {
		if time.Since(shown) > 100*time.Millisecond {
			shown = time.Now()
			console.Status(fmt.Sprintf("%s of %s", view.Commas(done), view.Count(total, "term")))
		}
	}
	report := theorems.Generated(options)
	elapsed := time.Since(start)
	console.Status("")
	exit := reportOn(console, report, options, json, &options.Seed)
	if !json {
		terms := report.Verdicts[0].Terms
		console.Errorf("%.1f s, %s terms a second", elapsed.Seconds(), view.Commas(int64(float64(terms)/elapsed.Seconds())))
	}
	return exit
}

// Check checks every step of the program.
func (j Job) Check(ctx stdcontext.Context, options theorems.Options) Exit {
	report := theorems.Program(ctx, j.Program, options)
	// A property whose premises the program does not meet is not worth a line.
	report.Verdicts = slices.DeleteFunc(report.Verdicts, func(v theorems.Verdict) bool { return v.Terms == 0 && v.Err == nil })
	exit := reportOn(j.Console, report, options, j.JSON, nil)
	if report.Cut != nil {
		j.Errorf("%s: checked only part of the sequence: %v", source.Clean(j.Program.File.Name), report.Cut)
		return cmp.Or(exit, Limited)
	}
	return exit
}

func reportOn(console *view.Console, report *theorems.Report, options theorems.Options, json bool, seed *uint64) (exit Exit) {
	for i, v := range report.Verdicts {
		line := verdictLine{Property: v.Name, Status: "holds", Terms: v.Terms, Seed: seed}
		if v.Err != nil {
			exit, line.Status, line.Counterexample, line.Reason = Failed, "fails", v.Counterexample, v.Err.Error()
			line.Strategy = [...]string{term.ByValue: "cbv", term.ByName: "cbn"}[v.Strategy&term.ByName]
			if line.Order = "ltr"; v.Strategy.IsRightToLeft() {
				line.Order = "rtl"
			}
		}
		if !json {
			verdictText(console, line)
			continue
		}
		if i == 0 {
			line.Rules, line.Frames = report.Rules, map[string]int64{}
			for kind, n := range report.Frames {
				line.Frames[frameNames[kind]] = n
			}
			for kind, n := range report.Mirrored {
				if n > 0 {
					line.Frames[mirroredNames[kind]] = n
				}
			}
		}
		_ = console.JSON(line) // Flush reports any error
	}
	if !json && options.Frames == nil && report.Steps > 0 {
		coverage(console, report.Coverage, seed != nil && options.Language == generate.Full)
	}
	return exit
}

func verdictText(console *view.Console, line verdictLine) {
	style := view.Good
	if line.Status == "fails" {
		style = view.Bad
	}
	console.Printf("%s  %-21s %16s\n", console.Paint(style, line.Status), line.Property, view.Count(line.Terms, "term"))
	if line.Status == "fails" {
		if line.Order == "rtl" {
			line.Strategy += ", rtl"
		}
		text := fmt.Sprintf("counterexample (%s): %s\n%s", line.Strategy, line.Counterexample, line.Reason)
		console.Printf("       %s\n", strings.ReplaceAll(source.Clean(text), "\n", "\n       "))
	}
}

// coverage prints how often each rule and frame was exercised. With all set, it
// shows those that were not, too.
func coverage(console *view.Console, c theorems.Coverage, all bool) {
	column, padding := 0, 0
	cell := func(name string, n int64) {
		if n == 0 && !all {
			return
		}
		if column%3 == 0 {
			console.Printf("\n")
			padding = 0
		}
		column++
		console.Printf("%*s %s", 13+padding, view.Commas(n), name)
		padding = max(12-utf8.RuneCountInString(name), 0)
	}
	console.Printf("\nrules, in %s:", view.Count(c.Steps, "step"))
	for _, info := range language.Rules {
		cell(string(info.Rule), c.Rules[info.Rule])
	}
	if max(slices.Max(c.Frames[:]), slices.Max(c.Mirrored[:])) > 0 {
		console.Printf("\nframes around their redexes:")
	}
	column = 0
	for kind, n := range c.Frames {
		cell(frameNames[kind], n)
	}
	for kind, n := range slices.Backward(c.Mirrored[:]) {
		if n > 0 {
			cell(mirroredNames[kind], n)
		}
	}
	console.Printf("\n")
}
