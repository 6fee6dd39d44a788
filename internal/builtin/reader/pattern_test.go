package reader_test

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/rewrite/rewrite/internal/base/source"
	"github.com/rewrite/rewrite/internal/builtin"
	"github.com/rewrite/rewrite/internal/builtin/cps"
	"github.com/rewrite/rewrite/internal/builtin/printer"
	"github.com/rewrite/rewrite/internal/builtin/program"
	"github.com/rewrite/rewrite/internal/builtin/reader"
	"github.com/rewrite/rewrite/internal/builtin/types"
	"github.com/rewrite/rewrite/term"
)

// outcome runs some files in one session. It returns all that they print and then
// their last value, or the first fault.
func outcome(t *testing.T, config builtin.Config, files ...string) string {
	s, err := builtin.New(config)
	if err != nil {
		t.Fatal(err)
	}
	var output, last string
	for _, text := range files {
		program, err := s.Read(t.Context(), "t", []byte(text))
		if err != nil {
			return err.Error()
		}
		for _, phrase := range program.Evaluated() {
			r := s.Run(t.Context(), phrase, builtin.Observer{Print: func(text string) { output += text }})
			if r.Err != nil {
				return r.Reason()
			}
			value, err := s.ValueOf(r, nil)
			if err != nil {
				t.Fatal(err)
			}
			last, _ = printer.Options{}.Text(value)
		}
	}
	return output + last
}

func parsed(t *testing.T, text string) *program.Program {
	file, _ := source.New("t", []byte(text), nil)
	program, err := reader.Read(file, nil, reader.Options{})
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	return program
}

func typed(program *program.Program) (*types.Purities, error) {
	checker := &types.Checker{}
	purities := checker.TrackPurity()
	for _, phrase := range program.Phrases {
		if _, err := checker.Check(program, phrase); err != nil {
			return nil, err
		}
	}
	return purities, nil
}

// everyWayGives checks that a program has a type, and one outcome: on each engine in
// both orders, printed and read back, and in continuation-passing style.
func everyWayGives(t *testing.T, text, want string) {
	t.Helper()
	expect := func(way string, config builtin.Config, text string) {
		t.Helper()
		if got := outcome(t, config, text); got != want {
			t.Errorf("%s: %s\n got %s\nwant %s", way, text, got, want)
		}
	}
	for _, engine := range []string{"", "refocus", "cek", "evaluator"} {
		for _, order := range []string{"ltr", "rtl"} {
			expect(engine+" "+order, builtin.Config{Engine: engine}.WithSemantics("", order, ""), text)
		}
	}
	parsed := parsed(t, text)
	written := func(phrases []*program.Phrase) string {
		var b strings.Builder
		if err := cps.Write(&b, phrases, parsed.File, printer.Options{}, 80); err != nil {
			t.Fatal(err)
		}
		return b.String()
	}
	expect("printed", builtin.Config{}, written(parsed.Phrases))
	purities, err := typed(parsed)
	if err != nil {
		t.Errorf("%s: %v", text, err)
		return
	}
	for _, options := range []cps.Options{{Style: cps.Composing}, {Style: cps.Iterated, Plain: true}, {Style: cps.Selective, Purity: purities}} {
		phrases, err := cps.Transform(parsed.Phrases, options)
		if err != nil {
			t.Fatal(err)
		}
		expect(string(options.Style), builtin.Config{}, written(phrases))
	}
}

func TestPatternsAndBinders(t *testing.T) {
	for text, want := range map[string]string{
		"match 2 with 1 | 2 -> 0 | _ -> 1":                           "0",
		"match (1, 2, 3) with (0, x, y) | (y, x, 3) -> (x, y)":       "(2, 1)",
		"match (1, 2) with (x, _) | (_, x) -> x":                     "1",
		"match (5, [1, 2]) with a, ([b; _] | [b]) -> a + b":          "6",
		"match [1, 2] with x :: _ as l -> x :: l | [] -> []":         "[1, 1, 2]",
		"match (1, 2) with 0 | 1 as x, y -> (x, y) | _ -> (0, 0)":    "(1, 2)",
		"match None with None as o -> o | Some _ -> Some 1":          "None",
		"let (a, _ as p) = (1, 2);; let f (_ as x) = x;; (f a, p)":   "(1, (1, 2))",
		"match Some 1 with Some as -> as | None -> 0":                "1",
		"match Some 1 with Some when when when > 0 -> when | _ -> 0": "1",

		"let f = function x when x < 0 -> 1 | 0 -> 2 | _ -> 3;; [f (-1), f 0, f 1]":                                        "[1, 2, 3]",
		"let x = 7;; match 1 with x when x > 1 -> x | _ -> x":                                                              "7",
		"let f o = match o with None when false -> 0 | Some x when x > 1 -> x | _ -> 9;; [f None, f (Some 1), f (Some 2)]": "[9, 9, 2]",
		"match (1, 2) with (x, _) | (_, x) when x = 2 -> x | _ -> 0":                                                       "0",
		"match print_int 7; [1] with [x] when print_int x; false -> 0 | _ -> 2":                                            "712",
		"⟨match [1] with [x] when (Sk.let a = k true in a @ k false) -> [x] | _ -> [0]⟩":                                   "[1, 0]",
		"match 1 with x when x > 1 -> 0":                                                                                   "no arm of the match fits the value",

		"let x = 1 in let x = 2 and y, z = (x, 3) and w = x in [x, y, z, w]":    "[2, 1, 3, 1]",
		"let x = 1 and y = 2;; let x = y and y = x;; (x, y)":                    "(2, 1)",
		"let a = print_int 1 and b = print_int 2 in 3":                          "123",
		"let x = 5;; let x = (print_int 1; 0) and y = (print_int 2; x);; x + y": "125",
		"let id x = x and n = 1;; (id n, id true)":                              "(1, true)",

		"let Id = λx.x;; Id 1":  "1",
		"(λX.X) 1":              "1",
		"(λF X.F (F X)) succ 0": "2",
		"let K x y = x;; K 1 2": "1",
		"let rec Sum n = if n = 0 then 0 else n + Sum (n - 1);; Sum 3": "6",
		"let A = 1 and B = 2;; A + B":                                  "3",
		"1 + ⟨2 * shift K -> K (K 1)⟩":                                 "5",
		"type t = A | B;; let f A = 1;; f B":                           "no arm of the match fits the value",
		"type t = Box of int;; let Box x = Box 1;; x":                  "1",
	} {
		everyWayGives(t, text, want)
	}
}

