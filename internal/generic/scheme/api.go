package scheme

import (
	"github.com/rewrite/rewrite/internal/base/limit"
	"github.com/rewrite/rewrite/internal/base/source"
)

// A Library is a module that the host supplies. Its values are *Form, *Definition, Alias, or any
// Value, such as a *Primitive or a *Parameter. A name that the real library has and we lack needs
// no entry: an unbound name is unsupported.
type Library map[string]Value

// An Alias in a Library stands for the built-in form or procedure of this name, such as "let".
type Alias string

// A Form is a special form of the host. Compile is called when the form is first run, so it may
// ask for the values of definitions. Its error is that of every run.
type Form struct {
	Compile func(s *Scope, x *Syntax) (Code, error)
}

// A Definition is a form of the host that defines names, in a module or in a body.
type Definition struct {
	// Names returns the names that x defines. It cannot look anything up.
	Names func(x *Syntax) []string
	// Values returns a value for each of the names. It is called at most once, when one of them is
	// first asked for. Asking again meanwhile is an error, so what may be mutually recursive must
	// return its object first and compile it later. Code that is compiled in s runs in the nil Env;
	// the local variables around a definition in a body are unsupported in it.
	Values func(s *Scope, x *Syntax) ([]Value, error)
}

// Options configure an Interpreter.
type Options struct {
	Libraries map[string]Library                // by module path, such as "redex/reduction-semantics"
	ReadFile  func(path string) ([]byte, error) // nil if no file may be required
	Meter     *limit.Meter
}

// An Interpreter holds the modules of one program, and the state of its run.
type Interpreter struct {
	Meter *limit.Meter // may be replaced between runs
}

// New returns an interpreter with no modules.
func New(options Options) *Interpreter { panic("soon") }

// Load reads a file and those that it requires, and finds what they define. It evaluates nothing.
func (in *Interpreter) Load(name string, data []byte) (*Module, error) { panic("soon") }

// File returns the last file that was loaded, whose Locate finds the spans of all of them.
func (in *Interpreter) File() *source.File { panic("soon") }

// Apply calls a procedure.
func (in *Interpreter) Apply(procedure Value, arguments ...Value) (Value, error) { panic("soon") }

// A Module is a file or a submodule.
type Module struct {
	Name   string  // of the file, or of the submodule
	Parent *Module // nil for a file
	File   *source.File
	Scope  *Scope
	// Items are the module's forms in order, with begin spliced. All the module+ forms of one name
	// are one submodule, which comes last.
	Items []*Item
}

// An Item is a form at the top of a module.
type Item struct {
	Kind   ItemKind
	Syntax *Syntax
	Names  []string // that it defines
	Module *Module  // that it requires (one item for each file or submodule), or declares
}

// An ItemKind says what an Item does.
type ItemKind int

// The kinds of item.
const (
	Expression ItemKind = iota // also the use of a macro, or of a form that we do not know
	Defines                    // also a macro or a struct, whose names are unsupported
	Requires
	Submodule
)

// Run evaluates an expression, or a definition if nothing has asked for it yet, and returns the
// value (of the first name). It does nothing for the other kinds.
func (item *Item) Run() (Value, error) { panic("soon") }

// A Scope says what names mean at a place in a program.
type Scope struct{}

// Interpreter returns the interpreter that s belongs to.
func (s *Scope) Interpreter() *Interpreter { panic("soon") }

// Compile compiles an expression. What is wrong with it is reported when that part is run.
func (s *Scope) Compile(x *Syntax) Code { panic("soon") }

// CompileBody compiles definitions and expressions, as in a let at the place x.
func (s *Scope) CompileBody(x *Syntax, body []*Syntax) Code { panic("soon") }

// A Local is a name in a frame. If Static is not nil, the name is the host's own, such as a term
// variable: it shadows and is shadowed like any other, but is not an expression.
type Local struct {
	Name   string
	Static any
}

// Extend returns s with one more frame. Its code runs in an Env that was extended likewise.
func (s *Scope) Extend(locals ...Local) *Scope { panic("soon") }

// Lookup returns what a name means in s, or nil if it is not bound. It evaluates nothing.
func (s *Scope) Lookup(name string) *Binding { panic("soon") }

// Doubt returns an unsupported error if the module imports everything from a file that could not
// be read or from a library that we have not heard of, so that an unbound name may be bound.
func (s *Scope) Doubt() error { panic("soon") }

// A Binding is the meaning of a name in a scope.
type Binding struct {
	Local  bool        // it is in a frame
	Static any         // as given to Extend
	By     *Definition // the host's form that defined it, if one did
	Syntax *Syntax     // the form that defined it, if it is neither local nor from a library
	// Opaque is an unsupported error if the name is a macro, or may be defined by a form that we
	// passed over. Such a name might be anything, a metafunction too.
	Opaque error
}

// Value evaluates, once, a binding that is not local. For a library's name it is the entry.
func (b *Binding) Value() (Value, error) { panic("soon") }

// Get returns the value of a local binding, in an Env of the scope where it was looked up.
func (b *Binding) Get(env *Env) Value { panic("soon") }

// An Env holds the values of the local variables. That of a module's scope is nil.
type Env struct{}

// Extend returns env with one more frame, which keeps the slice.
func (env *Env) Extend(values []Value) *Env { panic("soon") }

// Code is a compiled expression. A host makes its own from a function.
type Code func(env *Env) (Value, error)

// A Procedure is a *Primitive, a *Parameter, or a procedure of the program.
type Procedure interface{ procedureName() string }

// A Primitive is a procedure of the host.
type Primitive struct {
	Name     string
	Min, Max int      // how many arguments it takes; a Max of -1 is any number
	Keywords []string // those that it accepts, without #:
	Run      func(call *Call) (Value, error)
}

func (p *Primitive) procedureName() string { return p.Name }

// A Call is one call of a primitive.
type Call struct {
	In        *Interpreter
	At        *Syntax // the application, or the last one before it if a procedure made the call
	Arguments []Value
	Keywords  map[string]Value
}

// A Parameter is a procedure that returns Value, or sets it. Parameterize sets it for a while.
type Parameter struct {
	Name  string
	Value Value
}

func (p *Parameter) procedureName() string { return p.Name }

// Equal is equal?.
func Equal(a, b Value) bool { panic("soon") }

// Write returns v as write shows it. A host's value is shown by its String method.
func Write(v Value) string { panic("soon") }

// Display returns v as display shows it.
func Display(v Value) string { panic("soon") }

// Print returns v as print shows it, with a quote before a list or a symbol.
func Print(v Value) string { panic("soon") }

// A Hash is an immutable hash table.
type Hash struct{}

// A Set is an immutable set.
type Set struct{}
