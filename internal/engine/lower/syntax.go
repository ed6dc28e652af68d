package lower

import (
	"go/ast"
	exact "go/constant"
	"go/token"
	"go/types"

	"golang.org/x/tools/go/ast/astutil"
)

// adjustSyntax rewrites the statements that package ssa evaluates otherwise than
// the compiler does.
func adjustSyntax(file *ast.File, info *types.Info) {
	astutil.Apply(file, nil, func(c *astutil.Cursor) bool {
		switch n := c.Node().(type) {
		case *ast.DeclStmt:
			if decl := n.Decl.(*ast.GenDecl); decl.Tok == token.VAR {
				c.Replace(joined(decl))
			}
		case *ast.RangeStmt:
			rangeOverLength(n, info)
		case *ast.IndexExpr:
			if hasEffects(n.Index, info) && hasEffects(n.X, info) {
				operandFirst(n, info)
			}
		}
		return true
	})
}

// joined turns var a, b = x, y into a, b := x, y, so that a is not assigned before
// y is evaluated. The variables keep their declared types.
func joined(decl *ast.GenDecl) ast.Stmt {
	block := &ast.BlockStmt{}
	for _, spec := range decl.Specs {
		var stmt ast.Stmt = &ast.DeclStmt{Decl: &ast.GenDecl{Tok: token.VAR, Specs: []ast.Spec{spec}}}
		if spec := spec.(*ast.ValueSpec); len(spec.Values) > 1 {
			assign := &ast.AssignStmt{Tok: token.DEFINE, Rhs: spec.Values}
			for _, name := range spec.Names {
				assign.Lhs = append(assign.Lhs, name)
			}
			stmt = assign
		}
		block.List = append(block.List, stmt)
	}
	return block
}

// rangeOverLength turns a range over an array's indices into one over a constant.
// Go does not evaluate the array, unless that makes a call or a receive.
func rangeOverLength(s *ast.RangeStmt, info *types.Info) {
	t := info.TypeOf(s.X).Underlying()
	if pointer, ok := t.(*types.Pointer); ok {
		t = pointer.Elem().Underlying()
	}
	array, ok := t.(*types.Array)
	if !ok || s.Value != nil || hasEffects(s.X, info) {
		return
	}
	s.X = &ast.BasicLit{ValuePos: s.X.Pos(), Kind: token.INT}
	info.Types[s.X] = types.TypeAndValue{Type: types.Typ[types.Int], Value: exact.MakeInt64(array.Len())}
}

// operandFirst turns f()[g()] into new(f())[g()] for an array, and into
// []byte(f())[g()] for a string. On those two, package ssa would call g first.
func operandFirst(e *ast.IndexExpr, info *types.Info) {
	call := &ast.CallExpr{Lparen: e.Lbrack, Args: []ast.Expr{e.X}, Rparen: e.Lbrack}
	t := info.TypeOf(e.X)
	switch _, isArray := t.Underlying().(*types.Array); {
	case isArray && isOfSlice(e.X, info):
		// The compiler reads the slice's elements after g, and so does a pointer to them.
		conversion := ast.Unparen(e.X).(*ast.CallExpr)
		pointer := info.Types[conversion.Fun]
		pointer.Type = types.NewPointer(t)
		call.Fun, call.Args = &ast.StarExpr{X: conversion.Fun}, conversion.Args
		info.Types[call.Fun], info.Types[call] = pointer, types.TypeAndValue{Type: pointer.Type}
	case isArray && !info.Types[e.X].Addressable():
		builtin := ast.NewIdent("new")
		call.Fun, info.Uses[builtin] = builtin, types.Universe.Lookup("new")
		info.Types[call] = types.TypeAndValue{Type: types.NewPointer(t)}
	case isBasic(t, types.IsString):
		call.Fun = &ast.ArrayType{Elt: ast.NewIdent("byte")}
		if err := types.CheckExpr(token.NewFileSet(), nil, token.NoPos, call.Fun, info); err != nil {
			panic(err)
		}
		info.Types[call] = types.TypeAndValue{Type: info.TypeOf(call.Fun)}
	default:
		return
	}
	e.X = call
}

// isOfSlice reports whether e is a conversion of a slice.
func isOfSlice(e ast.Expr, info *types.Info) bool {
	call, ok := ast.Unparen(e).(*ast.CallExpr)
	if !ok || !info.Types[call.Fun].IsType() {
		return false
	}
	_, ok = info.TypeOf(call.Args[0]).Underlying().(*types.Slice)
	return ok
}

// hasEffects reports whether e holds a call or a receive.
func hasEffects(e ast.Expr, info *types.Info) bool {
	for n := range ast.Preorder(e) {
		call, isCall := n.(*ast.CallExpr)
		op, isUnary := n.(*ast.UnaryExpr)
		callsAtRunTime := isCall && !info.Types[call.Fun].IsType() && info.Types[call].Value == nil
		if callsAtRunTime || isUnary && op.Op == token.ARROW {
			return true
		}
	}
	return false
}
