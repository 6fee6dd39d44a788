package growth

import (
	stdcontext "context"
	"math"
	"runtime"
	"time"

	"github.com/rewrite/rewrite/context"
	"github.com/rewrite/rewrite/contract"
	"github.com/rewrite/rewrite/internal/builtin/engine"
	"github.com/rewrite/rewrite/internal/builtin/program"
	"github.com/rewrite/rewrite/internal/builtin/session"
	"github.com/rewrite/rewrite/refocus"
	"github.com/rewrite/rewrite/term"
)

// A Measurement is one engine's time at one size.
type Measurement struct {
	Workload string  `json:"workload"`
	Size     int     `json:"size"`
	Engine   string  `json:"engine"`
	Steps    int64   `json:"steps"`
	Seconds  float64 `json:"seconds"`
	Frames   int64   `json:"frames,omitempty"` // that the engine pushed or popped
}

// A Series is one engine's measurements of a workload, smallest first.
type Series []Measurement

// A Result is a series for each engine, in the order of [Engines].
type Result struct {
	Workload
	Series []Series
}

// Engines are those that are timed.
var Engines = []string{"naive", "refocus", "fast"}

// Measure times a workload at growing sizes. An engine drops out when its next
// run is likely to take longer than patience. Each measurement is reported as it is made.
func Measure(ctx stdcontext.Context, w Workload, config session.Config, patience time.Duration, report func(Measurement)) (Result, error) {
	result := Result{w, make([]Series, len(Engines))}
	for size, more := w.Least, true; more && size <= w.Most; size *= 2 {
		run := trial{ctx: ctx, config: config}
		if w.Prefixes {
			run.steps = int64(size)
		}
		if err := run.read(w.Program(size)); err != nil {
			return result, err
		}
		frames, steps, whole, err := run.count()
		if err != nil {
			return result, err
		}
		m := Measurement{Workload: w.Name, Size: size, Steps: steps}
		if w.Prefixes {
			m.Size = int(steps)
		}
		more = false
		for i, name := range Engines {
			if run.config.Engine = name; !run.config.Served() || result.Series[i].next() > patience.Seconds() {
				continue
			}
			m.Engine, m.Frames, m.Seconds = name, frames[name], run.time()
			result.Series[i] = append(result.Series[i], m)
			report(m)
			more = more || name == "refocus" && !(w.Prefixes && whole)
		}
	}
	return result, nil
}

// next estimates the time at the next size.
func (s Series) next() float64 {
	if len(s) < 2 {
		return 0
	}
	last := s[len(s)-1].Seconds
	return last * max(2, last/s[len(s)-2].Seconds)
}

// Exponent fits time = c · size^e to the eight largest sizes, by least squares on
// their logarithms. It reports false if there are fewer than three.
func (s Series) Exponent() (e float64, ok bool) {
	s = s[max(len(s)-8, 0):]
	var n, x, y, xx, xy float64
	for _, m := range s {
		size, seconds := math.Log(float64(m.Size)), math.Log(m.Seconds)
		n, x, y, xx, xy = n+1, x+size, y+seconds, xx+size*size, xy+size*seconds
	}
	return (n*xy - x*y) / (n*xx - x*x), len(s) >= 3
}

// A trial is a program, to be run for at most some steps in all.
type trial struct {
	ctx     stdcontext.Context
	config  session.Config
	phrases []*program.Phrase
	steps   int64
}

func (t *trial) read(text string) error {
	s, _ := session.New(t.config) // the default engine always serves
	program, err := s.Read(t.ctx, "the workload", []byte(text))
	if err == nil {
		t.phrases = program.Evaluated()
	}
	return err
}

// run evaluates the program once, and reports whether it came to its end.
func (t *trial) run(observer session.Observer) (steps int64, whole bool, err error) {
	t.config.Unexplained = true
	s, _ := session.New(t.config) // the caller has asked whether it is served
	for _, phrase := range t.phrases {
		if t.steps > 0 {
			if s.MaxSteps = t.steps - steps; s.MaxSteps == 0 {
				return steps, false, nil
			}
		}
		r := s.Run(t.ctx, phrase, observer)
		if steps += r.Steps; r.Status == session.Limit && steps != t.steps {
			return steps, false, r.Err
		} else if r.Status == session.Limit || r.Fatal {
			return steps, r.Status != session.Limit, nil
		}
	}
	return steps, true, nil
}

// time returns the best of as many runs as fit in a moment.
func (t *trial) time() float64 {
	best := time.Duration(math.MaxInt64)
	runtime.GC()
	for began := time.Now(); time.Since(began) < 60*time.Millisecond; {
		start := time.Now()
		_, _, _ = t.run(session.Observer{}) // count has met any error
		best = min(best, max(time.Since(start), 1))
	}
	return best.Seconds()
}

// count runs the machine without a clock, and counts the frames that each engine
// visits. The naive loop walks down to every redex and back up from its
// contractum. The machine touches one frame in a transition, or none.
func (t *trial) count() (frames map[string]int64, steps int64, whole bool, err error) {
	var naive, refocused int64
	t.config.Engine = "refocus"
	steps, whole, err = t.run(session.Observer{
		Watch: func(step contract.Step) error {
			naive += int64(step.Before.Depth() + step.After.Depth())
			return nil
		},
		Drive: func(e engine.Engine, program term.Term, run *engine.Run) (term.Term, error) {
			rules, m := &e.(*engine.Rewriter).Rules, refocus.Machine{Split: context.Split{Term: program}, Compressed: true}
			for run.Attach(rules); !m.Final(); {
				before := m
				rule, err := m.Transition(rules)
				if err != nil {
					return nil, err
				}
				if before.State != refocus.Eval && rule != "" || rule == "" && (m.Context != before.Context || m.Meta != before.Meta) {
					refocused++
				}
			}
			return m.Term, nil
		},
	})
	return map[string]int64{"naive": naive, "refocus": refocused}, steps, whole, err
}
