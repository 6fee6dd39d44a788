package builtin

import (
	"context"

	"github.com/rewrite/rewrite/internal/builtin/program"
	"github.com/rewrite/rewrite/internal/language"
)

// A replay shows what an engine keeps no term for: the context of a stuck redex,
// or a captured one. It runs the program again, silently, on an engine that does.
type replay struct {
	session *Session
	behind  []*program.Phrase // that the replay has yet to run
	cost    int64             // their steps
	last    Result            // of the last phrase that it has run
}

// replayable bounds the steps that are worth taking again for a better message.
const replayable = 3_000_000

// record notes a phrase that has run.
func (p *replay) record(r Result, interrupted bool) {
	if p.cost += r.Steps; interrupted {
		p.cost = replayable + 1
	}
	if p.behind = append(p.behind, r.Phrase); p.cost > replayable {
		p.behind = nil
	}
}

// catchUp returns the result of the last phrase once more, if that is cheap enough.
func (p *replay) catchUp(ctx context.Context, config Config) (again Result, ok bool) {
	if p.cost > replayable {
		return again, false
	}
	if p.session == nil {
		config.Engine, config.Traced = "", true
		p.session, _ = New(config) // the default engine always serves
	}
	for _, phrase := range p.behind {
		if p.last = p.session.Run(ctx, phrase, Observer{}); p.last.Fatal && p.last.Status != language.Stuck {
			p.behind, p.cost = nil, replayable+1
			return again, false
		}
	}
	p.behind, p.cost = nil, 0
	return p.last, true
}
