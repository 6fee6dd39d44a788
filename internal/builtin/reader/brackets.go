package reader

import "slices"

// matchBrackets checks that brackets pair up, and settles the two meanings of a
// semicolon that depend on text far ahead of it: it separates the elements of a
// list, and it ends a phrase if the file ends with one.
func (r *reading) matchBrackets(tokens []token) {
	endsPhrases := r.Syntax != OCaml && len(tokens) > 1 && tokens[len(tokens)-2].is(";")
	isMixed := endsPhrases && slices.ContainsFunc(tokens, func(t token) bool { return t.is(";;") })
	var open []*token
	for i := range tokens {
		t := &tokens[i]
		if t.kind != punctuation {
			continue
		}
		switch t.text {
		case "(", "[", "{", "⟨", "⌜", "begin":
			open = append(open, t)
		case ")", "]", "}", "⟩", "⌝", "end", ";;":
			if len(open) == 0 {
				if t.text != ";;" {
					r.blameLacking(tokens, 0, i)
					r.fail(r.file.Errorf(t.span, "this %s closes nothing", r.file.Slice(t.span)))
				}
				continue
			}
			if last := open[len(open)-1]; closers[last.text] != t.text {
				r.fail(r.unclosed(last).Note(r.file.Errorf(t.span, "found %s first", r.file.Slice(t.span))))
			}
			open = open[:len(open)-1]
		case ";":
			if len(open) > 0 {
				open[len(open)-1].holdsSemicolon = true
			} else if endsPhrases {
				if isMixed && i < len(tokens)-2 {
					if r.settled(uncutSemicolons) {
						continue
					}
					r.warn(t.span, "this ; ends a phrase, because the last token of the file is a single ; too; if it joins two expressions, end the file with ;;")
				}
				t.text = ";;"
			}
		}
	}
	if len(open) > 0 {
		r.unfinished = true
		r.fail(r.unclosed(open[len(open)-1]))
	}
}
