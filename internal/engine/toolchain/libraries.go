package toolchain

import (
	"fmt"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"golang.org/x/mod/modfile"

	"github.com/hopbook/hopbook"
)

// Module is Hopbook's own path.
const Module = "github.com/hopbook/hopbook"

// runtimeFolders hold the child's side of its link to this binary. They come
// from the binary even in a clone, so that both sides speak one protocol.
var runtimeFolders = []string{"lib/cell", "internal/host", "internal/keep", "internal/output"}

// numericModules may be imported by any cell, so a project's own version of one counts.
var numericModules = []string{"gonum.org/v1/gonum", "gonum.org/v1/plot"}

// builtInRequirements gives the version of each module that Hopbook requires.
var builtInRequirements = sync.OnceValue(func() map[string]string {
	data, _ := hopbook.Sources.ReadFile("go.mod") // embedded, so it is there and sound
	module, _ := modfile.ParseLax("go.mod", data, nil)
	return (&Project{modules: []*modfile.File{module}}).required()
})

// Clone returns the folder of the project's copy of Hopbook, or "".
func (p *Project) Clone() string {
	if dir := p.used(Module); dir != "" {
		return dir
	}
	if v, ok := p.vendoredModule(Module); ok {
		return v.dir
	}
	dir, _ := p.replacement(Module)
	if p.required()[Module] == "" {
		return ""
	}
	return dir
}

// OwnGonum says how the project's gonum or gonum/plot is another than the
// built-in one, where that matters to a report with those imports, or returns "".
func (p *Project) OwnGonum(imports []string) string {
	for _, module := range numericModules {
		_, replaced := p.replacement(module)
		if replaced || p.used(module) != "" {
			return "the project has its own copy of " + module
		}
		imported := slices.ContainsFunc(imports, func(path string) bool { return within(path, module) })
		version, builtIn := p.required()[module], builtInRequirements()[module]
		if version != "" && version != builtIn && (imported || p.used(Module) != "") {
			return fmt.Sprintf("go.mod requires %s %s, and %s is built in", module, version, builtIn)
		}
	}
	return ""
}

// OwnLibraries says where the project's copy of one of Hopbook's libraries among
// imports differs from the built-in one, or returns "".
func (p *Project) OwnLibraries(imports []string) string {
	clone := p.Clone()
	if clone == "" {
		return ""
	}
	for _, folder := range libraryFolders(imports) {
		changed := changedFiles(clone, folder)
		if len(changed) > 0 {
			return Display(filepath.Join(clone, folder, changed[0])) + " differs from the built-in copy"
		}
	}
	return ""
}

// LibraryFolders returns the folders that OwnLibraries compares.
func (p *Project) LibraryFolders(imports []string) []string {
	clone := p.Clone()
	if clone == "" {
		return nil
	}
	var folders []string
	for _, folder := range libraryFolders(imports) {
		folders = append(folders, filepath.Join(clone, folder))
	}
	return folders
}

// libraryFolders returns the folders of those of Hopbook's libraries that are
// among imports and of all that they import, but for the runtimeFolders.
func libraryFolders(imports []string) []string {
	var folders []string
	var visit func(importPath string)
	visit = func(importPath string) {
		folder, ours := strings.CutPrefix(importPath, Module+"/")
		if !ours || slices.Contains(folders, folder) {
			return
		}
		folders = append(folders, folder)
		for _, imported := range builtInImports(folder) {
			visit(imported)
		}
	}
	for _, importPath := range imports {
		if strings.HasPrefix(importPath, Module+"/lib/") {
			visit(importPath)
		}
	}
	return slices.DeleteFunc(folders, isRuntime)
}

func isRuntime(folder string) bool { return slices.Contains(runtimeFolders, folder) }

var importsByFolder sync.Map

func builtInImports(folder string) []string {
	if known, ok := importsByFolder.Load(folder); ok {
		return known.([]string)
	}
	var imports []string
	for _, name := range sourceFiles(hopbook.Sources, folder) {
		data, _ := hopbook.Sources.ReadFile(path.Join(folder, name))
		file, err := parser.ParseFile(token.NewFileSet(), name, data, parser.ImportsOnly|parser.SkipObjectResolution)
		if err != nil {
			continue // not Go
		}
		for _, spec := range file.Imports {
			imports = append(imports, strings.Trim(spec.Path.Value, `"`))
		}
	}
	importsByFolder.Store(folder, imports)
	return imports
}

// sourceFiles lists the files of a folder, but for tests and what the go command ignores.
func sourceFiles(tree fs.FS, folder string) []string {
	entries, _ := fs.ReadDir(tree, folder) // a missing folder has none
	var names []string
	for _, e := range entries {
		name := e.Name()
		if !e.IsDir() && !strings.HasSuffix(name, "_test.go") && name[0] != '.' && name[0] != '_' {
			names = append(names, name)
		}
	}
	return names
}

// changedFiles lists the files of a package that a clone has edited, added or
// removed. A vendored copy lacks whole packages, which is no change.
func changedFiles(clone, folder string) []string {
	onDisk := sourceFiles(os.DirFS(clone), folder)
	if len(onDisk) == 0 {
		return nil
	}
	builtIn := sourceFiles(hopbook.Sources, folder)
	var changed []string
	for _, name := range builtIn {
		want, _ := hopbook.Sources.ReadFile(path.Join(folder, name))
		got, err := os.ReadFile(filepath.Join(clone, folder, name))
		if err != nil || !sameText(got, want) {
			changed = append(changed, name)
		}
	}
	for _, name := range onDisk {
		if path.Ext(name) == ".go" && !slices.Contains(builtIn, name) {
			changed = append(changed, name)
		}
	}
	return changed
}
