package program

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
)

// topName is a name at the top level of a package.
type topName struct{ path, name string }

// ownDecl is a function, or one specification as a declaration of its own.
type ownDecl struct {
	pkg  *OwnPackage
	decl ast.Decl
}

// reachableDecls returns the declarations of packages that a program with those
// uses may run. A type brings all its methods along, as an interface may call
// any of them, and what a package does as it starts always counts.
func reachableDecls(packages []*OwnPackage, program *types.Info) map[*OwnPackage][]ast.Decl {
	if len(packages) == 0 {
		return nil
	}
	byName, queue := indexDecls(packages)
	reach := func(obj types.Object) {
		if obj != nil && obj.Pkg() != nil && obj.Parent() == obj.Pkg().Scope() {
			name := topName{obj.Pkg().Path(), obj.Name()}
			queue = append(queue, byName[name]...)
			delete(byName, name)
		}
	}
	for _, obj := range program.Uses {
		reach(obj)
	}
	reached := map[*OwnPackage][]ast.Decl{}
	seen := map[ast.Decl]bool{}
	for ; len(queue) > 0; queue = queue[1:] {
		d := queue[0]
		if seen[d.decl] {
			continue
		}
		seen[d.decl] = true
		reached[d.pkg] = append(reached[d.pkg], d.decl)
		for n := range ast.Preorder(d.decl) {
			if id, ok := n.(*ast.Ident); ok {
				reach(d.pkg.Info.Uses[id])
			}
		}
	}
	for _, decls := range reached {
		slices.SortFunc(decls, func(a, b ast.Decl) int { return int(a.Pos() - b.Pos()) })
	}
	return reached
}

// indexDecls returns the declarations by the name that reaches them, and those that always count.
func indexDecls(packages []*OwnPackage) (byName map[topName][]ownDecl, roots []ownDecl) {
	byName = map[topName][]ownDecl{}
	for _, pkg := range packages {
		for _, file := range pkg.Syntax {
			edited := slices.Contains(pkg.Edited, pkg.Fset.File(file.FileStart).Name())
			if pkg.Edited != nil && !edited {
				continue
			}
			for _, decl := range splitDecls(file) {
				names, runsAtStart := declaredNames(decl, pkg.Info)
				// Trusted files may call into an edited one, unseen.
				if runsAtStart || edited {
					roots = append(roots, ownDecl{pkg, decl})
				}
				for _, id := range names {
					name := topName{pkg.Path, id.Name}
					byName[name] = append(byName[name], ownDecl{pkg, decl})
				}
			}
		}
	}
	return byName, roots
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

// declaredNames returns what decl declares; for a method, its type.
func declaredNames(decl ast.Decl, info *types.Info) (names []*ast.Ident, runsAtStart bool) {
	if f, ok := decl.(*ast.FuncDecl); ok {
		if f.Recv.NumFields() == 0 {
			return []*ast.Ident{f.Name}, f.Name.Name == "init"
		}
		receiver := firstIdent(f.Recv.List[0].Type, f.Name)
		typeName, _ := info.Uses[receiver].(*types.TypeName)
		return []*ast.Ident{receiver}, typeName == nil || typeName.IsAlias() // its type goes by another name
	}
	switch spec := decl.(*ast.GenDecl).Specs[0].(type) {
	case *ast.TypeSpec:
		return []*ast.Ident{spec.Name}, false
	case *ast.ValueSpec:
		for n := range ast.Preorder(spec) {
			_, isCall := n.(*ast.CallExpr)
			runsAtStart = runsAtStart || isCall
		}
		return spec.Names, runsAtStart
	}
	return nil, false
}
