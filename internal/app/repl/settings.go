package repl

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/rewrite/rewrite/contract"
	"github.com/rewrite/rewrite/internal/builtin/cps"
	"github.com/rewrite/rewrite/internal/builtin/reader"
	"github.com/rewrite/rewrite/term"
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

func (r *REPL) settings() map[string]setting {
	flag := func(place *bool) setting { return oneOf(place, []string{"on", "off"}, true, false) }
	order := oneOf(&r.order, []string{"ltr", "rtl"}, "ltr", "rtl")
	order.get = func() string { return orderOf(r.Session.Strategy) }
	var syntaxes []string
	for _, syntax := range reader.Syntaxes {
		syntaxes = append(syntaxes, string(syntax))
	}
	direction := r.Session.Strategy & term.RightToLeft
	return map[string]setting{
		"order":         order,
		"strategy":      oneOf(&r.Session.Strategy, []string{"cbv", "cbn"}, term.ByValue|direction, term.ByName|direction),
		"continuations": oneOf(&r.Session.Continuations, []string{"context", "lambda"}, contract.AsContexts, contract.AsLambdas),
		"syntax":        oneOf(&r.Session.Syntax, syntaxes, reader.Syntaxes...),
		"style":         oneOf(&r.style, []string{"ccs", "2cps", "cbn", "selective"}, cps.Composing, cps.Iterated, cps.ByName, cps.Selective),
		"max-steps":     number(&r.Session.MaxSteps),
		"width":         number(&r.Width),
		"ascii":         flag(&r.View.ASCII),
		"expand":        flag(&r.View.Expand),
		"full":          flag(&r.View.Full),
		"split":         flag(&r.View.Split),
		"typed":         flag(&r.typed),
	}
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
	if r.typed && r.Session.Strategy.IsByName() {
		s.set(old)
		return fmt.Errorf("typed needs the strategy cbv, since the types describe call by value")
	}
	r.settle()
	return nil
}

// settle passes the settings on to the rules and to the checker.
func (r *REPL) settle() {
	s := r.Session
	s.Strategy &^= term.RightToLeft
	s.Config = s.WithSemantics("", r.order, "")
	s.Rules().Strategy, s.Rules().Continuations = s.Strategy, s.Continuations
	r.checker.RightToLeft = s.Strategy.IsRightToLeft()
}

func orderOf(strategy term.Strategy) string {
	if strategy.IsRightToLeft() {
		return "rtl"
	}
	return "ltr"
}
