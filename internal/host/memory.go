package host

import (
	"fmt"
	"runtime/debug"
	"runtime/metrics"
	"time"
)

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
			fail(Panic{Text: fmt.Sprintf("out of memory: a report may use %d MiB", limit>>20), Fatal: true})
		}
	}
}
