package types_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/rewrite/rewrite/internal/base/source"
	"github.com/rewrite/rewrite/internal/builtin/reader"
	"github.com/rewrite/rewrite/internal/builtin/types"
)

// last returns the type of a program's last phrase, or the first error.
func last(t *testing.T, checker *types.Checker, text string) (string, error) {
	file, _ := source.New("t", []byte(text), nil)
	program, err := reader.Read(file, nil, reader.Options{})
	if err != nil {
		t.Fatal(err)
	}
	var typing types.Typing
	for _, phrase := range program.Phrases {
		if typing, err = checker.Check(program, phrase); err != nil {
			return "", err
		}
	}
	shown, err := types.Printer{Formula: checker.Classical, Weak: true}.Text(typing.Type)
	if checker.Classical {
		shown += ", " + typing.Logic.String()
	}
	return shown, err
}

func TestTypes(t *testing.T) {
	for text, want := range map[string]string{
		"reset let x = shift k in true in succ x":         "Bool",
		"reset let x = shift k in iszero (k 1) in succ x": "Bool",
		"λx.x":               "'a -> 'a",
		"λf x.f x":           "('a / 'b -> 'c / 'd) -> 'a / 'b -> 'c / 'd",
		"λx.Sk.iszero (k x)": "'a / Int -> 'a / Bool",
		"let rec map f = function [] -> [] | x :: xs -> f x :: map f xs": "('a -> 'b) -> List['a] -> List['b]",
		"let k x y = x;; let f = k 1":                                    "'_a / '_b -> Int / '_b",
		"let r = ref []":                                                 "Ref[List['_a]]",
		"let r = ref [];; r := [1];; r":                                  "Ref[List[Int]]",
		"let f, n = (λx.x), 1;; (f n, f true)":                           "Int * Bool",
		"let id x = x in let p = (id, [id]) in (fst p 1, fst p true)":    "Int * Bool",
		"((1, 2), Some \"a\")":                                           "(Int * Int) * Option[String]",
		"λ().1":                                                          "Unit -> Int",
		"fun (xs : int list) -> (xs : List[Nat])":                        "List[Int] -> List[Int]",
		"((λx.Sk.true) : Int -> Int)":                                    "Int / 'a -> Int / Bool",
		"type ('a, 'b) either = L of 'a | R of 'b;; [L 1, R true]":       "List[either[Int, Bool]]",
		"type a = A of b | N and b = B of a;; A (B N)":                   "a",
		"type 'a two = 'a * 'a;; λp:int two.p":                           "Int * Int -> Int * Int",
		"type t = T of (Int / Int -> Int / Bool);; match T (λx.Sk.true) with T f -> ⟨f 1⟩":                  "Bool",
		"type s = S of (unit -> int);; let go (S f) = f ();; (⟨go (S (λ().1))⟩, ⟨iszero (go (S (λ().1)))⟩)": "Int * Bool",
	} {
		if got, err := last(t, &types.Checker{}, text); got != want {
			t.Errorf("%s\n got %s %v\nwant %s", text, got, err, want)
		}
	}
}

