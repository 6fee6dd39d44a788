package main

import (
	"encoding/json"
	"runtime/debug"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/rewrite/rewrite/internal/view"
)

func TestMain(m *testing.M) {
	debug.SetGCPercent(300) // the large programs would spend most of their time collecting
	testscript.Main(m, map[string]func(){"rewrite": main})
}

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{Dir: "testdata/script", Cmds: map[string]func(*testscript.TestScript, bool, []string){
		// exits CODE ARGS… runs rewrite, and expects that exit code.
		"exits": func(ts *testscript.TestScript, _ bool, args []string) {
			code := 0
			if failure, ok := ts.Exec("rewrite", args[1:]...).(interface{ ExitCode() int }); ok {
				code = failure.ExitCode()
			}
			if strconv.Itoa(code) != args[0] {
				ts.Fatalf("exit code %d, want %s", code, args[0])
			}
		},
	}})
}

// call runs the command in this process, on a program.
func call(program string, args ...string) (stdout, stderr string, exit int) {
	return callWith(program, append(args, "-")...)
}

// callWith runs it with just these arguments, and some standard input.
func callWith(input string, args ...string) (stdout, stderr string, exit int) {
	var out, errs strings.Builder
	a := &app{in: strings.NewReader(input), console: view.NewConsole(&out, &errs)}
	exit = a.execute(args)
	_ = a.console.Flush()
	return out.String(), errs.String(), exit
}

// A line is any line of JSON output, and any expected result of the conformance suites.
type line struct {
	Status, Value, Output, Type string
	Rule, Rules, Term, State    string
	Steps, Step                 int
	Defines                     []string
}

// lines returns the JSON lines of a program's expressions.
func lines(t *testing.T, program string, args ...string) (all []line, exit int) {
	t.Helper()
	stdout, stderr, exit := call(program, append(args, "--format", "json")...)
	for text := range strings.Lines(stdout) {
		var l line
		if err := json.Unmarshal([]byte(text), &l); err != nil {
			t.Fatalf("%.200s: %v", text, err)
		}
		if l.Defines == nil {
			all = append(all, l)
		}
	}
	if len(all) == 0 {
		t.Fatalf("%.200s\n%v gives exit %d and no result: %.500s", program, args, exit, stderr)
	}
	return all, exit
}
