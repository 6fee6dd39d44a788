package cps

import (
	"io"
	"slices"

	"github.com/rewrite/rewrite/internal/base/source"
	"github.com/rewrite/rewrite/internal/builtin/operator"
	"github.com/rewrite/rewrite/internal/builtin/printer"
	"github.com/rewrite/rewrite/internal/builtin/program"
	"github.com/rewrite/rewrite/internal/view/layout"
)

// Write lays out phrases as a program that can be run as it is. The file is the
// one that they came from.
func Write(w io.Writer, phrases []*program.Phrase, file *source.File, options printer.Options, width int) error {
	options.KeywordSuffix = operator.KeywordSuffix(file.Text)
	for i, phrase := range phrases {
		lines, err := lines(phrase, file, options, width)
		if err != nil {
			return err
		}
		for j, line := range lines {
			text := line.String()
			if j == len(lines)-1 && i < len(phrases)-1 {
				text += ";;"
			}
			if _, err := io.WriteString(w, text+"\n"); err != nil {
				return err
			}
		}
		options.WordMod = options.WordMod || slices.Contains(phrase.Names, "%")
	}
	return nil
}

func lines(phrase *program.Phrase, file *source.File, options printer.Options, width int) ([]layout.Line, error) {
	var doc printer.Document
	var err error
	switch phrase.Kind {
	case program.Declaration:
		return []layout.Line{{{Text: source.Clean(file.Slice(phrase.Span))}}}, nil
	case program.Expression:
		doc, err = options.Document(phrase.Term)
	default:
		doc, err = options.Definition(phrase.Pattern, phrase.Term)
	}
	return layout.Lines(doc.Tokens, width), err
}
