package outdir

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"slices"
	"strings"
)

const (
	version      = 1
	recordFolder = ".hopbook"
)

// Record lists what was written for one report. Each report has its own, so
// that renders at the same time need no lock, and branches merge.
type Record struct {
	Version int               `json:"version"`
	Source  string            `json:"source,omitempty"`  // which report; see Dir.Source
	Files   map[string]string `json:"files"`             // path in the folder -> SHA-256
	Summary json.RawMessage   `json:"summary,omitempty"` // JSON that the caller wants back
}

var errDamaged = errors.New("this record of what render wrote is damaged")

func (d Dir) records() string               { return recordFolder + "/" + d.Kind }
func (d Dir) recordName(name string) string { return d.records() + "/" + name + ".json" }

// Record returns the record of a report, or the zero Record if it has none.
func (d Dir) Record(name string) (Record, error) {
	file := d.file(d.recordName(name))
	data, err := os.ReadFile(file)
	if err != nil {
		return Record{}, nil // with no record, nothing is removed
	}
	var r Record
	err = json.Unmarshal(data, &r)
	switch {
	case r.Version > version:
		return Record{}, fmt.Errorf("%s: written by a newer render (format %d; this one knows %d); "+
			"upgrade, or choose another folder", file, r.Version, version)
	case err != nil || r.Version < 1 || r.Files == nil:
		return Record{}, fmt.Errorf("%s: %w", file, errDamaged)
	}
	return r, nil
}

func (r Record) encode() []byte {
	var b strings.Builder
	enc := json.NewEncoder(&b)
	enc.SetEscapeHTML(false)
	enc.SetIndent("", "  ")
	if err := enc.Encode(r); err != nil {
		panic(err) // Summary is not JSON
	}
	return []byte(b.String())
}

// Names returns the reports that have a record.
func (d Dir) Names() []string {
	var names []string
	_ = fs.WalkDir(os.DirFS(d.file(d.records())), ".", func(file string, e fs.DirEntry, err error) error {
		if name, ok := strings.CutSuffix(file, ".json"); ok && err == nil && e.Type().IsRegular() {
			names = append(names, name)
		}
		return nil
	})
	return names
}

// Unrecorded returns the folders of d that hold a file of the given name, and
// that no record accounts for. It keeps out of other output folders inside d.
func (d Dir) Unrecorded(file string) []string {
	var names []string
	recorded, tree := d.Names(), os.DirFS(d.Path)
	_ = fs.WalkDir(tree, ".", func(name string, e fs.DirEntry, err error) error {
		if err != nil || !e.IsDir() || name == "." {
			return nil
		}
		if _, err := fs.Stat(tree, name+"/"+recordFolder); err == nil || e.Name()[0] == '.' {
			return fs.SkipDir
		}
		if _, err := fs.Stat(tree, name+"/"+file); err == nil && !slices.Contains(recorded, name) {
			names = append(names, name)
		}
		return nil
	})
	return names
}

// Remove deletes what was written for a report, and its record. It returns the
// files that went, and a remark on each that stays.
func (d Dir) Remove(name string) (removed, notes []string) {
	r, err := d.Record(name)
	if err != nil {
		return nil, []string{err.Error()}
	}
	d.sweep(append(slices.Collect(maps.Keys(r.Files)), d.recordName(name)))
	removed, notes = d.removeFiles(r.Files)
	if root, err := os.OpenRoot(d.Path); err == nil {
		defer root.Close()
		_ = removeWithParents(root, d.recordName(name))
	}
	return removed, notes
}

// removeFiles deletes those of files that are still as they were written.
// os.Root keeps a record with ".." or a link in it from reaching outside.
func (d Dir) removeFiles(files map[string]string) (removed, notes []string) {
	if len(files) == 0 {
		return nil, nil
	}
	root, err := os.OpenRoot(d.Path)
	if err != nil {
		return nil, []string{err.Error()}
	}
	defer root.Close()
	for _, name := range slices.Sorted(maps.Keys(files)) {
		if info, err := root.Lstat(name); err != nil || !info.Mode().IsRegular() || !fs.ValidPath(name) {
			continue
		}
		if data, err := root.ReadFile(name); err != nil || digest(data) != files[name] {
			notes = append(notes, d.file(name)+": no report produces this any more; kept, since it has been edited")
		} else if err := removeWithParents(root, name); err != nil {
			notes = append(notes, fmt.Sprintf("%s: no report produces this any more, but it cannot be removed: %v",
				d.file(name), errors.Unwrap(err)))
		} else {
			removed = append(removed, name)
		}
	}
	return removed, notes
}

// removeWithParents also removes the folders that this leaves empty.
func removeWithParents(root *os.Root, name string) error {
	if err := root.Remove(name); err != nil {
		return err
	}
	for dir := path.Dir(name); dir != "."; dir = path.Dir(dir) {
		if info, err := root.Lstat(dir); err != nil || !info.IsDir() || root.Remove(dir) != nil {
			break
		}
	}
	return nil
}

// without returns the files of old that are not in now. Where the file system
// ignores case, a name that changed only in case is still the same file.
func (d Dir) without(old, now map[string]string) map[string]string {
	folded := map[string]string{}
	for name := range now {
		folded[strings.ToLower(name)] = name
	}
	rest := maps.Clone(old)
	maps.DeleteFunc(rest, func(name, _ string) bool {
		twin, similar := folded[strings.ToLower(name)]
		return now[name] != "" || similar && sameFile(d.file(name), d.file(twin))
	})
	return rest
}

func sameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(infoA, infoB)
}

func digest(data []byte) string {
	sum := sha256.Sum256(data)
	return hex.EncodeToString(sum[:])
}
