package stepper

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"html/template"
	"path/filepath"
	"regexp"

	"github.com/rewrite/rewrite/internal/app/command"
	"github.com/rewrite/rewrite/internal/base/source"
	"github.com/rewrite/rewrite/internal/language"
	"github.com/rewrite/rewrite/internal/view"
)

// An Export writes a trace as one HTML file: the viewer, and then a script
// element of JSON for each slide and for the end of each phrase.
type Export struct {
	command.Job
	phrase *language.Head
	number int
	slides projector
	output string // since the last slide
	err    error
}

// NewExport starts a file whose terms take at most this many columns, or a
// window's width if that is 0.
func NewExport(job command.Job, width int) *Export {
	job.View.Width = cmp.Or(width, 72)
	style, styleErr := files.ReadFile("page/style.css")
	script, scriptErr := bundle("dom.js", "term.js", "story.js", "sequence.js", "viewer.js", "exported.js")
	return &Export{Job: job, number: -1, err: errors.Join(styleErr, scriptErr, writePage(job.Console, map[string]any{
		"Title":       source.Clean(filepath.Base(job.Program.File.Name)),
		"Style":       template.CSS(style),
		"Script":      template.JS(script),
		"Program":     source.Clean(job.Program.File.Text),
		"Calculus":    calculusOf(job.Session),
		"RightToLeft": isRightToLeft(job.Session),
		"Warnings":    new(request).problemsOf(job.Program.Warnings),
		"Asides":      asidesOf(context.Background(), job.Session, job.Program, "", job.View.Width),
	}))}
}

var imports = regexp.MustCompile(`(?m)^import .*\n`)

// bundle joins some of the page's modules into one. Each may import only from those before it.
func bundle(names ...string) (script []byte, err error) {
	for _, name := range names {
		module, err := files.ReadFile("page/" + name)
		if err != nil {
			return nil, err
		}
		script = append(script, imports.ReplaceAll(module, nil)...)
	}
	return script, nil
}

// element writes an object. The encoder escapes <, so no text can end the element.
func (e *Export) element(class string, object any) {
	data, err := json.Marshal(object)
	e.err = cmp.Or(e.err, err)
	e.Printf("<script type=\"application/json\" class=\"%s\">%s</script>\n", class, data)
}

// Begin implements [view.Sequence].
func (e *Export) Begin(phrase *language.Head, _ string) {
	e.phrase, e.number, e.slides = phrase, e.number+1, projector{Options: e.View, rules: e.Session.Rules()}
}

// Step implements [view.Sequence].
func (e *Export) Step(p *language.Step) error {
	if view.IsTrivial(e.phrase, p) {
		return nil
	}
	s, err := e.slides.slide(p)
	if s.Printed, e.output = source.Clean(e.output)+s.Printed, ""; err == nil {
		e.element("slide", s)
	}
	return err
}

// Pass is for [language.Observer]. The next slide shows what a step that is left out
// has printed, and the term that it comes from.
func (e *Export) Pass(p *language.Step, isLastPassed bool) {
	if p.Output != "" {
		e.output = tail(e.output + tail(p.Output))
	}
	if isLastPassed {
		e.slides.prepare(p)
	}
}

// End implements [view.Sequence].
func (e *Export) End(r *language.Result, _ string) {
	if s, ok := summarise(e.Session, e.Program.File, e.number, r); ok {
		e.element("summary", s)
	}
	if r.Status == language.Stuck || r.Status == language.Limit {
		e.Failure(r, false)
	}
}

// Close implements [view.Sequence].
func (e *Export) Close() error {
	e.Printf("</body>\n</html>\n")
	return e.err
}
