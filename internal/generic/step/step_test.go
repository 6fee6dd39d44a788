package step_test

import (
	"errors"
	"slices"
	"testing"

	"github.com/rewrite/rewrite/internal/generic/calctest"
	"github.com/rewrite/rewrite/internal/generic/step"
	"github.com/rewrite/rewrite/internal/generic/tree"
)

// others has what the library lacks.
var others = map[string]string{
	"a store of variables, and statements": `
name x
integer n m
map σ : x to n
a ::= n | get x | a + a
c ::= skip | x := a | c; c | while a do c
s ::= ⟨c, σ⟩
context A ::= [] | A + a | n + A
context E ::= [] | E; c | x := A
infix right ;
infix left +
program c → ⟨c, ∅⟩
rules in ⟨E, σ⟩
  (get)   get x → σ(x)
  (unset) get x → 0  where x ∉ σ
  (add)   n1 + n2 → m  where m = n1 + n2
  (skip)  skip; c → c
rules
  (set)   ⟨E[x := n], σ⟩ → ⟨E[skip], σ[x ↦ n]⟩`,

	"records, and several bindings at once": `
variable x
name l
integer n
t ::= x | v | {l = t, ...} | t.l | let x = t, ... in t
v ::= n | {l = v, ...}
context E ::= [] | {l = v, ..., l = E, l = t, ...} | E.l | let x = v, ..., x = E, x = t, ... in t
let x = t1, ... in t2 binds x in t2
rules in E
  (field) {l1 = v1, ..., l = v, l2 = v2, ...}.l → v  where {l1 = v1, ...} ≠ {l3 = v3, ..., l = v4, l5 = v5, ...}
  (let)   let x = v, ... in t → t{v/x, ...}`,

	"a store under binders": `
variable x
name ℓ
map σ : ℓ to t
t ::= x | ℓ | λx.t | new t | t t
s ::= ⟨t, σ⟩
context E ::= [] | λx.E | E t
λx.t binds x in t
program open t → ⟨t, ∅⟩
rules in ⟨E, σ⟩
  (read) ℓ → σ(ℓ)
rules
  (new) ⟨E[new t], σ⟩ → ⟨E[λx.ℓ], σ[ℓ ↦ t]⟩  where t ≠ λx1.t1 and ∅ = σ and t = ℓ1`,

	"a machine that takes its context apart": `
variable x
t ::= x | λx.t | t t
v ::= λx.t
context K ::= [] | K[[] t] | K[v []]
s ::= eval(t, K) | cont(K, v)
λx.t binds x in t
program t → eval(t, [])
rules
  (value) eval(v, K) → cont(K, v)
  (apply) eval(t1 t2, K) → eval(t1, K[[] t2])
  (next)  cont(K[[] t], v) → eval(t, K[v []])
  (β)     cont(K[(λx.t) []], v) → eval(t{v/x}, K)`,
}

// eachCalculus gives a test the first terms of some programs of each calculus.
func eachCalculus(t *testing.T, programs uint64, size int, test func(*testing.T, calctest.Calculus, *tree.Node)) {
	each := func(t *testing.T, c calctest.Calculus) {
		g := c.Generator()
		for i := range programs {
			g.Seed(1, i)
			test(t, c, c.First(g.Program(size)))
		}
	}
	calctest.Library(t, each)
	for name, text := range others {
		t.Run(name, func(t *testing.T) { each(t, calctest.Read(t, text)) })
	}
}

var errEnough = errors.New("enough")

// firstSteps returns the first steps of a run. It pauses before every third, as a stepper does.
func firstSteps(t *testing.T, c calctest.Calculus, n *tree.Node, engine step.Engine, most int) (steps []reduction) {
	run := c.Relation.Start(n, engine)
	for err := errEnough; err != nil && len(steps) < most; {
		pause := min(len(steps)+3, most)
		err = run.Go(func(s *step.Step) error {
			if len(steps) == pause {
				return errEnough
			}
			steps = append(steps, reduction{s.Rule, holes(s.Frames), s.After()})
			return nil
		})
		if err != nil && !errors.Is(err, errEnough) {
			t.Fatalf("%s: %v", c.Text(n), err)
		}
	}
	if len(steps) > 0 && !tree.Equal(run.Term(), steps[len(steps)-1].after) {
		t.Fatalf("%s is not left where its last step led", c.Text(n))
	}
	return steps
}

func same(a, b reduction) bool {
	return a.rule == b.rule && slices.Equal(a.focus, b.focus) && tree.Equal(a.after, b.after)
}

func describe(c calctest.Calculus, steps []reduction) (text string) {
	for _, s := range steps {
		text += "\n  (" + s.rule.Name + ") " + c.Text(s.after)
	}
	return text
}

func TestTheEnginesTakeTheSameSteps(t *testing.T) {
	eachCalculus(t, 40, 24, func(t *testing.T, c calctest.Calculus, n *tree.Node) {
		if c.Nondeterministic {
			return
		}
		naive, refocused := firstSteps(t, c, n, step.Naive, 20), firstSteps(t, c, n, step.Refocus, 20)
		if !slices.EqualFunc(naive, refocused, same) {
			t.Fatalf("%s\nnaive:%s\nrefocused:%s", c.Text(n), describe(c, naive), describe(c, refocused))
		}
	})
}

func TestTheStepsAreThoseOfBruteForce(t *testing.T) {
	eachCalculus(t, 25, 12, func(t *testing.T, c calctest.Calculus, n *tree.Node) {
		for range 6 {
			var got []reduction
			err := c.Relation.Steps(n, func(s *step.Step) bool {
				got = append(got, reduction{s.Rule, holes(s.Frames), s.After()})
				return true
			})
			got, want := slices.CompactFunc(got, same), slices.CompactFunc(reductions(c.Calculus.Calculus, n), same)
			taken := firstSteps(t, c, n, step.Naive, 1)
			if err != nil || !slices.EqualFunc(got, want, same) || !slices.EqualFunc(taken, want[:min(len(want), 1)], same) {
				t.Fatalf("%s (%v)\ngot:%s\ntaken:%s\nwant:%s", c.Text(n), err, describe(c, got), describe(c, taken), describe(c, want))
			}
			if len(want) == 0 {
				return
			}
			n = got[len(got)-1].after
		}
	})
}
