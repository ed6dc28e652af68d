package program

import (
	"go/ast"
	"go/token"
	"go/types"
)

// sources knows what the program stores in its variables of type rand.Source.
type sources struct {
	*types.Info
	// All the values of a variable, or the arguments for a parameter. A nil one
	// is unknown or zero, as is the value of a variable with no entry.
	values map[types.Object][]ast.Expr
}

func (p analysis) sources() sources {
	s := sources{p.Info, map[types.Object][]ast.Expr{}}
	store := func(v types.Object, values []ast.Expr, i, of int) {
		if v == nil || !isSource(v.Type()) {
			return
		}
		var value ast.Expr
		if len(values) == of {
			value = values[i]
		}
		s.values[v] = append(s.values[v], value)
	}
	variable := func(e ast.Expr) types.Object {
		id, _ := ast.Unparen(e).(*ast.Ident)
		return p.Info.ObjectOf(id)
	}
	// Only the parameters of a function whose calls can all be seen are known.
	declared, called := map[types.Object]bool{}, map[*ast.Ident]bool{}
	for _, decl := range p.File.Decls {
		if f, ok := decl.(*ast.FuncDecl); ok && f.Recv == nil {
			declared[p.Info.Defs[f.Name]] = true
		}
	}
	pass := func(f types.Object, args []ast.Expr) {
		if declared[f] {
			params := f.(*types.Func).Signature().Params()
			for i := range params.Len() {
				store(params.At(i), args, i, params.Len())
			}
		}
	}
	known := map[types.Object]bool{}
	ast.Inspect(p.File, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.GenDecl:
			if p.isMovedVariable(n) {
				known[p.Info.Defs[n.Specs[0].(*ast.ValueSpec).Names[0]]] = true
				return false
			}
		case *ast.FuncDecl:
			for v := range p.Info.Defs[n.Name].(*types.Func).Signature().Params().Variables() {
				known[v] = n.Recv == nil
			}
		case *ast.ValueSpec:
			for i, id := range n.Names {
				known[variable(id)] = true
				store(variable(id), n.Values, i, len(n.Names))
			}
		case *ast.AssignStmt:
			for i, lhs := range n.Lhs {
				if id, ok := lhs.(*ast.Ident); ok && p.Info.Defs[id] != nil {
					known[p.Info.Defs[id]] = true
				}
				store(variable(lhs), n.Rhs, i, len(n.Lhs))
			}
		case *ast.RangeStmt:
			store(variable(n.Key), nil, 0, 1)
			store(variable(n.Value), nil, 0, 1)
		case *ast.UnaryExpr:
			if n.Op == token.AND {
				store(variable(n.X), nil, 0, 1)
			}
		case *ast.CallExpr:
			called[lastIdent(n.Fun)] = true
			pass(variable(n.Fun), n.Args)
		case *ast.Ident:
			if !called[n] {
				pass(p.Info.Uses[n], nil)
			}
		}
		return true
	})
	for v := range s.values {
		if !known[v] {
			delete(s.values, v)
		}
	}
	return s
}

// isSeeded reports whether e is surely not a nil source.
func (s sources) isSeeded(e ast.Expr) bool { return s.isSeededBut(e, map[types.Object]bool{}) }

// isSeededBut is like isSeeded, but trusts the variables already being followed.
func (s sources) isSeededBut(e ast.Expr, followed map[types.Object]bool) bool {
	if e == nil || s.Types[e].IsNil() {
		return false
	}
	if !types.IsInterface(s.TypeOf(e)) {
		return true
	}
	id, _ := ast.Unparen(e).(*ast.Ident)
	v := s.Uses[id]
	if followed[v] {
		return true
	}
	followed[v] = true
	for _, value := range s.values[v] {
		if !s.isSeededBut(value, followed) {
			return false
		}
	}
	return len(s.values[v]) > 0
}
