package repl

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/rewrite/rewrite/internal/app/repl/prompt"
	"github.com/rewrite/rewrite/internal/builtin/reader"
	"github.com/rewrite/rewrite/internal/builtin/session"
)

// A dialect answers the prompt's questions about the built-in language.
type dialect struct{ *session.Session }

func (l dialect) Scanner() func(string) prompt.Shape {
	outline := &reader.Outline{Syntax: l.Syntax}
	return func(line string) prompt.Shape { return prompt.Shape(outline.Add(line)) }
}

func (l dialect) Judge(text string) prompt.Verdict {
	if text = strings.TrimSpace(text); !strings.HasSuffix(text, ";;") && l.Syntax != reader.ShiftPL {
		text = strings.TrimSuffix(text, ";") // as the end of a file, it would cut the text at every ;
	}
	switch _, err := l.Read(context.Background(), "", []byte(text)); {
	case err == nil:
		return prompt.Sound
	case errors.Is(err, reader.Unfinished{}):
		return prompt.Unfinished
	case strings.HasPrefix(text, "let rec"): // an and may bind what is unbound
		return prompt.Mendable
	}
	return prompt.Faulty
}

func (l dialect) Apart(texts []string) bool {
	return l.Syntax != reader.OCaml && l.Judge(strings.Join(texts, "\n;;\n")) == prompt.Sound
}

// completions returns the word that a text ends with, and all that a word may be.
func (l dialect) completions(text string) (word string, words []string) {
	return reader.LastWord(text), slices.Concat(l.Names(), reader.Words())
}
