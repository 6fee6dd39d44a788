package fast_test

import (
	"context"
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/rewrite/rewrite/internal/builtin"
)

const count = "let rec count n xs = if n = 0 then xs else count (n - 1) (n :: xs);;\n"

// results runs each phrase of a program, even after one has failed.
func results(ctx context.Context, t *testing.T, config builtin.Config, text string, print func(string)) (all []builtin.Result) {
	config.Engine = "fast"
	s, err := builtin.New(config)
	if err != nil {
		t.Fatal(err)
	}
	program, err := s.Read(ctx, "test", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	for _, phrase := range program.Evaluated() {
		all = append(all, s.Run(ctx, phrase, builtin.Observer{Print: print}))
	}
	return all
}

// Each loop does much in one step, and so must not wait for its fuel to run out.
func TestALoopOfLongStepsIsCancelled(t *testing.T) {
	for _, step := range []string{"a @ []", "a = b", "compare a b", "k 0"} {
		ctx, cancel := context.WithCancel(t.Context())
		all := results(ctx, t, builtin.Config{}, count+`let a = count 1000 [];; let b = count 1000 [];;
			let rec nest n = if n = 0 then ((S₂k.k); S₂_.0) else 1 + ⟨nest (n - 1)⟩;; let k = ⟨nest 1000⟩₂;;
			let rec loop n = `+step+`; loop n;; `+step+`; print 0; loop 0`, func(string) {
			cancel()
			time.Sleep(100 * time.Millisecond) // for the meter's timer
		})
		if r := all[len(all)-1]; !errors.Is(r.Err, context.Canceled) || r.Steps > 30 {
			t.Errorf("a loop of %s ends after %d steps with %v", step, r.Steps, r.Err)
		}
	}
}

func TestTheHeapIsSoundAfterTheMemoryLimit(t *testing.T) {
	var config builtin.Config
	config.MaxMemory = 64 << 20
	var output strings.Builder
	all := results(t.Context(), t, config, count+`let kept = ref (count 3 [], "a" ^ "b");;
		count (-1) [];; List.length (count 200000 []);; print !kept`, func(text string) { output.WriteString(text) })
	all = all[len(all)-3:]
	if !strings.Contains(all[0].Reason(), "memory limit") || all[1].Err != nil || output.String() != "([1, 2, 3], \"ab\")\n" {
		t.Errorf("the phrases end with %v, %v and %q", all[0].Err, all[1].Err, output.String())
	}
}

// Each program has between a quarter and a half of the limit in use.
func TestMuchOfTheMemoryLimitCanBeUsed(t *testing.T) {
	var config builtin.Config
	config.MaxMemory = 128 << 20
	for _, text := range []string{
		`let kept = count 2200000 [];; let rec churn n = if n = 0 then 0 else (count 100000 []; churn (n - 1));; churn 40; kept = []`,
		`let rec down n = if n = 0 then [] else n :: down (n - 1);; down 2000000 = []`,
		`let rec down n = if n = 0 then Sk.k 1 + k 2 else 1 + down (n - 1);; ⟨down 2500000⟩`,
		`let half = count 1200000 [];; half @ half = []`,
	} {
		for _, r := range results(t.Context(), t, config, count+text, nil) {
			if r.Err != nil {
				t.Errorf("%s\nends with %v", text, r.Err)
			}
		}
	}
}

// Each waiting call has made a list that it is done with. Together they would be twice the limit.
func TestAWaitingCallLetsGoOfWhatItWillNotRead(t *testing.T) {
	var config builtin.Config
	config.MaxMemory = 64 << 20
	all := results(t.Context(), t, config, count+`let rec sum n = if n = 0 then 0 else
		let xs = count 100000 [] in (match xs with x :: _ -> x) + sum (n - 1);; sum 80`, nil)
	if r := all[len(all)-1]; r.Err != nil {
		t.Error(r.Err)
	}
}
