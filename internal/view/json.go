package view

import "github.com/rewrite/rewrite/internal/language"

// JSON writes a sequence as one object a line. It elides nothing.
type JSON struct {
	Page
	defines language.Field
	typ     string
}

// Begin implements [Sequence].
func (j *JSON) Begin(phrase *language.Head, typ string) { j.defines, j.typ = defines(phrase), typ }

// Step implements [Sequence].
func (j *JSON) Step(step *language.Step) error {
	state, effects, err := step.State.Fields(j.View)
	if err != nil {
		return err
	}
	line := make(language.Object, 0, 5+len(state)+len(effects))
	line = append(line, field("step", step.Number), optional("rule", step.Rule), j.defines, state[0], optional("type", j.typ))
	line = append(append(line, state[1:]...), optional("output", step.Output))
	return j.writeLine(append(line, effects...))
}

// End implements [Sequence].
func (j *JSON) End(r *language.Result, output string) {
	j.ResultJSON(r, output)
}

// Close implements [Sequence].
func (j *JSON) Close() error { return nil }
