package toolchain

import (
	"cmp"
	"errors"
	"go/token"
	"go/types"
	"go/version"
	"path"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/hopbook/hopbook/internal/program"
)

// Library returns the listed packages, for cells to be checked against.
func (l *Listing) Library() program.Library {
	language := l.w.Language()
	if checker := version.Lang(runtime.Version()); checker != "" && version.Compare(checker, language) < 0 {
		language = checker // go/types knows no later one
	}
	library := program.Library{
		Language: language,
		Importer: func(fset *token.FileSet) types.Importer {
			return &importer{
				Listing: l, fset: fset, read: map[string]*types.Package{}, newerGo: language != l.w.Language(),
			}
		},
		Refuse: l.refuse,
	}
	digests := map[string]string{}
	for _, pkg := range l.own() {
		digests[pkg.ImportPath] = l.digest(pkg, digests)
		source := program.Source{
			Path: pkg.ImportPath, Dir: pkg.Dir, Digest: digests[pkg.ImportPath],
			Cgo: len(pkg.CgoFiles) > 0, Local: pkg.Module.local(),
		}
		for _, name := range slices.Concat(pkg.GoFiles, pkg.CgoFiles) {
			source.Files = append(source.Files, pkg.display(name))
		}
		if l.isLibrary(pkg) {
			for _, name := range l.changedFiles(pkg) {
				source.Edited = append(source.Edited, pkg.display(name))
			}
		}
		library.Sources = append(library.Sources, source)
	}
	return library
}

// display returns how a message names a file of pkg: as module@version/file if it is in the module cache.
func (pkg *listed) display(name string) string {
	if pkg.Module.local() {
		return Display(filepath.Join(pkg.Dir, name))
	}
	m := cmp.Or(pkg.Module.Replace, &pkg.Module)
	return path.Join(m.Path+"@"+m.Version, strings.TrimPrefix(pkg.ImportPath, pkg.Module.Path), name)
}

// own returns the packages whose behaviour Hopbook does not know: those that the
// cells reach without going through the standard library or gonum, less those of
// Hopbook's libraries that are as built in.
func (l *Listing) own() []*listed {
	reached := map[*listed]bool{}
	var visit func(path string)
	visit = func(path string) {
		pkg := l.packages[path]
		if pkg == nil || reached[pkg] || pkg.Standard || slices.Contains(numericModules, pkg.Module.Path) {
			return
		}
		reached[pkg] = true
		known := builtInImports(strings.TrimPrefix(path, Module+"/"))
		for _, imported := range pkg.Imports {
			if !l.isLibrary(pkg) || within(imported, Module) || !slices.Contains(known, imported) {
				visit(imported)
			}
		}
	}
	for _, path := range l.imports {
		visit(path)
	}
	return slices.DeleteFunc(slices.Clone(l.order), func(pkg *listed) bool {
		return !reached[pkg] || pkg.Name == "" || l.isLibrary(pkg) && len(l.changedFiles(pkg)) == 0
	})
}

// isLibrary reports whether pkg is one of Hopbook's libraries, or what they import of Hopbook.
func (l *Listing) isLibrary(pkg *listed) bool {
	folder, ours := strings.CutPrefix(pkg.ImportPath, Module+"/")
	return ours && (isRuntime(folder) || slices.Contains(allLibraryFolders(), folder))
}

// changedFiles lists the files of one of Hopbook's packages that are not as built in.
func (l *Listing) changedFiles(pkg *listed) []string {
	folder := strings.TrimPrefix(pkg.ImportPath, Module+"/")
	if isRuntime(folder) {
		return nil
	}
	return changedFiles(l.w.root, folder)
}

// refuse says why a cell may not import a package that exists.
func (l *Listing) refuse(importPath string) error {
	pkg := l.packages[importPath]
	if pkg == nil || pkg.Name == "" {
		return nil // the importer says why
	}
	if pkg.Name == "main" {
		return errors.New("it is a program, not a library; move what the report needs into a package of its own")
	}
	if module := pkg.Module.Path; l.isOnlyHopbooks(module) {
		return l.goGet(importPath)
	}
	if i := strings.LastIndex("/"+importPath+"/", "/internal/"); i >= 0 {
		parent := strings.TrimSuffix(importPath[:i], "/")
		if parent == "" || !within(l.reportPath(), parent) {
			return errors.New("it is internal, so only code under " + path.Join(parent, ".") + " may import it")
		}
	}
	return nil
}

// isOnlyHopbooks reports whether a module is in the workspace only because
// Hopbook requires it, so that the project's own builds would not find it.
func (l *Listing) isOnlyHopbooks(module string) bool {
	if builtInRequirements()[module] == "" || slices.Contains(numericModules, module) {
		return false
	}
	p := l.w.project
	return p == nil || p.required()[module] == "" && p.used(module) == ""
}

// reportPath returns the import path that a package in the report's folder would have.
func (l *Listing) reportPath() string {
	p := l.w.project
	if p == nil {
		return ""
	}
	rel, _ := filepath.Rel(p.root(), p.Dir)
	return path.Join(p.modules[0].Module.Mod.Path, filepath.ToSlash(rel))
}
