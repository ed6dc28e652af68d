package preview

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/hopbook/hopbook/internal/build"
	"github.com/hopbook/hopbook/internal/engine"
)

// job keeps one report's page up to date. Only the loop touches it.
type job struct {
	report build.Report
	params map[string]string // from -P, and then from the controls

	inputs *inputs            // of the latest build
	cancel context.CancelFunc // of the build under way; nil when idle
	builds int                // started so far
	again  bool               // build once more after this one
	ended  time.Time          // when the last build did
	code   engine.Code        // the project's Go code, as the last build found it

	// rewrites counts, by path, the runs in a row during which a file changed
	// that the cells may have written.
	rewrites map[string]int
	// rewritten names the files whose changes were accepted since the latest build began.
	rewritten []string
	// chain counts the runs that led to the latest one, each by a file that its
	// cells may have written. It is 0 if the user started it.
	chain int
}

// ownAfter is the count of rewrites at which a file is taken for the cells' own.
const ownAfter = 3

// stop cancels the build under way, and disowns its outcome.
func (j *job) stop() {
	if j.cancel != nil {
		j.cancel()
		j.ended = time.Now()
	}
	j.cancel, j.again = nil, false
	j.builds++
}

// edits returns the changes that call for a new build at once. What the running
// cells may be writing waits for their end, so that no file is left half written.
func (j *job) edits(named map[string]bool) []change {
	return slices.DeleteFunc(j.inputs.changes(named), func(c change) bool {
		return j.cancel != nil && c.writer != notTheCells
	})
}

// review sorts what changed during a build that has ended. It reports whether
// anything did that the cells did not write.
func (j *job) review() (edited bool) {
	before := j.rewrites
	j.rewrites = map[string]int{}
	for _, c := range j.inputs.finalChanges() {
		if c.writer == perhapsTheCells {
			j.rewrites[c.path] = before[c.path] + 1
		}
		if c.writer != theCells && j.rewrites[c.path] < ownAfter {
			edited = true
			continue
		}
		j.accept(c)
	}
	return edited
}

// accept takes a change for the work of cells, and so no reason for another build.
func (j *job) accept(c change) {
	j.inputs.accept(c)
	name := filepath.Base(c.path)
	if !slices.Contains(j.rewritten, name) {
		j.rewritten = append(j.rewritten, name)
	}
}

// notice tells the reader that the page is older than some of its files, or is "".
func (j *job) notice() string {
	if j.rewritten == nil {
		return ""
	}
	return fmt.Sprintf("Cells seem to rewrite %s, which this report had already read. "+
		"The page shows what was read; save the report to run it again.", strings.Join(j.rewritten, ", "))
}
