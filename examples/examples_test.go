package examples_test

import (
	"regexp"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rewrite/rewrite/examples"
	"github.com/rewrite/rewrite/internal/builtin"
	"github.com/rewrite/rewrite/internal/builtin/program"
	"github.com/rewrite/rewrite/syntax"
	"github.com/rewrite/rewrite/term"
)

func TestExamplesGiveWhatTheySay(t *testing.T) {
	promise := regexp.MustCompile(`# => (.*)`)
	outputs := map[string]string{"amb": "1\n3\n", "strategies": "once more\n"}
	for _, example := range examples.All() {
		var want []string
		for _, match := range promise.FindAllStringSubmatch(example.Text, -1) {
			want = append(want, match[1])
		}
		for _, engine := range builtin.Engines() {
			if engine == "evaluator" && want[0][0] == "λ"[0] {
				continue // it cannot read a function back
			}
			got, output := run(t, builtin.Config{Engine: engine}, example.Text)
			if diff := cmp.Diff(want, got); diff != "" || output != outputs[example.Name] {
				t.Errorf("%s on %s prints %q and gives (-want +got):\n%s", example.Name, engine, output, diff)
			}
		}
	}
}

func TestStrategiesDiffer(t *testing.T) {
	example, _ := examples.Find("strategies.rw")
	got, output := run(t, builtin.Config{Strategy: term.ByName}, example.Text)
	if !cmp.Equal(got, []string{"1", "42"}) || output != "once more\nonce more\n" {
		t.Errorf("got %q and the output %q", got, output)
	}
}

func run(t *testing.T, config builtin.Config, text string) (values []string, output string) {
	s, _ := builtin.New(config)
	parsed, err := s.Read(t.Context(), "example", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	for _, phrase := range parsed.Evaluated() {
		r := s.Run(t.Context(), phrase, builtin.Observer{Print: func(text string) { output += text }})
		if r.Err != nil {
			t.Fatal(r.Err)
		}
		if v, _ := s.ValueOf(r, nil); phrase.Kind == program.Expression {
			values = append(values, syntax.Print(v))
		}
	}
	return values, output
}
