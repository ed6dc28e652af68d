package program

import (
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/types/typeutil"
)

// This file judges the calls in a loop over a map: whether they may change places.

// actors are the library functions whose calls must not change places: they
// print, show, draw random numbers, or add to their receiver.
var actors = []contact{
	{packages: "fmt", names: "Print* Fprint*"},
	{packages: "log log/slog os io math/rand math/rand/v2", names: "*", except: "New*"},
	{packages: reportPath, names: "Show ClaimGroup.*"},
	{packages: gonumPath + "/...", names: "*Rand* *.Sample"},
}

// observers are methods with a pointer receiver that leave it as it is.
var observers = []contact{
	{packages: "regexp github.com/hopbook/hopbook/lib/fhaci", names: "*"},
	{packages: reportPath, names: "Data.*"},
	{packages: matPath + " math/big", names: "*.At* *.Dims *.Len *.Cmp *.Sign *.String"},
	{packages: gonumPath + "/interp", names: "*.Predict*"},
}

// hasPureCalls reports whether no call in root acts on anything but the variables declared in it.
func (l *passes) hasPureCalls(root ast.Node) bool {
	for n := range ast.Preorder(root) {
		call, ok := n.(*ast.CallExpr)
		if ok && !l.Info.Types[call.Fun].IsType() && !l.isPureCall(call, root) {
			return false
		}
	}
	return true
}

func (l *passes) isPureCall(call *ast.CallExpr, root ast.Node) bool {
	switch callee := typeutil.Callee(l.Info, call).(type) {
	case *types.Builtin:
		return true
	case *types.Var:
		lit := l.onlyValue(callee)
		return lit != nil && l.isPure(lit.Body, lit)
	case *types.Func:
		sel, isMethod := ast.Unparen(call.Fun).(*ast.SelectorExpr)
		isMethod = isMethod && callee.Signature().Recv() != nil
		if isMethod && findContact(actors, callee) == nil && l.isDeclaredIn(sel.X, root) && callee.Pkg() != l.Package {
			return true
		}
		if callee.Pkg() == l.Package && !isAbstract(callee) {
			return l.isPureFunc(callee.Origin(), isMethod && l.isDeclaredIn(sel.X, root))
		}
		mayChangeReceiver := isMethod && (isAbstract(callee) || isPointer(callee.Signature().Recv().Type()))
		isGetter := matchesAny("Error String", callee.Name()) || findContact(observers, callee) != nil
		isKnown := callee.Pkg() == nil || isBuiltIn(callee.Pkg().Path()) || callee.Signature().Results().Len() > 0
		return isKnown && findContact(actors, callee) == nil && (!mayChangeReceiver || isGetter)
	}
	return false
}

// isDeclaredIn reports whether e is part of a variable of root, or of the loop if root is its body.
func (l *passes) isDeclaredIn(e ast.Expr, root ast.Node) bool {
	if root == l.loop.Body {
		return l.isInner(e) || l.isOwnEntry(e)
	}
	obj := l.Info.ObjectOf(rootIdent(e))
	return obj != nil && root.Pos() <= obj.Pos() && obj.Pos() < root.End()
}

// onlyValue returns the function literal that is all that v is ever given, or nil.
func (l *passes) onlyValue(v *types.Var) *ast.FuncLit {
	var values []ast.Expr
	for n := range ast.Preorder(l.File) {
		assign, ok := n.(*ast.AssignStmt)
		for i := 0; ok && i < len(assign.Lhs); i++ {
			if id, ok := assign.Lhs[i].(*ast.Ident); ok && l.Info.ObjectOf(id) == v {
				values = append(values, assign.Rhs[min(i, len(assign.Rhs)-1)])
			}
		}
	}
	if len(values) != 1 {
		return nil
	}
	lit, _ := values[0].(*ast.FuncLit)
	return lit
}

// isPureFunc judges a function of the same package. ownsReceiver lets it change that.
func (l *passes) isPureFunc(f *types.Func, ownsReceiver bool) bool {
	for _, decl := range l.File.Decls {
		if decl, ok := decl.(*ast.FuncDecl); ok && l.Info.Defs[decl.Name] == f && decl.Body != nil {
			if ownsReceiver {
				return l.isPure(decl, decl)
			}
			return l.isPure(decl.Body, decl)
		}
	}
	return false
}

// isPure reports whether a function changes only the variables declared in own,
// and its own copies of its parameters.
func (l *passes) isPure(own, function ast.Node) bool {
	if l.judging[function] {
		return true
	}
	l.judging[function] = true
	defer delete(l.judging, function)
	isOwn := func(e ast.Expr) bool {
		id, isName := e.(*ast.Ident)
		return l.isDeclaredIn(e, own) || isName && (id.Name == "_" || l.isDeclaredIn(e, function))
	}
	for n := range ast.Preorder(own) {
		switch n := n.(type) {
		case *ast.AssignStmt:
			if slices.ContainsFunc(n.Lhs, func(e ast.Expr) bool { return !isOwn(e) }) {
				return false
			}
		case *ast.IncDecStmt:
			if !isOwn(n.X) {
				return false
			}
		case *ast.SendStmt, *ast.GoStmt:
			return false
		}
	}
	return l.hasPureCalls(own)
}
