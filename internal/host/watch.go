package host

import (
	"fmt"
	"io"
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"slices"
	"strings"
	"time"
)

// watchParent ends the process when the parent's end of stdin closes, which
// happens however the parent dies.
func watchParent(stdin io.Reader) {
	_, _ = io.Copy(io.Discard, stdin)
	os.Exit(1)
}

// OutOfMemory is the message for a program that needs more than limit bytes.
func OutOfMemory(limit uint64) string {
	return fmt.Sprintf("out of memory: a report may use %d MiB", limit>>20)
}

// watchMemory ends the process once it holds more than limit bytes. Polling
// works alike on every system, which resource limits do not.
func watchMemory(limit uint64) {
	debug.SetMemoryLimit(int64(limit) / 4 * 3) // collect garbage hard before giving up
	samples := []metrics.Sample{
		{Name: "/memory/classes/total:bytes"},
		{Name: "/memory/classes/heap/released:bytes"},
		{Name: "/memory/classes/heap/free:bytes"},
	}
	for range time.Tick(20 * time.Millisecond) {
		metrics.Read(samples)
		if samples[0].Value.Uint64()-samples[1].Value.Uint64()-samples[2].Value.Uint64() > limit {
			Fail(OutOfMemory(limit))
		}
	}
}

// watchDeadlock stands in for the runtime's own check, which the watchers in
// this file defeat by staying awake.
func watchDeadlock() {
	busy := []metrics.Sample{
		{Name: "/sched/goroutines/running:goroutines"},
		{Name: "/sched/goroutines/runnable:goroutines"},
	}
	for range time.Tick(time.Second) {
		// A dump stops the world and walks every stack, so only an idle program gets one.
		if metrics.Read(busy); busy[0].Value.Uint64()+busy[1].Value.Uint64() > 1 {
			continue
		}
		dump := make([]byte, 1<<20)
		if n := runtime.Stack(dump, true); n < len(dump) && allBlocked(string(dump[:n])) {
			Fail("deadlock: every goroutine waits on a channel or a lock")
		}
	}
}

func allBlocked(dump string) bool {
	blocked := []string{"chan ", "select", "sync.", "coroutine"}
	for goroutine := range strings.SplitSeq(dump, "\n\n") {
		_, state, _ := strings.Cut(goroutine, " [")
		if !strings.Contains(goroutine, "internal/host.watch") &&
			!slices.ContainsFunc(blocked, func(s string) bool { return strings.HasPrefix(state, s) }) {
			return false
		}
	}
	return true
}