func TestCapitalsAcrossFiles(t *testing.T) {
	for want, files := range map[string][]string{
		"1":                                  {"let Id = λx.x", "Id 1"},
		"Id 1":                               {"let Id = λx.x", "type t = Id of int", "Id 1"},
		"no arm of the match fits the value": {"type t = A | B", "(λA.1) B"},
		"2":                                  {"let X = 1", "match 1 with X -> 1 | _ -> 2"},
		"λX'.X":                              {"(λy.λX.y) X"},
	} {
		if got := outcome(t, builtin.Config{}, files...); got != want {
			t.Errorf("%q\n got %s\nwant %s", files, got, want)
		}
	}
}

func TestPatternFaults(t *testing.T) {
	for text, want := range map[string]string{
		"match 1 with x | 2 -> 1":      "x must be bound on both sides",
		"match 1 with 2 | x -> 1":      "x must be bound on both sides",
		"match 1 with x as x -> 1":     "x is bound twice",
		"match 1 with x | (x, x) -> 1": "x is bound twice",
		"let x = 1 and x = 2 in x":     "x is bound twice",
		"let Id x = x":                 "write let Id = λx.",
		"let x = 1 and y = x in y":     "unbound variable x",
	} {
		if got := outcome(t, builtin.Config{}, text); !strings.Contains(got, want) {
			t.Errorf("%s\n got %s\nwant %s", text, got, want)
		}
	}
	if _, err := typed(parsed(t, "match (1, true) with (x, _) | (_, x) -> 0")); err == nil {
		t.Error("a variable has two types in an or-pattern")
	}
}

func TestAlternativesAreEqualByPlace(t *testing.T) {
	read := func(pattern string) term.Term { return parsed(t, "function "+pattern+" -> 0").Phrases[0].Term }
	if crossed := read("(x, y) | (y, x)"); !term.Equal(crossed, read("(b, a) | (a, b)")) || term.Equal(crossed, read("(x, y) | (x, y)")) {
		t.Error("alternatives are not compared by where their variables stand")
	}
}

func TestGuardsTakeLinearSpace(t *testing.T) {
	size := func(arms int) int {
		text, _ := printer.Options{}.Text(parsed(t, "function "+strings.Repeat("[x] when x -> 1 | ", arms)+"_ -> 0").Phrases[0].Term)
		return len(text)
	}
	if small, large := size(8), size(16); large > 2*small {
		t.Errorf("8 guards print in %d bytes, and 16 in %d", small, large)
	}
}

func TestStringsReadBack(t *testing.T) {
	// Singletons, exclusions, marks that compose or reorder, jamo, and what a paste brings.
	pieces := strings.Split("\u2126 \u212b \u0958 \uf900 \u2329 \u037e e \u0301 \u0323 \u1dc0 \u05b4 \u05b0 \u1100 \u1161 \u11a8 \uac00 "+
		"\u0b47 \u0b3e \u304b \u3099 \r \n \ufeff \u200b \u00a0 “ ” \" \\ \xff \xe2 \x00 λ "+strings.Repeat("\u1dc0", 31), " ")
	random := rand.New(rand.NewPCG(1, 2))
	for range 5000 {
		var text string
		for range 1 + random.IntN(4) {
			text += pieces[random.IntN(len(pieces))]
		}
		quoted := printer.Quote(text, false)
		if again, err := reader.Term("t", quoted, reader.Options{}); err != nil || !term.Equal(again, term.NewStr(text)) {
			t.Fatalf("%+q prints as %+q, which does not read back: %v", text, quoted, err)
		}
	}
}
