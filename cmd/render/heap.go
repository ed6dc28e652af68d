package main

import (
	"os"
	"runtime"
	"runtime/debug"
)

// deferCollection puts the first garbage collection off from 4 MB of heap to
// 32 MB, which most renders never reach. Later ones come at the usual pace.
func deferCollection() {
	if os.Getenv("GOGC") != "" {
		return
	}
	usual := debug.SetGCPercent(800)
	runtime.AddCleanup(new([64]byte), func(percent int) { debug.SetGCPercent(percent) }, usual)
}
