package reader

import (
	"errors"

	"github.com/rewrite/rewrite/internal/base/source"
	"github.com/rewrite/rewrite/internal/builtin/program"
	"github.com/rewrite/rewrite/term"
)

// A doubt is a question about a text that has a usual answer, and another that is
// tried only if the text cannot be read with the usual one. So a second answer
// never changes what a program means. The doubts of the lexer come first, since
// their answers decide which others arise.
type doubt uint8

// The doubts, each by its second answer.
const (
	otherComments   doubt = 1 << iota // strings count in comments; in OCaml, comments are those of RW
	ownKeywords                       // in OCaml, fix, lambda and their like are keywords
	ownOperators                      // in OCaml, shift, reset and their like are keywords
	borrowedNames                     // ξ and call/cc are operators, not a variable and a division
	scriptNames                       // 𝒮 and its like are constructors
	uncutSemicolons                   // a last ; does not make the others end phrases
)

// settled reports whether d has its second answer in this reading.
func (r *reading) settled(d doubt) bool {
	r.doubts |= d
	return r.answers&d != 0
}

// firstReading tries the answers to the doubts that arise, the usual ones first.
// If none gives a program, the error is that of the reading that got furthest.
func firstReading(read func(answers doubt) (*program.Program, doubt, *source.Error)) (*program.Program, error) {
	var furthest *source.Error
	for answers, arisen := doubt(0), doubt(0); answers <= arisen; answers++ {
		if answers&^arisen != 0 {
			continue
		}
		parsed, doubts, err := read(answers)
		switch arisen |= doubts; {
		case err == nil:
			return parsed, nil
		case err.Cause != nil && !errors.Is(err, Unfinished{}): // a limit
			return nil, err
		case furthest == nil || err.Line > furthest.Line || err.Line == furthest.Line && err.Column > furthest.Column:
			furthest = err
		}
	}
	return nil, furthest
}

// maxWarnings bounds the warnings of a file, since each takes a pass over it to locate.
const maxWarnings = 10

func (r *reading) warn(at term.Span, format string, args ...any) {
	if len(r.warnings) < maxWarnings {
		r.warnings = append(r.warnings, r.file.Errorf(at, "warning: "+format, args...))
	}
}
