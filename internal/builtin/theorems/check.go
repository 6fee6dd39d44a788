// Package theorems tries the papers' theorems on generated terms, on all small
// terms, or on a user's program.
//
// Each property is a function of a term's whole reduction sequence. A term depends
// only on the seed and its number, and the failure with the lowest number is the
// one reported, so a run is the same on any number of cores.
package theorems

import (
	stdcontext "context"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/rewrite/rewrite/context"
	"github.com/rewrite/rewrite/contract"
	"github.com/rewrite/rewrite/internal/builtin/generate"
	"github.com/rewrite/rewrite/internal/builtin/program"
	"github.com/rewrite/rewrite/term"
)

// Options say what is checked.
type Options struct {
	*Implementation
	Properties []*Property
	Frames     *Grammar // if set, unique-decomposition only counts the splits by this grammar

	Terms      int64 // for each property
	Size       int
	Seed       uint64
	Exhaustive int // if not 0, the terms are all those of the core up to this size
	Language   generate.Language
	Strategies []term.Strategy // each with its order; the terms take them in turn

	MaxSteps  int64 // of a sequence
	MaxNodes  int   // of a term in it
	MaxMemory int64

	// Progress, if set, is told of the terms done so far, by one goroutine.
	Progress func(done, total int64)

	enumeration *generate.Enumeration
	standard    [(term.ByName | term.RightToLeft) + 1]*Grammar // by strategy
}

// A Report is the result of a check.
type Report struct {
	Verdicts []Verdict
	Coverage
	Cut error // the limit at which a program's sequence was cut short, if one was
}

// A Verdict is the result for one property.
type Verdict struct {
	*Property
	Terms int64 // that met its premises

	// If it fails: on what, and how.
	Counterexample string
	Strategy       term.Strategy
	Err            error

	number int64
}

// Coverage counts what the reduction sequences of the first property exercised.
type Coverage struct {
	Steps  int64
	Rules  map[contract.Rule]int64
	Frames [context.Delimiter + 1]int64 // by kind: how many stood around a redex

	// Mirrored counts [ ] v and t [ ], the Arg and Fun of right to left, apart from those.
	Mirrored [context.Fun + 1]int64
}

func (c *Coverage) count(s *subject) {
	_ = s.states(func(at *state) error {
		if at.step.Rule != "" {
			c.Steps++
			c.Rules[at.step.Rule]++
			for frame := range at.split.Frames() {
				if kind := frame.Kind(); kind <= context.Fun && s.strategy == term.ByValue|term.RightToLeft {
					c.Mirrored[kind]++
				} else {
					c.Frames[kind]++
				}
			}
		}
		return nil
	})
}

func (o *Options) newReport() *Report {
	r := &Report{Coverage: Coverage{Rules: map[contract.Rule]int64{}}}
	for _, p := range o.Properties {
		r.Verdicts = append(r.Verdicts, Verdict{Property: p})
	}
	return r
}

func (r *Report) merge(other *Report) {
	r.Steps += other.Steps
	for rule, n := range other.Rules {
		r.Rules[rule] += n
	}
	for kind, n := range other.Frames {
		r.Frames[kind] += n
	}
	for kind, n := range other.Mirrored {
		r.Mirrored[kind] += n
	}
	for i, v := range other.Verdicts {
		mine := &r.Verdicts[i]
		if mine.Terms += v.Terms; v.Err != nil && (mine.Err == nil || v.number < mine.number) {
			mine.Err, mine.number = v.Err, v.number
		}
	}
}

// try tests the property on a subject with some number.
func (v *Verdict) try(s *subject, number int64) {
	err := v.test(s)
	if err == errInapplicable {
		return
	}
	if v.Terms++; err != nil && v.Err == nil {
		v.Err, v.number = err, number
	}
}

func (o *Options) prepare() {
	for strategy := range o.standard {
		o.standard[strategy] = Standard(term.Strategy(strategy))
	}
}

