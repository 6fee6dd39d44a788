package syntax_test

import (
	"encoding/binary"
	"errors"
	"strings"
	"testing"
	"unicode/utf16"

	"golang.org/x/text/unicode/norm"
	"pgregory.net/rapid"

	"github.com/rewrite/rewrite/examples"
	"github.com/rewrite/rewrite/internal/base/seeded"
	"github.com/rewrite/rewrite/internal/base/source"
	"github.com/rewrite/rewrite/internal/builtin/program"
	"github.com/rewrite/rewrite/internal/builtin/reader"
	"github.com/rewrite/rewrite/syntax"
	"github.com/rewrite/rewrite/term"
	"github.com/rewrite/rewrite/term/termtest"
)

// Each row is how a term prints, and then other spellings of it.
var spellings = [][]string{
	{"λx y.x", `\x y.x`, "lambda x y. x", "fun x y -> x", "fn x => fn y ⇒ x", "fun x → λy:Int. x", "𝜆x.𝜆y.x", "fun (x : 'a) y -> (x : 'a)"},
	{"let f = fix f. x y. f y in f", "let rec f x y = f y in f", "let rec f = fun x y -> f y in f"},
	{"let rec f x = g x and g z = f z in f"},
	{"fix f. x. g x and g. z. f z", "ﬁx f. x. g x and g. z. f z"},
	{"let (+) = λa b.a in 1 + 2", "let (+) a b = a in (+) 1 2"},
	{"⟨1⟩", "〈1〉", "\u23291\u232a", "⟪1⟫", "reset 1", "reset (fun () -> 1)", "prompt (1)", "reset0 1", "prompt0 (fn () => 1)", "⟨1⟩₁"},
	{"Sk.k", "𝒮k.k", "shift k in k", "shift k -> k", "shift k. k", "shift (fun k -> k)", "S₁k.k"},
	{"⟨S₁₂k.k⟩₂", "reset2 shift12 k in k"},
	{"Fk.k", "control k in k"}, {"S₀k.k", "shift0 k -> k"}, {"F₀k.k", "control0 (fun k -> k)"}, {"Kk.k", "callcc k. k"}, {"Ck.k"},
	{"abort 1", "abort (1)"}, {"abort (1 + 2)", "abort 1 + 2"}, {"(abort 1) + 2", "abort (1) + 2"},
	{"λf.Sk.f k", "λf.shift f", "λf.shift (f)"},
	{"λk.Sk'.k k'", "λk.shift k"},
	{"if true then 1 else ()", "if true then 1"},
	{"if true then 1 else 2; 3", "(if true then 1 else 2); 3"},
	{"if true then 1 else Sk.2; 3", "if true then 1 else Sk.(2; 3)"},
	{"λx.match x with [] -> 0 | h :: r -> h", "function | nil -> 0 | cons h r -> h", "λx.lmatch x { case nil => 0 case h :: r => h }"},
	{"λx.match x with (a, b) -> a", "λ(a, b).a", "λx.let a, b = x in a"},
	{"λ_.1", "λ().1"},
	{"[1, 2]", "[1; 2]", "[1; 2;]", "1 :: 2 :: nil", "cons 1 (cons 2 [])"},
	{"[(1, 2), (3, 4)]", "[1, 2; 3, 4]"},
	{"[λx.x, λy.y]", "[(λx.x); (λy.y)]"},
	{"5 :: false"}, {"Some (-1)", "Some (− 1)"}, {"Node (Leaf, 1, Leaf)"}, {`"a\n\x1b\""`, `“a\010\027\"”`},
	{"1; 2", "begin 1; 2 end", "(1; 2;)", "1 (* a (* b *) (*) *); /* c /* d */ */ 2 # e"},
	{"1 + 2 * 3 - 4 % 5", "(1 + (2 * 3)) - (4 mod 5)"}, {"1 - (2 - 3)"},
	{"λx.0 - x", "λx.-x"},
	{"if true then false else false", "true && false"}, {"if true then true else false", "true || false"},
	{"succ (succ 0)", "succ succ 0"}, {"succ (Sk.k 0)", "succ Sk.k 0"}, {"1 + Sk.k 2", "1 + shift k in k 2"},
	{"⟨1⟩ + 1", "reset (1) + 1"}, {"⟨1⟩ 0", "reset (fun () -> 1) 0"}, {"⟨1 + 1⟩", "reset 1 + 1"},
	{"λx.succ x", "succ"}, {"λx y.x * y", "(*)", "( * )"},
	{"λr.r := !r + 1", "λr.r:=!r+1"},
	{"λdługość α.α"},
	{"⌜succ □⌝", "[<succ _>]"}, {"S₂⌜⟨1 + □⟩⌝", "S2[<reset (1 + _)>]"}, {"K⌜□⌝ F₀⌜□ 1⌝", "K[<_>] F0[<_ 1>]"},
}

