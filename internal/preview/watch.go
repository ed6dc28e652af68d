package preview

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"github.com/fsnotify/fsnotify"
)

// watcher hears from the system when it is worth looking at the files. It watches
// the folders that hold them: an editor that saves by rename replaces the file,
// and a missing one may yet appear. Whatever it misses is found by polling.
type watcher struct {
	notifier *fsnotify.Watcher // nil if the system has none to give
	events   <-chan fsnotify.Event
	errors   <-chan error
	fail     func(error) // says so once

	mu      sync.Mutex
	folders map[string]fs.FileInfo // what each path was when its watch began
}

// newNotifier is replaced by tests of polling.
var newNotifier = fsnotify.NewWatcher

func newWatcher(say func(...string)) *watcher {
	var once sync.Once
	w := &watcher{folders: map[string]fs.FileInfo{}}
	w.fail = func(err error) {
		once.Do(func() { say(fmt.Sprintf("%v; edits are found by polling, which is a little slower", err)) })
	}
	notifier, err := newNotifier()
	if err != nil {
		w.fail(fmt.Errorf("cannot watch files: %w", err))
		return w
	}
	w.notifier, w.events, w.errors = notifier, notifier.Events, notifier.Errors
	return w
}

func (w *watcher) close() {
	if w.notifier != nil {
		_ = w.notifier.Close()
	}
}

// file watches path, and reports whether that took a new watch.
func (w *watcher) file(path string) (added bool) {
	abs, err := filepath.Abs(path)
	if err != nil || w.notifier == nil {
		return false
	}
	added = w.add(nearestFolder(abs))
	target, err := os.Readlink(abs)
	if err != nil {
		return added
	}
	if real, err := filepath.EvalSymlinks(abs); err == nil {
		target = real
	} else if !filepath.IsAbs(target) {
		target = filepath.Join(filepath.Dir(abs), target)
	}
	return w.add(nearestFolder(target)) || added
}

// add watches the folder that is at dir now, and reports whether that is new.
func (w *watcher) add(dir string) bool {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.unmoved(dir) && slices.Contains(w.notifier.WatchList(), dir) {
		return false
	}
	// When a folder moves, the watches below it go along but keep their old names.
	for old := range w.folders {
		if !w.unmoved(old) {
			_ = w.notifier.Remove(old)
			delete(w.folders, old)
		}
	}
	info, err := os.Stat(dir)
	if err == nil {
		err = w.notifier.Add(dir)
	}
	if err != nil {
		if !errors.Is(err, fs.ErrNotExist) && !errors.Is(err, fsnotify.ErrClosed) {
			w.fail(fmt.Errorf("cannot watch %s: %w", dir, err))
		}
		return false
	}
	w.folders[dir] = info
	return slices.Contains(w.notifier.WatchList(), dir) // not so if it is watched under another name
}

func (w *watcher) unmoved(dir string) bool {
	now, err := os.Stat(dir)
	return err == nil && os.SameFile(w.folders[dir], now)
}

// folder watches what is directly in dir, or its coming if it is missing.
func (w *watcher) folder(dir string) (added bool) { return w.file(filepath.Join(dir, "any")) }

// nearestFolder returns the last folder in an absolute path that exists, with no
// links in it.
func nearestFolder(path string) string {
	for path != filepath.Dir(path) {
		path = filepath.Dir(path)
		real, err := filepath.EvalSymlinks(path)
		if err != nil {
			continue
		}
		if info, err := os.Stat(real); err == nil && info.IsDir() {
			return real
		}
	}
	return path
}
