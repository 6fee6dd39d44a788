// Package term defines terms and values, substitution and α-equivalence.
//
// The core calculus is that of Biernacka, Biernacki and Danvy, "An Operational
// Foundation for Delimited Continuations in the CPS Hierarchy", section 4.4:
//
//	t ::= v | x | t t | succ t | ⟨t⟩ | Sk.t
//	v ::= n | λx.t | C1
//
// Around it stand data, recursion, references and the other control operators.
//
// A variable is a de Bruijn index: 0 refers to the nearest binder. Names are
// kept only for printing. A program is closed and nothing is reduced under a
// binder, so whatever a rule substitutes is closed too, and no index is shifted.
//
// Terms are immutable and freely shared. Build them with the New functions and
// never assign to a field: a node records at its construction whether it is a
// value and how far out its variables reach. That is how substitution skips
// what it cannot change, and how a machine avoids walking into a value.
//
// Nil is no term, but nothing here panics on it. It is not a value, it equals only
// itself, and what copies a term returns nil for it. A term with a nil part is
// never closed, so no rule contracts it.
package term

import "github.com/rewrite/rewrite/internal/builtin/env"

// A Term is a pointer to one of the node types of this package.
type Term interface{ header() *node }

// Var is a variable. Index counts the binders between it and its own.
type Var struct {
	node
	Name  string
	Index int
}

// Lam is λx.t. Label, if set, is the name of the definition that it is the value of.
type Lam struct {
	node
	Param string
	Body  Term
	Label string
}

// App is t t.
type App struct {
	node
	Fun, Arg Term
}

// Prim is a primitive with all its operands, such as succ t or t + t.
type Prim struct {
	node
	Op   Op
	Args []Term
}

// Reset is the delimiter ⟨t⟩ᵢ.
type Reset struct {
	node
	Level int
	Body  Term
}

// Capture is Sᵢk.t, or the same with another control operator. Level is 1 for
// all but [Shift]. [Abort] binds a variable like the others, and never uses it.
type Capture struct {
	node
	Operator Operator
	Level    int
	Param    string
	Body     Term
}

// If is if t then t else t.
type If struct {
	node
	Cond, Then, Else Term
}

// Let is let x = t in t.
type Let struct {
	node
	Name  string
	Bound Term

	body    Term
	pending *env.List[Term] // a substitution that has yet to enter body
}

// Seq is t; t.
type Seq struct {
	node
	First, Then Term
}

// Match is match t with p -> t | ….
type Match struct {
	node
	Subject Term
	Arms    []Arm
}

// A Function is one member f.x.t of a recursive group. Its body is under a
// binder for each member of the group, in order, and then under one for Param.
type Function struct {
	Name, Param string
	Body        Term
}

// Fix is fix f.x.t: member Index of a recursive group. Label is as in [Lam].
type Fix struct {
	node
	Group []Function
	Index int
	Label string
}

// LetRec is let rec f x = t and … in t. Body is under a binder for each member.
type LetRec struct {
	node
	Group []Function
	Body  Term
}

// NewVar returns the variable with this de Bruijn index.
func NewVar(name string, index int) *Var {
	index = max(index, 0)
	return &Var{leaf(varSeed+uint32(index), false).reaching(index + 1), name, index}
}

// NewLam returns λparam.body.
func NewLam(param string, body Term) *Lam { return (&Lam{Param: param, Body: body}).seal() }

// NewApp returns fun arg.
func NewApp(fun, arg Term) *App { return (&App{Fun: fun, Arg: arg}).seal() }

// NewPrim returns op(args…).
func NewPrim(op Op, args ...Term) *Prim { return (&Prim{Op: op, Args: args}).seal() }

// NewReset returns ⟨body⟩ at a level from 1.
func NewReset(level int, body Term) *Reset { return (&Reset{Level: max(level, 1), Body: body}).seal() }

// NewCapture returns the operator's form of Sparam.body.
func NewCapture(op Operator, level int, param string, body Term) *Capture {
	return (&Capture{Operator: min(op, Abort), Level: op.level(level), Param: param, Body: body}).seal()
}

// NewIf returns if cond then yes else no.
func NewIf(cond, yes, no Term) *If { return (&If{Cond: cond, Then: yes, Else: no}).seal() }

// NewLet returns let name = bound in body.
func NewLet(name string, bound, body Term) *Let {
	return (&Let{Name: name, Bound: bound, body: body}).seal()
}

// NewSeq returns first; then.
func NewSeq(first, then Term) *Seq { return (&Seq{First: first, Then: then}).seal() }

// NewMatch returns match subject with arms.
func NewMatch(subject Term, arms ...Arm) *Match { return (&Match{Subject: subject, Arms: arms}).seal() }

// NewFix returns the first member of a recursive group.
func NewFix(first Function, others ...Function) *Fix {
	return (&Fix{Group: append([]Function{first}, others...)}).seal()
}

// NewLetRec returns let rec group in body.
func NewLetRec(group []Function, body Term) *LetRec {
	return (&LetRec{Group: group, Body: body}).seal()
}

// Members returns every member of f's group, each labelled with its own name.
func (f *Fix) Members() []Term {
	members := make([]Term, len(f.Group))
	for i := range members {
		members[i] = f.Member(i)
	}
	return members
}

// Member returns the ith of them.
func (f *Fix) Member(i int) *Fix {
	if i == f.Index && f.Label != "" {
		return f
	}
	return &Fix{f.node, f.Group, i, f.Group[i].Name}
}

// Members returns the values that l binds, as [Fix.Members] does.
func (l *LetRec) Members() []Term { return (&Fix{Group: l.Group}).seal().Members() }