func TestSpellings(t *testing.T) {
	for _, row := range spellings {
		for _, text := range row {
			if parsed, err := syntax.Parse(text); err != nil {
				t.Errorf("%s: %v", text, err)
			} else if got := syntax.Print(parsed); got != row[0] {
				t.Errorf("%s prints as %s, want %s", text, got, row[0])
			}
		}
	}
}

func TestShiftPL(t *testing.T) {
	for text, want := range map[string]string{
		"λadd a b.add pred a succ b": "λadd a b.add (pred a) (succ b)",
		"reset (1) + 2":              "⟨1 + 2⟩",
	} {
		if parsed, err := reader.Term("", text, reader.Options{Syntax: reader.ShiftPL}); err != nil || syntax.Print(parsed) != want {
			t.Errorf("%s gives %v, %v", text, parsed, err)
		}
	}
}

func TestErrors(t *testing.T) {
	for text, want := range map[string]string{
		"succ (1":                        "1:6: this ( is never closed: expected )",
		"⟨(1⟩":                           "1:2: this ( is never closed",
		"1)":                             "1:2: this ) closes nothing",
		"1\n (* a (* b *)":               "2:2: this comment is never closed",
		`"abc`:                           "1:1: this string is never closed",
		`"\q"`:                           "1:2: unknown escape",
		"let x = 1 in":                   "1:13: expected a term, found the end of the text",
		"if 1 else 2":                    "1:6: expected “then”, found “else”",
		"λlength.lenght":                 "1:9: unbound variable lenght; did you mean length?",
		"λα.\tβ":                         "1:5: unbound variable β",
		"let f x = f x in f":             "1:11: unbound variable f in its own definition; write let rec",
		"print let x = 1 in x":           "1:7: as an argument, let needs parentheses",
		"succ if true then 1 else 2":     "1:6: expected an operator, or “;;” to end the phrase, found “if”; as an argument",
		"S2k.k":                          "1:1: expected a control operator",
		"S k. k":                         "1:1: expected a control operator",
		"let open List in 1":             "1:5: modules (open) are not supported",
		"let val x = 1 in x end":         "1:5: SML's val is not supported",
		"let f ~x = x in f":              "1:7: labelled and optional arguments",
		"1.5":                            "1:1: floats are not supported",
		"1e9":                            "1:1: floats are not supported",
		"1 +. 2":                         "1:3: floats are not supported",
		"{ x = 1 }":                      "1:1: records are not supported",
		"Hashtbl.add":                    "1:1: modules are not supported, so there is no Hashtbl.add",
		"Set.empty":                      "1:1: modules are not supported",
		"try 1 with _ -> 2":              "1:1: exceptions (try) are not supported",
		"while true do 1 done":           "1:1: loops (while) are not supported",
		"'a'":                            "1:1: character literals are not supported",
		"[|1|]":                          "1:1: arrays are not supported",
		"let rec x = 1 in x":             "1:13: expected a function",
		"λ(x, x).x":                      "1:3: x is bound twice",
		"⌜1⌝":                            "1:1: expected one hole",
		"⌜λx.□⌝":                         "1:1: shift cannot capture this",
		"⌜⟨□⟩⌝":                          "1:1: shift cannot capture this",
		"λx.⌜x + □⌝":                     "1:4: a context must be closed",
		"□":                              "1:1: a hole can only stand in a captured context",
		"reset99999999999999999999999 1": "1:1: expected a level",
		"caf\xe9":                        "1:4: the byte 0xE9 is not UTF-8",
		"1 \x1b[31m":                     `1:3: unexpected character '\x1b'`,
		"":                               "1:1: expected a term",
	} {
		_, err := syntax.Parse(text)
		if err == nil || !strings.HasPrefix(err.Error(), "input:"+want) || strings.Contains(err.Error(), "\x1b") {
			t.Errorf("%q gives %v, want %s", text, err, want)
		}
	}
}

