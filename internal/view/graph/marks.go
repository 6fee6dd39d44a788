package graph

import (
	"slices"
	"strings"

	"github.com/rewrite/rewrite/internal/language"
	"github.com/rewrite/rewrite/internal/view"
	"github.com/rewrite/rewrite/internal/view/layered"
)

// A kind is a mark on a term, with the colours that a picture gives it.
type kind struct {
	class, words string
	fill, stroke colour
	border       string // the attributes of its outline in SVG
	dot          string // and in DOT
}

// A colour has a value for a light page, and one for a dark page.
type colour struct{ light, dark string }

// The outlines differ too, for those who see no colour.
var (
	plain    = &kind{"term", "", colour{"#eef2f8", "#2b3340"}, colour{"#8f9bb0", "#596374"}, `rx="6"`, ""}
	normal   = &kind{"normal", "normal form", colour{"#e1f5e7", "#1b3a28"}, colour{"#13703a", "#72d69a"}, `rx="13" stroke-width="2.2"`, "peripheries=2"}
	stuck    = &kind{"stuck", "stuck", colour{"#fde7e7", "#47222a"}, colour{"#b3121f", "#ff9099"}, `rx="0" stroke-width="2.2"`, `style="filled,bold"`}
	frontier = &kind{"frontier", "not fully explored", colour{"#fff8e5", "#3a321c"}, colour{"#96690a", "#e6c060"}, `rx="6" stroke-width="1.4" stroke-dasharray="5 3"`, `style="rounded,filled,dashed"`}
	cyclic   = &kind{"cycle", "on a cycle", colour{"#f2e9fd", "#3b2a58"}, colour{"#7229b8", "#d3abff"}, `rx="6" stroke-width="1.6"`, "penwidth=1.6"}

	kinds = []*kind{normal, stuck, cyclic, frontier}
)

// A marked graph knows its cycles, and how many terms have each mark.
type marked struct {
	*language.Graph
	targets [][]int
	onCycle []bool
	edges   int
	count   map[*kind]int
}

func mark(g *language.Graph) marked {
	m := marked{Graph: g, targets: make([][]int, len(g.Nodes)), count: map[*kind]int{}}
	for i, n := range g.Nodes {
		m.edges += len(n.Edges)
		m.targets[i] = make([]int, len(n.Edges))
		for j, e := range n.Edges {
			m.targets[i][j] = e.To
		}
	}
	m.onCycle = layered.OnCycle(m.targets)
	for i := range g.Nodes {
		for _, k := range m.marks(i) {
			m.count[k]++
		}
	}
	return m
}

// marks returns those of a term, the weightiest first.
func (g marked) marks(term int) (marks []*kind) {
	switch n := g.Nodes[term]; {
	case n.Status == language.Value:
		return []*kind{normal}
	case n.Status == language.Stuck:
		return []*kind{stuck}
	case n.Frontier:
		marks = []*kind{frontier}
	}
	if g.onCycle[term] {
		marks = append(marks, cyclic)
	}
	return marks
}

// kind returns the weightiest mark of a term.
func (g marked) kind(term int) *kind { return append(g.marks(term), plain)[0] }

// words names the marks of a term.
func (g marked) words(term int) string {
	var words []string
	for _, k := range g.marks(term) {
		words = append(words, k.words)
	}
	return strings.Join(words, ", ")
}

// size says how many terms and steps there are.
func (g marked) size() string {
	return view.Count(len(g.Nodes), "term") + " and " + view.Count(g.edges, "step")
}

// tally says how many terms have a mark.
func (g marked) tally(k *kind) string {
	if k == normal {
		return view.Count(g.count[k], k.words)
	}
	return view.Commas(g.count[k]) + " " + k.words
}

// used returns the marks that some term has.
func (g marked) used() []*kind {
	return slices.DeleteFunc(slices.Clone(kinds), func(k *kind) bool { return g.count[k] == 0 })
}

// summary is the size and the tallies, in one line.
func (g marked) summary() string {
	var tallies []string
	for _, k := range g.used() {
		tallies = append(tallies, g.tally(k))
	}
	return g.size() + ": " + strings.Join(tallies, ", ")
}

// cut says why the graph is not complete. It is "" for one that is.
func (g marked) cut() string {
	if g.Cut == nil {
		return ""
	}
	return "cut short: " + clean(language.Result{Err: g.Cut}.Reason())
}
