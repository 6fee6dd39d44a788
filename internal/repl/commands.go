package repl

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/rewrite/rewrite/contract"
	"github.com/rewrite/rewrite/examples"
	"github.com/rewrite/rewrite/internal/command"
	"github.com/rewrite/rewrite/internal/cps"
	"github.com/rewrite/rewrite/internal/reader"
	"github.com/rewrite/rewrite/internal/render"
	"github.com/rewrite/rewrite/internal/source"
	"github.com/rewrite/rewrite/internal/trace"
	"github.com/rewrite/rewrite/term"
)

// Help lists the commands.
const Help = `  PHRASE           evaluate it; definitions and the store last
  :trace PHRASE    print every step
  :step PHRASE     print one step at each Enter; c goes to the end, q stops
  :type PHRASE     print its type
  :cps PHRASE      print it in continuation-passing style
  :load FILE       run a file, or else the example of that name
  :set NAME VALUE  change a setting; alone, list them
  :help            print this
  :quit            leave, as Ctrl-D does

An unfinished phrase goes on in the next line. After an indented line, end it
with ;; or an empty line. Ctrl-C ends the phrase.
`

// phraseCommands take a phrase.
var phraseCommands = map[string]func(*REPL, context.Context, command.Job){
	"": (*REPL).evaluate,
	":trace": func(r *REPL, ctx context.Context, job command.Job) {
		defer func(limit int64) { r.Session.MaxSteps = limit }(r.Session.MaxSteps)
		r.Session.MaxSteps = cmp.Or(r.Session.MaxSteps, trace.DefaultSteps)
		r.checked(job).Trace(ctx, trace.Range{}, &render.Text{Page: job.Page})
	},
	":step": func(r *REPL, ctx context.Context, job command.Job) {
		r.checked(job).Trace(ctx, trace.Range{}, &stepper{Text: render.Text{Page: job.Page}, input: r.input})
	},
	":type": func(r *REPL, _ context.Context, job command.Job) {
		job.Types = r.checker
		r.checker.Tentatively(func() { job.Type(false) })
	},
	":cps": func(r *REPL, ctx context.Context, job command.Job) {
		job.Types = r.checker
		r.checker.Tentatively(func() {
			if _, err := job.CPS(ctx, cps.Options{Style: r.style}); err != nil {
				r.Errorf("%v", err)
			}
		})
	},
}

// plainCommands take the rest of their line.
var plainCommands = map[string]func(*REPL, string) error{
	":help": func(r *REPL, _ string) error {
		r.Printf("%s", Help)
		return nil
	},
	":quit": func(*REPL, string) error { return io.EOF },
	":q":    func(*REPL, string) error { return io.EOF },
	":load": func(r *REPL, name string) error {
		name = strings.Trim(name, `"'`)
		data, err := source.ReadFile(name)
		if example, ok := examples.Find(name); err != nil && ok {
			data, err = []byte(example.Text), nil
		}
		switch {
		case name == "":
			r.Errorf(":load needs a file after it")
		case err != nil:
			r.Errorf("%s", source.Clean(err.Error()))
		default:
			r.Load(name, data)
		}
		return nil
	},
	":set": func(r *REPL, text string) error {
		if err := r.set(strings.Fields(strings.ReplaceAll(strings.TrimPrefix(text, "--"), "=", " "))); err != nil {
			r.Errorf("%s", source.Clean(err.Error()))
		}
		return nil
	},
}

// A stepper is a trace that waits after each step.
type stepper struct {
	render.Text
	input   *input
	running bool
}

func (s *stepper) Point(p *trace.Point) error {
	if err := s.Text.Point(p); err != nil || s.running || p.Next == "" {
		return err
	}
	_ = s.Flush() // the loop's next Flush reports any error
	line, err := s.input.line("step> ")
	switch word := strings.TrimSpace(line); {
	case err != nil || word == "q":
		return trace.ErrEnough
	case word == "c":
		s.running = true
	case word != "" && word != ":step":
		s.input.back(line)
		return trace.ErrEnough
	}
	return nil
}

// A setting is read and written as text.
type setting struct {
	get      func() string
	set      func(string) bool
	expected string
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
		strings.Join(names, " or "),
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
	}
}

func (r *REPL) settings() map[string]setting {
	flag := func(place *bool) setting { return oneOf(place, []string{"on", "off"}, true, false) }
	return map[string]setting{
		"strategy":      oneOf(&r.Session.Strategy, []string{"cbv", "cbn"}, term.ByValue, term.ByName),
		"continuations": oneOf(&r.Session.Continuations, []string{"context", "lambda"}, contract.AsContexts, contract.AsLambdas),
		"syntax":        oneOf(&r.Session.Syntax, []string{"rw", "shift-pl"}, reader.RW, reader.ShiftPL),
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
	rules := r.Session.Rules()
	rules.Strategy, rules.Continuations = r.Session.Strategy, r.Session.Continuations
	return nil
}
