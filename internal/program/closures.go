package program

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
)

// The cache cannot look into a function value. It can still answer for a variable
// such as f := func(x float64) float64 { return k * x }, if nothing changes f and
// the literal names only package-level variables. Such a variable is "fixed".

// isInFunctionValue reports whether offset is in the value of a variable of c that
// other code uses, and that holds a function.
func (b *builder) isInFunctionValue(c *cell, offset int) bool {
	for _, d := range c.defines {
		if !c.span(d.node).contains(offset) {
			continue
		}
		return slices.ContainsFunc(d.vars, func(v *binding) bool {
			return v != nil && v.define == d && v.shared && holds(b.draftType(v), isFunc)
		})
	}
	return false
}

func (s span) contains(offset int) bool { return s.from <= offset && offset < s.to }

// shareCaptured moves to the package level the variables that such values name,
// where that can be no cause for an error.
func (b *builder) shareCaptured(c *cell, draft *types.Package) {
	var captured []*binding
	canMove := func() bool {
		jumps := false
		c.ownStatements(func(n ast.Node) {
			branch, ok := n.(*ast.BranchStmt)
			jumps = jumps || ok && branch.Tok == token.GOTO
		})
		hasPrivateType := func(v *binding) bool { return !b.canSpell(b.draftType(v), draft) }
		return !jumps && !slices.ContainsFunc(c.variables(), hasPrivateType)
	}
	for {
		captured = captured[:0]
		for _, u := range c.uses {
			if !u.key && u.of.kind == token.VAR && !u.of.shared && !u.declares(c) && b.isInFunctionValue(c, u.offset) {
				captured = append(captured, u.of)
			}
		}
		if len(captured) == 0 || !canMove() {
			return
		}
		for _, v := range captured {
			v.shared = true
		}
	}
}

// isFixedValue reports whether each function in e's value is named or written out
// in e, or comes from a variable for which isFixed is true.
func (p analysis) isFixedValue(e ast.Expr, isFixed func(*types.Var) bool) bool {
	mayHoldFunc := func(t types.Type) bool { return isFunc(t) || types.IsInterface(t) }
	if e == nil || p.Info.TypeOf(e) == nil {
		return false
	}
	if p.Info.Types[e].IsNil() || !holds(p.Info.TypeOf(e), mayHoldFunc) && !holds(p.Info.TypeOf(e), isOpaqueStruct) {
		return true
	}
	switch e := ast.Unparen(e).(type) {
	case *ast.FuncLit:
		return !p.capturesLocal(e)
	case *ast.CompositeLit:
		_, isStruct := p.Info.TypeOf(e).Underlying().(*types.Struct)
		for _, element := range e.Elts {
			if pair, ok := element.(*ast.KeyValueExpr); ok {
				if !isStruct && !isPointer(p.Info.TypeOf(e)) && p.Info.Types[pair.Key].Value == nil {
					return false // the code alone must say which function is where
				}
				element = pair.Value
			}
			if !p.isFixedValue(element, isFixed) {
				return false
			}
		}
		return true
	case *ast.CallExpr:
		return p.Info.Types[e.Fun].IsType() && p.isFixedValue(e.Args[0], isFixed)
	case *ast.Ident, *ast.SelectorExpr:
		switch obj := p.Info.Uses[lastIdent(e)].(type) {
		case *types.Func:
			return obj.Signature().Recv() == nil
		case *types.Var:
			return isPackageLevel(obj) && isFixed(obj)
		}
	}
	return false
}

// isOpaqueStruct reports whether typ is a library's struct with private fields,
// which holds does not look into.
func isOpaqueStruct(typ types.Type) bool {
	s, ok := typ.Underlying().(*types.Struct)
	return ok && slices.ContainsFunc(slices.Collect(s.Fields()), func(f *types.Var) bool {
		return !f.Exported() && isBuiltIn(f.Pkg().Path())
	})
}

// capturesLocal reports whether lit names a variable of the function around it.
func (p analysis) capturesLocal(lit *ast.FuncLit) bool {
	for n := range ast.Preorder(lit.Body) {
		id, _ := n.(*ast.Ident)
		v, ok := p.Info.Uses[id].(*types.Var)
		if ok && !v.IsField() && !isPackageLevel(v) && (v.Pos() < lit.Pos() || v.Pos() >= lit.End()) {
			return true
		}
	}
	return false
}
