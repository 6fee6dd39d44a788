package command

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/rewrite/rewrite/internal/base/source"
	"github.com/rewrite/rewrite/internal/builtin"
	"github.com/rewrite/rewrite/internal/builtin/cps"
	"github.com/rewrite/rewrite/internal/builtin/printer"
	"github.com/rewrite/rewrite/internal/builtin/program"
	"github.com/rewrite/rewrite/internal/builtin/reader"
	"github.com/rewrite/rewrite/internal/builtin/types"
	"github.com/rewrite/rewrite/internal/view"
	"github.com/rewrite/rewrite/internal/view/layout"
	"github.com/rewrite/rewrite/term"
)

type typeLine struct {
	Status string `json:"status"`
	view.Defines
	Type      string   `json:"type,omitempty"`
	Types     []string `json:"types,omitempty"` // of each name, if several are defined
	Logic     string   `json:"logic,omitempty"`
	Annotated string   `json:"annotated,omitempty"`
	Reason    string   `json:"reason,omitempty"`
}

// A BuiltinJob is a job with what only the built-in language has: types and CPS transforms.
type BuiltinJob struct {
	Job
	Session *builtin.Session
	Program *program.Program
	Types   *types.Checker
	Listing *view.Listing // if set, takes the place of text for a transformed program
}

// Builtin returns a job of the built-in language as such, with a checker of answer
// types that suits its session. Only the commands and flags of that language call it,
// and none of them goes with a calculus.
func (j Job) Builtin(ctx context.Context) BuiltinJob {
	s := j.Session.(*builtin.Session)
	return BuiltinJob{j, s, j.Program.Own.(*program.Program), &types.Checker{Meter: s.Meter(ctx), RightToLeft: s.Strategy.IsRightToLeft()}, nil}
}

// Typed returns a job that runs only what has a type.
func (j BuiltinJob) Typed() Job {
	job := j.Job
	job.Admit = func(i int) (string, Exit) {
		line, err := j.typeOf(j.Program.Phrases[i])
		if err != nil {
			return "", j.untyped(j.Program.Phrases[i], err)
		}
		return line.Type, OK
	}
	return job
}

// typeOf checks a phrase and prints its types into a line.
func (j BuiltinJob) typeOf(phrase *program.Phrase) (typeLine, error) {
	line := typeLine{Status: "typed", Defines: view.DefinesOf(new(builtin.HeadOf(phrase)))}
	typing, err := j.Types.Check(j.Program, phrase)
	if err != nil || phrase.Kind == program.Declaration {
		return line, err
	}
	if j.Types.Classical {
		line.Logic = typing.Logic.String()
	}
	print := types.Printer{ASCII: j.View.ASCII, Formula: j.Types.Classical, Weak: true}
	if len(phrase.Names) == 1 {
		typing.Type = typing.Names[0]
	}
	line.Type, err = print.Text(typing.Type)
	for i := 0; len(phrase.Names) > 1 && i < len(phrase.Names) && err == nil; i++ {
		var text string
		text, err = print.Text(typing.Names[i])
		line.Types = append(line.Types, text)
	}
	return line, err
}

// untyped reports a phrase that has no type.
func (j BuiltinJob) untyped(phrase *program.Phrase, err error) Exit {
	line, exit := typeLine{Status: "limit", Defines: view.DefinesOf(new(builtin.HeadOf(phrase))), Reason: err.Error()}, Limited
	if fault, ok := errors.AsType[*types.Error](err); ok {
		if line.Status, exit = "ill-typed", Failed; fault.Unsupported {
			line.Status = "unsupported"
		}
		line.Reason = fault.Report.Place.String() + ": " + fault.Report.Message
	} else {
		err = j.Program.File.Errorf(phrase.Span, "%v", err)
	}
	if j.JSON {
		_ = j.Console.JSON(line) // Flush reports any error
	} else {
		j.Errorf("%v", err)
	}
	return exit
}

// Type prints the type of each phrase. With annotate it prints the phrase too,
// with its impure parts marked.
func (j BuiltinJob) Type(annotate bool) (exit Exit) {
	var purities *types.Purities
	if annotate {
		purities = j.Types.TrackPurity()
	}
	var reports []func()
	for _, phrase := range j.Program.Phrases {
		line, err := j.typeOf(phrase)
		report := func() {
			if err != nil {
				exit = max(exit, j.untyped(phrase, err))
			} else if phrase.Kind != program.Declaration {
				j.typed(phrase, line, purities)
			}
		}
		// A later phrase can make an earlier one impure.
		if annotate {
			reports = append(reports, report)
		} else {
			report()
		}
		if err != nil && ExitOf(err) == Limited {
			break
		}
	}
	for _, report := range reports {
		report()
	}
	return exit
}

func (j BuiltinJob) typed(phrase *program.Phrase, line typeLine, purities *types.Purities) {
	if purities != nil {
		options := printer.Options{ASCII: j.View.ASCII, Marks: map[term.Term]layout.Mark{}}
		for _, node := range purities.Impure(phrase.Term) {
			options.Marks[node] = layout.Impure
		}
		var text strings.Builder
		_ = cps.Write(&text, []*program.Phrase{phrase}, j.Program.File, options, j.Width) // nothing in it can fail
		line.Annotated = strings.TrimSuffix(text.String(), "\n")
	}
	if j.JSON {
		_ = j.Console.JSON(line)
		return
	}
	indent := ""
	if line.Annotated != "" {
		j.Printf("%s\n", line.Annotated)
		indent = "  # "
	}
	if line.Logic != "" {
		line.Type += j.Paint(view.Dim, "   ("+line.Logic+" logic)")
	}
	if len(phrase.Names) == 0 {
		j.Printf("%s%s\n", indent, line.Type)
	}
	for i, name := range phrase.Names {
		if line.Types != nil {
			line.Type = line.Types[i]
		}
		j.Printf("%s%s : %s\n", indent, printer.Standalone(name), line.Type)
	}
}

// CPS prints the program in continuation-passing style.
func (j BuiltinJob) CPS(ctx context.Context, options cps.Options) (Exit, error) {
	options.Meter, options.Defined = j.Session.Meter(ctx), j.Session.Names()
	options.RightToLeft = j.Session.Strategy.IsRightToLeft()
	if options.Style == cps.Selective {
		options.Purity = j.Types.TrackPurity()
		for _, phrase := range j.Program.Phrases {
			if _, err := j.Types.Check(j.Program, phrase); err != nil {
				return j.untyped(phrase, err), nil
			}
		}
	}
	phrases, err := cps.Transform(j.Program.Phrases, options)
	if refusal, ok := errors.AsType[*cps.Refusal](err); ok {
		j.Errorf("%v", j.Program.File.Errorf(refusal.Span, "%v", refusal))
		return Failed, nil
	}
	if err == nil && j.Listing != nil {
		defer j.Listing.Open()()
		return OK, cps.Draw(phrases, j.Program.File, builtin.Printer(j.Listing.View), j.Listing.Phrase)
	}
	// A program that the transform leaves alone comes back as it was written, if
	// that text means the same with no flags.
	plain := cmp.Or(j.Session.Syntax, reader.RW) == reader.RW && !options.RightToLeft
	if err == nil && len(phrases) > 0 && slices.Equal(phrases, j.Program.Phrases) && plain && !j.View.ASCII {
		j.Printf("%s\n", source.Clean(strings.TrimSpace(j.Program.File.Text)))
	} else if err == nil {
		err = cps.Write(j.Console, phrases, j.Program.File, builtin.Printer(j.View), j.Width)
	}
	return OK, err
}
