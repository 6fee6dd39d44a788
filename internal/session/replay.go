package session

import (
	"context"

	"github.com/rewrite/rewrite/internal/reader"
)

// A replay finds the context of a stuck redex for an engine that keeps none as a
// term. It runs the program again, silently, on an engine that does.
type replay struct {
	session *Session
	behind  []*reader.Phrase // that the replay has yet to run
	cost    int64            // their steps
}

// replayable bounds the steps that are worth taking again for a better message.
const replayable = 3_000_000

// record notes a phrase that has run. If it is stuck, record gives it its context.
func (p *replay) record(ctx context.Context, config Config, r *Result, interrupted bool) {
	if p.cost += r.Steps; interrupted {
		p.cost = replayable + 1
	}
	if p.cost > replayable {
		p.behind = nil
		return
	}
	if p.behind = append(p.behind, r.Phrase); r.Status != Stuck {
		return
	}
	if p.session == nil {
		config.Engine, config.Traced = "", true
		p.session, _ = New(config) // the default engine always serves
	}
	var again Result
	for _, phrase := range p.behind {
		if again = p.session.Run(ctx, phrase, Observer{}); again.Fatal && again.Status != Stuck {
			p.behind, p.cost = nil, replayable+1
			return
		}
	}
	if p.behind, p.cost = nil, 0; again.Status == Stuck {
		r.Err, r.HasContext = again.Err, true
	}
}
