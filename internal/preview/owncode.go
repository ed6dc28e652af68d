package preview

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/hopbook/hopbook/internal/engine"
)

// addCode notes the project's own Go code. The go command has read it by the
// time that it is known, but not before readAfter.
func (s *inputs) addCode(code engine.Code, readAfter time.Time) {
	for _, path := range code.Files {
		in := input{role: sourceFile, path: path, readAfter: readAfter}
		if !isFile(path) { // a folder or a pattern that a package embeds, or a file that may yet come
			in.role, in.list = listing, embeddedBy
		}
		s.add(in)
	}
	for _, dir := range code.Folders {
		// Only a new source file counts: a report may well put its output there.
		s.add(input{role: listing, path: dir, list: sourcesIn, readAfter: readAfter})
		for _, path := range sourcesIn(dir) {
			s.add(input{role: sourceFile, path: path, readAfter: readAfter})
		}
	}
}

func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && !info.IsDir()
}

// sourceExtensions are those of the files that the go command builds.
var sourceExtensions = []string{".go", ".s", ".S", ".c", ".cc", ".cpp", ".cxx", ".h", ".hh", ".hpp", ".f", ".syso"}

// sourcesIn returns the paths of a package's source files.
func sourcesIn(dir string) []string {
	return slices.DeleteFunc(filesIn(dir), func(path string) bool {
		return !slices.Contains(sourceExtensions, filepath.Ext(path)) || strings.HasSuffix(path, "_test.go")
	})
}

// embeddedBy returns the files that a //go:embed pattern takes in. The pattern
// starts with its package's folder, whose own name may hold * or [.
func embeddedBy(pattern string) (paths []string) {
	dir := filepath.Dir(pattern)
	for !isFolder(dir) && dir != filepath.Dir(dir) {
		dir = filepath.Dir(dir)
	}
	rest, _ := filepath.Rel(dir, pattern)
	root := os.DirFS(dir)
	matches, _ := fs.Glob(root, filepath.ToSlash(rest)) // the compiler reports a bad pattern
	for _, match := range matches {
		_ = fs.WalkDir(root, match, func(name string, e fs.DirEntry, err error) error {
			if err == nil && !e.IsDir() && !isHidden(e.Name()) {
				paths = append(paths, filepath.Join(dir, name))
			}
			return nil
		})
	}
	return paths
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}
