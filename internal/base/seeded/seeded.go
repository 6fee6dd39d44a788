// Package seeded runs the project's property tests so that each run is the same.
// Only tests import it.
package seeded

import (
	"flag"

	"pgregory.net/rapid"
)

// Check tries a property on 2,000 values from a fixed seed, unless -rapid.checks
// and -rapid.seed say otherwise.
func Check[V any](t rapid.TB, values *rapid.Generator[V], property func(*rapid.T, V)) {
	t.Helper()
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.checks": "2000"} {
		if f := flag.Lookup(name); f.Value.String() == f.DefValue {
			_ = f.Value.Set(value) // both are numbers
		}
	}
	rapid.Check(t, func(t *rapid.T) { property(t, values.Draw(t, "value")) })
}
