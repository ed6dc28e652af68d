package program

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"
)

const unlessSeeded = " unless it is given a source such as rand.NewPCG(1, 2)"

// unseeded finds where gonum may be given no random source, and so falls back
// on the unseeded global one. In doubt it reports: that only costs a rerun. A
// distribution with no source is harmless while nothing draws from one.
func (p analysis) unseeded() []finding {
	draws, inert := p.mayDraw(), p.inert()
	var list []finding
	note := func(n ast.Node, obj types.Object) {
		pkg := obj.Pkg()
		if pkg != nil && strings.HasPrefix(pkg.Path(), "gonum.org/") &&
			(draws || !matchesAny("distuv distmv", pkg.Name()) || strings.Contains(obj.Name(), "Rand")) {
			msg := pkg.Name() + "." + obj.Name() + " " + usesChance + unlessSeeded
			list = append(list, finding{n.Pos(), msg})
		}
	}

	s := p.sources()
	harmless := map[*ast.Ident]bool{} // names that make no value without a source
	ast.Inspect(p.File, func(n ast.Node) bool {
		if e, ok := n.(ast.Expr); ok && inert[e] {
			harmless[lastIdent(e)] = true
		}
		switch n := n.(type) {
		case *ast.GenDecl:
			return !p.isMovedVariable(n)
		case *ast.ValueSpec:
			harmless[lastIdent(n.Type)] = len(n.Values) > 0
		case *ast.FuncType:
			eachField([]*ast.FieldList{n.Params}, func(f *ast.Field) { harmless[lastIdent(f.Type)] = true })
			eachField([]*ast.FieldList{n.Results}, func(f *ast.Field) {
				harmless[lastIdent(f.Type)] = len(f.Names) == 0
			})
		case *ast.CompositeLit:
			harmless[lastIdent(n.Type)] = true
			if slice, ok := n.Type.(*ast.ArrayType); ok && slice.Len == nil {
				harmless[lastIdent(slice.Elt)] = !slices.ContainsFunc(n.Elts, isKeyed)
			}
			obj, field := sourceField(p.Info.TypeOf(n))
			if obj != nil && !inert[n] && !s.isSeeded(fieldValue(n, field, p.Info)) {
				note(n, obj)
			}
		case *ast.CallExpr:
			id := lastIdent(n.Fun)
			if f, ok := p.Info.Uses[id].(*types.Func); ok {
				// A method expression takes its receiver as one more argument.
				i := sourceParam(p.Info.TypeOf(n.Fun))
				if harmless[id] = true; i >= 0 && (i >= len(n.Args) || !s.isSeeded(n.Args[i])) {
					note(n, f)
				}
			}
		case *ast.AssignStmt:
			for i, lhs := range n.Lhs {
				sel, ok := lhs.(*ast.SelectorExpr)
				if ok && isSource(p.Info.TypeOf(sel)) && (i >= len(n.Rhs) || !s.isSeeded(n.Rhs[i])) {
					note(n, p.Info.Uses[sel.Sel])
				}
			}
		case *ast.UnaryExpr:
			if sel, ok := n.X.(*ast.SelectorExpr); ok && n.Op == token.AND && isSource(p.Info.TypeOf(sel)) {
				note(n, p.Info.Uses[sel.Sel])
			}
		case *ast.Ident:
			for arg := range p.Info.Instances[n].TypeArgs.Types() {
				if typ, _ := sourceField(arg); typ != nil {
					note(n, typ) // generic code can make a zero value
				}
			}
			obj := p.Info.Uses[n]
			if obj == nil || obj.Pkg() == p.Package || harmless[n] {
				break
			}
			if sourceParam(obj.Type()) >= 0 {
				note(n, obj) // a function value, whose calls cannot be seen
			}
			// A zero value of the type, or a ready-made one such as distuv.UnitNormal.
			if typ, _ := sourceField(obj.Type()); typ != nil && obj.Parent() != nil {
				note(n, typ)
			}
		}
		return true
	})
	return list
}

func isKeyed(e ast.Expr) bool {
	_, keyed := e.(*ast.KeyValueExpr)
	return keyed
}

// lastIdent returns the name in x or in pkg.x, or nil.
func lastIdent(e ast.Expr) *ast.Ident {
	if sel, ok := ast.Unparen(e).(*ast.SelectorExpr); ok {
		return sel.Sel
	}
	id, _ := ast.Unparen(e).(*ast.Ident)
	return id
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
	if typ == nil {
		return false
	}
	path, name := nameOf(typ)
	return path == "math/rand/v2" && (name == "Source" || name == "Rand")
}

// sourceParam returns the index of a function's random source, or -1.
func sourceParam(typ types.Type) int {
	sig, ok := typ.(*types.Signature)
	if !ok {
		return -1
	}
	params := slices.Collect(sig.Params().Variables())
	return slices.IndexFunc(params, func(v *types.Var) bool { return isSource(v.Type()) })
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
