package preview

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"golang.org/x/text/unicode/norm"

	"github.com/hopbook/hopbook/internal/engine/cache"
)

// coarsestClock is longer than a step of any file system's modification times.
// A second write within one step may leave a file's size and time as they were.
const coarsestClock = 3 * time.Second

type role int

const (
	reportFile role = iota
	sourceFile      // read before the cells run, or by the page's templates
	dataFile        // read by a cell
	imageFile       // read after the cells
	listing         // the names of the files in a folder, or that match a pattern
	marker          // counts by its coming or going; only polled, since it may be in any folder up to the root
)

// input is something that a page is made from. It is compared by content, so it
// does not matter how the preview hears of a change, or how often.
type input struct {
	role   role
	path   string
	locate func() string              // finds a data file again, which may come under another spelling
	list   func(path string) []string // gives the paths in a listing
	// readAfter is set if the file was read before it is noted, but after this time.
	readAfter time.Time

	used, now string      // the content's hash, as the build took it and as last seen
	touched   bool        // the file was written since the first look, perhaps with the same content
	info      fs.FileInfo // nil if the file is missing
	since     time.Time   // when info was first seen
	settled   bool        // the file was hashed at least coarsestClock after that
}

// look brings in.now up to date. It hashes only if there is a reason to.
func (in *input) look(force bool) {
	if in.locate != nil {
		in.path = in.locate()
	}
	info, _ := os.Stat(in.path)
	switch {
	case in.since.IsZero() || !sameStamp(in.info, info):
		in.touched = !in.since.IsZero()
		in.info, in.since, in.settled = info, time.Now(), false
	case !in.settled && time.Since(in.since) > coarsestClock:
		in.settled = true
	case !force && in.role != listing:
		return
	}
	in.now = in.content()
}

func (in *input) content() string {
	switch in.role {
	case listing:
		return strings.Join(in.list(in.path), "\n")
	case marker:
		return strconv.FormatBool(in.info != nil)
	}
	sum, ok := cache.Hash(in.path)
	if !ok {
		return in.used // a pipe cannot be read again
	}
	return sum
}

// modifiedAfter reports whether the file, or one in the listing, was written after t.
func (in *input) modifiedAfter(t time.Time) bool {
	paths := []string{in.path}
	if in.role == listing {
		paths = in.list(in.path)
	}
	return slices.ContainsFunc(paths, func(path string) bool {
		info, err := os.Stat(path)
		return err == nil && info.ModTime().After(t)
	})
}

// changed reports whether the page is out of date. Saving the report itself
// always counts, which lets the user run one that reads unwatched files.
func (in *input) changed() bool { return in.now != in.used || in.role == reportFile && in.touched }

// blank reports whether the file is missing or empty, as in the middle of a save.
func (in input) blank() bool {
	return in.info == nil || in.info.Mode().IsRegular() && in.info.Size() == 0
}

func sameStamp(a, b fs.FileInfo) bool {
	if a == nil || b == nil {
		return a == b
	}
	return a.Size() == b.Size() && a.ModTime().Equal(b.ModTime()) && a.Mode() == b.Mode() && os.SameFile(a, b)
}

// filesIn returns the paths of what is directly in dir.
func filesIn(dir string) (paths []string) {
	entries, _ := os.ReadDir(dir) // a missing folder is an empty one
	for _, e := range entries {
		if !isHidden(e.Name()) {
			paths = append(paths, filepath.Join(dir, e.Name()))
		}
	}
	return paths
}

// isHidden picks out such files as an editor's swap file.
func isHidden(name string) bool { return strings.HasPrefix(name, ".") }

// nameKey lets the last part of a path match in any case and any Unicode normal form.
func nameKey(path string) string { return strings.ToLower(norm.NFC.String(filepath.Base(path))) }