func roundTrip(t interface{ Fatalf(string, ...any) }, original term.Term) {
	for _, ascii := range []bool{false, true} {
		text := syntax.Printer{ASCII: ascii, Expand: true}.Print(original)
		if back, err := syntax.Parse(text); err != nil {
			t.Fatalf("%s does not read: %v", text, err)
		} else if !term.Equal(back, original) {
			t.Fatalf("%s reads as %s", text, syntax.Print(back))
		}
	}
}

func TestRoundTrip(t *testing.T) {
	seeded.Check(t, termtest.Closed(), func(t *rapid.T, original term.Term) { roundTrip(t, original) })
}

func FuzzParse(f *testing.F) {
	for _, row := range spellings {
		for _, text := range row {
			f.Add(text)
		}
	}
	f.Add("type 'a t = A of (int -> 'a) * 'a list | B;; let x, y = 1, 2")
	f.Fuzz(func(t *testing.T, text string) {
		parsed, err := syntax.Parse(text)
		if err == nil {
			roundTrip(t, parsed)
		} else if e, ok := errors.AsType[*source.Error](err); !ok || e.Line < 1 || e.Column < 1 {
			t.Fatalf("the error has no position: %v", err)
		}
	})
}

func wide(text string, order binary.AppendByteOrder) (encoded string) {
	var data []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		data = order.AppendUint16(data, unit)
	}
	return string(data)
}

// outsideStrings replaces text everywhere but in string literals.
func outsideStrings(pairs ...string) func(string) string {
	return func(text string) string {
		parts := strings.Split(text, `"`)
		for i := 0; i < len(parts); i += 2 {
			parts[i] = strings.NewReplacer(pairs...).Replace(parts[i])
		}
		return strings.Join(parts, `"`)
	}
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	forms := map[string]func(string) string{
		"byte-order mark": func(s string) string { return "\uFEFF" + s },
		"UTF-16LE":        func(s string) string { return wide("\uFEFF"+s, binary.LittleEndian) },
		"UTF-16BE":        func(s string) string { return wide("\uFEFF"+s, binary.BigEndian) },
		"bare UTF-16":     func(s string) string { return wide(s, binary.LittleEndian) },
		"CRLF":            strings.NewReplacer("\n", "\r\n").Replace,
		"CR":              strings.NewReplacer("\n", "\r").Replace,
		"no last newline": strings.TrimSpace,
		"#!":              func(s string) string { return "#!/usr/bin/env rewrite\n" + s },
		"legacy comment":  func(s string) string { return "(* caf\xe9 *) # \xb5\n" + s },
		"decomposed":      norm.NFD.String,
		"curly quotes":    strings.NewReplacer(` "`, " “", `"`, "”", "'", "’").Replace,
		"tabs":            outsideStrings("  ", "\t"),
		"pasted":          outsideStrings(" ", "\u00a0\u200b", "-", "−", "λ", "𝜆", "let", "l\u00ade\u200dt"),
	}
	read := func(text string) *program.Program {
		file, _ := source.New("file", []byte(text), nil)
		program, err := reader.Read(file, nil, reader.Options{})
		if err != nil {
			t.Fatal(err)
		}
		return program
	}
	for _, example := range append(examples.All(), examples.Example{Text: `let żółć' = "é" in żółć'`}) {
		clean := read(example.Text).Evaluated()
		for name, save := range forms {
			saved := read(save(example.Text)).Evaluated()
			for i := range clean {
				if len(saved) != len(clean) || !term.Equal(saved[i].Term, clean[i].Term) {
					t.Fatalf("%s with %s differs in phrase %d", example.Name, name, i)
				}
			}
		}
	}
}
