package program

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/types/typeutil"
)

const inMapOrder = " depends on the order of a map, which changes from run to run"

// unorderedCalls visit a map that is not of a map type.
const unorderedCalls = "sync.Map.Range reflect.Value.MapRange"

// mapOrder finds where results may depend on the order of a map, which Go changes
// from run to run. It passes the loops that orderblind.go knows to be harmless.
func (p analysis) mapOrder() []finding {
	var list []finding
	found := func(pos token.Pos, what string, m ast.Expr, form string) {
		msg := what + inMapOrder + "; write "
		list = append(list, finding{pos, msg + fmt.Sprintf(form, p.sortedKeys(m))})
	}
	ast.PreorderStack(p.File, nil, func(n ast.Node, stack []ast.Node) bool {
		switch n := n.(type) {
		case *ast.RangeStmt:
			m, key := n.X, n.Key
			if iterator, operand := p.mapIterator(n.X); iterator == "Values" {
				m, key = operand, nil
			} else if iterator != "" {
				m = operand
			}
			if mapType(p.Info.TypeOf(m)) != nil && n.Key != nil && !p.isOrderBlind(n, key, stack) {
				found(n.Pos(), "this loop", m, "for _, "+keyName(key)+" := range %s")
			}
		case *ast.CallExpr:
			if name := p.calleeName(n); matchesAny(unorderedCalls, name) {
				list = append(list, finding{n.Pos(), name + inMapOrder + "; visit a sorted list of the keys"})
			}
			if iterator, m := p.mapIterator(n); iterator != "" && !p.isSortedOrUnordered(n, iterator, stack) {
				found(n.Pos(), "maps."+iterator, m, "%s")
			}
		}
		return true
	})
	return list
}

func keyName(key ast.Expr) string {
	if id, ok := key.(*ast.Ident); ok && id.Name != "_" {
		return id.Name
	}
	return "key"
}

// mapType returns the map that typ is, or that its constraint demands, or nil.
func mapType(typ types.Type) *types.Map {
	if typ == nil {
		return nil
	}
	switch under := typ.Underlying().(type) {
	case *types.Map:
		return under
	case *types.Interface:
		for embedded := range under.EmbeddedTypes() {
			if union, ok := embedded.(*types.Union); ok {
				embedded = union.Term(0).Type()
			}
			if m := mapType(embedded); m != nil {
				return m
			}
		}
	}
	return nil
}

// sortedKeys returns the expression for the keys of m in order.
func (p analysis) sortedKeys(m ast.Expr) string {
	text := types.ExprString(m)
	if star, ok := ast.Unparen(m).(*ast.StarExpr); ok { // a guard, of unset.go
		if call, ok := star.X.(*ast.CallExpr); ok && types.ExprString(call.Fun) == p.b.names.guard {
			text = types.ExprString(call.Args[0].(*ast.UnaryExpr).X)
		}
	}
	if typ := mapType(p.Info.TypeOf(m)); typ != nil && !isBasic(typ.Key(), types.IsOrdered) {
		return "slices.SortedFunc(maps.Keys(" + text + "), compare)"
	}
	return "slices.Sorted(maps.Keys(" + text + "))"
}

func isBasic(typ types.Type, info types.BasicInfo) bool {
	basic, ok := typ.Underlying().(*types.Basic)
	return ok && basic.Info()&info != 0
}

// calleeName returns a name such as "slices.Sort", "append" or "" for what call calls.
func (p analysis) calleeName(call *ast.CallExpr) string {
	switch callee := typeutil.Callee(p.Info, call).(type) {
	case *types.Builtin:
		return callee.Name()
	case *types.Func:
		if callee.Pkg() != nil {
			return callee.Pkg().Path() + "." + memberName(callee)
		}
	}
	return ""
}

// mapIterator returns "Keys", "Values" or "All" if e calls that function of package maps.
func (p analysis) mapIterator(e ast.Expr) (name string, m ast.Expr) {
	call, ok := ast.Unparen(e).(*ast.CallExpr)
	if !ok || !matchesAny("maps.Keys maps.Values maps.All", p.calleeName(call)) {
		return "", nil
	}
	return p.calleeName(call)[len("maps."):], call.Args[0]
}

