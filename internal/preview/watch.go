package preview

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/fsnotify/fsnotify"
)

// watcher watches the folders that hold files, not the files: an editor that
// saves by rename replaces the file, and a missing one may yet appear.
type watcher struct {
	*fsnotify.Watcher
	fail func(error)
}

// file watches path. It returns the names under which a change to it is
// reported, and whether that took a new watch.
func (w watcher) file(path string) (names []string, added bool) {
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
		if !slices.Contains(w.WatchList(), dir) {
			if err := w.Add(dir); err == nil {
				added = true
			} else if !os.IsNotExist(err) {
				w.fail(&os.PathError{Op: "cannot watch", Path: dir, Err: err})
			}
		}
	}
	return names, added
}

// folder watches what is directly in dir, or its coming if it is missing.
func (w watcher) folder(dir string) (name string, added bool) {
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
