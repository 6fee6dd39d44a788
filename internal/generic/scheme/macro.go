package scheme

import (
	"slices"
	"strings"
)

// A macro is a list of rewriting rules, as syntax-rules gives them.
type macro struct {
	home     *Scope
	literals []string // their keys
	rules    []macroRule
	// isParsed is set for a macro of syntax/parse. Its variables may have classes, as in x:id, and its
	// result keeps the place of the template, where that of syntax-rules takes the place of the use.
	isParsed bool
}

type macroRule struct{ pattern, template *Syntax }

// A macroDefiner is a built-in form that defines a macro. It fails for one that we cannot run.
type macroDefiner func(s *Scope, x *Syntax) (name *Syntax, m *macro)

var macroDefiners = map[string]macroDefiner{
	"define-syntax-rule": oneRule(false), "define-syntax-parse-rule": oneRule(true), "define-simple-macro": oneRule(true),
	"define-syntax": func(s *Scope, x *Syntax) (*Syntax, *macro) {
		name, rules := operands(x, 2, 2)[0], operands(x.Items[2], 1, -1)
		need(x, s.isKeyword(x.Items[2].Items[0], "syntax-rules"))
		m := &macro{home: s, literals: each(parts(rules[0], 0, -1), identifier)}
		for _, rule := range rules[1:] {
			m.add(parts(rule, 2, 2)[0], rule.Items[1])
		}
		return name, m
	},
}

func oneRule(isParsed bool) macroDefiner {
	return func(s *Scope, x *Syntax) (*Syntax, *macro) {
		m := &macro{home: s, isParsed: isParsed}
		m.add(operands(x, 2, 2)[0], x.Items[2])
		return x.Items[1].Items[0], m
	}
}

// add adds a rule, unless it has a vector, or a form such as ~@ or ~optional.
func (m *macro) add(pattern, template *Syntax) {
	need(pattern, len(pattern.Items) > 0 && !slices.Contains(m.literals, "..."))
	pattern.Walk(func(x *Syntax) bool {
		name := symbolName(x)
		_, class, _ := strings.Cut(name, ":")
		isPlain := !strings.HasPrefix(name, "~") && name != "...+" && slices.Contains([]string{"", "id", "expr"}, class)
		need(x, !is[*Vector](x.Atom) && !is[foreign](x.Atom) && (isPlain || !m.isParsed || x == pattern.Items[0]))
		return true
	})
	template.Walk(func(x *Syntax) bool {
		need(x, !is[*Vector](x.Atom) && !x.Is("~@") && !x.Is("~?"))
		return true
	})
	m.rules = append(m.rules, macroRule{formalsOf(pattern), template})
}

// defineMacro binds the macro that x defines, and reports whether it could.
func (s *Scope) defineMacro(x *Syntax, by macroDefiner) bool {
	_, err := s.Interpreter().try(func() Value {
		name, m := by(s, x)
		s.fix(identifier(name), &Binding{Syntax: x, entry: m, unusable: Unsupported(name, "the macro %s as a value", symbolName(name))})
		return nil
	})
	return err == nil
}

// A budget is the work that is left for a use of a macro that a file has, with all the uses that it
// leads to. It bounds the size of the result as well as the time.
type budget struct {
	use  *Syntax
	left int
}

// An item of syntax costs one.
const (
	fullBudget    = 1_000_000
	expansionCost = 100
)

func (b *budget) spend(cost int) {
	if b.left -= cost; b.left < 0 {
		throw(&Error{At: b.use, Message: "the expansion of " + b.use.Head() + " is too long, and may never end", Unsupported: true})
	}
}

// An expansion is one use of a macro.
type expansion struct {
	*macro
	*budget
	scope  *Scope
	mark   string
	result *Syntax
}

// Expand returns the result of one step, if x is the use of a macro that we can expand, or else nil.
func (s *Scope) Expand(x *Syntax) (result *Syntax) {
	if b := s.Lookup(x.HeadKey()); b != nil && is[*macro](b.entry) {
		var reported error // when x is run
		defer catch(&reported)
		return s.expand(b.entry.(*macro), x)
	}
	return nil
}

// expand rewrites x by the first rule that it matches. A host may compile x many times, and pays once.
func (s *Scope) expand(m *macro, x *Syntax) *Syntax {
	if x.expanded != nil && x.expanded.macro == m {
		return x.expanded.result
	}
	in := s.Interpreter()
	in.poll()
	if x.budget == nil {
		x.budget = &budget{x, fullBudget}
	}
	x.budget.spend(expansionCost)
	e := &expansion{macro: m, budget: x.budget, scope: s, mark: in.newMark(m.home)}
	for _, rule := range m.rules {
		if found := (captures{}); e.match(rule.pattern, formalsOf(x), found) {
			e.result = e.fill(rule.template, found, nil, false)
			if found[rule.template.Key()] == nil && !m.isParsed {
				e.result.File, e.result.Span = x.File, x.Span
			}
			x.expanded = e
			return e.result
		}
	}
	panic(failure{&Error{At: x, Message: "no rule of the macro " + x.Head() + " matches this use", Unsupported: true}})
}
