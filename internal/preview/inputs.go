package preview

import (
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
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
	listing         // the names in a folder
)

// input is something that a page is made from. It is compared by content, so it
// does not matter how the preview hears of a change, or how often.
type input struct {
	role   role
	path   string
	locate func() string          // finds a data file again, which may come under another spelling
	counts func(name string) bool // picks the names of a listing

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
	if in.role == listing {
		return strings.Join(filesIn(in.path, in.counts), "/")
	}
	sum, ok := cache.Hash(in.path)
	if !ok {
		return in.used // a pipe cannot be read again
	}
	return sum
}

// changed reports whether the page is out of date. Saving the report itself
// always counts, which lets the user run one that reads unwatched files.
func (in *input) changed() bool { return in.now != in.used || in.role == reportFile && in.touched }

// blank reports whether the file is missing or empty, as in the middle of a save.
func (in *input) blank() bool {
	return in.info == nil || in.info.Mode().IsRegular() && in.info.Size() == 0
}

func sameStamp(a, b fs.FileInfo) bool {
	if a == nil || b == nil {
		return a == b
	}
	return a.Size() == b.Size() && a.ModTime().Equal(b.ModTime()) && a.Mode() == b.Mode() && os.SameFile(a, b)
}

// filesIn leaves out folders, and hidden files such as an editor's swap file.
func filesIn(dir string, counts func(name string) bool) (names []string) {
	entries, _ := os.ReadDir(dir) // a missing folder is an empty one
	for _, e := range entries {
		if !e.IsDir() && !strings.HasPrefix(e.Name(), ".") && counts(e.Name()) {
			names = append(names, e.Name())
		}
	}
	return names
}

// nameKey lets the last part of a path match in any case and any Unicode normal form.
func nameKey(path string) string { return strings.ToLower(norm.NFC.String(filepath.Base(path))) }

// inputs is what one build has read so far. It is safe for concurrent use.
type inputs struct {
	watcher *watcher

	mu     sync.Mutex
	byPath map[string]*input
	writes writes // of the build's cells
}

func newInputs(w *watcher) *inputs { return &inputs{watcher: w, byPath: map[string]*input{}} }

// add watches in and notes its content. Call it before the file is read, so that
// no edit can fall between the two. Only a data file brings the hash that was used.
func (s *inputs) add(in input) {
	path := in.path
	s.watch(in)
	in.look(true)
	if in.role != dataFile {
		in.used = in.now
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	old := s.byPath[path]
	if old == nil || old.role == sourceFile && in.role == imageFile {
		s.byPath[path] = &in
	}
}

// addFolder adds the files in dir whose names count, and the list of them.
func (s *inputs) addFolder(dir string, counts func(name string) bool) {
	s.add(input{role: listing, path: dir, counts: counts})
	for _, name := range filesIn(dir, counts) {
		s.add(input{role: sourceFile, path: filepath.Join(dir, name)})
	}
}

func (s *inputs) watch(in input) {
	if in.role == listing {
		s.watcher.folder(in.path)
	} else {
		s.watcher.file(in.path)
	}
}

// watchAgain follows folders that have come, gone or moved.
func (s *inputs) watchAgain() {
	for _, in := range s.all() {
		s.watch(in)
	}
}

// all returns a copy of each input, sorted by path.
func (s *inputs) all() (list []input) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, path := range slices.Sorted(maps.Keys(s.byPath)) {
		list = append(list, *s.byPath[path])
	}
	return list
}

// keep drops the inputs of one role, other than those at paths.
func (s *inputs) keep(r role, paths []string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	maps.DeleteFunc(s.byPath, func(path string, in *input) bool { return in.role == r && !slices.Contains(paths, path) })
}

func (s *inputs) setWrites(w writes) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.writes = w
}

// change is an input that is no longer as the build took it.
type change struct {
	input
	writer writer
}

// changes looks at every input. named holds the nameKey of each file that the
// system has reported, which is hashed even if its size and time are the same.
func (s *inputs) changes(named map[string]bool) (list []change) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, path := range slices.Sorted(maps.Keys(s.byPath)) {
		in := s.byPath[path]
		in.look(named[nameKey(in.path)])
		if in.changed() {
			list = append(list, change{*in, s.writes.writerOf(*in)})
		}
	}
	return list
}

// finalChanges is changes for the end of a build. It hashes all that the cells
// may have written, so that no such write is later taken for an edit.
func (s *inputs) finalChanges() []change {
	named := map[string]bool{}
	s.mu.Lock()
	for _, in := range s.byPath {
		if s.writes.writerOf(*in) != notTheCells {
			named[nameKey(in.path)] = true
		}
	}
	s.mu.Unlock()
	return s.changes(named)
}

// accept makes a change no reason for another build.
func (s *inputs) accept(c change) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, in := range s.byPath {
		if in.path == c.path {
			in.used = c.now
		}
	}
}
