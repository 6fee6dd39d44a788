package repl

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// A setting is read and written as text.
type setting struct {
	get      func() string
	set      func(string) bool
	expected string
	choices  []string
}

func oneOf[T comparable](place *T, names []string, values ...T) setting {
	return setting{
		func() string { return names[slices.Index(values, *place)] },
		func(name string) bool {
			i := slices.Index(names, name)
			if i >= 0 {
				*place = values[i]
			}
			return i >= 0
		},
		strings.Join(names[:len(names)-1], ", ") + " or " + names[len(names)-1],
		names,
	}
}

func number[N int | int64](place *N) setting {
	return setting{
		func() string { return fmt.Sprint(*place) },
		func(text string) bool {
			n, err := strconv.ParseUint(text, 10, strconv.IntSize-2)
			if err == nil {
				*place = N(n)
			}
			return err == nil
		},
		"a whole number",
		nil,
	}
}

func flag(place *bool) setting { return oneOf(place, []string{"on", "off"}, true, false) }

func (r *REPL) settings() map[string]setting {
	settings := map[string]setting{
		"max-steps": number(&r.Session.Limits().MaxSteps),
		"width":     number(&r.Width),
		"ascii":     flag(&r.View.ASCII),
		"expand":    flag(&r.View.Expand),
		"full":      flag(&r.View.Full),
	}
	maps.Copy(settings, r.dialect.settings(&r.View))
	return settings
}

func (r *REPL) set(words []string) error {
	settings := r.settings()
	if len(words) == 0 {
		for _, name := range slices.Sorted(maps.Keys(settings)) {
			r.Printf("  %-14s %s\n", name, settings[name].get())
		}
		return nil
	}
	s, ok := settings[words[0]]
	if !ok {
		return fmt.Errorf("there is no setting %s; :set alone lists them", words[0])
	}
	old := s.get()
	if !s.set(cmp.Or(strings.Join(words[1:], " "), "on")) {
		return fmt.Errorf("%s must be %s", words[0], s.expected)
	}
	err := r.dialect.settle()
	if err != nil {
		s.set(old)
	}
	return err
}
