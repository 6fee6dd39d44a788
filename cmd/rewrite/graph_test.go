package main

import (
	"encoding/json"
	"encoding/xml"
	"os"
	"slices"
	"strings"
	"testing"
)

// A graphLine is the last line of a graph in JSON.
type graphLine struct {
	Terms, Normal int
	Complete      bool
}

func TestGraphsConform(t *testing.T) {
	tried := 0
	for name, cases := range calculusCases(t) {
		var programs []string
		var got, want []graphLine
		for _, c := range cases {
			if c.Graph != nil {
				programs, want = append(programs, c.Program), append(want, graphLine{c.Graph.Terms, c.Graph.Normal, true})
			}
		}
		if tried += len(programs); programs == nil {
			continue
		}
		stdout, stderr, _ := call(strings.Join(programs, ";;\n"), "graph", "-c", name, "--format", "json")
		for text := range strings.Lines(stdout) {
			var l graphLine
			if err := json.Unmarshal([]byte(text), &l); err != nil {
				t.Fatal(err)
			} else if l.Terms > 0 {
				got = append(got, l)
			}
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s: got %v, want %v\n%s", name, got, want, stderr)
		}
	}
	if tried < 39 {
		t.Errorf("only %d cases applied", tried)
	}
}

func TestGraphPictureIsCurrent(t *testing.T) {
	const path = "../../docs/graph.svg"
	got, _, _ := call(`(\x.x x) ((\y.y) z)`, "graph", "-c", "beta", "--format", "svg")
	if *update {
		if err := os.WriteFile(path, []byte(got), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	if want, err := os.ReadFile(path); string(want) != got {
		t.Errorf("run go test ./cmd/rewrite -run Picture -update, and look at %s (%v)", path, err)
	}
}

func TestGraphKeepsTextAsText(t *testing.T) {
	path := t.TempDir() + "/text.calc"
	if err := os.WriteFile(path, []byte("string s\nt ::= s | go t\nrules\n  (<b>&) go s → s\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	const term = `"</text><a>&lt;\"\\N]]>"`
	program := "go " + term + ";; \"\uFFFF\u009b\""
	svg, stderr, _ := call(program, "graph", "-c", path, "--format", "svg")
	var picture struct {
		Labels []string `xml:"g>text"`
		Terms  []string `xml:"g>g>text"`
	}
	if err := xml.Unmarshal([]byte(svg), &picture); err != nil || !slices.Contains(picture.Terms, term) || !slices.Contains(picture.Labels, "<b>&") {
		t.Errorf("the picture has %q (%v)\n%s", picture, err, stderr)
	}
	if dot, _, _ := call(program, "graph", "-c", path, "--format", "dot"); !strings.Contains(dot, `[label="\"</text><a>&amp;lt;\\\"\\\\N]]>\"\l"`) {
		t.Errorf("the term is not in\n%s", dot)
	}
	if text, _, _ := call(program, "graph", "-c", path); strings.Contains(text, "\u009b") {
		t.Errorf("a control character is in %q", text)
	}
}
