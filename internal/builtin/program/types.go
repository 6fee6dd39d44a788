package program

import "github.com/rewrite/rewrite/term"

// A Type is a type as it is written: a variable, or a name with arguments.
type Type struct {
	Variable bool
	Name     string
	Args     []*Type
	Span     term.Span
}

// The names of the types that are written with symbols.
const (
	TupleType    = "*"
	FunctionType = "->" // its arguments are T and U, or those of T / R -> U / S in that order
	BottomType   = "⊥"
)

// A TypeDeclaration is one member of type … and …. It has an alias or constructors.
type TypeDeclaration struct {
	Name         string
	Params       []string
	Alias        *Type
	Constructors []Constructor
	Span         term.Span
}

// A Constructor is declared with the type of its argument, which may be nil.
type Constructor struct {
	Name string
	Of   *Type
	Span term.Span
}

// Declare adds the constructors that p declares to a set, which may be nil, and
// returns it. The reader of the next file needs that set.
func (p *Program) Declare(set map[string]bool) map[string]bool {
	for _, phrase := range p.Phrases {
		set = AddConstructors(set, phrase.Types)
	}
	return set
}

// AddConstructors adds the constructors of some types to a set, which may be nil.
func AddConstructors(set map[string]bool, types []*TypeDeclaration) map[string]bool {
	for _, t := range types {
		for _, c := range t.Constructors {
			if set == nil {
				set = map[string]bool{}
			}
			set[c.Name] = true
		}
	}
	return set
}
