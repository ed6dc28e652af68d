package outdir

import (
	"crypto/rand"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"
)

// A temporary file is named .new-MACHINE-PID-RANDOM, so that a later render can
// tell whether its writer is still at work. The first release wrote .new-RANDOM.
const tempPrefix = ".new-"

var tempPattern = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^\.new-(?:([0-9a-f]{8})-([0-9]+)-)?[A-Z2-7]{26,}$`)
})

// abandonedAfter is the age at which a temporary file goes, whoever wrote it.
// One is normally renamed within a second.
const abandonedAfter = time.Hour

// machine stands for the set of processes that this one can see.
var machine = sync.OnceValue(func() string {
	host, _ := os.Hostname()
	namespace, _ := os.Readlink("/proc/self/ns/pid") // containers may share a host's name
	return digest([]byte(runtime.GOOS + host + namespace))[:8]
})

func tempName() string {
	return fmt.Sprintf("%s%s-%d-%s", tempPrefix, machine(), os.Getpid(), rand.Text())
}

// abandoned reports whether path is a temporary file that will never be renamed.
func abandoned(path string) bool {
	name := filepath.Base(path)
	if !strings.HasPrefix(name, tempPrefix) {
		return false
	}
	match := tempPattern().FindStringSubmatch(name)
	info, err := os.Lstat(path)
	if match == nil || err != nil || !info.Mode().IsRegular() {
		return false
	}
	pid, _ := strconv.Atoi(match[2])
	return time.Since(info.ModTime()) > abandonedAfter || match[1] == machine() && hasEnded(pid)
}

// sweep removes the temporary files that a killed render left in d. Since d may
// be large, it is searched only if there are some beside one of the named files.
func (d Dir) sweep(names []string) {
	var folders []string
	for _, name := range names {
		folders = append(folders, filepath.Dir(d.file(name)))
	}
	slices.Sort(folders)
	folders = slices.Compact(folders)
	found := false
	for _, folder := range folders {
		found = sweepFolder(folder) || found
	}
	if !found {
		return
	}
	_ = fs.WalkDir(os.DirFS(d.Path), ".", func(name string, e fs.DirEntry, err error) error {
		if err != nil || !e.IsDir() {
			return nil
		}
		if name != "." && e.Name()[0] == '.' && e.Name() != recordFolder {
			return fs.SkipDir
		}
		sweepFolder(d.file(name))
		return nil
	})
}

func sweepFolder(folder string) (found bool) {
	entries, _ := os.ReadDir(folder) // it may not exist yet
	for _, e := range entries {
		path := filepath.Join(folder, e.Name())
		if abandoned(path) {
			found = os.Remove(path) == nil || found
		}
	}
	return found
}
