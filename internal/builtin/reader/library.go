package reader

import (
	"embed"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/rewrite/rewrite/internal/base/source"
	"github.com/rewrite/rewrite/internal/builtin/program"
	"github.com/rewrite/rewrite/term"
)

// The library is written in the language. A name from it reads as the closed term
// of its definition, labelled with that name, so no engine knows of the library.

//go:embed library/*.rw
var librarySource embed.FS

// A module is a file of the library. It is read when a program first needs it.
type module struct {
	once   sync.Once
	values map[string]term.Term
}

// bareModule has the names that need no module before them.
const bareModule = "Stdlib"

var modules = map[string]*module{bareModule: {}, "List": {}, "String": {}}

// definitions returns what a module defines, by unqualified name.
func definitions(name string) map[string]term.Term {
	m := modules[name]
	m.once.Do(func() {
		m.values = map[string]term.Term{}
		var values []term.Term
		for _, phrase := range readModule(name).Phrases {
			own := phrase.Names[0]
			label := strings.TrimPrefix(name+"."+own, bareModule+".")
			closed := term.Close(phrase.Term, func(index int) term.Term { return values[len(values)-1-index] })
			m.values[own] = term.Labelled(closed, label)
			values = append(values, m.values[own])
		}
	})
	return m.values
}

// readModule panics on an error, which only a change to the library can cause.
func readModule(name string) *program.Program {
	data, err := librarySource.ReadFile("library/" + name + ".rw")
	if err != nil {
		panic(err)
	}
	file, err := source.New(name, data, nil)
	if err != nil {
		panic(err)
	}
	parsed, err := Read(file, nil, Options{})
	if err != nil {
		panic(err)
	}
	return parsed
}

// LibraryNames returns the names of the library as a program writes them, sorted.
func LibraryNames() (names []string) {
	for module := range modules {
		for _, name := range members(module) {
			if qualified := module + "." + name; module != bareModule || primitives[qualified] != nil {
				name = qualified
			}
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return names
}

// members returns the definitions and the primitives of a module, sorted.
func members(module string) []string {
	names := slices.Collect(maps.Keys(definitions(module)))
	for qualified := range primitives {
		if name, ok := strings.CutPrefix(qualified, module+"."); ok {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return names
}

// qualified parses the rest of List.map.
func (p *parser) qualified(module *token) expr {
	p.next()
	member := p.next()
	if modules[module.text] == nil || member.kind != name {
		p.fail(p.file.Errorf(module.span, "modules are not supported, so there is no %s.%s", module.text, member.text))
	}
	return expr{span: p.since(module.span), name: module.text + "." + member.text}
}

// library returns what a name means that is neither bound nor a primitive.
func (s *scope) library(e expr) term.Term {
	module, name, qualified := strings.Cut(e.name, ".")
	if !qualified {
		module, name = bareModule, e.name
	}
	value := definitions(module)[name]
	switch {
	case value == nil && qualified:
		s.fail(s.file.Errorf(e.span, "there is no %s; %s has %s", e.name, module, strings.Join(members(module), ", ")))
	case value == nil:
		s.blamePattern(e)
		s.fail(s.unbound(name, e.span))
	}
	return placed(term.Labelled(value, e.name), e.span)
}

// placed returns a copy of t that is all at one span. So a fault inside the library
// is shown where the program names it, and each use has nodes of its own to be typed.
func placed(t term.Term, span term.Span) term.Term {
	return term.At(span, term.Map(t, func(subterm term.Term, _ int) term.Term { return placed(subterm, span) }))
}
