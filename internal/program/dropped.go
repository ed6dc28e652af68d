package program

import (
	"go/ast"
	"go/types"
)

const onlyLast = "only a cell's last expression is shown; use report.Show(…) for any other"

// checkDropped refuses a statement that makes a chart or a table and keeps nothing of it.
func (b *builder) checkDropped(draft Checked) {
	for n := range ast.Preorder(draft.File) {
		s, ok := n.(*ast.ExprStmt)
		if !ok || !makesDrawing(s.X, draft.Info) {
			continue
		}
		if at := b.placeOf(s.Pos()); !at.isLast() {
			b.errs = append(b.errs, fault{at, "this would be thrown away: " + onlyLast})
		}
	}
}

// makesDrawing reports whether e is a new chart or table, perhaps followed by
// calls of its methods.
func makesDrawing(e ast.Expr, info *types.Info) bool {
	call, ok := ast.Unparen(e).(*ast.CallExpr)
	if !ok {
		return false
	}
	if sel, ok := call.Fun.(*ast.SelectorExpr); ok && info.Selections[sel] != nil {
		return makesDrawing(sel.X, info)
	}
	f, ok := info.Uses[lastIdent(call.Fun)].(*types.Func)
	return ok && f.Pkg().Path() == reportPath && matchesAny("NewChart NewTable Panels", f.Name())
}

// isLast reports whether a cell's last expression starts here.
func (at place) isLast() bool {
	c := at.cell
	return c != nil && c.last() != nil && at.offset == c.offset(c.last().Pos())
}
