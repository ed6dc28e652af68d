package program

import (
	"cmp"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/hopbook/hopbook/internal/diag"
)

// OwnPackage is a Source that has been parsed and type-checked.
type OwnPackage struct {
	Source
	Fset   *token.FileSet
	Syntax []*ast.File
	Types  *types.Package // not the one that the cells import, so compare objects by name
	Info   *types.Info

	// Opaque says why the syntax does not tell all that the package does, or is "".
	Opaque string
}

func (b *builder) checkPackages(importer types.Importer) []*OwnPackage {
	var packages []*OwnPackage
	for _, source := range b.library.Sources {
		packages = append(packages, b.checkPackage(source, importer))
	}
	return packages
}

func (b *builder) checkPackage(source Source, importer types.Importer) *OwnPackage {
	pkg := &OwnPackage{Source: source, Fset: b.fset, Info: newInfo()}
	for _, name := range source.Files {
		text, readErr := os.ReadFile(filepath.Join(source.Dir, filepath.Base(name)))
		file, err := parser.ParseFile(b.fset, name, text, parser.SkipObjectResolution|parser.ParseComments)
		if readErr != nil || err != nil {
			pkg.Opaque = "cannot be read by this version of render"
			continue
		}
		pkg.Syntax = append(pkg.Syntax, file)
		if hasLinkname(file) {
			pkg.Opaque = "uses go:linkname, which can reach anything"
		}
	}
	config := types.Config{
		Importer: importer, FakeImportC: true, Sizes: types.SizesFor("gc", runtime.GOARCH),
		Error: func(error) { pkg.Opaque = "cannot be read by this version of render" }, // it did compile
	}
	pkg.Types, _ = config.Check(source.Path, b.fset, pkg.Syntax, pkg.Info)
	if source.Cgo {
		pkg.Opaque = "calls C, which can do anything"
	}
	return pkg
}

func hasLinkname(file *ast.File) bool {
	for _, group := range file.Comments {
		for _, comment := range group.List {
			if strings.HasPrefix(comment.Text, "//go:linkname ") {
				return true
			}
		}
	}
	return false
}

// PackageFile returns how a message names a file of the running program, if that
// is in one of the Packages.
func (p *Program) PackageFile(file string) (name string, ok bool) {
	for _, pkg := range p.Packages {
		dir := filepath.Dir(file)
		if dir != pkg.Dir && filepath.ToSlash(dir) != pkg.Path { // the latter with -trimpath
			continue
		}
		for _, name := range pkg.Files {
			if filepath.Base(name) == filepath.Base(file) {
				return name, true
			}
		}
	}
	return "", false
}

// packagesOutside returns where the code that may run in the Packages meets the
// world outside: the first use of each thing in each package.
func (g *graph) packagesOutside() diag.List {
	var list diag.List
	reached := g.mayRun()
	for _, pkg := range g.Packages {
		var uses diag.List
		for _, p := range g.pieces {
			if p.path == pkg.Path && reached[p] {
				uses = append(uses, p.outside...)
			}
		}
		slices.SortStableFunc(uses, func(a, b *diag.Error) int {
			return cmp.Or(cmp.Compare(a.Pos.File, b.Pos.File), a.Pos.Line-b.Pos.Line, a.Pos.Col-b.Pos.Col)
		})
		seen := map[string]bool{}
		for _, use := range uses {
			if !seen[use.Msg] && (pkg.Local || len(seen) == 0) { // the user cannot mend another's package
				list = append(list, use)
			}
			seen[use.Msg] = true
		}
	}
	return list
}

// splitDecls returns a file's functions, and a declaration for each of its types and variables.
func splitDecls(file *ast.File) []ast.Decl {
	var decls []ast.Decl
	for _, decl := range file.Decls {
		group, ok := decl.(*ast.GenDecl)
		if !ok {
			decls = append(decls, decl)
			continue
		}
		for _, spec := range group.Specs {
			if group.Tok != token.IMPORT {
				decls = append(decls, &ast.GenDecl{TokPos: spec.Pos(), Tok: group.Tok, Specs: []ast.Spec{spec}})
			}
		}
	}
	return decls
}
