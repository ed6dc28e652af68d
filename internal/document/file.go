package document

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/hopbook/hopbook/internal/diag"
	"github.com/hopbook/hopbook/internal/textfile"
)

const (
	maxFileBytes = 32 << 20
	maxTextBytes = 8 << 20 // of a report with its includes in place
)

// file is an entry of the document's Sources, or why it could not be read.
type file struct {
	index int
	path  string
	info  fs.FileInfo
	data  []byte
	text  string
	err   error
}

// read returns the file at path, which it reads and records only once.
func (l *loader) read(path, role string) *file {
	if f := l.files[path]; f != nil {
		return f
	}
	f := &file{index: len(l.doc.Sources), path: path}
	l.files[path] = f
	l.doc.Sources = append(l.doc.Sources, Source{Path: path, Name: l.name(path), Role: role})
	f.info, f.err = os.Stat(path)
	switch {
	case f.err != nil:
	case f.info.IsDir():
		f.err = errors.New("it is a folder")
	case !f.info.Mode().IsRegular():
		f.err = errors.New("it is not an ordinary file")
	case f.info.Size() > maxFileBytes:
		f.err = fmt.Errorf("it is larger than %d MB", maxFileBytes>>20)
	default:
		f.data, f.err = os.ReadFile(path)
	}
	if errors.Is(f.err, fs.ErrNotExist) {
		f.err = errMissing
	} else if e, ok := errors.AsType[*fs.PathError](f.err); ok {
		f.err = e.Err
	}
	return f
}

var errMissing = errors.New("there is no such file")

func (l *loader) readText(path, role string) *file {
	f := l.read(path, role)
	if source := &l.doc.Sources[f.index]; f.err == nil && source.Text == "" {
		f.text, f.err = textfile.Decode(f.data)
		if f.err == nil {
			source.Text, source.SHA256 = f.text, hash([]byte(f.text))
		}
	}
	return f
}

func hash(data []byte) string {
	sum := sha256.Sum256(data)
	return hex.EncodeToString(sum[:])
}

// name returns a path as the provenance shows it.
func (l *loader) name(path string) string {
	rel, err := filepath.Rel(l.dir, path)
	if err != nil {
		rel = filepath.Base(path)
	}
	return norm.NFC.String(filepath.ToSlash(rel))
}

// find reads the file that the text at pos names. As in Quarto, the name is
// taken from the report's folder; failing that, from the folder of the included
// file that holds it. A project's settings name files from their own folder,
// and "/" may be the project's. Windows' backslashes work everywhere.
func (l *loader) find(name string, pos diag.Pos, role string) *file {
	read := l.readText
	if role == RoleImage {
		read = l.read
	}
	name = filepath.FromSlash(strings.ReplaceAll(name, `\`, "/"))
	dirs := []string{l.dir, filepath.Dir(pos.File)}
	switch {
	case filepath.IsAbs(name) || strings.HasPrefix(name, string(filepath.Separator)):
		dirs = []string{"", cmp.Or(l.root, l.dir), l.dir}
	case l.isSettings(pos.File):
		slices.Reverse(dirs)
	}
	var first *file
	for _, dir := range dirs {
		for _, spelling := range textfile.Spellings(name) {
			f := read(filepath.Join(dir, spelling), role)
			if dir == "" {
				l.doc.Sources[f.index].Name = filepath.Base(name)
			}
			if !errors.Is(f.err, errMissing) {
				return f
			}
			if first == nil {
				first = f
			}
		}
	}
	return first
}

// cannotRead says why f could not be read.
func (l *loader) cannotRead(what, name string, f *file) error {
	nearby := ""
	if errors.Is(f.err, errMissing) {
		nearby = l.suggest(filepath.Base(f.path), func() (names []string) {
			entries, _ := os.ReadDir(filepath.Dir(f.path)) // only for a suggestion
			for _, e := range entries {
				if !e.IsDir() && filepath.Ext(e.Name()) == filepath.Ext(f.path) {
					names = append(names, e.Name())
				}
			}
			return names
		})
	}
	return fmt.Errorf("cannot read the %s %s: %w%s", what, name, f.err, nearby)
}
