package preview

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/fsnotify/fsnotify"
)

// watcher watches the folders that hold files, not the files: an editor that
// saves by rename replaces the file, and a missing one may yet appear.
type watcher struct {
	*fsnotify.Watcher
	fail func(error)

	mu      sync.Mutex
	folders map[string]fs.FileInfo // what each path was when its watch began
}

// file watches path. It returns the names under which a change to it is
// reported, and whether that took a new watch.
func (w *watcher) file(path string) (names []string, added bool) {
	abs, err := filepath.Abs(path)
	if err != nil {
		return nil, false
	}
	targets := []string{abs}
	if to, err := os.Readlink(abs); err == nil {
		if real, err := filepath.EvalSymlinks(abs); err == nil {
			to = real
		} else if !filepath.IsAbs(to) {
			to = filepath.Join(filepath.Dir(abs), to)
		}
		targets = append(targets, to)
	}
	for _, target := range targets {
		dir, rest := nearestFolder(target)
		names = append(names, key(filepath.Join(dir, rest)))
		added = w.add(dir) || added
	}
	return names, added
}

// add watches the folder that is at dir now, and reports whether that is new.
func (w *watcher) add(dir string) bool {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.unmoved(dir) && slices.Contains(w.WatchList(), dir) {
		return false
	}
	// When a folder moves, the watches below it go along but keep their old names.
	for old := range w.folders {
		if !w.unmoved(old) {
			_ = w.Remove(old)
			delete(w.folders, old)
		}
	}
	info, err := os.Stat(dir)
	if err == nil {
		err = w.Add(dir)
	}
	if err != nil {
		if !errors.Is(err, fs.ErrNotExist) && !errors.Is(err, fsnotify.ErrClosed) {
			w.fail(fmt.Errorf("cannot watch %s: %w", dir, err))
		}
		return false
	}
	w.folders[dir] = info
	return slices.Contains(w.WatchList(), dir) // not so if it is watched under another name
}

func (w *watcher) unmoved(dir string) bool {
	now, err := os.Stat(dir)
	return err == nil && os.SameFile(w.folders[dir], now)
}

// folder watches what is directly in dir, or its coming if it is missing.
func (w *watcher) folder(dir string) (name string, added bool) {
	names, added := w.file(filepath.Join(dir, "any"))
	if names == nil {
		return "", false
	}
	return filepath.Dir(names[0]), added
}

// nearestFolder splits an absolute path at the last folder in it that exists,
// which it returns with no links in it.
func nearestFolder(path string) (dir, rest string) {
	for dir = path; dir != filepath.Dir(dir); {
		dir, rest = filepath.Dir(dir), filepath.Join(filepath.Base(dir), rest)
		if real, err := filepath.EvalSymlinks(dir); err == nil {
			if info, err := os.Stat(real); err == nil && info.IsDir() {
				return real, rest
			}
		}
	}
	return dir, rest
}

// key lets a name match however it is cased. Where case does matter, that costs
// at worst a needless build.
func key(path string) string { return strings.ToLower(path) }

// within reports whether path is dir or lies below it.
func within(path, dir string) bool {
	return path == dir || strings.HasPrefix(path, dir+string(filepath.Separator))
}
