package stepper

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"html/template"
	"path/filepath"

	"github.com/rewrite/rewrite/internal/app/command"
	"github.com/rewrite/rewrite/internal/base/source"
	"github.com/rewrite/rewrite/internal/builtin/cps"
	"github.com/rewrite/rewrite/internal/builtin/machine"
	"github.com/rewrite/rewrite/internal/builtin/program"
	"github.com/rewrite/rewrite/internal/builtin/session"
	"github.com/rewrite/rewrite/internal/language"
	"github.com/rewrite/rewrite/internal/view"
)

// An Export writes a trace as one HTML file: the viewer, and then a script
// element of JSON for each slide and for the end of each phrase.
type Export struct {
	command.Job
	phrase *program.Phrase
	number int
	err    error
}

// NewExport starts a file whose terms take at most this many columns, or a
// window's width if that is 0.
func NewExport(job command.Job, width int) *Export {
	job.View.Width = cmp.Or(width, 72)
	style, styleErr := files.ReadFile("page/style.css")
	script, scriptErr := files.ReadFile("page/viewer.js")
	return &Export{Job: job, number: -1, err: errors.Join(styleErr, scriptErr, writePage(job.Console, map[string]any{
		"Title":       source.Clean(filepath.Base(job.Program.File.Name)),
		"Style":       template.CSS(style),
		"Script":      template.JS(script),
		"Program":     source.Clean(job.Program.File.Text),
		"RightToLeft": job.Session.Strategy.IsRightToLeft(),
		"Warnings":    warningsOf(job.Program),
		"Asides":      asidesOf(context.Background(), job.Session.Config, job.Program, cps.Iterated, job.View.Width),
	}))}
}

// element writes an object. The encoder escapes <, so no text can end the element.
func (e *Export) element(class string, object any) {
	data, err := json.Marshal(object)
	e.err = cmp.Or(e.err, err)
	e.Printf("<script type=\"application/json\" class=\"%s\">%s</script>\n", class, data)
}

// Begin implements [view.Sequence].
func (e *Export) Begin(phrase *program.Phrase, _ string) { e.phrase, e.number = phrase, e.number+1 }

// Point implements [view.Sequence].
func (e *Export) Point(p *language.Point) error {
	if view.IsTrivial(e.phrase, p) {
		return nil
	}
	s, err := slideOf(e.View, p, e.Session.Rules().Store)
	if err == nil {
		e.element("slide", s)
	}
	return err
}

// Configuration implements [view.Sequence]. The viewer shows only terms.
func (e *Export) Configuration(*machine.Configuration) error { return errors.ErrUnsupported }

// End implements [view.Sequence].
func (e *Export) End(_ context.Context, r *session.Result, _ string) {
	if s, ok := summarise(e.Program.File, e.number, r); ok {
		e.element("summary", s)
	}
	if r.Status == session.Stuck || r.Status == session.Limit {
		e.Failure(r, false)
	}
}

// Close implements [view.Sequence].
func (e *Export) Close() error {
	e.Printf("</body>\n</html>\n")
	return e.err
}
