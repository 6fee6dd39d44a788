package language

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rewrite/rewrite/contract"
	"github.com/rewrite/rewrite/internal/builtin/operator"
)

// A RuleInfo is a rule as it is shown to people.
type RuleInfo struct {
	Rule    contract.Rule
	ASCII   string
	Schema  string
	aliases string
}

// Rules lists every rule, the core calculus first.
var Rules = []RuleInfo{
	{"δ", "delta", "C2 # C1[op(v…)] → C2 # C1[its result]", "d"},
	{"βλ", "beta-lambda", "C2 # C1[(λx.t) v] → C2 # C1[t{v/x}]", "beta bl betal blambda"},
	{"Sλ", "S-lambda", "C2 # C1[Sk.t] → C2 # [t{C1/k}]", "s sl shift"},
	{"βctx", "beta-ctx", "C2 # C1[C1′ v] → C2·C1 # C1′[v]", "bctx"},
	{"val", "val", "C2 # C1[⟨v⟩] → C2 # C1[v]", ""},
	{"βfix", "beta-fix", "(fix f.x.t) v → t{fix f.x.t/f}{v/x}", "bfix fix"},
	{"let", "let", "let x = v in t → t{v/x}", ""},
	{"seq", "seq", "v; t → t", ""},
	{"if", "if", "if true then a else b → a,  if false then a else b → b", ""},
	{"match", "match", "match v with … | p -> t | … → t{v/p}", ""},
	{"ref", "ref", "ref v → ℓ, a new location that holds v", ""},
	{"deref", "deref", "!ℓ → the content of ℓ", ""},
	{"assign", "assign", "ℓ := v → (), and ℓ holds v", ""},
	{"print", "print", "print v → (), and v is written", ""},
	{"Fλ", "F-lambda", "C2 # C1[Fk.t] → C2 # [t{C1/k}]", "f fl control"},
	{"S0λ", "S0-lambda", "C2·C1′ # C1[S₀k.t] → C2 # C1′[t{C1/k}]", "s0 s0l shift0"},
	{"F0λ", "F0-lambda", "C2·C1′ # C1[F₀k.t] → C2 # C1′[t{C1/k}]", "f0 f0l control0"},
	{"Kλ", "K-lambda", "C2 # C1[Kk.t] → C2 # C1[t{C1/k}]", "k kl callcc"},
	{"Cλ", "C-lambda", "C2 # C1[Ck.t] → C2 # [t{C1/k}]", "c cl"},
	{"βE", "beta-E", "C2 # C1[C1′ v] → C2 # C1′[v]", "be"},
	{"A", "A", "C2 # C1[abort t] → C2 # [t]", "abort"},
}

// IsControl reports whether the rule captures or resumes a context.
func (info RuleInfo) IsControl() bool {
	return info.Rule == contract.BetaContext || info.Rule == contract.BetaEscape || info.Captures()
}

// Captures reports whether the rule is a control operator's.
func (info RuleInfo) Captures() bool {
	return slices.ContainsFunc(operator.Table[:], func(row operator.Row) bool { return row.Rule == string(info.Rule) })
}

// Schema returns the rule of a step as a schema. A context that control captured
// is resumed by the same rule as shift's, but with no delimiter.
func Schema(step *contract.Step) string {
	if step.Rule == contract.BetaContext && step.After.Meta == step.Before.Meta {
		return "C2 # C1[C1′ v] → C2 # C1[C1′[v]]"
	}
	return Describe(step.Rule).Schema
}

// Describe returns the row of a rule.
func Describe(rule contract.Rule) RuleInfo {
	for _, info := range Rules {
		if info.Rule == rule {
			return info
		}
	}
	return RuleInfo{Rule: rule, ASCII: string(rule)}
}

// ParseRule finds a rule by its name or by an ASCII spelling of it.
func ParseRule(name string) (contract.Rule, error) {
	plain := strings.NewReplacer("β", "beta", "λ", "lambda", `\`, "lambda", "δ", "delta", "₀", "0", "-", "", "_", "", " ", "")
	wanted := strings.ToLower(plain.Replace(name))
	var names []string
	for _, info := range Rules {
		if wanted == strings.ToLower(plain.Replace(info.ASCII)) || slices.Contains(strings.Fields(info.aliases), wanted) {
			return info.Rule, nil
		}
		names = append(names, info.ASCII)
	}
	return "", fmt.Errorf("unknown rule %q: expected one of %s", name, strings.Join(names, ", "))
}
