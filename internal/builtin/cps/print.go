package cps

import (
	"io"
	"slices"
	"strings"

	"github.com/rewrite/rewrite/internal/base/source"
	"github.com/rewrite/rewrite/internal/builtin/operator"
	"github.com/rewrite/rewrite/internal/builtin/printer"
	"github.com/rewrite/rewrite/internal/builtin/program"
	"github.com/rewrite/rewrite/internal/view/layout"
)

// Write lays out phrases as a program that can be run as it is. The file is the
// one that they came from.
func Write(w io.Writer, phrases []*program.Phrase, file *source.File, options printer.Options, width int) error {
	return Draw(phrases, file, options, func(tokens []layout.Token, ending string) error {
		lines := layout.Lines(tokens, width)
		for i, line := range lines {
			text := line.String()
			if i == len(lines)-1 {
				text += ending
			}
			if _, err := io.WriteString(w, text+"\n"); err != nil {
				return err
			}
		}
		return nil
	})
}

// Draw gives the tokens of each phrase, and what parts it from the next.
func Draw(phrases []*program.Phrase, file *source.File, options printer.Options, each func(tokens []layout.Token, ending string) error) error {
	options.KeywordSuffix = operator.KeywordSuffix(file.Text)
	for i, phrase := range phrases {
		doc, err := document(phrase, file, options)
		if err == nil {
			err = each(doc.Tokens, strings.Repeat(";;", min(len(phrases)-1-i, 1)))
		}
		if err != nil {
			return err
		}
		options.WordMod = options.WordMod || slices.Contains(phrase.Names, "%")
	}
	return nil
}

func document(phrase *program.Phrase, file *source.File, options printer.Options) (printer.Document, error) {
	switch phrase.Kind {
	case program.Declaration: // as it was written
		return printer.Document{Tokens: []layout.Token{{Kind: layout.String, Text: source.Clean(file.Slice(phrase.Span))}}}, nil
	case program.Expression:
		return options.Document(phrase.Term)
	}
	return options.Definition(phrase.Pattern, phrase.Term)
}
