package program

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
)

// This file finds which code of the Packages may run. A method runs only if
// something names it, or if a value of its type is boxed: put in an interface,
// or given to generic code. Reflection, too, starts from an interface.

// mayRun returns the pieces that the report or the program's start reaches.
func (g *graph) mayRun() map[*piece]bool {
	reached, withMethods := map[*piece]bool{}, map[*piece]bool{}
	var visit func(p *piece, boxed bool)
	visit = func(p *piece, boxed bool) {
		if p == nil || withMethods[p] || reached[p] && !boxed {
			return
		}
		reached[p], withMethods[p] = true, boxed
		for _, used := range p.uses {
			// Reflection gets from a boxed value to every type that its fields and methods name.
			if boxed || !p.hasMethod(used) {
				visit(used, boxed)
			}
		}
		for _, name := range p.boxes {
			visit(g.named[name], true)
		}
	}
	for _, p := range g.atStart {
		visit(p, g.source(p.path).Edited != nil) // its trusted files may box anything, unseen
	}
	for _, p := range g.pieces {
		if p.path == "main" {
			visit(p, false)
		}
	}
	for _, name := range g.report.boxedIn(g.report.File) {
		visit(g.named[name], true)
	}
	return reached
}

func (p *piece) hasMethod(other *piece) bool {
	return p.member == "" && other.member != "" && other.path == p.path && other.name == p.name
}

// boxedIn returns the named types that the code in root may box.
func (in analysis) boxedIn(root ast.Node) []pieceName {
	found := namedTypes{seen: map[types.Type]bool{}}
	ast.PreorderStack(root, nil, func(n ast.Node, stack []ast.Node) bool {
		if id, ok := n.(*ast.Ident); ok {
			for argument := range in.Info.Instances[id].TypeArgs.Types() {
				found.add(argument)
			}
		}
		from, to := in.assignments(n, stack)
		for i, typ := range from {
			if i >= len(to) || to[i] != nil && types.IsInterface(to[i]) {
				found.add(typ)
			}
		}
		return true
	})
	return found.names
}

// assignments returns the types of the values that n assigns or converts, and of
// their targets. Targets that take more work to find are left out, and so count
// as interfaces. The cases are all those in which Go asks for assignability, but
// for comparisons, which call no method.
func (in analysis) assignments(n ast.Node, stack []ast.Node) (from, to []types.Type) {
	switch n := n.(type) {
	case *ast.AssignStmt:
		return in.typesOf(n.Rhs...), in.typesOf(n.Lhs...)
	case *ast.ValueSpec:
		if n.Type != nil {
			return in.typesOf(n.Values...), slices.Repeat(in.typesOf(n.Type), len(n.Names))
		}
	case *ast.ReturnStmt:
		return in.typesOf(n.Results...), in.enclosingResults(stack)
	case *ast.CallExpr:
		if in.Info.Types[n.Fun].IsType() {
			return in.typesOf(n.Args...), in.typesOf(n.Fun)
		}
		sig, ok := in.Info.TypeOf(n.Fun).(*types.Signature)
		if ok {
			to = tupleTypes(sig.Params())
		}
		if ok && sig.Variadic() {
			to = to[:len(to)-1]
		}
		return in.typesOf(n.Args...), to
	case *ast.CompositeLit:
		return in.typesOf(n.Elts...), nil
	case *ast.KeyValueExpr:
		return in.typesOf(n.Key, n.Value), nil
	case *ast.SendStmt:
		return in.typesOf(n.Value), nil
	case *ast.IndexExpr:
		return in.typesOf(n.Index), nil
	case *ast.RangeStmt:
		if n.Tok == token.ASSIGN {
			return in.typesOf(n.X), nil
		}
	}
	return nil, nil
}

// typesOf returns a type for each value of the expressions. That of _ is nil.
func (in analysis) typesOf(list ...ast.Expr) []types.Type {
	var all []types.Type
	for _, e := range list {
		if tuple, ok := in.Info.TypeOf(e).(*types.Tuple); ok {
			all = append(all, tupleTypes(tuple)...)
		} else {
			all = append(all, in.Info.TypeOf(e))
		}
	}
	return all
}

func tupleTypes(tuple *types.Tuple) []types.Type {
	var list []types.Type
	for v := range tuple.Variables() {
		list = append(list, v.Type())
	}
	return list
}

// enclosingResults returns the result types of the innermost function in stack.
func (in analysis) enclosingResults(stack []ast.Node) []types.Type {
	var function types.Type
	for _, n := range stack {
		switch n := n.(type) {
		case *ast.FuncDecl:
			function = in.Info.TypeOf(n.Name)
		case *ast.FuncLit:
			function = in.Info.TypeOf(n)
		}
	}
	if sig, ok := function.(*types.Signature); ok {
		return tupleTypes(sig.Results())
	}
	return nil
}

// namedTypes collects the named types that some types are made of.
type namedTypes struct {
	names []pieceName
	seen  map[types.Type]bool
}

func (c *namedTypes) add(typ types.Type) {
	if c.seen[typ] {
		return
	}
	c.seen[typ] = true
	switch typ := types.Unalias(typ).(type) {
	case *types.Named:
		path, name := nameOf(typ)
		c.names = append(c.names, pieceName{path: path, name: name})
		c.add(typ.Origin().Underlying()) // its type arguments are boxed where they are given
	case *types.Map:
		c.add(typ.Key())
		c.add(typ.Elem())
	case interface{ Elem() types.Type }:
		c.add(typ.Elem())
	case *types.Struct:
		for field := range typ.Fields() {
			c.add(field.Type())
		}
	case *types.Signature:
		for _, part := range slices.Concat(tupleTypes(typ.Params()), tupleTypes(typ.Results())) {
			c.add(part)
		}
	case *types.Interface:
		for method := range typ.Methods() {
			c.add(method.Type())
		}
	}
}
