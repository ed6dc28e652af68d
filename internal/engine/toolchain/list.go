package toolchain

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"golang.org/x/mod/module"
)

// Listing is what the go command knows of some packages and all that they import.
type Listing struct {
	w        *Workspace
	imports  []string
	packages map[string]*listed
	order    []*listed // each after those that it imports
}

// listed is a package as "go list" describes it.
type listed struct {
	ImportPath, Name, Dir string
	Export                string // the file of its types
	Standard              bool
	Module                listedModule
	Imports               []string
	Error                 *struct{ Pos, Err string }

	GoFiles, CgoFiles, EmbedFiles, EmbedPatterns                []string
	CFiles, CXXFiles, HFiles, FFiles, SFiles, SysoFiles, MFiles []string
}

const listedFields = "ImportPath,Name,Dir,Export,Standard,Module,Imports,Error," +
	"GoFiles,CgoFiles,EmbedFiles,EmbedPatterns,CFiles,CXXFiles,HFiles,FFiles,SFiles,SysoFiles,MFiles"

type listedModule struct {
	Path, Version, GoMod, GoVersion string
	Main                            bool
	Replace                         *listedModule
}

// local reports whether the module is in a folder that the user may edit.
func (m listedModule) local() bool { return m.Main || m.Replace != nil && m.Replace.Version == "" }

func (m listedModule) version() string {
	switch {
	case m.Replace == nil:
		return m.Version
	case m.Replace.Path == m.Path:
		return m.Replace.Version
	}
	return m.Replace.Path + " " + m.Replace.Version
}

// List compiles the packages of those import paths. Their faults are not its
// error: see [Listing.Faults].
func (w *Workspace) List(ctx context.Context, imports []string) (*Listing, error) {
	imports = slices.DeleteFunc(slices.Clone(imports), func(path string) bool { return !isImportPath(path) })
	l, err := w.list(ctx, imports)
	if err != nil || w.project == nil || !slices.ContainsFunc(l.order, l.isBrokenLibrary) {
		return l, err
	}
	// Hopbook's libraries may need a newer version of a module than the project's.
	w.pinned = false
	err = w.writeGoWork()
	if err != nil {
		return nil, err
	}
	return w.list(ctx, imports)
}

// isImportPath tells a package's path from the patterns and flags of the go command.
func isImportPath(path string) bool {
	reserved := []string{"all", "std", "cmd", "main", "tool", "work", "C"}
	return module.CheckImportPath(path) == nil && !slices.Contains(reserved, path) && !strings.Contains(path, "...")
}

func (w *Workspace) list(ctx context.Context, imports []string) (*Listing, error) {
	args := append([]string{"-e", "-deps", "-export", "-json=" + listedFields}, imports...)
	stdout, stderr, err := w.buildCommand(ctx, "list", args...)
	if err != nil && w.project == nil {
		return nil, cannotBuildLibraries(string(stderr))
	}
	if err != nil {
		said := cmp.Or(strings.TrimSpace(string(stderr)), err.Error())
		return nil, fmt.Errorf("the go command cannot load the module in %s:\n%s", Display(w.dir()), said)
	}
	l := &Listing{w: w, imports: imports, packages: map[string]*listed{}}
	for decoder := json.NewDecoder(bytes.NewReader(stdout)); decoder.More(); {
		pkg := new(listed)
		err := decoder.Decode(pkg)
		if err != nil {
			return nil, fmt.Errorf("cannot read the output of go list: %w", err)
		}
		l.packages[pkg.ImportPath] = pkg
		l.order = append(l.order, pkg)
	}
	return l, nil
}

// isBrokenLibrary reports whether pkg is one that Hopbook brings, and has a fault.
func (l *Listing) isBrokenLibrary(pkg *listed) bool {
	if pkg.Error == nil {
		return false
	}
	if within(pkg.ImportPath, Module) {
		return pkg.Dir != "" && len(l.changedFiles(pkg)) == 0 && l.w.project != nil && l.w.project.Clone() == ""
	}
	for path := range builtInRequirements() {
		if within(pkg.ImportPath, path) && !pkg.Module.local() && !slices.Contains(l.imports, pkg.ImportPath) {
			return true
		}
	}
	return false
}

func within(importPath, parent string) bool {
	return importPath == parent || strings.HasPrefix(importPath, parent+"/")
}
