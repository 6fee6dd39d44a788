package render

import (
	"context"
	"math"

	"github.com/rewrite/rewrite/contract"
	"github.com/rewrite/rewrite/internal/machine"
	"github.com/rewrite/rewrite/internal/reader"
	"github.com/rewrite/rewrite/internal/session"
	"github.com/rewrite/rewrite/internal/trace"
	"github.com/rewrite/rewrite/internal/view"
	"github.com/rewrite/rewrite/term"
)

// JSON writes a sequence as one object a line. It elides nothing.
type JSON struct {
	Page
	defines Defines
	typ     string
}

type pointLine struct {
	Step int64         `json:"step"`
	Rule contract.Rule `json:"rule,omitempty"`
	Defines
	Term string `json:"term"`
	Type string `json:"type,omitempty"`

	Meta    []string `json:"meta,omitzero"`
	Context string   `json:"context,omitempty"`
	Redex   string   `json:"redex,omitempty"`

	Output string            `json:"output,omitempty"`
	Store  map[string]string `json:"store,omitempty"`
}

// Begin implements [Sequence].
func (j *JSON) Begin(phrase *reader.Phrase, typ string) { j.defines, j.typ = DefinesOf(phrase), typ }

// Point implements [Sequence].
func (j *JSON) Point(p *trace.Point) (err error) {
	text := func(t term.Term) (text string) {
		if err == nil {
			text, err = j.View.Printer().Text(t)
		}
		return text
	}
	line := pointLine{Step: p.Number, Rule: p.Last.Rule, Defines: j.defines, Term: text(p.Term()), Type: j.typ, Output: p.Last.Output}
	if p.Last.Cell != nil {
		line.Store = map[string]string{text(p.Last.Cell): text(p.Last.Content)}
	}
	if j.View.Split && p.HasRedex {
		line.Meta, line.Context, line.Redex = []string{}, text(p.Focus.Context.Plug(j.View.Hole())), text(p.Focus.Term)
		layers, _ := view.Layers(p.Focus.Meta, math.MaxInt)
		for _, layer := range layers {
			line.Meta = append(line.Meta, text(layer.Context.Plug(j.View.Hole())))
		}
	}
	if err != nil {
		return err
	}
	return j.JSON(line)
}

// Configuration implements [Sequence].
func (j *JSON) Configuration(c *machine.Configuration) error {
	line := struct {
		Step int64         `json:"step"`
		Rule contract.Rule `json:"rule,omitempty"`
		Defines
		State   string `json:"state"`
		Term    string `json:"term,omitempty"`
		Value   string `json:"value,omitempty"`
		Env     string `json:"env,omitempty"`
		Context string `json:"context,omitempty"`
		Meta    string `json:"meta"`
		Output  string `json:"output,omitempty"`
	}{Step: c.Number, Rule: c.Rule, Defines: j.defines, State: c.State.String(), Output: c.Output}
	fields := map[string]*string{"term": &line.Term, "value": &line.Value, "env": &line.Env, "context": &line.Context, "meta": &line.Meta}
	options := j.View
	options.Full = true
	for _, part := range c.Parts {
		w := options.NewWriter(0)
		part.Write(w)
		text, err := w.Text()
		if err != nil {
			return err
		}
		*fields[part.Name] = text
	}
	return j.JSON(line)
}

// End implements [Sequence].
func (j *JSON) End(ctx context.Context, r *session.Result, output string) {
	j.ResultJSON(ctx, r, output)
}

// Close implements [Sequence].
func (j *JSON) Close() error { return nil }
