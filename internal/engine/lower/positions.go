package lower

import (
	"go/ast"
	"go/token"
	"go/types"
)

// syntaxPositions tell apart what looks alike in SSA form, by where it stands in the source.
type syntaxPositions struct {
	declared  map[token.Pos]bool // where the program declares a variable
	cases     map[token.Pos]bool // where an expression of a case starts
	converted map[token.Pos]bool // where a variable is read to be converted, perhaps to its own type
}

func findSyntaxPositions(info *types.Info) syntaxPositions {
	positions := syntaxPositions{make(map[token.Pos]bool, len(info.Defs)), map[token.Pos]bool{}, map[token.Pos]bool{}}
	for id := range info.Defs {
		positions.declared[id.Pos()] = true
	}
	for n := range info.Scopes {
		if clause, ok := n.(*ast.CaseClause); ok {
			for _, e := range clause.List {
				positions.cases[e.Pos()] = true
			}
		}
	}
	for e, tv := range info.Types {
		if call, ok := e.(*ast.CallExpr); ok && info.Types[call.Fun].IsType() && !types.IsInterface(tv.Type) {
			positions.converted[loadPos(call.Args[0])] = true
		}
	}
	return positions
}

// loadPos returns the position that package ssa gives to reading e.
func loadPos(e ast.Expr) token.Pos {
	switch e := ast.Unparen(e).(type) {
	case *ast.SelectorExpr:
		return e.Sel.Pos()
	case *ast.IndexExpr:
		return e.Lbrack
	case *ast.Ident, *ast.StarExpr:
		return e.Pos()
	}
	return e.End() // no read starts there
}
