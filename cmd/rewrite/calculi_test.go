package main

import (
	"encoding/json"
	"os"
	"strings"
	"testing"

	"github.com/rewrite/rewrite/calculi"
)

// A calculusCase is a program of a library calculus, with the result that a separate
// implementation computed.
type calculusCase struct {
	Calculus, Program string
	Graph             *graphLine
	line
}

// calculusCases returns the cases that have a program, by the names of their calculi.
func calculusCases(t *testing.T) map[string][]calculusCase {
	data, err := os.ReadFile("../../testdata/calculi/cases.jsonl")
	if err != nil {
		t.Fatal(err)
	}
	cases := map[string][]calculusCase{}
	for text := range strings.Lines(string(data)) {
		var c calculusCase
		if err := json.Unmarshal([]byte(text), &c); err != nil {
			t.Fatal(err)
		}
		if name := strings.TrimSuffix(c.Calculus, ".calc"); c.Program != "" {
			cases[name] = append(cases[name], c)
		}
	}
	return cases
}

// traces returns the lines of each of some programs' traces, of which the last is its result.
func traces(t *testing.T, programs []string, flags ...string) (each [][]line) {
	t.Helper()
	all, _ := lines(t, strings.Join(programs, ";;\n"), append([]string{"trace"}, flags...)...)
	start := 0
	for i, l := range all {
		if l.Status != "" {
			each, start = append(each, all[start:i+1]), i+1
		}
	}
	if len(each) != len(programs) {
		t.Fatalf("%v: %d programs have %d results", flags, len(programs), len(each))
	}
	return each
}

func (c calculusCase) expect(t *testing.T, engine string, trace []line) {
	t.Helper()
	got := trace[len(trace)-1]
	var rules []string
	for _, l := range trace[1 : len(trace)-1] {
		rules = append(rules, l.Rule)
	}
	if got.Status != c.Status || got.Steps != c.Steps || strings.Join(rules, " ") != c.Rules || c.Value != "" && got.Value != c.Value {
		t.Errorf("%s on %s: %s %s by %v, want %s %s by [%s]", c.Program, engine, got.Status, got.Value, rules, c.Status, c.Value, c.Rules)
	}
}

func TestCalculiConform(t *testing.T) {
	for name, cases := range calculusCases(t) {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			var programs, middles []string
			for _, c := range cases {
				programs = append(programs, c.Program)
			}
			for i, trace := range traces(t, programs, "-c", name, "--engine", "naive") {
				cases[i].expect(t, "naive", trace)
				middles = append(middles, trace[cases[i].Steps/2].Term)
			}
			entry, _ := calculi.Find(name)
			if !strings.Contains(entry.Text, "\nnondeterministic") {
				for i, trace := range traces(t, programs, "-c", name, "--engine", "refocus") {
					cases[i].expect(t, "refocus", trace)
				}
			}
			if strings.Contains(entry.Text, "\nprogram t →") || strings.Contains(entry.Text, "\nprogram open t →") { // its terms are not programs
				return
			}
			for i, trace := range traces(t, middles, "-c", name) {
				c, got := cases[i], trace[len(trace)-1]
				if left := c.Steps - c.Steps/2; got.Status != c.Status || got.Steps != left {
					t.Errorf("%s, pasted, is %s after %d steps, want %s after %d", middles[i], got.Status, got.Steps, c.Status, left)
				}
			}
		})
	}
}

func TestDerivedMachinesConform(t *testing.T) {
	for name, cases := range calculusCases(t) {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			if _, stderr, exit := call("", "machine", "-c", name); exit != 0 {
				if exit != 1 || name != "need" && name != "beta" {
					t.Errorf("machine gives exit %d: %s", exit, stderr)
				}
				return
			}
			var programs []string
			for _, c := range cases {
				programs = append(programs, c.Program)
			}
			all, _ := lines(t, strings.Join(programs, ";;\n"), "machine", "-c", name)
			trace := []line{{}}
			for _, l := range all {
				if l.Rule != "" || l.Status != "" {
					trace = append(trace, l)
				}
				if l.Status != "" {
					cases[0].expect(t, "its machine", trace)
					cases, trace = cases[1:], trace[:1]
				}
			}
			if len(cases) > 0 {
				t.Errorf("%d programs have no result", len(cases))
			}
		})
	}
}

func TestCalculusAMillionFramesDeep(t *testing.T) {
	t.Parallel()
	path := t.TempDir() + "/deep.calc"
	err := os.WriteFile(path, []byte(`
integer n m
t ::= n | down n | s t
context E ::= [] | s E
rules in E
  (down) down n → s (s (s (s (down m))))  where n > 0 and m = n - 1
  (end)  down 0 → 0
`), 0o666)
	if err != nil {
		t.Fatal(err)
	}
	stdout, stderr, exit := call("down 250000", "trace", "-c", path, "--from", "250000")
	if exit != 0 || !strings.Contains(stdout, "…9999") || !strings.Contains(stdout, "down 0") || len(stdout) > 1<<20 {
		t.Errorf("the trace gives exit %d: %.1000s%.300s", exit, stdout, stderr)
	}
	stdout, stderr, _ = call("down 250000", "run", "-c", path)
	if n := strings.Count(stdout, "s "); n != 1_000_000 {
		t.Errorf("the value has %d frames: %.300s", n, stderr)
	}
}
