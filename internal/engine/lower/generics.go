package lower

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"io/fs"
	"strconv"
	"strings"

	"github.com/hopbook/hopbook/internal/engine/lower/generic"
	"github.com/hopbook/hopbook/internal/program/typedata"
)

// library is the part of package generic that a program needs.
type library struct {
	pkg  *types.Package
	file *ast.File
	info *types.Info
}

// standInName returns the name in package generic for a library's generic
// function: SlicesSort for slices.Sort.
func standInName(obj types.Object) (string, bool) {
	fn, ok := obj.(*types.Func)
	if !ok || fn.Pkg() == nil || fn.Pkg().Name() == "main" || fn.Signature().TypeParams().Len() == 0 {
		return "", false
	}
	return strings.ToUpper(fn.Pkg().Name()[:1]) + fn.Pkg().Name()[1:] + fn.Name(), true
}

// replaceGenerics makes info's uses of libraries' generic functions refer to
// their stand-ins, and returns those. It is nil if there are no such uses.
func replaceGenerics(fset *token.FileSet, info *types.Info) *library {
	uses := map[*ast.Ident]string{}
	for id := range info.Instances {
		if name, ok := standInName(info.Uses[id]); ok {
			uses[id] = name
		}
	}
	if len(uses) == 0 {
		return nil
	}

	// Checking only what is used spares loading the types of unused imports.
	decls := parseStandIns(fset)
	lib := &library{file: &ast.File{Name: ast.NewIdent("generic")}, info: &types.Info{
		Types: map[ast.Expr]types.TypeAndValue{}, Instances: map[*ast.Ident]types.Instance{},
		Defs: map[*ast.Ident]types.Object{}, Uses: map[*ast.Ident]types.Object{},
		Implicits: map[ast.Node]types.Object{}, Selections: map[*ast.SelectorExpr]*types.Selection{},
		Scopes: map[ast.Node]*types.Scope{}, FileVersions: map[*ast.File]string{},
	}}
	var include func(name string)
	include = func(name string) {
		decl, ok := decls[name]
		if !ok {
			return
		}
		delete(decls, name)
		lib.file.Decls = append(lib.file.Decls, decl)
		for n := range ast.Preorder(decl) {
			if id, ok := n.(*ast.Ident); ok {
				include(id.Name)
			}
		}
	}
	for _, name := range uses {
		include(name)
	}
	config := types.Config{Importer: typedata.Importer(fset), GoVersion: "go1.26"}
	var err error
	if lib.pkg, err = config.Check("generic", fset, []*ast.File{lib.file}, lib.info); err != nil {
		panic(err)
	}
	for id, name := range uses {
		if standIn := lib.pkg.Scope().Lookup(name); standIn != nil {
			info.Uses[id] = standIn
		}
	}
	return lib
}

// parseStandIns returns the imports, types and functions of package generic, by name.
func parseStandIns(fset *token.FileSet) map[string]ast.Decl {
	decls := map[string]ast.Decl{}
	names, _ := fs.Glob(generic.Source, "*.go") // embedded, so neither this nor reading fails
	for _, name := range names {
		src, _ := generic.Source.ReadFile(name)
		file, err := parser.ParseFile(fset, name, src, parser.SkipObjectResolution)
		if err != nil {
			panic(err)
		}
		for _, spec := range file.Imports {
			path, _ := strconv.Unquote(spec.Path.Value)
			path = strings.TrimSuffix(path, "/v2")
			decls[path[strings.LastIndexByte(path, '/')+1:]] = &ast.GenDecl{Tok: token.IMPORT, Specs: []ast.Spec{spec}}
		}
		for _, decl := range file.Decls {
			switch decl := decl.(type) {
			case *ast.FuncDecl:
				decls[decl.Name.Name] = decl
			case *ast.GenDecl:
				if spec, ok := decl.Specs[0].(*ast.TypeSpec); ok {
					decls[spec.Name.Name] = decl
				}
			}
		}
	}
	return decls
}
