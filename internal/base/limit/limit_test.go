package limit

import "testing"

func TestAHeapIsCrampedOnlyAtTheLimit(t *testing.T) {
	const tenth = 100
	for name, c := range map[string]struct {
		use  use
		want bool
	}{
		"scattered survivors":         {use{total: 980, live: 400, goal: 420}, true},
		"room to collect":             {use{total: 980, live: 400, goal: 600}, false},
		"far from the limit":          {use{total: 500, live: 400, goal: 420}, false},
		"little of the heap is alive": {use{total: 980, live: 100, goal: 105}, false},
	} {
		if got := c.use.isCramped(tenth, 4); got != c.want {
			t.Errorf("%s: cramped is %v, want %v", name, got, c.want)
		}
	}
}
