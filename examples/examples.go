// Package examples holds the example programs that "rewrite examples" prints.
//
// Each starts with a comment that teaches its idea. A comment "# => v" gives the
// value of the expression before it, and the tests hold every engine to it.
package examples

import (
	"embed"
	"strings"
)

//go:embed *.rw
var files embed.FS

// An Example is a program.
type Example struct {
	Name  string
	Title string // its first line, without the comment sign
	Text  string
}

// All returns the examples, in order of their names.
func All() []Example {
	entries, _ := files.ReadDir(".") // an embedded folder is always there
	all := make([]Example, len(entries))
	for i, entry := range entries {
		all[i], _ = Find(entry.Name())
	}
	return all
}

// Find returns the example with a name, which may end in .rw.
func Find(name string) (Example, bool) {
	name = strings.TrimSuffix(name, ".rw")
	text, err := files.ReadFile(name + ".rw")
	title, _, _ := strings.Cut(strings.TrimPrefix(string(text), "# "), "\n")
	return Example{name, strings.TrimSuffix(title, "."), string(text)}, err == nil
}
