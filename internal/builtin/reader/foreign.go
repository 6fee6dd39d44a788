package reader

import (
	"strings"

	"github.com/rewrite/rewrite/internal/base/source"
)

const (
	looksLikeScheme = "this looks like Scheme or Racket; here, (define (f x) (+ x 1)) is written let f x = x + 1;; and (lambda (x) (f x 1)) is λx.f x 1"
	looksLikeSML    = "this looks like SML; here, fun f x = x; val y = 1; is let rec f x = x;; let y = 1;; and case t of p => u is match t with p -> u"
)

var (
	schemeStart = lazyRegexp(`\A(\s|;.*)*(#lang |\((define\S*|require|use-modules|import) |\((let|let\*|letrec) \([(\[]\pL+ )`)
	schemeLine  = lazyRegexp(`\((define\S* [(\pL]|(lambda|λ) \([^(),:]*\) [^.>]*$|(let|let\*|letrec) \([(\[]|[+*/<>=]+ [^\s)]+ [^\s)])`)
	prose       = lazyRegexp(`\(\*.*\*\)|\(\*[^)]*$|"[^"]*"|#.*`) // comments and strings
	smlLine     = lazyRegexp(`(^|;|\blet)\s*(fun \pL[\pL\d_']* ?[^-.>=;\s][^-.>=;]*=([^>]|$)|(val|datatype) [^=]+=)|\bcase .* of\b`)
)

// blameLanguage gives err a message that names the language of the file,
// if its start, or the line of err, is plainly in another.
func blameLanguage(file *source.File, err *source.Error) {
	line := file.Text
	for range err.Line - 1 {
		_, line, _ = strings.Cut(line, "\n")
	}
	line, _, _ = strings.Cut(line, "\n")
	line = prose().ReplaceAllString(line, "_")
	switch isUnbound := strings.HasPrefix(err.Message, "unbound "); {
	case schemeStart().MatchString(file.Text), schemeLine().MatchString(line) && (!isUnbound || strings.HasPrefix(err.Message, "unbound variable define")):
		err.Message, err.Notes = looksLikeScheme, nil
	case smlLine().MatchString(line) && !isUnbound && !strings.Contains(err.Message, "SML"):
		err.Message = looksLikeSML
	}
}
