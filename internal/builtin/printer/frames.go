package printer

import (
	"errors"
	"math"
	"math/bits"
	"slices"

	"github.com/rewrite/rewrite/context"
	"github.com/rewrite/rewrite/internal/view/layout"
	"github.com/rewrite/rewrite/term"
)

// Frames prints the terms of a reduction sequence, which share most of their contexts.
//
// A frame prints as something before its hole and something after it. No binder reaches
// into the hole, and the budget starts anew on each side, so neither depends on what is in
// it. Frames keeps both, and a step costs only the frames that it has pushed, and its redex.
//
// How a binder is renamed depends on the whole term, if that has primed names or is elided.
// Frames declines such a term, as it does one that is very long. The zero value is ready.
type Frames struct {
	printer printer
	shelves []*shelf
	runs    []run    // of the term at hand, from the inside out
	used    []*piece // for those, from the outside in
	marks   map[term.Term]layout.Mark
	folds   bool // whether the tokens may be folded
}

// A run is a frame and those around it that print as one with it, as in f [ ] b and
// a :: b :: [ ]. It is known by the list that it starts.
type run struct {
	context *context.Context
	meta    *context.Meta // if it starts with a delimiter
	frames  int
	depth   int // of its hole
}

// A piece is how a run prints at some place.
type piece struct {
	run
	at, inner     place
	traits        traits
	size, uses    int
	before, after side // of its hole
}

// The traits of a term are the union of those of its parts.
type traits uint8

const (
	isElided traits = 1 << iota
	isRenamed
	isPrimed
)

func (p *printer) traits() (t traits) {
	for i, has := range [...]bool{p.elided, p.renaming, p.primed} {
		if has {
			t |= 1 << i
		}
	}
	return t
}

// A side is text or tokens, whichever the printer writes.
type side struct {
	text   []byte
	tokens []layout.Token
}

// A shelf has the pieces in one style, each at its depth modulo their number.
type shelf struct {
	style
	pieces []piece
	size   int // of all that have been put on it
}

type style struct {
	rich, folded, ascii, expand bool
	budget                      int
}

// placeholder fills the hole of a run while that is printed.
var placeholder term.Term = term.NewOpaque("", nil)

var errDeclined = errors.New("declined")

// Append appends the term of s on one line, unless it declines.
func (f *Frames) Append(text []byte, o Options, s context.Split) (_ []byte, ok bool) {
	p := f.start(&o, false)
	p.text, f.folds = text, false
	if !f.print(p, s, math.MaxInt, 0) {
		return text, false
	}
	return p.text, true
}

// Write writes the redex s.Term in as many frames as w shows, unless it declines.
func (f *Frames) Write(o Options, w *layout.Writer, s context.Split) (ok bool) {
	p, before := f.start(&o, true), *w
	f.folds = w.Unstyled
	w.Around(max(s.Depth()-w.Frames, 0), func() {
		p.tokens = w.Tokens()
		ok = f.print(p, s, w.Frames, layout.Redex)
		w.Extend(p.tokens, p.elided, nil) // which is undone if it has declined
	})
	if !ok {
		*w = before
	}
	return ok
}

func (f *Frames) start(o *Options, rich bool) *printer {
	p := &f.printer
	p.Options, p.rich, p.text, p.tokens, p.elided, p.err = *o, rich, nil, nil, false, nil
	p.Reserve = func(int64) error { return errDeclined }
	return p
}

func (f *Frames) print(p *printer, s context.Split, frames int, mark layout.Mark) bool {
	const mostFrames, worthFolding = 1 << 15, 6
	if frames = min(frames, s.Depth()); frames > mostFrames {
		return false
	}
	core := f.divide(s, frames)
	shelf, at, size := f.shelf(p, frames), top, 0
	used, text, tokens, all := f.used[:0], p.text, p.tokens, traits(0)
	for i := len(f.runs) - 1; i >= 0; i-- {
		r := &f.runs[i]
		c := &shelf.pieces[r.depth&(len(shelf.pieces)-1)]
		if c.run != *r || c.at != at {
			if !f.cut(p, c, *r, at) {
				return false
			}
			shelf.size += c.size
		}
		if c.uses++; c.uses == worthFolding && f.folds {
			layout.Fold(c.before.tokens)
			layout.Fold(c.after.tokens)
		}
		if size += c.size; size > long {
			return false
		}
		text, tokens = extend(text, c.before.text), extend(tokens, c.before.tokens)
		used, at, all = append(used, c), c.inner, all|c.traits
	}
	f.used, p.text, p.tokens, p.elided = used, text, tokens, all&isElided != 0
	if !f.fill(p, s, core, at, mark) {
		return false
	}
	if all |= p.traits(); all&isRenamed != 0 && all != isRenamed {
		return false
	}
	text, tokens = p.text, p.tokens
	for i := len(used) - 1; i >= 0; i-- {
		text, tokens = extend(text, used[i].after.text), extend(tokens, used[i].after.tokens)
	}
	p.text, p.tokens = text, tokens
	return true
}