// isSortedOrUnordered reports whether the order of a call of maps.Keys or its like is lost at once.
func (p analysis) isSortedOrUnordered(call *ast.CallExpr, iterator string, stack []ast.Node) bool {
	keys := sortKey{isWhole: iterator == "Keys"}
	parent, ok := stack[len(stack)-1].(*ast.CallExpr)
	if !ok {
		_, isRange := stack[len(stack)-1].(*ast.RangeStmt) // which is judged itself
		return isRange
	}
	switch name := p.calleeName(parent); {
	case matchesAny("slices.Sorted* maps.Collect maps.Insert", name):
		return p.breaksTies(parent, keys)
	case !matchesAny("slices.Collect slices.AppendSeq", name):
		return false
	}
	switch user := stack[len(stack)-2].(type) {
	case *ast.CallExpr:
		return matchesAny("len slices.Max slices.Min slices.Contains", p.calleeName(user))
	case *ast.AssignStmt:
		return len(user.Lhs) == 1 && p.isSortedNext(user.Lhs[0], keys, user, stack[len(stack)-3])
	}
	return false
}

// sortKey says where in a slice's elements the map's key is, if that is known.
type sortKey struct {
	isWhole bool
	field   string
}

// sorters sort their first argument.
const sorters = "slices.Sort slices.SortFunc slices.SortStableFunc sort.Strings sort.Ints sort.Float64s " +
	"sort.Slice sort.SliceStable sort.Sort sort.Stable"

// isSortedNext reports whether the first statement after s to name the slice sorts it.
func (p analysis) isSortedNext(slice ast.Expr, key sortKey, s ast.Stmt, block ast.Node) bool {
	var list []ast.Stmt
	switch block := block.(type) {
	case *ast.BlockStmt:
		list = block.List
	case *ast.CaseClause:
		list = block.Body
	}
	for _, next := range list[slices.Index(list, s)+1:] {
		if isExcuse(next) || !p.mentions(next, p.Info.ObjectOf(rootIdent(slice))) {
			continue
		}
		statement, ok := next.(*ast.ExprStmt)
		if !ok {
			return false
		}
		call, ok := statement.X.(*ast.CallExpr)
		if !ok || !matchesAny(sorters, p.calleeName(call)) {
			return false
		}
		if isWithin(call.Args[0], slice) {
			return p.breaksTies(call, key)
		}
	}
	return false
}

// isExcuse reports whether s is _ = x.
func isExcuse(s ast.Stmt) bool {
	assign, ok := s.(*ast.AssignStmt)
	return ok && len(assign.Lhs) == 1 && types.ExprString(assign.Lhs[0]) == "_"
}

// isWithin reports whether e has a part that is spelled as part is.
func isWithin(e ast.Node, part ast.Expr) bool {
	for n := range ast.Preorder(e) {
		if inner, ok := n.(ast.Expr); ok && types.ExprString(inner) == types.ExprString(part) {
			return true
		}
	}
	return false
}

// mentions reports whether root has a use of obj.
func (p analysis) mentions(root ast.Node, obj types.Object) bool {
	for n := range ast.Preorder(root) {
		if id, ok := n.(*ast.Ident); ok && obj != nil && p.Info.Uses[id] == obj {
			return true
		}
	}
	return false
}

// breaksTies is false for a sort whose comparison plainly ignores the map's keys,
// and so leaves equal values in the map's order.
func (p analysis) breaksTies(sorting *ast.CallExpr, key sortKey) bool {
	compare, ok := sorting.Args[len(sorting.Args)-1].(*ast.FuncLit)
	if !ok || key == (sortKey{}) {
		return true
	}
	found := false
	ast.Inspect(compare.Body, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.IndexExpr:
			return mapType(p.Info.TypeOf(n.X)) == nil // m[k] is the value
		case *ast.SelectorExpr:
			found = found || n.Sel.Name == key.field
		case *ast.Ident:
			v, isVariable := p.Info.Uses[n].(*types.Var)
			found = found || key.isWhole && isVariable && v.Pos() > compare.Pos() && v.Pos() < compare.Body.Pos()
		}
		return true
	})
	return found
}
