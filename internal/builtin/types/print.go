package types

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/rewrite/rewrite/internal/base/deep"
)

// A Printer prints types and formulas.
type Printer struct {
	ASCII    bool
	Formula  bool // name variables a, b, and not 'a, 'b
	Weak     bool // write '_a for a variable that could not be generalised
	Explicit bool // print every answer type
	Limit    int  // in bytes; 0 is as much as [ErrTooLarge] allows
}

// Text returns a type. The error is [ErrTooLarge].
func (p Printer) Text(t *Type) (string, error) {
	texts, err := p.all([]*Type{t})
	return texts[0], err
}

type printing struct {
	Printer
	strings.Builder
	names   map[*Type]string
	matters map[*Type]bool // the variables that occur other than as an unchanged answer type
	guard   deep.Guard
}

func (p Printer) all(types []*Type) (texts []string, err error) {
	p.Limit = cmp.Or(p.Limit, 4*maxCopies)
	w := &printing{Printer: p, names: map[*Type]string{}, matters: map[*Type]bool{}}
	w.survey(types)
	for _, t := range types {
		w.Reset()
		if w.write(placed{t, loose}); w.Len() > p.Limit {
			w.WriteString("…")
			err = ErrTooLarge
		}
		texts = append(texts, w.String())
	}
	return texts, err
}

func (w *printing) survey(work []*Type) {
	for work = append([]*Type(nil), work...); len(work) > 0; {
		t := work[len(work)-1].follow()
		if work = work[:len(work)-1]; w.matters[t] {
			continue
		}
		w.matters[t] = true
		if r := unchanged(t); r != nil && !(w.Weak && r.level == topLevel) {
			work = append(work, t.args[0], t.args[2])
		} else {
			work = append(work, w.written(t)...)
		}
	}
}

// written returns the arguments of t, without a hidden one unless all is to be shown.
func (w *printing) written(t *Type) []*Type {
	if t.con != nil && t.con.hidden && !w.Explicit {
		return t.args[:len(t.args)-1]
	}
	return t.args
}

// unchanged returns the variable that is both answer types of a function, if one is.
func unchanged(t *Type) *Type {
	if t.con != function {
		return nil
	}
	if r := t.args[1].follow(); r.con == nil && r == t.args[3].follow() {
		return r
	}
	return nil
}

// How tightly a type must bind.
const (
	loose = iota
	operand
	factor
)

type placed struct {
	*Type
	tightness int
}

// parts writes strings and types in turn, in parentheses if they are needed.
func (w *printing) parts(enclose bool, parts ...any) {
	if enclose {
		w.WriteByte('(')
		defer w.WriteByte(')')
	}
	for _, part := range parts {
		if text, ok := part.(string); ok {
			w.WriteString(text)
		} else if w.Len() <= w.Limit {
			deep.Call(&w.guard, (*printing).write, w, part.(placed))
		}
	}
}

func (w *printing) spell(unicode, ascii string) string {
	if w.ASCII {
		return ascii
	}
	return unicode
}

func (w *printing) write(p placed) (none struct{}) {
	t := p.follow()
	arg := func(i, tightness int) placed { return placed{t.args[i], tightness} }
	series := func(separator string, tightness int) (parts []any) {
		for i := range w.written(t) {
			parts = append(parts, separator, arg(i, tightness))
		}
		return parts[1:]
	}
	switch {
	case t.con == nil:
		w.WriteString(w.name(t))
	case t.con == falsity:
		w.WriteString(w.spell("⊥", "false"))
	case t.con == implication && t.args[1].follow().con == falsity:
		w.parts(false, w.spell("¬", "~"), arg(0, operand))
	case t.con == implication:
		w.parts(p.tightness > loose, arg(0, operand), w.spell(" → ", " -> "), arg(1, loose))
	case unchanged(t) != nil && !w.matters[unchanged(t)] && !w.Explicit:
		w.parts(p.tightness > loose, arg(0, operand), " -> ", arg(2, loose))
	case t.con == function:
		w.parts(p.tightness > loose, arg(0, operand), " / ", arg(1, operand), " -> ", arg(2, operand), " / ", arg(3, operand))
	case t.con == tuple:
		w.parts(p.tightness > operand, series(" * ", factor)...)
	case t.con.hidden && w.Explicit:
		last := len(t.args) - 1
		w.parts(true, placed{&Type{con: &constructor{name: t.con.name}, args: t.args[:last]}, loose}, " answering ", arg(last, operand))
	case len(w.written(t)) == 0:
		w.WriteString(t.con.name)
	default:
		w.parts(false, append(append([]any{t.con.name + "["}, series(", ", loose)...), "]")...)
	}
	return none
}

// name returns 'a, 'b, … in order of appearance.
func (w *printing) name(v *Type) string {
	if w.names[v] == "" {
		n := len(w.names)
		name := string(rune('a' + n%26))
		if n >= 26 {
			name += strconv.Itoa(n / 26)
		}
		if w.Weak && v.level == topLevel {
			name = "_" + name
		}
		if !w.Formula {
			name = "'" + name
		}
		w.names[v] = name
	}
	return w.names[v]
}
