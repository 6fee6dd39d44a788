package view

import (
	"github.com/rewrite/rewrite/internal/language"
	"github.com/rewrite/rewrite/internal/view/layout"
)

// JSON writes a sequence as one object a line. It elides nothing.
type JSON struct {
	Page
	defines language.Field
	typ     string

	scratch layout.Scratch
	writer  objectWriter
	line    language.Object
}

// Begin implements [Sequence].
func (j *JSON) Begin(phrase *language.Head, typ string) { j.defines, j.typ = defines(phrase), typ }

// Step implements [Sequence].
func (j *JSON) Step(step *language.Step) error {
	options := j.View
	options.Scratch, j.writer.console = &j.scratch, j.Console
	state, effects, err := step.State.Fields(options)
	if err != nil {
		return err
	}
	line := append(j.line[:0], field("step", step.Number), optional("rule", step.Rule), j.defines, state[0], optional("type", j.typ))
	line = append(append(line, state[1:]...), optional("output", step.Output))
	j.line = append(line, effects...)
	defer clear(j.line)
	return j.writer.line(j.line)
}

// End implements [Sequence].
func (j *JSON) End(r *language.Result, output string) {
	j.ResultJSON(r, output)
}

// Close implements [Sequence].
func (j *JSON) Close() error { return nil }
