package types_test

import (
	"testing"

	"github.com/rewrite/rewrite/internal/builtin/types"
)

func TestAnswerTypesFollowTheOrder(t *testing.T) {
	for text, want := range map[string][2]string{
		"⟨(Sk.1) + (Sk.true)⟩":        {"Int", "Bool"},
		"⟨(Sk.1) (Sk.true)⟩":          {"Int", "Bool"},
		"⟨((Sk.1), 0, (Sk.true))⟩":    {"Int", "Bool"},
		"⟨[(Sk.1); 0; (Sk.true)]⟩":    {"Int", "Bool"},
		"⟨(Sk.1) :: (Sk.true)⟩":       {"Int", "Bool"},
		"⟨(Sk.1); (Sk.true)⟩":         {"Int", "Int"},
		"⟨let x = Sk.1 in (Sk.true)⟩": {"Int", "Int"},
	} {
		for i, rightToLeft := range []bool{false, true} {
			if got, err := last(t, &types.Checker{RightToLeft: rightToLeft}, text); got != want[i] {
				t.Errorf("%s, with RightToLeft %v\n got %s %v\nwant %s", text, rightToLeft, got, err, want[i])
			}
		}
	}
}

func TestAMismatchIsReportedAlikeInBothOrders(t *testing.T) {
	for _, text := range []string{"[1; 2; true; 4]", "1 :: 2", "true + ()", "(λx.x + 1) true", "1 2"} {
		_, left := last(t, &types.Checker{}, text)
		_, right := last(t, &types.Checker{RightToLeft: true}, text)
		if left == nil || right == nil || left.Error() != right.Error() {
			t.Errorf("%s\nfrom the left: %v\nfrom the right: %v", text, left, right)
		}
	}
}