// Program checks every step of a program.
func Program(ctx stdcontext.Context, program *program.Program, o Options) *Report {
	o.prepare()
	r := o.newReport()
	for _, phrase := range program.Evaluated() {
		if room := o.MaxNodes; !fits(phrase.Term, &room) {
			r.Cut = o.tooLarge()
			return r
		}
	}
	s := o.newSubject(ctx, program, o.Strategies[0])
	r.count(s)
	r.Cut = s.cut
	var terms int64
	for _, q := range s.sequences {
		terms += int64(len(q.states))
	}
	for i := range r.Verdicts {
		v := &r.Verdicts[i]
		v.try(s, 0)
		if v.Terms *= terms; v.Err != nil {
			v.Counterexample, v.Strategy = program.File.Name, s.strategy
		}
	}
	return r
}

// Generated checks generated terms on all cores.
func Generated(o Options) *Report {
	if o.prepare(); o.Exhaustive > 0 {
		o.enumeration = generate.Enumerate(o.Exhaustive)
		o.Terms = o.enumeration.Len()
	}
	const batch = 64
	var next atomic.Int64
	var workers sync.WaitGroup
	reports := make([]*Report, runtime.GOMAXPROCS(0))
	for worker := range reports {
		workers.Go(func() {
			r := o.newReport()
			for from := next.Add(batch) - batch; from < o.Terms; from = next.Add(batch) - batch {
				for number := from; number < min(from+batch, o.Terms); number++ {
					o.checkNumber(r, number)
				}
				if worker == 0 && o.Progress != nil {
					o.Progress(from, o.Terms)
				}
			}
			reports[worker] = r
		})
	}
	workers.Wait()

	total := o.newReport()
	for _, r := range reports {
		total.merge(r)
	}
	for i := range total.Verdicts {
		if v := &total.Verdicts[i]; v.Err != nil {
			o.minimise(v)
		}
	}
	return total
}

func (o *Options) subjectOf(t term.Term, strategy term.Strategy) *subject {
	return o.newSubject(stdcontext.Background(), programOf(t), strategy)
}

// checkNumber tries each property on the term of its population with this number.
func (o *Options) checkNumber(r *Report, number int64) {
	var subjects [len(languages)]*subject
	for i := range r.Verdicts {
		v := &r.Verdicts[i]
		if subjects[v.population] == nil {
			subjects[v.population] = o.subjectOf(o.sample(v.population, number))
		}
		if v.try(subjects[v.population], number); i == 0 {
			r.count(subjects[v.population])
		}
	}
}

// minimise finds a small counterexample for a verdict that has failed.
func (o *Options) minimise(v *Verdict) {
	t, strategy := o.sample(v.population, v.number)
	fails := func(t term.Term) bool {
		err := v.test(o.subjectOf(t, strategy))
		if err == nil || err == errInapplicable {
			return false
		}
		v.Err = err
		return true
	}
	t = shrink(t, fails)

	// Shrinking can stop at a local minimum, but the smallest terms can all be tried.
	size := o.MaxNodes
	fits(t, &size)
	small := generate.Enumerate(min(o.MaxNodes-size, 7))
	for i := range small.Len() {
		if fails(small.At(i)) {
			t = small.At(i)
			break
		}
	}
	v.Counterexample, v.Strategy = show(t), strategy
}

// shrink returns a term that still fails, and that no single cut makes smaller.
func shrink(t term.Term, fails func(term.Term) bool) term.Term {
	for shrunk := true; shrunk; {
		shrunk = cuts(t, func(smaller term.Term) bool {
			// A copy, so that no node is shared, as none is in a program.
			if smaller = copied(smaller); !fails(smaller) {
				return false
			}
			t = smaller
			return true
		})
	}
	return t
}

func copied(t term.Term) term.Term {
	return term.Map(t, func(subterm term.Term, _ int) term.Term { return copied(subterm) })
}

// cuts offers each term that is t with one node replaced by 0 or by one of its
// own subterms, until one is accepted.
func cuts(t term.Term, accept func(term.Term) bool) bool {
	zero := term.NewInt(0)
	if !term.Equal(t, zero) && accept(zero) {
		return true
	}
	for subterm, binders := range term.Subterms(t) {
		if accept(term.Substitute(subterm, slices.Repeat([]term.Term{zero}, binders)...)) {
			return true
		}
	}
	for i, part := range subterms(nil, t) {
		if cuts(part, func(smaller term.Term) bool { return accept(term.Replace(t, i, smaller)) }) {
			return true
		}
	}
	return false
}
