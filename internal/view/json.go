package view

import (
	"context"
	"math"

	"github.com/rewrite/rewrite/internal/builtin/draw"
	"github.com/rewrite/rewrite/internal/builtin/machine"
	"github.com/rewrite/rewrite/internal/builtin/program"
	"github.com/rewrite/rewrite/internal/builtin/session"
	"github.com/rewrite/rewrite/internal/language"
	"github.com/rewrite/rewrite/term"
)

// JSON writes a sequence as one object a line. It elides nothing.
type JSON struct {
	Page
	defines field
	typ     string
}

// Begin implements [Sequence].
func (j *JSON) Begin(phrase *program.Phrase, typ string) { j.defines, j.typ = defines(phrase), typ }

// Point implements [Sequence].
func (j *JSON) Point(p *language.Point) (err error) {
	text := func(t term.Term) (text string) {
		if err == nil {
			text, err = draw.Printer(j.View).Text(t)
		}
		return text
	}
	line := object{{"step", p.Number}, optional("rule", p.Last.Rule), j.defines, {"term", text(p.Term())}, optional("type", j.typ)}
	if j.View.Split && p.HasRedex {
		meta := []string{}
		layers, _ := draw.Layers(p.Focus.Meta, math.MaxInt)
		for _, layer := range layers {
			meta = append(meta, text(layer.Context.Plug(draw.Hole(j.View))))
		}
		line = append(line, field{"meta", meta}, field{"context", text(p.Focus.Context.Plug(draw.Hole(j.View)))}, field{"redex", text(p.Focus.Term)})
	}
	if line = append(line, optional("output", p.Last.Output)); p.Last.Cell != nil {
		line = append(line, field{"store", object{{text(p.Last.Cell), text(p.Last.Content)}}})
	}
	if err != nil {
		return err
	}
	return line.writeLine(j.Console)
}

// Configuration implements [Sequence].
func (j *JSON) Configuration(c *machine.Configuration) error {
	options, parts := j.View, map[string]string{}
	options.Full = true
	for _, part := range c.Parts {
		w := draw.Writer{Writer: options.NewWriter(0)}
		part.Write(w)
		text, err := w.Flat()
		if err != nil {
			return err
		}
		parts[part.Name] = text
	}
	line := object{{"step", c.Number}, optional("rule", c.Rule), j.defines, {"state", c.State.String()}}
	for _, name := range []string{"term", "value", "env", "context"} {
		line = append(line, optional(name, parts[name]))
	}
	return append(line, field{"meta", parts["meta"]}, optional("output", c.Output)).writeLine(j.Console)
}

// End implements [Sequence].
func (j *JSON) End(ctx context.Context, r *session.Result, output string) {
	j.ResultJSON(ctx, r, output)
}

// Close implements [Sequence].
func (j *JSON) Close() error { return nil }
