package claims

import (
	"errors"
	"fmt"
	"strings"

	"github.com/rewrite/rewrite/internal/base/limit"
	"github.com/rewrite/rewrite/internal/check"
	"github.com/rewrite/rewrite/internal/generic/notation"
	"github.com/rewrite/rewrite/internal/generic/step"
	"github.com/rewrite/rewrite/internal/generic/tree"
)

// A test may take this many steps, or more if the options say so. The naive engine
// is quadratic where a term grows, so there a step also costs the depth of its focus.
const (
	testSteps     = 1_000_000
	framesPerStep = 10
)

func (k *Check) tests() []claim {
	c := k.calculus
	if k.hasProgram && k.Options.Properties == nil {
		return nil
	} else if len(c.Tests) == 0 {
		return []claim{inapplicable("the file has none")}
	}
	v := check.Verdict{Tests: &check.Tally{}}
	var failures []error
	for _, test := range c.Tests {
		var err error
		if aborted := c.Matcher.Try(func() { err = test.Run(k.evaluate) }); aborted != nil {
			err = aborted
		}
		if errors.As(err, &notation.Skip{}) || err != nil && c.Matcher.Meter.Stopped() {
			v.Tests.Skipped++
			place, _ := c.File.Locate(test.Span)
			v.Tests.Skips = append(v.Tests.Skips, fmt.Sprintf("%v: skipped, since %v", place, err))
		} else if err != nil {
			v.Tests.Failed++
			failures = append(failures, fmt.Errorf("%w%s", c.File.Errorf(test.Span, "this test fails"), indent("\n"+err.Error())))
		} else {
			v.Tests.Passed++
		}
	}
	v.Err = errors.Join(failures...)
	return []claim{{Verdict: v}}
}

// evaluate is a [notation.Evaluator].
func (k *Check) evaluate(program *tree.Node) (value *tree.Node, stuck string, err error) {
	c := k.calculus
	first, err := c.Relation.First(program)
	if first == nil {
		return nil, "the program line does not apply", err
	}
	run, most, frames := c.Start(first, ""), max(testSteps, k.MaxSteps), int64(0)
	err = run.Go(func(next *step.Step) error {
		if run.Engine == step.Naive {
			frames += int64(len(next.Frames))
		}
		if run.Steps >= most || frames/framesPerStep >= most {
			return limit.Error(fmt.Sprintf("no result after %d steps; --max-steps above %d allows more", run.Steps, most))
		}
		return nil
	})
	if err != nil {
		return nil, "", err
	}
	last := run.Term()
	if value, err = c.Relation.Value(last); value != nil || err != nil {
		return value, "", err
	}
	return nil, strings.Join(append([]string{"at " + c.Brief(last)}, c.Nearest(last)...), "\n"), nil
}