// extend is append, for a slice that is often empty.
func extend[T any](s, more []T) []T {
	if len(more) == 0 {
		return s
	}
	return append(s, more...)
}

// divide lists the runs of the innermost frames of s, and returns how many frames come
// before the first, and print as one with the term itself.
func (f *Frames) divide(s context.Split, frames int) (core int) {
	f.runs = f.runs[:0]
	_, inApp := s.Term.(*term.App)
	_, inCon := s.Term.(*term.Con)
	for depth := s.Depth(); frames > 0; frames, depth = frames-1, depth-1 {
		c1, c2, joins := s.Context, (*context.Meta)(nil), false
		if s.Context == nil {
			c2, inApp, inCon = s.Meta, false, false
			s.Context, _, s.Meta = s.Meta.Pop()
		} else {
			var frame context.Frame
			frame, s.Context = s.Context.Pop()
			kind := frame.Kind()
			joins = inApp && kind == context.Arg || inCon && kind == context.Con && frame.Hole() == 1
			inApp, inCon = kind == context.Arg || kind == context.Fun, kind == context.Con
		}
		switch {
		case !joins:
			f.runs = append(f.runs, run{c1, c2, 1, depth})
		case len(f.runs) == 0:
			core++
		default:
			f.runs[len(f.runs)-1].frames++
		}
	}
	return core
}

// shelf returns the one for p, with room for this many frames. It is emptied now and
// then, so that pieces which are out of use do not pile up.
func (f *Frames) shelf(p *printer, frames int) *shelf {
	wanted := style{p.rich, f.folds, p.ASCII, p.Expand, p.Budget}
	i := slices.IndexFunc(f.shelves, func(s *shelf) bool { return s.style == wanted })
	if i < 0 {
		i, f.shelves = len(f.shelves), append(f.shelves, &shelf{style: wanted})
	}
	s := f.shelves[i]
	if len(s.pieces) < frames || s.size > long {
		s.pieces, s.size = make([]piece, 1<<bits.Len(uint(frames))), 0
	}
	return s
}

// cut makes c the piece for a run.
func (f *Frames) cut(p *printer, c *piece, r run, at place) (ok bool) {
	p.text, p.tokens, p.elided, p.hole = c.before.text[:0], c.before.tokens[:0], false, c
	ok = f.fill(p, context.Split{Meta: r.meta, Context: r.context, Term: placeholder}, r.frames, at, 0)
	if p.hole = nil; !ok {
		*c = piece{}
		return false
	}
	c.run, c.at, c.traits, c.size, c.uses = r, at, p.traits(), len(p.text)+len(p.tokens), 0
	text, tokens := len(c.before.text), len(c.before.tokens)
	c.before, c.after = side{p.text[:text], p.tokens[:tokens]}, side{p.text[text:], p.tokens[tokens:]}
	return true
}

// fill prints the term of s, with a mark, in its innermost frames.
func (f *Frames) fill(p *printer, s context.Split, frames int, at place, mark layout.Mark) (ok bool) {
	if frames == 0 && mark == layout.Redex { // as is usual, and then no node need be looked up
		p.Marks = nil
		p.run(s.Term, func(p *printer) {
			p.fuel = orNoLimit(p.RedexBudget)
			p.enclose(s.Term, at, mark, true)
		})
		return p.err == nil
	}
	if f.marks == nil {
		f.marks = map[term.Term]layout.Mark{}
	}
	t := s.Term
	if mark != 0 {
		t = term.At(term.Span{}, t)
	}
	if p.rich {
		clear(f.marks)
		p.Marks, f.marks[t] = f.marks, mark
	}
	for frame := range s.Frames() {
		if frames--; frames < 0 {
			break
		}
		if t = frame.Fill(t); p.rich {
			f.marks[t] = 0
		}
	}
	p.print(t, at)
	return p.err == nil
}