func TestErrors(t *testing.T) {
	for text, want := range map[string][]string{
		"(λf. let g = λx. f x in succ (g 1)) (λn. true)":                        {"t:1:38: ", "Bool", "Int"},
		"(λf. let g = λx. f x in if g 1 then g true else false) (λn. iszero n)": {"t:1:39: this has type Bool, but the function takes Int"},
		"succ ⟨succ (Sk.true)⟩":                                                 {"t:1:6: this has type Bool, but succ needs Int", "t:1:12: Bool is the answer type that this shift gives"},
		"⟨iszero (Sk.succ (k 1))⟩":                                              {"t:1:9: answer types clash", "must answer Int, but it answers Bool", "t:1:1: the context reaches to this delimiter"},
		"⟨(Sk.succ (k 1)) + (Sk.true)⟩":                                         {"t:1:20: answer types clash", "t:1:2: this shift"},
		"let f () = Sk.true;; ⟨(Sk.succ (k 1)) + f ()⟩":                         {"t:1:41: answer types clash: this call", "t:1:12: this shift", "t:1:23: this shift"},
		"let use (f : Int / Int -> Int / Int) = 0;; use (λx.Sk.true)":           {"the clash is between their answer types", "t:1:52: this shift"},
		"true && 1":       {"t:1:9: this has type Int, but && needs Bool"},
		"false || 1":      {"t:1:10: this has type Int, but || needs Bool"},
		"if true then 1":  {"t:1:14: this has type Int, but without an else it must be Unit"},
		"let () = 5 in 1": {"the pattern () needs Unit"},
		"let add x y = x + y;; let inc = add 1;; inc 1;; print (inc 2)": {"t:1:56: answer types clash", "the definition of inc is not a value"},
		"λx.x x":                {"no type can contain itself"},
		"[1, 2, true]":          {"t:1:8: this has type Bool"},
		"1 2":                   {"t:1:1: this has type Int, so it cannot be applied"},
		"(1 : Bool)":            {"its annotation says Bool"},
		"(λ().1) 2":             {"the function takes Unit"},
		"match 1 with [] -> 0":  {"t:1:14: this pattern matches List['a], but the value has Int"},
		"Leaf":                  {"the constructor Leaf has no type"},
		"type t = A of int;; A": {"needs an argument of type Int"},
		"type t = A of u":       {"t:1:15: unknown type u"},
		"type t = A of 'a":      {"'a is not a parameter"},
		"type t = t list":       {"an abbreviation of itself"},
		"type t = A;; let a = A;; type t = B;; a = B":                                               {"t:1:43: "},
		"let r = ref [];; let f x = r := [x];; f 1;; f true":                                        {"t:1:47: "},
		"let f (x : 'a) = let g (y : 'a) = y in (g 1, g true)":                                      {"t:1:48: "},
		"type s = S of (unit -> int);; let go (S f) = f ();; ⟨iszero (go (S (λ().Sk.succ (k 1))))⟩": {"answer types"},
	} {
		_, err := last(t, &types.Checker{}, text)
		for _, part := range want {
			if fault, ok := errors.AsType[*types.Error](err); !ok || fault.Unsupported || !strings.Contains(err.Error(), part) {
				t.Errorf("%s\n got %v\nwant %s", text, err, part)
			}
		}
	}
}

func TestAnIllTypedPhraseChangesNothing(t *testing.T) {
	file, _ := source.New("t", []byte("let r = ref [];; r := [1]; succ true;; r := [true]"), nil)
	program, err := reader.Read(file, nil, reader.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if n := len(program.Phrases); n != 3 {
		t.Fatalf("read %d phrases, want 3", n)
	}
	var checker types.Checker
	for i, phrase := range program.Phrases {
		if _, err := checker.Check(program, phrase); (err != nil) != (i == 1) {
			t.Errorf("phrase %d: %v", i, err)
		}
	}
}

func TestClassical(t *testing.T) {
	for text, want := range map[string]string{
		"λx f.f x":                             "a → (a → b) → b, minimal",
		"λx.abort x":                           "⊥ → a, intuitionistic",
		"λf.Kk.f k":                            "((a → b) → a) → a, minimal classical",
		"λf.Ck.f k":                            "¬¬a → a, classical",
		"λf.Kk.abort (f k)":                    "¬(a → b) → a, classical",
		"let efq x = abort x;; λf x.efq (f x)": "¬a → a → b, intuitionistic",
	} {
		if got, err := last(t, &types.Checker{Classical: true}, text); got != want {
			t.Errorf("%s\n got %s %v\nwant %s", text, got, err, want)
		}
	}
}

func TestExponentialTypesEndInALimit(t *testing.T) {
	for _, step := range []string{"let f%d x = f%d (f%[2]d x) in ", "let f%d = (f%d, f%[2]d) in "} {
		text := "let f0 x = (x, x) in "
		for i := range 60 {
			text += fmt.Sprintf(step, i+1, i)
		}
		if _, err := last(t, &types.Checker{}, text+"f60"); err != types.ErrTooLarge {
			t.Errorf("%s gives %v", step, err)
		}
	}
}
