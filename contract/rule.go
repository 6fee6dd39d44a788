package contract

import (
	"github.com/rewrite/rewrite/internal/builtin/operator"
	"github.com/rewrite/rewrite/term"
)

// A Rule is the name of a reduction rule.
type Rule string

// The rules. Those of the control operators come from [CaptureRule].
const (
	Delta       Rule = "δ"
	Beta        Rule = "βλ"
	BetaContext Rule = "βctx"
	BetaEscape  Rule = "βE"
	BetaFix     Rule = "βfix"
	Val         Rule = "val"
	Let         Rule = "let"
	Seq         Rule = "seq"
	If          Rule = "if"
	Match       Rule = "match"
	Ref         Rule = "ref"
	Deref       Rule = "deref"
	Assign      Rule = "assign"
	Print       Rule = "print"
)

// CaptureRule returns the rule of a control operator: Sλ, Fλ, S0λ, F0λ, Kλ, Cλ or A.
func CaptureRule(op term.Operator) Rule { return Rule(operator.Table[min(op, term.Abort)].Rule) }
