package main

import (
	"encoding/json"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rewrite/rewrite/internal/builtin"
)

// A conformanceCase has results that a separate implementation computed.
type conformanceCase struct {
	Name, Program string
	Flags         []string
	Expect        []line
}

func (c conformanceCase) has(status string) bool {
	return slices.ContainsFunc(c.Expect, func(l line) bool { return l.Status == status })
}

// expect compares the fields that pick keeps, of those that the case gives.
func (c conformanceCase) expect(t *testing.T, got []line, pick func(line) line) {
	t.Helper()
	var want []line
	for i, w := range c.Expect {
		if w.Status == "limit" {
			w = line{Status: "limit"}
		}
		if want = append(want, pick(w)); i >= len(got) {
			continue
		}
		if got[i] = pick(got[i]); w.Value == "" {
			got[i].Value = ""
		}
		if w.Type == "" {
			got[i].Type = ""
		}
		if w.Status == "limit" {
			got[i] = line{Status: got[i].Status}
		}
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("%s %v\n%s\n%s", c.Name, c.Flags, c.Program, diff)
	}
}

// conformance runs a test on the cases of some suites, and on at least this many.
func conformance(t *testing.T, name string, least int, test func(*testing.T, conformanceCase) bool, suites ...string) {
	t.Run(name, func(t *testing.T) {
		t.Parallel()
		if suites == nil {
			suites = []string{"core", "data", "control", "by-name"}
		}
		tried := 0
		for _, suite := range suites {
			data, err := os.ReadFile("../../testdata/conformance/" + suite + ".jsonl")
			if err != nil {
				t.Fatal(err)
			}
			for text := range strings.Lines(string(data)) {
				var c conformanceCase
				if err := json.Unmarshal([]byte(text), &c); err != nil {
					t.Fatal(err)
				}
				if test(t, c) {
					tried++
				}
			}
		}
		if tried < least {
			t.Errorf("only %d cases applied", tried)
		}
	})
}

func TestConformance(t *testing.T) {
	for _, engine := range builtin.Engines() {
		conformance(t, engine, 872, func(t *testing.T, c conformanceCase) bool { return conformsOn(t, c, engine) })
	}
	conformance(t, "trace", 1074, conformsInRules)
	conformance(t, "paste", 831, conformsWhenPasted)
	conformance(t, "type", 309, func(t *testing.T, c conformanceCase) bool {
		got, _ := lines(t, c.Program, "type")
		c.expect(t, got, func(l line) line { return line{Status: l.Status, Type: l.Type} })
		return true
	}, "types")
	for style, least := range map[string]int{"ccs": 523, "2cps": 617, "cbn": 58, "selective": 469} {
		conformance(t, style, least, func(t *testing.T, c conformanceCase) bool { return conformsInStyle(t, c, style) })
	}
}

func conformsOn(t *testing.T, c conformanceCase, engine string) bool {
	if slices.Contains(c.Flags, "lambda") && engine != "naive" && engine != "refocus" || slices.Contains(c.Flags, "cbn") && engine == "fast" {
		return false
	}
	got, exit := lines(t, c.Program, append([]string{"run", "--engine", engine, "--max-steps", "2000"}, c.Flags...)...)
	c.expect(t, got, func(l line) line { return line{Status: l.Status, Value: l.Value, Steps: l.Steps, Output: l.Output} })
	want := 0
	if c.has("limit") {
		want = 3
	} else if c.has("stuck") {
		want = 1
	}
	if exit != want {
		t.Errorf("%s: exit %d, want %d", c.Name, exit, want)
	}
	return true
}

func conformsInRules(t *testing.T, c conformanceCase) bool {
	if c.has("limit") {
		return false
	}
	var got []line
	var rules []string
	all, _ := lines(t, c.Program, append([]string{"trace"}, c.Flags...)...)
	for _, l := range all {
		if l.Status != "" {
			got, rules = append(got, line{Status: l.Status, Value: l.Value, Rules: strings.Join(rules, " ")}), nil
		} else if l.Step > 0 {
			rules = append(rules, l.Rule)
		}
	}
	c.expect(t, got, func(l line) line { return line{Status: l.Status, Value: l.Value, Rules: l.Rules} })
	return true
}

// conformsWhenPasted runs terms from the middle of a trace as programs.
func conformsWhenPasted(t *testing.T, c conformanceCase) bool {
	if len(c.Expect) > 1 || c.has("limit") || strings.Contains(c.Program, "ref") {
		return false
	}
	for i, notation := range []string{"--ascii=false", "--ascii"} {
		all, _ := lines(t, c.Program, append([]string{"trace", "--expand", notation}, c.Flags...)...)
		rest, step := c, c.Expect[0].Steps*(i+1)/3
		if rest.Program, rest.Expect = all[step].Term, slices.Clone(c.Expect); slices.Contains(c.Flags, "shift-pl") {
			rest.Flags = nil
		}
		rest.Expect[0].Steps -= step
		engines := []string{"refocus", "cek", "evaluator", "fast"}
		if len(rest.Flags) > 0 {
			engines = engines[:1]
		}
		for _, engine := range engines {
			got, _ := lines(t, rest.Program, append([]string{"run", "--engine", engine}, rest.Flags...)...)
			rest.expect(t, got, func(l line) line { return line{Status: l.Status, Value: l.Value, Steps: l.Steps} })
		}
	}
	return true
}

var operator = regexp.MustCompile(`[⟨⌜]|\b(reset|prompt|shift|control|callcc|abort)\d*\b|\b[SFKC][₀-₉]*[a-z_][\w']*\.`)

func conformsInStyle(t *testing.T, c conformanceCase, style string) bool {
	flags := ""
	if style == "cbn" {
		flags = "--strategy cbn"
	}
	if strings.Join(c.Flags, " ") != flags || slices.ContainsFunc(c.Expect, func(l line) bool { return l.Value == "" }) {
		return false
	}
	for _, plain := range []string{"--plain=false", "--plain"} {
		program, stderr, exit := call(c.Program, "cps", "--style", style, plain)
		if exit == 1 { // refused or ill-typed; the count of cases guards against refusing too much
			return false
		}
		if exit != 0 || operator.MatchString(program) {
			t.Fatalf("%s: exit %d: %s%s", c.Name, exit, program, stderr)
		}
		got, _ := lines(t, program, "run")
		c.expect(t, got, func(l line) line { return line{Status: l.Status, Value: l.Value, Output: l.Output} })
	}
	return true
}
