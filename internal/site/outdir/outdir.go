// Package outdir writes generated files into a folder that may also hold a
// user's own. It keeps a record of what it wrote for each report, and goes by
// that alone when it replaces or removes a file.
package outdir

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/rogpeppe/go-internal/robustio"
)

// Dir is an output folder.
type Dir struct {
	Path string
	Kind string // "pages" or "figures", so that one folder can be both
}

// Update is all that one report now puts in a folder.
type Update struct {
	Dir     Dir
	Name    string
	Source  string            // see Record
	Summary []byte            // see Record
	Files   map[string][]byte // by slash-separated path in Dir
	// Ours says whether a file in the way is recognisably the tool's. It is asked
	// only when the report has no record, as in a copy made without hidden files.
	Ours func(content []byte) bool
}

// ErrForeign is the cause when a user's own file is in the way.
var ErrForeign = errors.New(
	"render did not write this file, and will not replace it; move it away, or choose another folder")

// Commit applies the updates, and returns remarks for the user. Every file is
// first written beside its place and then renamed, so a fault such as a full
// disk changes nothing, and a reader never sees half a file. If a rename is
// refused, the files before it are put back.
func Commit(updates ...Update) (notes []string, err error) {
	var tx transaction
	defer tx.discard()
	stale := make([]map[string]string, len(updates))
	for i, u := range updates {
		u.Dir.sweep(append(slices.Collect(maps.Keys(u.Files)), u.Dir.recordName(u.Name)))
		stale[i], err = tx.prepare(u)
		if err != nil {
			return nil, err
		}
	}
	for i, m := range tx.moves {
		if err := rename(m.from, m.to); err != nil {
			return nil, errors.Join(fault(m.to, err), undo(tx.moves[:i]))
		}
	}
	tx.moves = nil
	for i, u := range updates {
		removed, kept := u.Dir.removeFiles(stale[i])
		if removed != nil {
			note := u.Dir.Path + ": removed what this run did not produce: " + strings.Join(removed, ", ")
			tx.notes = append(tx.notes, note)
		}
		tx.notes = append(tx.notes, kept...)
	}
	return tx.notes, nil
}

type transaction struct {
	moves []move
	notes []string
}

type move struct {
	from, to string
	before   []byte // what to held; nil if it did not exist
}

// rename tries again for two seconds on Windows, where a virus scanner or a
// viewer may hold the old file open. Tests replace it.
var rename = robustio.Rename

// undo takes back moves that were made, the last first.
func undo(moves []move) error {
	var errs []error
	for _, m := range slices.Backward(moves) {
		if err := m.undo(); err != nil {
			errs = append(errs, fmt.Errorf("%s stays as this run wrote it: %w", m.to, errors.Unwrap(err)))
		}
	}
	return errors.Join(errs...)
}

func (m move) undo() error {
	if m.before == nil {
		return os.Remove(m.to)
	}
	if err := os.WriteFile(m.from, m.before, 0o666); err != nil {
		return err
	}
	return rename(m.from, m.to)
}

// prepare stages u, and returns the recorded files that it no longer has.
func (tx *transaction) prepare(u Update) (stale map[string]string, err error) {
	old, err := u.Dir.Record(u.Name)
	if errors.Is(err, errDamaged) {
		tx.notes = append(tx.notes, err.Error()+"; writing a new one")
	} else if err != nil {
		return nil, err
	}
	record := Record{Version: version, Source: u.Source, Files: map[string]string{}, Summary: u.Summary}
	for name, data := range u.Files {
		record.Files[name] = digest(data)
	}
	// The record goes first: after a crash, no file of ours is unaccounted for.
	data := record.encode()
	path := u.Dir.file(u.Dir.recordName(u.Name))
	before, _ := os.ReadFile(path) // nil if there is none
	if !bytes.Equal(before, data) {
		if err := tx.stage(path, data, before); err != nil {
			return nil, err
		}
	}
	for _, name := range slices.Sorted(maps.Keys(u.Files)) {
		if err := tx.prepareFile(u, name, old); err != nil {
			return nil, err
		}
	}
	return u.Dir.without(old.Files, record.Files), nil
}

func (tx *transaction) prepareFile(u Update, name string, old Record) error {
	if !filepath.IsLocal(filepath.FromSlash(name)) {
		return fmt.Errorf("%q cannot be the name of a file in %s", name, u.Dir.Path)
	}
	path := u.Dir.file(name)
	info, err := os.Stat(path)
	if errors.Is(err, fs.ErrNotExist) {
		return tx.stage(path, u.Files[name], nil)
	} else if err != nil {
		return fault(path, err)
	} else if !info.Mode().IsRegular() {
		return fault(path, ErrForeign)
	}
	current, err := os.ReadFile(path)
	if err != nil {
		return fault(path, err)
	}
	sum, recorded := old.Files[name]
	switch {
	case bytes.Equal(current, u.Files[name]):
		return nil
	case recorded && sum != digest(current):
		tx.notes = append(tx.notes, path+": replaced, though it had been edited")
	case !recorded && (old.Files != nil || u.Ours == nil || !u.Ours(current)):
		return fault(path, ErrForeign)
	}
	return tx.stage(path, u.Files[name], current)
}

func (tx *transaction) stage(path string, data, before []byte) error {
	dir := filepath.Dir(path)
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return fault(dir, err)
	}
	temp := filepath.Join(dir, tempName()) // os.CreateTemp would ignore the umask
	tx.moves = append(tx.moves, move{temp, path, before})
	if err := os.WriteFile(temp, data, 0o666); err != nil {
		return fault(path, err)
	}
	return nil
}

func (tx *transaction) discard() {
	for _, m := range tx.moves {
		_ = os.Remove(m.from)
	}
}

func (d Dir) file(name string) string { return filepath.Join(d.Path, filepath.FromSlash(name)) }

// fault names the file that the user knows, not a temporary one.
func fault(path string, err error) error {
	if cause := errors.Unwrap(err); cause != nil {
		err = cause
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
