package fast

import (
	"math"
	"slices"

	"github.com/rewrite/rewrite/internal/base/limit"
	"github.com/rewrite/rewrite/internal/builtin/engine"
)

// A machine runs compiled code.
type machine struct {
	*program
	run *engine.Run

	stack []value
	limit frame  // the highest that a frame may start
	marks []mark // the delimiters, innermost last

	// The steps so far are granted - fuel. Once the fuel is negative, the next call
	// looks at the limits.
	fuel, granted int64

	args  []value // in transit to a frame
	cells int64   // the locations made so far
	err   error

	leave, underflow, halt instruction
}

// A mark is some adjacent delimiters of one level. The slot at its base returns
// to the instruction leave, and the slot below that to the context outside.
type mark struct {
	base  int
	level int
	count int64
}

func (m *machine) init(p *program) {
	m.program, m.leave.op, m.underflow.op, m.halt.op = p, opLeave, opUnderflow, opHalt
}

// returnTo returns the slot of a frame that starts this far above its caller's.
func returnTo(in *instruction, distance register) value { return box(in, int64(distance)) }

func (m *machine) evaluate(main *function, run *engine.Run) (value, error) {
	m.run, m.fuel, m.granted, m.err = run, 0, 0, nil
	m.marks = append(m.marks[:0], mark{level: math.MaxInt})
	m.args = slices.Grow(m.args[:0], int(m.registers/slot))[:m.registers/slot]
	defer func() { m.stack, m.limit = nil, frame{} }()
	if !m.reserve(0) {
		return value{}, m.err
	}
	m.stack[0] = returnTo(&m.halt, 0)
	v := m.execute(main.entry, m.frame(0))
	if run.Steps = m.steps(); run.MaxSteps > 0 && run.Steps > run.MaxSteps {
		run.Steps, m.err = run.MaxSteps, limit.Steps(run.MaxSteps)
	}
	return v, m.err
}

func (m *machine) steps() int64 { return m.granted - m.fuel }

func (m *machine) frame(index int) frame { return frameOf(&m.stack[index]) }
func (m *machine) index(f frame) int     { return f.from(m.frame(0)) }

// stop ends the run with an error.
func (m *machine) stop(err error) (*instruction, frame) {
	m.err = err
	return &m.halt, m.frame(0)
}

// reserve makes room for a frame at this index. It may move the stack.
func (m *machine) reserve(index int) bool {
	slack := 2*int(m.registers/slot) + 2*wholeSegment
	if index+slack < len(m.stack) {
		return true
	}
	// A large stack grows by less, since the old one lives until the new is filled.
	size := index + slack + max(16, min(3*index, 1<<22), index*3/4)
	if m.err = m.run.Meter.Reserve(int64(size) * int64(slot)); m.err != nil {
		return false
	}
	old := m.stack
	stack := make([]value, size)
	copy(stack, old)
	m.stack, m.limit = stack, frameOf(&stack[size-slack-1])
	return true
}

// refuel grants more steps, unless taking this many more would pass a limit.
func (m *machine) refuel(more int64) bool {
	steps := m.steps()
	if m.run.MaxSteps > 0 && steps+more > m.run.MaxSteps {
		m.fuel -= more
		m.err = limit.Steps(m.run.MaxSteps)
		return false
	}
	// The longer a function, the more it can allocate in one step.
	m.fuel = max(more, int64(min(1<<15, 1<<23/m.length)))
	if m.run.MaxSteps > 0 {
		m.fuel = min(m.fuel, m.run.MaxSteps-steps)
	}
	m.granted, m.err = steps+m.fuel, m.run.Meter.Check()
	return m.err == nil
}

// poll is the slow way into a function, for when the fuel or the stack runs out.
func (m *machine) poll(pc *instruction, fp frame) (*instruction, frame) {
	if m.err != nil || m.fuel < 0 && !m.refuel(0) {
		return m.stop(m.err)
	}
	at := m.index(fp)
	if base := m.marks[len(m.marks)-1].base; fp.beyond(m.limit) && at-base > max(spillSlots, len(m.stack)/4) {
		at = m.spill(base, at)
	}
	if m.err != nil || !m.reserve(at) {
		return m.stop(m.err)
	}
	return pc, m.frame(at)
}

// spillSlots is the least that is worth spilling.
const spillSlots = 1 << 15

// spill moves the frames between a delimiter and the current one into a segment,
// as if they were captured and resumed. So a deep recursion is copied once, and
// not whenever the stack grows. It returns where the current frame is now.
func (m *machine) spill(base, at int) int {
	to := m.index(m.reinstate(m.segment(base, at, 0), m.frame(base)))
	copy(m.stack[to+1:], m.stack[at+1:])
	return to
}
