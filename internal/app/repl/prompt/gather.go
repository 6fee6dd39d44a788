package prompt

import (
	"io"
	"strings"
)

// An Entry is a phrase, a command, or a command with its phrase.
type Entry struct {
	Command, Text string

	// Again says that the last entry proved to be only the start of this one.
	Again bool
}

// A draft is the lines of a phrase so far.
type draft struct {
	command string
	lines   []string
	scan    func(string) Shape
	Shape

	margin  int   // the indentation of its first word, or -1 before that
	hanging bool  // the last line is of a kind that others tend to follow
	cuts    []int // the lines that begin a phrase, if a separator ends one
}

func (d *draft) text() string { return strings.Join(d.lines, "\n") }

// parts returns the text, cut before some of its lines.
func (d *draft) parts(cuts []int) (parts []string) {
	start := 0
	for _, end := range append(cuts, len(d.lines)) {
		parts, start = append(parts, strings.TrimRight(strings.Join(d.lines[start:end], "\n"), "\n")), end
	}
	return parts
}

func indentation(line string) int { return len(line) - len(strings.TrimLeft(line, " \t")) }

// hangs reports whether a line's own layout makes it part of the draft.
func (d *draft) hangs(line string, shape Shape) bool {
	return shape.Sequel || indentation(line) > d.margin
}

// add takes a line, or the several of a recalled phrase.
func (d *draft) add(lines string) {
	for line := range strings.SplitSeq(lines, "\n") {
		shape := d.scan(line)
		switch {
		case shape.Blank:
			d.hanging = d.hanging && strings.TrimSpace(line) != ""
		case d.margin < 0:
			d.margin = indentation(line)
		default:
			if d.Separated && !d.hangs(line, shape) {
				d.cuts = append(d.cuts, len(d.lines))
			}
			d.hanging = d.hangs(line, shape) || shape.Separated
		}
		d.lines, d.Shape = append(d.lines, line), shape
	}
}

// Next returns the next entry. The error is [io.EOF] at the end of the input.
func (p *Prompt) Next() (Entry, error) {
	for len(p.pending) == 0 {
		if err := p.gather(); err != nil {
			p.last = nil
			return Entry{}, err
		}
	}
	entry := p.pending[0]
	p.pending = p.pending[1:]
	return entry, nil
}

// gather reads a line and the lines that belong with it, and adds their entries.
func (p *Prompt) gather() error {
	defer p.release()
	line, err := p.line("> ")
	if err != nil {
		return err
	}
	name, rest, plain := p.Command(line)
	if plain || name != "" && rest == "" {
		p.record(line)
		p.pending, p.last = append(p.pending, Entry{Command: name, Text: rest}), nil
		return nil
	}
	d := &draft{command: name, scan: p.Language.Scanner(), margin: -1}
	again := name == "" && p.resumes(line)
	if again {
		d = p.last
	}
	if d.add(rest); name != "" {
		d.margin = indentation(line)
	}
	// A recalled phrase is whole, whatever its last line looks like.
	d.hanging = d.hanging && !strings.Contains(line, "\n")
	if err := p.finish(d); err != nil {
		return err
	}
	if d.margin < 0 && !d.Quoted {
		return nil
	}
	p.record(strings.TrimRight(strings.TrimPrefix(d.command+" ", " ")+d.text(), " \t\n"))
	if p.last = d; d.Closed {
		p.last = nil
	}
	// Separators end phrases if the lines do not read as one, or if they read as
	// several and no closing sign says that they are one.
	parts := d.parts(d.cuts)
	if len(parts) > 1 && (!d.Closed && p.Language.Apart(parts) || p.Language.Judge(d.text()) != Sound) {
		p.last = nil
	} else {
		parts = d.parts(nil)
	}
	command := d.command
	for _, part := range parts {
		p.pending = append(p.pending, Entry{command, part, again})
		command, again = "", false
	}
	return nil
}

// finish adds the remaining lines of a phrase. Where the phrase is whole, it looks
// at the lines that have come already, and waits for one only if that is likely.
func (p *Prompt) finish(d *draft) error {
	for d.Quoted || !d.Closed && d.margin >= 0 {
		// The next lines are taken as they are if due > 0, and else on approval.
		due, seen := 1, false
		if !d.Open {
			due, seen = p.lookAhead(d)
		}
		if due == 0 {
			switch verdict := p.judge(d); {
			case verdict == Unfinished:
				due = 1
			case seen || !d.hanging && (verdict != Mendable || strings.TrimSpace(d.lines[len(d.lines)-1]) == ""):
				return nil
			}
		}
		for range max(due, 1) {
			line, err := p.line("| ")
			if err == io.EOF {
				return nil
			} else if err != nil {
				return err
			}
			if shape := p.Language.Scanner()(line); p.interrupts(line) && !d.Quoted || due == 0 && !shape.Blank && !d.Separated && !d.hangs(line, shape) {
				p.Back(line)
				return nil
			}
			d.add(line)
		}
	}
	return nil
}

// judge returns the verdict on a draft. One that may be cut is unfinished only if
// its last part is.
func (p *Prompt) judge(d *draft) Verdict {
	verdict := p.Language.Judge(d.text())
	if n := len(d.cuts); n > 0 && verdict == Unfinished && p.Language.Judge(strings.Join(d.lines[d.cuts[n-1]:], "\n")) != Unfinished {
		return Mendable
	}
	return verdict
}

func (p *Prompt) interrupts(line string) bool {
	name, _, _ := p.Command(line)
	return name != ""
}

// lookAhead reports whether a line with a word in it is waiting, and if that goes
// on with the draft, how many lines there are up to and including it.
func (p *Prompt) lookAhead(d *draft) (due int, seen bool) {
	scan := p.Language.Scanner()
	for n, at := 1, 0; ; n++ {
		line, next := p.feed.peek(at)
		if next == at {
			return 0, false
		}
		if p.editor != nil && strings.ContainsFunc(line, func(r rune) bool { return r < ' ' && r != '\t' }) {
			return 0, false // keys, which only the editor can make a line of
		}
		line, at = unmask(line), next
		switch shape := scan(line); {
		case shape.Blank:
		case !p.interrupts(line) && (d.Separated || d.hangs(line, shape)):
			return n, true
		default:
			return 0, true
		}
	}
}

// resumes reports whether a line goes on with the phrase that was answered last.
// That is so only if the line cannot well be meant as a phrase of its own.
func (p *Prompt) resumes(line string) bool {
	d, shape := p.last, p.Language.Scanner()(line)
	if d == nil || shape.Blank || strings.Contains(line, "\n") || !d.hangs(line, shape) && !d.Separated && !shape.Closed {
		return false
	}
	if shape.Closed && shape.Sequel && p.Language.Judge(line) == Sound {
		p.last = nil // the line is nothing but the end
		return false
	}
	// One space may be a slip of the finger.
	indented := indentation(line) > d.margin+1 || indentation(line) > d.margin && line[0] == '\t'
	if !shape.Sequel && !(d.Separated && d.hangs(line, shape)) && !(indented && shape.Closed) {
		if alone := p.Language.Judge(line); alone == Sound || alone == Unfinished {
			return false
		}
	}
	return p.Language.Judge(d.text()+"\n"+line) != Faulty
}
