package program

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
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
		file, err := parser.ParseFile(b.fset, name, nil, parser.SkipObjectResolution|parser.ParseComments)
		if err != nil {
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

// packagesOutside returns where the code that the cells can reach in the
// Packages meets the world outside: the first place for each package.
func (p *Program) packagesOutside(cells Checked) diag.List {
	list := analysis{p.b, cells}.unlisted()
	reached := reachableDecls(p.Packages, cells.Info)
	for _, pkg := range p.Packages {
		if pkg.Opaque != "" {
			list = append(list, diag.Errorf(diag.Pos{File: pkg.Files[0]}, "", "package %s %s", pkg.Path, pkg.Opaque))
			continue
		}
		file := &ast.File{Name: pkg.Syntax[0].Name, Decls: reached[pkg]}
		reach := analysis{p.b, Checked{pkg.Fset, file, pkg.Types, infoWithin(file, pkg.Info)}}
		uses := append(reach.outside(), reach.unlisted()...)
		if !pkg.Local {
			uses = uses[:min(len(uses), 1)] // the user cannot mend them
		}
		list = append(list, uses...)
	}
	return list
}

// infoWithin returns info with only those Uses that are in file.
func infoWithin(file *ast.File, info *types.Info) *types.Info {
	within := *info
	within.Uses = map[*ast.Ident]types.Object{}
	for n := range ast.Preorder(file) {
		if id, ok := n.(*ast.Ident); ok && info.Uses[id] != nil {
			within.Uses[id] = info.Uses[id]
		}
	}
	return &within
}

// unlisted returns the first use of each standard package that is not built in,
// such as syscall or one of a later Go. Nothing is known of what those do.
func (p analysis) unlisted() diag.List {
	var list diag.List
	seen := map[*types.Package]bool{}
	for n := range ast.Preorder(p.File) {
		id, _ := n.(*ast.Ident)
		obj := p.Info.Uses[id]
		if obj == nil || obj.Pkg() == nil || obj.Pkg() == p.Package || seen[obj.Pkg()] || memberName(obj) == "" {
			continue
		}
		seen[obj.Pkg()] = true
		path := obj.Pkg().Path()
		first, _, _ := strings.Cut(path, "/")
		isSource := slices.ContainsFunc(p.b.library.Sources, func(s Source) bool { return s.Path == path })
		if !strings.Contains(first, ".") && !isBuiltIn(path) && !isSource && !strings.Contains(path, "internal/") {
			list = append(list, p.errorf(id.Pos(), "%s.%s may use the operating system", obj.Pkg().Name(), obj.Name()))
		}
	}
	return list
}
