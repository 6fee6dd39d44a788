package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rewrite/rewrite/calculi"
)

// The cases change a library calculus, and say whether its lemma holds, or the size of a smallest counterexample.
func TestLemmasAreProvedOrFailOnASmallestTerm(t *testing.T) {
	data, err := os.ReadFile("../../testdata/calculi/cases.jsonl")
	if err != nil {
		t.Fatal(err)
	}
	tried := 0
	for text := range strings.Lines(string(data)) {
		var want struct {
			Calculus, Lemma string
			Replace         [2]string
			Size            int
		}
		if err := json.Unmarshal([]byte(text), &want); err != nil {
			t.Fatal(err)
		} else if want.Lemma == "" {
			continue
		}
		tried++
		entry, _ := calculi.Find(want.Calculus)
		path := filepath.Join(t.TempDir(), want.Calculus)
		if err := os.WriteFile(path, []byte(strings.ReplaceAll(entry.Text, want.Replace[0], want.Replace[1])), 0o666); err != nil {
			t.Fatal(err)
		}
		stdout, stderr, exit := callWith("", "check", "-c", path, "--properties", "unique-decomposition", "--format", "json")
		var got struct {
			Proved, Smallest bool
			Size             int
		}
		fails := want.Lemma == "fails"
		if json.Unmarshal([]byte(stdout), &got) != nil || got.Proved == fails || got.Smallest != fails || got.Size != want.Size || (exit == 1) != fails {
			t.Errorf("%sexits with %d: %s%s", text, exit, stdout, stderr)
		}
	}
	if tried == 0 {
		t.Error("no case has a lemma")
	}
}

func TestCheckFlagsWithACalculus(t *testing.T) {
	for _, test := range []struct {
		flags []string
		exit  int
		want  string
	}{
		{[]string{"-c", "cbv", "--frames", "[ ] t"}, 2, "--frames is for the built-in language"},
		{[]string{"-c", "cbv", "--exhaustive", "3"}, 2, "--exhaustive is for the built-in language"},
		{[]string{"-c", "cbv", "--strategy", "cbn"}, 2, "--strategy is for the built-in language"},
		{[]string{"-c", "cbv", "--properties", "progress"}, 2, `no property "progress"`},
		{[]string{"-c", "cbv", "--lemma", "t = "}, 2, "--lemma:1:4"},
		{[]string{"--lemma", "t = v"}, 2, "--lemma needs --calculus"},
		{[]string{"-c", "beta", "--properties", "determinism", "--format", "json"}, 0, `"status":"inapplicable"`},
		{[]string{"-c", "beta", "--terms", "5", "--format", "json"}, 0, `"determinism":"the calculus is declared nondeterministic"`},
		{[]string{"-c", "cbv", "--properties", "tests", "--format", "json"}, 0, `"passed":3,"failed":0,"skipped":0`},
		{[]string{"-c", "state", "-e", "!(ref 1)"}, 0, "3 terms"},
		{[]string{"-c", "cbv", "--max-steps", "9", "-e", "(λx.x x) (λx.x x)"}, 3, "only part of the sequence"},
	} {
		if stdout, stderr, exit := callWith("", append([]string{"check"}, test.flags...)...); exit != test.exit || !strings.Contains(stdout+stderr, test.want) {
			t.Errorf("%q exits with %d, and should say %s:\n%s%s", test.flags, exit, test.want, stdout, stderr)
		}
	}
}
