package cache

import (
	"fmt"
	"os"
	"strings"
	"sync"
	"time"

	"golang.org/x/sys/cpu"

	"github.com/hopbook/hopbook/internal/host"
)

// environment names what a running program takes from the machine, though no cell
// asks for it: the runtime's settings, the time zone, and the instructions by which
// package math picks its algorithms.
func environment() string {
	var b strings.Builder
	for _, name := range []string{"GODEBUG", "TZ", "ZONEINFO"} {
		value, isSet := os.LookupEnv(name) // an empty TZ means UTC
		fmt.Fprintf(&b, "%s %t %q\n", name, isSet, value)
	}
	// A child reads the zone anew, while a server may have read it days ago.
	zone := strings.TrimPrefix(os.Getenv("TZ"), ":")
	for _, path := range []string{"/etc/localtime", zone, "/usr/share/zoneinfo/" + zone} {
		if strings.HasPrefix(path, "/") {
			sum, _ := host.Hash(path)
			fmt.Fprintln(&b, sum)
		}
	}
	fmt.Fprintln(&b, localOffsets(), cpu.X86.HasFMA, cpu.X86.HasAVX)
	return b.String()
}

// localOffsets samples the local zone, for systems that keep it in no file.
var localOffsets = sync.OnceValue(func() string {
	var b strings.Builder
	for month := range 12 {
		name, offset := time.Date(2020, time.Month(month), 15, 0, 0, 0, 0, time.Local).Zone()
		fmt.Fprint(&b, name, offset)
	}
	return b.String()
})
