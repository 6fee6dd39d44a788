package main

import (
	"os"
	"os/signal"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"time"
)

// prepare sets the process up for a command that runs to its end.
func (a *app) prepare(o *options) {
	a.quitOnInterrupt()
	a.tuneCollector(int64(o.maxMemory))
}

// quitOnInterrupt makes Ctrl-C end the process at once, with its output so far.
func (a *app) quitOnInterrupt() {
	if !a.ownsProcess {
		return
	}
	go func() {
		interrupts := make(chan os.Signal, 1)
		signal.Notify(interrupts, os.Interrupt)
		<-interrupts
		quit := func() { os.Exit(130) }
		time.AfterFunc(200*time.Millisecond, quit) // in case nobody reads the output
		a.console.Status("")
		_ = a.console.Flush()
		quit()
	}()
}

// tuneCollector suits the garbage collector to programs that allocate fast and
// mostly keep little. Between collections it lets the heap grow by three times
// what is live, within bounds, and it keeps the process near a limit, if there is one.
//
// The heap grows slowly past six tenths of the limit. If it filled the limit in one
// go, the survivors would lie scattered over all of it. The runtime counts the gaps
// between them as lost, and so would see no room and collect without pause.
func (a *app) tuneCollector(limit int64) {
	const least, most = 32 << 20, 512 << 20
	if !a.ownsProcess {
		return
	}
	if limit > 0 && os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(max(limit, least))
	}
	if os.Getenv("GOGC") != "" {
		return
	}
	var retune func(live uint64)
	retune = func(live uint64) {
		const leastHeap = 4 << 20 // the runtime scales this by the percentage too
		base := max(int64(live), leastHeap)
		growth := max(base, min(max(3*int64(live), least), most))
		if limit > 0 {
			growth = min(growth, max(max(limit, least)*6/10-base, base/3))
		}
		debug.SetGCPercent(int(100 * growth / base))
		runtime.AddCleanup(new(*byte), func(struct{}) { // runs after the next collection
			sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
			metrics.Read(sample)
			retune(sample[0].Value.Uint64())
		}, struct{}{})
	}
	retune(0)
}
