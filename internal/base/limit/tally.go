package limit

// A Tally counts the steps of one phrase, within its limits.
type Tally struct {
	Steps    int64
	MaxSteps int64 // 0 is no limit
	Meter    *Meter
	Stats    *Stats // nil unless they are wanted
}

// Stats describe a run beyond its number of steps.
type Stats struct {
	Rules map[string]int64
	Depth int // the most frames and delimiters around a redex; -1 if they cannot be counted
}

// Count counts a step that is about to be taken at this depth, or refuses it.
func (t *Tally) Count(rule string, depth int) error {
	if t.Steps == t.MaxSteps && t.MaxSteps > 0 {
		return Steps(t.MaxSteps)
	}
	if err := t.Meter.Check(); err != nil {
		return err
	}
	t.Steps++
	if t.Stats != nil {
		t.Stats.Rules[rule]++
		t.Stats.Depth = max(t.Stats.Depth, depth)
	}
	return nil
}
