package fast

import (
	"github.com/rewrite/rewrite/internal/base/deep"
	"github.com/rewrite/rewrite/term"
)

// known returns the variable for a constant.
func (p *program) known(v value) variable {
	x := variable{place: isConstant, value: v}
	if v.isKind(closureKind) {
		x.known = p.functions[v.name()]
	}
	return x
}

// constant returns the machine's form of a closed value, pinned.
func (work *compilation) constant(t term.Term) value {
	switch t := t.(type) {
	case *term.Int:
		return work.pin(work.atom(t))
	case *term.Str: // equal literals are one value, and so are quick to compare
		if _, ok := work.literals[t.Text]; !ok {
			work.literals[t.Text] = work.pin(work.atom(t))
		}
		return work.literals[t.Text]
	}
	v, ok := work.converted[t]
	if !ok && work.meter.Check() == nil {
		v = deep.Call(&work.guard, (*compilation).convert, work, t)
		work.converted[t] = v
	}
	return v
}

func (work *compilation) convert(t term.Term) value {
	if opaque, ok := t.(*term.Opaque); ok {
		return work.pin(opaque.Value.(held).value())
	}
	con, ok := t.(*term.Con)
	if !ok {
		return work.newCompiler(nil).function(t).value
	}
	name, fields := work.number(con.Name), make([]value, len(con.Args))
	for i, arg := range con.Args {
		fields[i] = work.constant(arg)
	}
	if len(fields) == 1 && fields[0].isTuple() {
		return work.pin(work.pinned(fields[0]).wrapped(name))
	}
	if !work.hasRoom(size(len(fields))) {
		if err := work.collect(nil, 0, size(len(fields)), work.meter); err != nil {
			work.err = err
			return 0
		}
	}
	v := work.allocate(dataKind, len(fields), name)
	for i, field := range fields {
		work.fields(v)[i] = work.pinned(field)
	}
	return work.pin(v)
}
