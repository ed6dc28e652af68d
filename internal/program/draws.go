package program

import (
	"go/ast"
	"go/types"
	"strings"
)

// mayDraw reports whether anything may draw from a distribution, by reflection too.
func (p analysis) mayDraw() bool {
	if len(p.b.library.Sources) > 0 {
		return true // one package may draw from what another makes
	}
	for _, obj := range p.Info.Uses {
		_, isFunc := obj.(*types.Func)
		if obj.Name() == "GuessAndCheck" || isFunc && (obj.Pkg() != p.Package || isAbstract(obj)) &&
			matchesAny("Rand* Sample* Method* Execute*", obj.Name()) {
			return true
		}
	}
	return false
}

// inert returns the distributions of package distuv that are only asked for a
// density, a quantile or the like, directly or through one variable.
func (p analysis) inert() map[ast.Expr]bool {
	inert := map[ast.Expr]bool{}
	escapes := map[types.Object]bool{}
	values := map[ast.Expr]types.Object{} // and the variable that each is given to
	for n := range ast.Preorder(p.File) {
		switch n := n.(type) {
		case *ast.SelectorExpr:
			if p.Info.Selections[n] != nil && !strings.HasPrefix(n.Sel.Name, "Rand") {
				path, _ := nameOf(p.Info.TypeOf(n.X))
				inert[ast.Unparen(n.X)] = path == gonumPath+"/stat/distuv" && n.Sel.Name != "Src"
			}
		case *ast.AssignStmt:
			for i, lhs := range n.Lhs {
				if id, ok := lhs.(*ast.Ident); ok && len(n.Lhs) == len(n.Rhs) && p.Info.ObjectOf(id) != nil {
					inert[id], values[n.Rhs[i]] = true, p.Info.ObjectOf(id)
				}
			}
		case *ast.FuncType:
			eachField([]*ast.FieldList{n.Results}, func(f *ast.Field) {
				for _, id := range f.Names {
					escapes[p.Info.Defs[id]] = true
				}
			})
		case *ast.Ident:
			if !inert[n] {
				escapes[p.Info.Uses[n]] = true
			}
		}
	}
	for value, v := range values {
		if typ, _ := sourceField(v.Type()); typ != nil && typ.Pkg().Name() == "distuv" && !escapes[v] {
			inert[value] = true
		}
	}
	return inert
}
