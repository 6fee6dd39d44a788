package repl

import (
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/rewrite/rewrite/internal/view"
)

// piped returns the answers to some input, and the errors among them.
func piped(t testing.TB, in io.Reader) string {
	var out strings.Builder
	console := view.NewConsole(&out, &out)
	if err := New(console, Config{}).Run(in); err != nil {
		t.Fatal(err)
	}
	if err := console.Flush(); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

// wholePhrases are laid out over lines in many ways. Each ends with the answer 42.
var wholePhrases = []string{
	"let f x =\n  print x;\n  x + 1;;\nf 41",
	"let f x =\n\tprint x;\n\tx\t+ 1;;\nf 41",
	"let f x =\nprint x;\nx + 1;;\nf 41",
	"let f x = print x;\n  x + 1;;\nf 41",
	"let f x = print x;\nprint x;\nx + 1;;\nf 41",
	"let f x = match x with 0 -> 1\n\n(* the\nrest *)\n# too\n| _ -> 42;;\nf 1",
	"let x = 20\nlet x = x + 1\n+ 21;;\nx",
	"50\n- 8",
	"let x = 2\nin x * 21",
	"if false then 1\nelse 42",
	"let xs = 42\n:: [];;\nmatch xs\nwith x :: _ -> x",
	"let r = ref 0;;\nr\n:= 42;;\n!r",
	"let rec even n = n = 0 || odd (n - 1)\nand odd n = n <> 0 && even (n - 1)\nif even 2 then 42 else 0",
	"let add a b = a + b\nadd 40\n  2;;",
	"if \"a\tb;;\n:quit\n\" = \"a\\tb;;\\n:quit\\n\" then 42 else 0",
	"(* a;;\n:quit\n(* b *)\n*) 42",
	"(* a \"*)\" b *) 42",
	"(* a \"*)\" b\n*) 42",
	"(* 5\" *) 42",
	":set syntax ocaml\nlet s = {|a\"\n;;\n|};;\nString.length s + 36",
	":set syntax ocaml\nlet x = 42 [@@a\nb];;\nx",
	":set syntax ocaml\nlet x = 41\n|> succ;;\nx",
	"let x = 40; # a comment\nlet y = 2;\nx + y;",
}

func TestPhrasesThroughPipe(t *testing.T) {
	for _, text := range wholePhrases {
		for _, in := range []io.Reader{strings.NewReader(text), iotest.OneByteReader(strings.NewReader(strings.ReplaceAll(text, "\n", "\r\n")))} {
			if got := piped(t, in); !strings.HasSuffix(got, "42\n") || strings.Contains(got, "<repl>") {
				t.Errorf("%q gives %q", text, got)
			}
		}
	}
}

func TestAnswers(t *testing.T) {
	const race = "reset (fun () -> shift (fun k -> 1) + shift (fun k -> 2))\n"
	for text, want := range map[string]string{
		"1\n-2\n\n3;;\n  4\n":                                     "1\n-2\n3\n4\n",
		"let x = 1;\nx + 1\n":                                     "2\n",
		"let x = 1;\nlet y = 2;\nx + y\n":                         "3\n",
		"1;\n2; # two\n3\n":                                       "1\n2\n3\n",
		"1;\n2;\n3;;\n":                                           "3\n",
		"let x = 1;;\nlet x = 2;\nx\n":                            "2\n",
		"let f x = print x;\nx + 1\nf 1\n":                        "1\n2\n",
		":set syntax ocaml\nlet f () =\nprint 1;\n2;\n:type f ()": "Int\n",
		":type 1\n  + 2\n3\n":                                     "Int\n3\n",
		race + ":set order rtl\n:set strategy cbv\n" + race:       "1\n2\n",
		":set syntax ocaml\n" + race + ":set syntax rw\n" + race:  "2\n1\n",
		":set order ltr\n:set syntax ocaml\n" + race:              "1\n",
		":set order rtl\n:type ⟨(Sk.1) + (Sk.true)⟩\n":            "Bool\n",
	} {
		if got := piped(t, strings.NewReader(text)); got != want {
			t.Errorf("%q gives %q, want %q", text, got, want)
		}
	}
}

func TestWarningComesOnce(t *testing.T) {
	got := piped(t, strings.NewReader("succ 2 #(2 + Fk.k 3)\n"))
	if strings.Count(got, "warning:") != 1 || !strings.HasSuffix(got, "\n3\n") {
		t.Errorf("got %q, want one warning and then 3", got)
	}
}

// BenchmarkLength shows that time is linear: ten times the lines take ten times as long.
func BenchmarkLength(b *testing.B) {
	for _, c := range []struct{ name, first, line, last string }{
		{"definitions", "", "let x# = #\n", "x0"},
		{"functions", "let f x = x\n", "let f x = f x + #\n", "1"},
		{"types", "", "type t# = A# | B#\n", "1"},
		{"separated", "", "let x# = #;\n", "x0"},
		{"list", "let xs = [\n", "#,\n", "0]"},
		{"lets", "let x =\n", "(let y = # in y) +\n", "0"},
		{"statements", "let f x =\n", "  print #;\n", "  x;;"},
		{"arms", "let f x = match x with\n", "| # -> 1\n\n", ";;"},
		{"comment", "(*\n", "line (* # *)\n", "*) 1"},
		{"string", "let s = \"\n", "line \\\"#\\\"\n", "\""},
	} {
		for _, n := range []int{900, 9000} {
			var text strings.Builder
			for i := range n {
				text.WriteString(strings.ReplaceAll(c.line, "#", fmt.Sprint(i)))
			}
			b.Run(fmt.Sprint(c.name, "/", n), func(b *testing.B) {
				for b.Loop() {
					if got := piped(b, strings.NewReader(c.first+text.String()+c.last)); strings.Contains(got, "<repl>") {
						b.Fatal(got)
					}
				}
			})
		}
	}
}
