package theorems

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/rewrite/rewrite/internal/builtin/cps"
	"github.com/rewrite/rewrite/internal/builtin/generate"
	"github.com/rewrite/rewrite/internal/builtin/types"
	"github.com/rewrite/rewrite/term"
)

// A Property is a theorem that can be tried on a term.
type Property struct {
	Name, Claim string

	population population
	test       func(*subject) error
}

// Properties lists them all.
var Properties = []*Property{
	{"unique-decomposition", "a term is a value or has one split, the one that decompose gives", anyTerm, uniqueDecomposition},
	{"plug-decompose", "plugging a decomposition gives the term back", anyTerm, plugInverts},
	{"print-read", "printing and reading gives the term back", anyTerm, roundTrip},
	{"naive-refocus", "the naive loop and the machine agree at every step", anyTerm, refocusing},
	{"engine-agreement", "all engines agree on status, value, steps and output", anyTerm, enginesAgree},
	{"representations", "contexts as values and as λs give the same results", anyTerm, representationsAgree},
	{"lock-step", "the machines cek and refocus take the same transitions", coreTerm, lockStep},
	{"cps-ccs", "the ccs transform gives its source's result", staticTerm, simulates(cps.Composing, term.ByValue)},
	{"cps-2cps", "the 2cps transform gives its source's result", layeredTerm, simulates(cps.Iterated, term.ByValue)},
	{"cps-cbn", "the cbn transform gives by value what its source gives by name", byNameTerm, simulates(cps.ByName, term.ByName)},
	{"indifference", "the CPS of a pure term gives its integer under both strategies", pureTerm, indifference},
	{"progress", "a well-typed term does not get stuck", typedTerm, progress},
	{"preservation", "every step keeps the type", typedTerm, preservation},
	{"cps-selective", "the selective transform gives its source's result", typedTerm, selectiveSimulates},
	{"double-negation", "the CPS of a classical proof is a minimal proof of its translation", proofTerm, doubleNegation},
}

// Select returns the properties with these names. Given none, it returns those
// that suit the options: all for a program, and otherwise all that have terms in
// the language. Trying every small term takes only the properties of any term.
func (o *Options) Select(names []string, program bool) (selected []*Property, err error) {
	if o.Frames != nil {
		return Properties[:1], nil
	}
	for _, name := range names {
		i := slices.IndexFunc(Properties, func(p *Property) bool { return p.Name == name })
		if i < 0 {
			return nil, fmt.Errorf("unknown property %q; 'rewrite check --help' lists them", name)
		}
		selected = append(selected, Properties[i])
	}
	if names != nil {
		return selected, nil
	}
	for _, p := range Properties {
		byName := p.population == byNameTerm
		asked := slices.ContainsFunc(o.Strategies, func(s term.Strategy) bool { return s.IsByName() == byName })
		suits := o.Exhaustive == 0 && (p.population != proofTerm || o.Language == generate.Full) &&
			(asked || byName && o.Language == generate.Core)
		if program || p.population == anyTerm || suits {
			selected = append(selected, p)
		}
	}
	return selected, nil
}

// A population is a kind of random term: one that is likely to meet some premises.
type population uint8

const (
	anyTerm population = iota
	coreTerm
	staticTerm
	layeredTerm
	byNameTerm
	pureTerm
	typedTerm
	proofTerm
)

const static = generate.Delimited | generate.Data | generate.Undelimited

var languages = [...]generate.Language{
	anyTerm: generate.Full, coreTerm: generate.Core, staticTerm: static, layeredTerm: static | generate.Levels,
	byNameTerm: static, pureTerm: 0, typedTerm: static, proofTerm: generate.Undelimited,
}

// sample returns the term of a population with some number, and its strategy.
// It depends on nothing but those and the options.
func (o *Options) sample(p population, number int64) (term.Term, term.Strategy) {
	strategy := o.Strategies[number%int64(len(o.Strategies))]
	if p == byNameTerm {
		strategy |= term.ByName
	} else if p != anyTerm {
		strategy &^= term.ByName
	}
	if o.enumeration != nil {
		return o.enumeration.At(number), strategy
	}
	random := rand.New(rand.NewPCG(o.Seed, uint64(number)<<4|uint64(p)))
	for size := o.Size; ; size = max(size-1, 1) { // a smaller term is likelier to have a type
		var t term.Term
		if p == proofTerm {
			t = generate.Proof(random, 1+random.IntN(size))
		} else {
			t = generate.Term(random, languages[p]&o.Language, (size+1)/2+random.IntN(size/2+1))
		}
		if p < typedTerm {
			return t, strategy
		}
		if _, ok := o.typings(&types.Checker{Classical: p == proofTerm, RightToLeft: strategy.IsRightToLeft()}, programOf(t)); ok {
			return t, strategy
		}
	}
}
