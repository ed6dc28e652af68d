// Package scaffold writes new projects.
package scaffold

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hopbook/hopbook"
	"github.com/hopbook/hopbook/internal/diag"
	"github.com/hopbook/hopbook/templates/starter"
)

// Starter is the default template.
const Starter = "starter"

const gitignore = ".gitignore"

// Templates returns the names that Create takes. All but the first two are
// reports that ship with the tool.
func Templates() []string { return []string{Starter, moduleTemplate, "paper", "design", "network"} }

// Create writes a project into dir, and returns the paths of its new files. If
// a file is in the way it writes nothing.
func Create(dir, template string) ([]string, error) {
	if !slices.Contains(Templates(), template) {
		return nil, fmt.Errorf("--template %s: there is no such template%s\nThe templates are: %s",
			template, diag.Suggest(template, Templates()), strings.Join(Templates(), ", "))
	}
	from, report := fs.FS(hopbook.Reports), "reports/"+template+".md"
	switch template {
	case Starter:
		from, report = starter.Files, "reports/cooling.md"
	case moduleTemplate:
		from, report = starter.Files, moduleReport
	}
	files, err := withNeeds(from, report)
	if err == nil && template == moduleTemplate {
		err = addModule(dir, files)
	}
	if err != nil {
		return nil, err
	}
	// Templates share files, such as the bibliography.
	maps.DeleteFunc(files, func(name string, data []byte) bool {
		return name != report && holds(filepath.Join(dir, name), data)
	})
	if _, err := os.Lstat(filepath.Join(dir, gitignore)); err != nil { // a repository has its own
		files[gitignore] = []byte("/site/\n")
	}
	return write(dir, files)
}

func holds(file string, data []byte) bool {
	if info, err := os.Stat(file); err != nil || !info.Mode().IsRegular() || info.Size() != int64(len(data)) {
		return false
	}
	present, err := os.ReadFile(file)
	return err == nil && bytes.Equal(present, data)
}

// withNeeds returns a report and each file beside it that it names, directly or
// through another: includes, bibliographies, images and data. Other reports are
// left out, though it may link to them.
func withNeeds(fsys fs.FS, report string) (map[string][]byte, error) {
	folder := path.Dir(report)
	var parts []string
	err := fs.WalkDir(fsys, folder, func(name string, e fs.DirEntry, err error) error {
		if err == nil && !e.IsDir() && (path.Ext(name) != ".md" || strings.Contains(name, "/_")) {
			parts = append(parts, name)
		}
		return err
	})
	files := map[string][]byte{}
	for queue := []string{report}; len(queue) > 0 && err == nil; queue = queue[1:] {
		name := queue[0]
		files[name], err = fs.ReadFile(fsys, name)
		text := string(files[name])
		parts = slices.DeleteFunc(parts, func(part string) bool {
			named := strings.Contains(text, strings.TrimPrefix(part, folder+"/")) ||
				strings.Contains(text, strings.TrimPrefix(part, path.Dir(name)+"/"))
			if named {
				queue = append(queue, part)
			}
			return named
		})
	}
	return files, err
}

func write(dir string, files map[string][]byte) (written []string, err error) {
	names := slices.Sorted(maps.Keys(files))
	for _, name := range names {
		if _, statErr := os.Lstat(filepath.Join(dir, name)); statErr == nil {
			err = errors.Join(err, fmt.Errorf("%s exists already", filepath.Join(dir, name)))
		}
	}
	if err != nil {
		return nil, fmt.Errorf("%w\nNothing was written, since render new never overwrites a file", err)
	}
	for _, name := range names {
		file := filepath.Join(dir, name)
		if err := writeNew(file, files[name]); err != nil {
			for _, file := range written {
				_ = os.Remove(file) // so that a second try finds the way clear
			}
			return nil, fmt.Errorf("cannot start a project in %s: %w", dir, err)
		}
		written = append(written, file)
	}
	return written, nil
}

func writeNew(file string, data []byte) error {
	if err := os.MkdirAll(filepath.Dir(file), 0o777); err != nil {
		return err
	}
	f, err := os.OpenFile(file, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	_, err = f.Write(data)
	if err = errors.Join(err, f.Close()); err != nil {
		_ = os.Remove(file)
	}
	return err
}
