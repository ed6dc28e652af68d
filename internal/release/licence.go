package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
)

const licenceFolder = "licences"

// module is a dependency, and the folders of its packages that are linked in.
type module struct {
	Path, Version, Dir string
	Main               bool

	used []string // from Dir, with slashes
}

// licences returns the licence files of Go and of each module that pkg is built
// from, by their paths in the archive. Fonts come as modules too.
func (t target) licences(pkg string) (map[string][]byte, error) {
	modules, err := t.modules(pkg)
	if err != nil {
		return nil, err
	}
	files := map[string][]byte{}
	list := []byte("render is built from the following. Each has its licences in the folder of its name.\n\n")
	for _, m := range modules {
		found, err := findLicences(os.DirFS(m.Dir), m.used)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", m.Path, err)
		}
		for name, text := range found {
			files[path.Join(licenceFolder, m.Path, name)] = text
		}
		list = fmt.Appendln(list, m.Path, m.Version)
	}
	files[licenceFolder+"/README.txt"] = list
	return files, nil
}

func (t target) modules(pkg string) ([]*module, error) {
	env, err := t.goCommand("env", "GOROOT", "GOVERSION")
	if err != nil {
		return nil, err
	}
	root, version, _ := strings.Cut(strings.TrimSpace(string(env)), "\n")
	modules := map[string]*module{"go": {Path: "go", Version: version, Dir: root}}

	out, err := t.goCommand("list", "-deps", "-json=Dir,Module", pkg)
	if err != nil {
		return nil, err
	}
	for dec := json.NewDecoder(bytes.NewReader(out)); dec.More(); {
		var p struct {
			Dir    string
			Module *module
		}
		if err := dec.Decode(&p); err != nil {
			return nil, err
		}
		m := modules["go"]
		if p.Module != nil {
			if p.Module.Main {
				continue
			}
			if m = modules[p.Module.Path]; m == nil {
				m, modules[p.Module.Path] = p.Module, p.Module
			}
		}
		rel, err := filepath.Rel(m.Dir, p.Dir)
		if err != nil {
			return nil, err
		}
		m.used = append(m.used, filepath.ToSlash(rel))
	}
	byPath := func(a, b *module) int { return strings.Compare(a.Path, b.Path) }
	return slices.SortedFunc(maps.Values(modules), byPath), nil
}

// findLicences reads the licences in the used folders of a module and in all
// those above them. A folder with a licence's name is taken whole.
func findLicences(module fs.FS, used []string) (map[string][]byte, error) {
	wanted := map[string]bool{".": true}
	for _, dir := range used {
		for ; !wanted[dir]; dir = path.Dir(dir) {
			wanted[dir] = true
		}
	}
	files := map[string][]byte{}
	err := fs.WalkDir(module, ".", func(name string, e fs.DirEntry, err error) error {
		licence := slices.ContainsFunc(strings.Split(name, "/"), isLicence)
		switch {
		case err != nil:
		case e.IsDir() && !licence && !wanted[name]:
			return fs.SkipDir
		case !e.IsDir() && licence:
			files[name], err = fs.ReadFile(module, name)
		}
		return err
	})
	if err == nil && len(files) == 0 {
		err = fmt.Errorf("found no licence: %w", fs.ErrNotExist)
	}
	return files, err
}

func isLicence(name string) bool {
	name = strings.ToUpper(name)
	words := []string{"LICENSE", "LICENCE", "COPYING", "NOTICE", "PATENTS"}
	inName := func(word string) bool { return strings.Contains(name, word) }
	return path.Ext(name) != ".GO" && slices.ContainsFunc(words, inName)
}
