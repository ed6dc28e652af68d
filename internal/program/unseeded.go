package program

import (
	"go/ast"
	"go/types"
	"strings"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/hopbook/hopbook/internal/diag"
)

// unseeded finds where gonum may be given no random source, and so falls back
// on the unseeded global one. In doubt it reports: that only costs a rerun. A
// distribution with no source is harmless while nothing draws from one.
func (p analysis) unseeded() diag.List {
	draws := false
	for id, obj := range p.Info.Uses {
		_, isFunc := obj.(*types.Func)
		draws = draws || isFunc && (strings.HasPrefix(id.Name, "Rand") || strings.HasPrefix(id.Name, "Sample"))
	}
	var list diag.List
	note := func(n ast.Node, obj types.Object) {
		pkg := obj.Pkg()
		if len(list) == 0 && pkg != nil && strings.HasPrefix(pkg.Path(), "gonum.org/") &&
			(draws || !strings.HasPrefix(pkg.Name(), "dist") || strings.Contains(obj.Name(), "Rand")) {
			list = append(list, p.errorf(n.Pos(), "%s.%s %s unless it is given a source such as rand.NewPCG(1, 2)", pkg.Name(), obj.Name(), usesChance))
		}
	}

	literalTypes := map[ast.Expr]bool{}
	ast.Inspect(p.File, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.GenDecl:
			return !p.isMovedVariable(n)
		case *ast.CompositeLit:
			literalTypes[n.Type] = true
			if obj, field := sourceField(p.Info.TypeOf(n)); obj != nil && !p.isSeeded(fieldValue(n, field, p.Info)) {
				note(n, obj)
			}
		case *ast.CallExpr:
			if f, ok := typeutil.Callee(p.Info, n).(*types.Func); ok {
				for i := range f.Signature().Params().Len() {
					if isSource(f.Signature().Params().At(i).Type()) && (i >= len(n.Args) || !p.isSeeded(n.Args[i])) {
						note(n, f)
					}
				}
			}
		case *ast.AssignStmt:
			for i, lhs := range n.Lhs {
				if sel, ok := lhs.(*ast.SelectorExpr); ok && isSource(p.Info.TypeOf(sel)) && (i >= len(n.Rhs) || !p.isSeeded(n.Rhs[i])) {
					note(n, p.Info.Uses[sel.Sel])
				}
			}
		case *ast.SelectorExpr:
			// A zero value of the type, or a ready-made one such as distuv.UnitNormal.
			if obj, _ := sourceField(p.Info.TypeOf(n)); obj != nil && p.Info.Selections[n] == nil && !literalTypes[n] {
				note(n, obj)
			}
		}
		return true
	})
	return list
}

// isMovedVariable reports whether decl is the package-level home of a variable
// that gets its value in a cell.
func (p analysis) isMovedVariable(decl *ast.GenDecl) bool {
	if len(decl.Specs) != 1 {
		return false
	}
	spec, ok := decl.Specs[0].(*ast.ValueSpec)
	if !ok || p.Info.Defs[spec.Names[0]] == nil || p.Info.Defs[spec.Names[0]].Parent() != p.Package.Scope() {
		return false
	}
	at := p.b.placeOf(spec.Pos())
	if at.cell == nil {
		return false
	}
	for _, d := range at.cell.defines {
		if s := at.cell.span(d.node); s.from <= at.offset && at.offset < s.to {
			return len(d.values) > 0
		}
	}
	return false
}

func isSource(typ types.Type) bool {
	return typ != nil && (typ.String() == "math/rand/v2.Source" || typ.String() == "*math/rand/v2.Rand")
}

// isSeeded reports whether e is surely not a nil source.
func (p analysis) isSeeded(e ast.Expr) bool {
	return e != nil && !p.Info.Types[e].IsNil() && !types.IsInterface(p.Info.TypeOf(e))
}

// sourceField returns the name of a struct type and its exported random source,
// if it has one.
func sourceField(typ types.Type) (*types.TypeName, int) {
	if p, ok := typ.(*types.Pointer); ok {
		typ = p.Elem()
	}
	if named, ok := types.Unalias(typ).(*types.Named); ok {
		if s, ok := named.Underlying().(*types.Struct); ok {
			for i := range s.NumFields() {
				if s.Field(i).Exported() && isSource(s.Field(i).Type()) {
					return named.Obj(), i
				}
			}
		}
	}
	return nil, 0
}

// fieldValue returns what lit gives to its random source, the field of that index.
func fieldValue(lit *ast.CompositeLit, field int, info *types.Info) ast.Expr {
	for i, e := range lit.Elts {
		kv, keyed := e.(*ast.KeyValueExpr)
		if keyed && isSource(info.TypeOf(kv.Key)) {
			return kv.Value
		}
		if !keyed && i == field {
			return e
		}
	}
	return nil
}
