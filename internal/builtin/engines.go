package builtin

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rewrite/rewrite/contract"
	"github.com/rewrite/rewrite/internal/builtin/engine"
	"github.com/rewrite/rewrite/internal/builtin/engine/cek"
	"github.com/rewrite/rewrite/internal/builtin/engine/evaluator"
	"github.com/rewrite/rewrite/internal/builtin/engine/fast"
	"github.com/rewrite/rewrite/reduce"
	"github.com/rewrite/rewrite/refocus"
)

// An engineRow says what one engine can serve.
type engineRow struct {
	name   string
	terms  bool // works on terms, so it can be traced and can represent contexts as λs
	byName bool
	stats  bool
	new    func(Config) engine.Engine
}

// engines is in order of preference.
var engines = []engineRow{
	{"fast", false, false, false, func(c Config) engine.Engine { return fast.New(c.Strategy) }},
	{"refocus", true, true, true, func(c Config) engine.Engine { return &engine.Rewriter{Rules: c.rules(), Loop: refocus.Evaluate} }},
	{"naive", true, true, true, func(c Config) engine.Engine { return &engine.Rewriter{Rules: c.rules(), Loop: reduce.Evaluate} }},
	{"cek", false, true, true, func(c Config) engine.Engine { return &cek.Engine{Strategy: c.Strategy} }},
	{"evaluator", false, true, true, func(c Config) engine.Engine { return &evaluator.Engine{Strategy: c.Strategy} }},
}

func (c Config) rules() contract.Rules {
	return contract.Rules{Strategy: c.Strategy, Continuations: c.Continuations}
}

// Engines returns the names of the engines.
func Engines() (names []string) {
	for _, row := range engines {
		names = append(names, row.name)
	}
	return names
}

// lacks returns what c asks for that the engine cannot serve, if anything.
func (row engineRow) lacks(c Config) string {
	switch {
	case c.Traced && !row.terms:
		return "a trace"
	case c.Continuations == contract.AsLambdas && !row.terms:
		return "--continuations lambda"
	case c.Strategy.IsByName() && !row.byName:
		return "--strategy cbn"
	case c.Stats && !row.stats:
		return "--stats"
	}
	return ""
}

// choose returns the engine that c names, or else the best that can serve it.
func (c Config) choose() (engineRow, error) {
	best := engines[slices.IndexFunc(engines, func(row engineRow) bool { return row.lacks(c) == "" })]
	if c.Engine == "" {
		return best, nil
	}
	for _, row := range engines {
		if row.name != c.Engine {
			continue
		}
		if what := row.lacks(c); what != "" {
			return row, fmt.Errorf("the %s engine cannot serve %s; %s can", row.name, what, best.name)
		}
		return row, nil
	}
	return best, fmt.Errorf("unknown engine %q: expected %s", c.Engine, strings.Join(Engines(), ", "))
}

// Served reports whether the engine that c names can serve it.
func (c Config) Served() bool {
	return slices.ContainsFunc(engines, func(row engineRow) bool { return row.name == c.Engine && row.lacks(c) == "" })
}
