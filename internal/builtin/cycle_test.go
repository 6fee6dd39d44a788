package builtin

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/rewrite/rewrite/internal/language"
	"github.com/rewrite/rewrite/plug"
	"github.com/rewrite/rewrite/term"
)

// follow traces a program, and returns the result of its last phrase.
func follow(t testing.TB, text string, visit func(*Session, *language.Step)) (*Session, language.Result) {
	s, _ := New(Config{Traced: true})
	program, err := s.Load(t.Context(), "", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	var r language.Result
	for _, phrase := range program.Phrases {
		r = language.Follow(t.Context(), s, phrase, language.Range{}, language.Observer{Visit: func(p *language.Step) error { visit(s, p); return nil }})
	}
	return s, r
}

func TestTheFirstRepeatIsFound(t *testing.T) {
	for lead := range 6 {
		for lap := 1; lap < 6; lap++ {
			text := fmt.Sprintf(`let r = ref 0;; let rec spin u = r := (!r + 1) mod %d; spin u;;
				let rec wait n = if n = 0 then spin () else (ref n; r := n; wait (n - 1));; wait %d`, lap, lead)
			// The first repeat, by keeping every term and store.
			var want string
			var seen [][]term.Term
			_, r := follow(t, text, func(s *Session, p *language.Step) {
				now := append([]term.Term{plug.Plug(p.State.(*Point).Focus)}, s.Rewriting().Store...)
				seen = append(seen[:p.Number], now)
				for i := range p.Number {
					if want == "" && slices.EqualFunc(seen[i], now, term.Equal) {
						want = fmt.Sprintf("diverges: the term at step %d is the term at step %d again", p.Number, i)
					}
				}
			})
			if r.Err == nil || r.Err.Error() != want {
				t.Errorf("lead %d, lap %d: %v, want %v", lead, lap, r.Err, want)
			}
		}
	}
}

func TestLookingAheadLeavesTheStoreAlone(t *testing.T) {
	s, r := follow(t, "let r = ref 1;; r := !r + 1; ref 0; ref 0; r := 2 * !r;; !r", func(*Session, *language.Step) {})
	if v, err := r.Value(language.Whole); err != nil || !term.Equal(v.(Value).Term, term.NewInt(4)) || len(s.Rewriting().Store) != 3 {
		t.Errorf("got %v (%v) and %d cells, want 4 and 3 cells", v, err, len(s.Rewriting().Store))
	}
}

// BenchmarkPhrasesAfterAFullStore traces n phrases, of which some allocate and some
// diverge, after one that makes n cells. The time is linear in n.
func BenchmarkPhrasesAfterAFullStore(b *testing.B) {
	for _, n := range []int{10_000, 40_000} {
		text := fmt.Sprintf("let rec fill n = if n = 0 then 0 else (ref n; fill (n - 1));; fill %d;;", n) +
			strings.Repeat("1 + 1;; 2 * 2;; ref 0;; (λx.x x) (λx.x x);;\n", n/4)
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			for b.Loop() {
				follow(b, text, func(*Session, *language.Step) {})
			}
		})
	}
}
