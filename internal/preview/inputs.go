package preview

import (
	"maps"
	"slices"
	"strings"
	"sync"
)

// inputs is what one build has read so far. It is safe for concurrent use.
type inputs struct {
	watcher *watcher

	mu     sync.Mutex
	byKey  map[inputKey]*input
	writes writes // of the build's cells
}

type inputKey struct {
	path string
	role role
}

func newInputs(w *watcher) *inputs { return &inputs{watcher: w, byKey: map[inputKey]*input{}} }

// add watches in and notes its content, unless it is known. Call it before
// the file is read, so that no edit can fall between the two. Only a data file
// brings the hash that was used.
func (s *inputs) add(in input) {
	key := inputKey{in.path, in.role}
	if s.has(key) {
		return
	}
	s.watch(in)
	in.look(true)
	editedSince := !in.readAfter.IsZero() && in.modifiedAfter(in.readAfter)
	if in.role != dataFile && !editedSince {
		in.used = in.now
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.byKey[key] = &in
}

func (s *inputs) has(key inputKey) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.byKey[key] != nil
}

func (s *inputs) watch(in input) {
	switch in.role {
	case marker:
	case listing:
		s.watcher.folder(in.path)
	default:
		s.watcher.file(in.path)
	}
}

// watchAgain follows folders that have come, gone or moved.
func (s *inputs) watchAgain() {
	for _, in := range s.all() {
		s.watch(in)
	}
}

// all returns a copy of each input.
func (s *inputs) all() (list []input) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, in := range s.byKey {
		list = append(list, *in)
	}
	return list
}

// keep drops the inputs of one role, other than those at paths.
func (s *inputs) keep(r role, paths []string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	maps.DeleteFunc(s.byKey, func(key inputKey, _ *input) bool {
		return key.role == r && !slices.Contains(paths, key.path)
	})
}

func (s *inputs) setWrites(w writes) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.writes = w
}

// writerOf says who may have changed one of the build's own inputs. The caller holds the lock.
func (s *inputs) writerOf(in input) writer {
	if in.role == imageFile {
		return notTheCells // an image is noted only once they have ended
	}
	return s.writes.writerOf(in)
}

// mayWrite reports whether the build's cells may change a file, be it another build's input.
func (s *inputs) mayWrite(in input) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.writes.writerOf(in) != notTheCells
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
	for _, in := range s.byKey {
		in.look(named[nameKey(in.path)])
		if in.changed() {
			list = append(list, change{*in, s.writerOf(*in)})
		}
	}
	slices.SortFunc(list, func(a, b change) int { return strings.Compare(a.path, b.path) })
	return list
}

// finalChanges is changes for the end of a build. It hashes all that the cells
// may have written, so that no such write is later taken for an edit.
func (s *inputs) finalChanges() []change {
	named := map[string]bool{}
	s.mu.Lock()
	for _, in := range s.byKey {
		if s.writerOf(*in) != notTheCells {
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
	for _, in := range s.byKey {
		if in.path == c.path && in.role == c.role {
			in.used = c.now
		}
	}
}
