package theorems

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rewrite/rewrite/internal/base/source"
	"github.com/rewrite/rewrite/internal/builtin/generate"
	"github.com/rewrite/rewrite/internal/builtin/program"
	"github.com/rewrite/rewrite/internal/builtin/reader"
	"github.com/rewrite/rewrite/term"
)

// A Grammar defines evaluation contexts and potential redexes, as data. The
// search for splits knows nothing else, and shares no code with package decompose.
type Grammar struct {
	frames  []frame
	redexes map[form]int // how many of the first subterms must be values
}

// A form is a kind of node.
type form uint8

const (
	other form = iota
	app
	primitive
	constructor
	reset
	capture
	lambda
	conditional
	let
	letRec
	seq
	match
)

func formOf(t term.Term) form {
	switch t.(type) {
	case *term.App:
		return app
	case *term.Prim:
		return primitive
	case *term.Con:
		return constructor
	case *term.Reset:
		return reset
	case *term.Capture:
		return capture
	case *term.Lam:
		return lambda
	case *term.If:
		return conditional
	case *term.Let:
		return let
	case *term.LetRec:
		return letRec
	case *term.Seq:
		return seq
	case *term.Match:
		return match
	}
	return other
}

// A frame is a form with a hole for one subterm, and with terms or only values
// on each side of it.
type frame struct {
	form                    form
	hole                    int
	valuesLeft, valuesRight bool
}

const (
	anywhere = -1 // as a hole
	all      = 1 << 30
)

// Standard returns the grammar of a strategy.
func Standard(strategy term.Strategy) *Grammar {
	left, right := !strategy.IsRightToLeft(), strategy.IsRightToLeft() // the side that goes first
	g := &Grammar{
		frames: []frame{
			{primitive, anywhere, left, right},   // op(v…, [ ], t…)   or  op(t…, [ ], v…)
			{constructor, anywhere, left, right}, // Con(v…, [ ], t…)  or  Con(t…, [ ], v…)
			{form: reset}, {form: conditional}, {form: seq}, {form: match},
		},
		redexes: map[form]int{app: 1, let: 0, primitive: all, reset: 1, capture: 0, conditional: 1, letRec: 0, seq: 1, match: 1},
	}
	if strategy.IsByName() {
		g.frames = append(g.frames, frame{form: app, hole: 0}) // [ ] t
		return g
	}
	// [ ] t and v [ ],  or  t [ ] and [ ] v;  let x = [ ] in t
	g.frames = append(g.frames, frame{app, anywhere, left, right}, frame{form: let})
	g.redexes[app], g.redexes[let] = 2, 1
	return g
}

// ParseFrames reads a grammar of core frames, such as "[ ] t, v [ ], succ [ ], ⟨[ ]⟩".
// Its potential redexes are those of the strategy.
func ParseFrames(text string, strategy term.Strategy) (*Grammar, error) {
	g := &Grammar{redexes: Standard(strategy).redexes}
	for item := range strings.SplitSeq(text, ",") {
		f, ok := parseFrame(item)
		if !ok {
			return nil, fmt.Errorf("--frames: %q is not a core frame: expected [ ] t, [ ] v, t [ ], v [ ], succ [ ], ⟨[ ]⟩, λx.[ ] or Sk.[ ]", strings.TrimSpace(item))
		}
		g.frames = append(g.frames, f)
	}
	return g, nil
}

// parseFrame reads a frame as a term, in which the hole is the empty list.
func parseFrame(text string) (f frame, ok bool) {
	file, err := source.New("", []byte(strings.ReplaceAll(text, "□", "[]")), nil)
	if err != nil {
		return f, false
	}
	parsed, err := reader.Read(file, []string{"t", "e", "v"}, reader.Options{})
	if err != nil || len(parsed.Phrases) != 1 || parsed.Phrases[0].Kind != program.Expression {
		return f, false
	}
	t := parsed.Phrases[0].Term
	f.form, f.hole = formOf(t), anywhere
	for i, part := range subterms(nil, t) {
		x, isVar := part.(*term.Var)
		switch {
		case term.Equal(part, term.NewCon(term.Nil)) && f.hole == anywhere:
			f.hole = i
		case !isVar:
			return f, false
		case i == 0:
			f.valuesLeft = x.Name == "v"
		default:
			f.valuesRight = x.Name == "v"
		}
	}
	return f, f.hole != anywhere && languageOf(term.Map(t, func(term.Term, int) term.Term { return term.NewInt(0) }))&^generate.Core == 0
}

func subterms(list []term.Term, t term.Term) []term.Term {
	for subterm := range term.Subterms(t) {
		list = append(list, subterm)
	}
	return list
}

// isValue follows the grammar of values, and not what a node says of itself.
func isValue(t term.Term) bool {
	switch t := t.(type) {
	case *term.Int, *term.Str, *term.Lam, *term.Fix, *term.Loc, *term.Captured:
		return true
	case *term.Con:
		return allValues(t.Args)
	}
	return false
}

func allValues(ts []term.Term) bool {
	return !slices.ContainsFunc(ts, func(t term.Term) bool { return !isValue(t) })
}

// A path leads from a term to a subterm, by the place of each node in its parent.
type path []int

// splits returns every way in which t is a potential redex in a context. Frames
// that lead to the same place give one split.
func (g *Grammar) splits(t term.Term) []path { return g.search(nil, make(path, 0, 16), t) }

func (g *Grammar) search(found []path, here path, t term.Term) []path {
	form, parts := formOf(t), subterms(make([]term.Term, 0, 3), t)
	if n, ok := g.redexes[form]; ok && allValues(parts[:min(n, len(parts))]) {
		found = append(found, slices.Clone(here))
	}
	for i, part := range parts {
		if slices.ContainsFunc(g.frames, func(f frame) bool {
			return f.form == form && (f.hole == i || f.hole == anywhere) &&
				(!f.valuesLeft || allValues(parts[:i])) && (!f.valuesRight || allValues(parts[i+1:]))
		}) {
			found = g.search(found, append(here, i), part)
		}
	}
	return found
}

// describe prints a split of t as its context and its redex.
func (p path) describe(t term.Term) string {
	var redex term.Term
	var withHole func(t term.Term, rest path) term.Term
	withHole = func(t term.Term, rest path) term.Term {
		if len(rest) == 0 {
			redex = t
			return term.NewOpaque("[ ]", nil)
		}
		return term.Replace(t, rest[0], withHole(subterms(nil, t)[rest[0]], rest[1:]))
	}
	context := show(withHole(t, p))
	return fmt.Sprintf("the redex %s in the context %s", show(redex), context)
}
