package graph

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/rewrite/rewrite/internal/base/source"
	"github.com/rewrite/rewrite/internal/language"
	"github.com/rewrite/rewrite/internal/view"
)

var styles = map[*kind]view.Style{normal: view.Good, stuck: view.Bad, cyclic: view.Strong, frontier: view.Strong}

// text writes each term after its number, and under it its steps and its marks.
func (w *Writer) text(g marked) error {
	if w.started {
		w.Printf("\n")
	}
	digits := max(len(strconv.Itoa(len(g.Nodes)-1)), 3)
	margin, columns := "\n"+strings.Repeat(" ", digits+2), max(w.Width-digits-2, 20)
	for i, n := range g.Nodes {
		lines, err := w.lines(g, i, columns)
		if err != nil {
			return err
		}
		for _, line := range w.steps(n.Edges, columns-2) {
			lines = append(lines, "  "+w.Paint(view.Accent, line))
		}
		if k := g.kind(i); k != plain {
			lines = append(lines, "  "+w.Paint(styles[k], g.words(i)))
		}
		w.Printf("%s  %s\n", w.Paint(view.Dim, fmt.Sprintf("%*d", digits, i)), strings.Join(lines, margin))
	}
	w.Printf("%s\n", w.Paint(view.Dim, g.summary()))
	if g.Cut != nil {
		w.Printf("%s\n", w.Paint(view.Bad, g.cut()))
	}
	return nil
}

// steps fills lines with edges.
func (w *Writer) steps(edges []language.Edge, columns int) (lines []string) {
	const gap = "   "
	room := 0
	for _, e := range edges {
		step := w.rule(e.Rule) + w.View.Spell(" → ", " -> ") + strconv.Itoa(e.To)
		if room -= len(gap) + source.Width(step); room >= 0 {
			lines[len(lines)-1] += gap + step
		} else {
			lines, room = append(lines, step), columns-source.Width(step)
		}
	}
	return lines
}

// json writes a line for each term, and one for the whole.
func (w *Writer) json(g marked) error {
	for i, n := range g.Nodes {
		term, err := g.Draw(i).Flat()
		if err == nil {
			err = w.JSON(struct {
				ID       int             `json:"id"`
				Term     string          `json:"term"`
				Next     []language.Edge `json:"next"`
				Status   language.Status `json:"status,omitzero"`
				Cycle    bool            `json:"cycle,omitzero"`
				Frontier bool            `json:"frontier,omitzero"`
			}{i, term, append([]language.Edge{}, n.Edges...), n.Status, g.onCycle[i], n.Frontier})
		}
		if err != nil {
			return err
		}
	}
	reason := ""
	if g.Cut != nil {
		reason = language.Result{Err: g.Cut}.Reason()
	}
	return w.JSON(struct {
		Terms    int    `json:"terms"`
		Edges    int    `json:"edges"`
		Normal   int    `json:"normal"`
		Stuck    int    `json:"stuck"`
		Complete bool   `json:"complete"`
		Reason   string `json:"reason,omitzero"`
	}{len(g.Nodes), g.edges, g.count[normal] + g.count[stuck], g.count[stuck], g.Cut == nil, reason})
}

// dotText escapes text for a quoted label, in which Graphviz reads backslashes and entities.
var dotText = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;")

// dot writes a graph for Graphviz.
func (w *Writer) dot(g marked) error {
	w.Printf("digraph reductions {\n")
	w.Printf("  graph [fontname=Helvetica, label=\"%s\"]\n", strings.TrimSuffix(g.summary()+`\n`+dotText.Replace(g.cut()), `\n`))
	w.Printf("  node [shape=box, style=\"rounded,filled\", fontname=monospace, fillcolor=%q, color=%q]\n", plain.fill.light, plain.stroke.light)
	w.Printf("  edge [fontname=Helvetica]\n")
	for i, n := range g.Nodes {
		lines, err := w.lines(g, i, cmp.Or(w.Columns, mostColumns))
		if err != nil {
			return err
		}
		w.Printf("  %d [label=\"", i)
		for _, line := range lines {
			w.Printf(`%s\l`, dotText.Replace(line))
		}
		if k := g.kind(i); k == plain {
			w.Printf("\"]\n")
		} else {
			w.Printf("\", xlabel=%q, fillcolor=%q, color=%q, %s]\n", g.words(i), k.fill.light, k.stroke.light, k.dot)
		}
		for _, e := range n.Edges {
			w.Printf("  %d -> %d [label=\" %s\"]\n", i, e.To, dotText.Replace(w.rule(e.Rule)))
		}
	}
	w.Printf("}\n")
	return nil
}
