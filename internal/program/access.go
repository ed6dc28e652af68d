package program

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/types/typeutil"
)

// access is what one use of a variable may do to it, or to the memory that it reaches.
type access int

const (
	reads   access = iota
	writes         // assigns to it or to a part of it, and no more
	escapes        // hands on a way to change it
)

// accessOf judges the identifier id, whose ancestors are stack.
func (p analysis) accessOf(id *ast.Ident, stack []ast.Node) access {
	var part ast.Expr = id
	for _, parent := range slices.Backward(stack) {
		if !p.isPartOf(parent, part) {
			return p.accessBy(parent, part, stack)
		}
		part = parent.(ast.Expr)
	}
	return escapes
}

// isPartOf reports whether parent is e itself, or a field, element or slice of it.
func (p analysis) isPartOf(parent ast.Node, e ast.Expr) bool {
	switch parent := parent.(type) {
	case *ast.ParenExpr, *ast.StarExpr:
		return true
	case *ast.SelectorExpr:
		selection := p.Info.Selections[parent]
		return selection == nil || selection.Kind() == types.FieldVal
	case *ast.IndexExpr:
		return parent.X == e
	case *ast.SliceExpr:
		return parent.X == e
	}
	return false
}

func (p analysis) accessBy(parent ast.Node, e ast.Expr, stack []ast.Node) access {
	typ := p.Info.TypeOf(e)
	switch parent := parent.(type) {
	case *ast.AssignStmt:
		if slices.Contains(parent.Lhs, e) {
			return writes
		}
	case *ast.IncDecStmt:
		return writes
	case *ast.BinaryExpr:
		return reads
	case *ast.UnaryExpr:
		if parent.Op == token.AND {
			return escapes
		}
	case *ast.RangeStmt:
		if parent.X != e {
			return writes
		}
		if hasImmutableElements(typ) {
			return reads
		}
	case *ast.SelectorExpr: // a method
		method := p.Info.Selections[parent].Obj().(*types.Func)
		if isPointer(method.Signature().Recv().Type()) && !isPointer(typ) {
			return escapes
		}
	case *ast.CallExpr:
		if isSelfAppend(parent, e, stack) {
			return writes
		}
		if p.onlyReads(parent, e) {
			return reads
		}
	}
	if isImmutable(typ) {
		return reads
	}
	return escapes
}

// isSelfAppend reports whether call is in the statement e = append(e, …).
func isSelfAppend(call *ast.CallExpr, e ast.Expr, stack []ast.Node) bool {
	assign, ok := stack[slices.Index(stack, ast.Node(call))-1].(*ast.AssignStmt)
	return ok && types.ExprString(call.Fun) == "append" && call.Args[0] == e &&
		len(assign.Lhs) == 1 && types.ExprString(assign.Lhs[0]) == types.ExprString(e)
}

// readers are functions that neither change nor keep a slice or map that they are given.
var readers = []contact{
	{packages: "fmt", names: "*rint* Errorf"},
	{packages: "slices", names: "BinarySearch Clone Concat Contains Equal Index Max Min"},
	{packages: "maps", names: "Clone Equal Keys Values"},
	{packages: "strings", names: "Join"},
	{packages: "sort", names: "Search*s"},
	{packages: gonumPath + "/floats", names: "Distance Dot Equal* Max* Min* Norm Prod Sum*"},
	{packages: gonumPath + "/stat", names: "Correlation Covariance Mean* Quantile StdDev Variance"},
}

// onlyReads reports whether call surely does no more than read its argument arg.
func (p analysis) onlyReads(call *ast.CallExpr, arg ast.Expr) bool {
	typ := p.Info.TypeOf(arg)
	switch callee := typeutil.Callee(p.Info, call).(type) {
	case *types.Builtin:
		isSource := callee.Name() == "copy" || callee.Name() == "append" && call.Ellipsis.IsValid()
		return matchesAny("len cap", callee.Name()) || isSource && call.Args[0] != arg && hasImmutableElements(typ)
	case *types.Func:
		_, isNamed := types.Unalias(typ).(*types.Named) // fmt would call its methods
		return !isNamed && findContact(readers, callee) != nil && hasImmutableElements(typ)
	}
	return false
}

// immutableTypes hold pointers or interfaces, but offer no way to change what those lead to.
var immutableTypes = []string{
	"time.Time", "time.Location", "regexp.Regexp", "strings.Replacer", "unicode.RangeTable", "reflect.Type",
	"encoding/base32.Encoding", "encoding/base64.Encoding", "encoding/binary.ByteOrder",
	"image/color.Color", "image/color.Model",
}

// isImmutable reports whether a copy of a value of this type gives no way to change the original.
func isImmutable(typ types.Type) bool {
	if typ == nil {
		return false
	}
	if path, name := nameOf(typ); slices.Contains(immutableTypes, path+"."+name) || types.Identical(typ, errorType) {
		return true
	}
	switch under := typ.Underlying().(type) {
	case *types.Basic:
		return under.Kind() != types.UnsafePointer
	case *types.Signature:
		return true
	case *types.Array:
		return isImmutable(under.Elem())
	case *types.Struct:
		isMutable := func(f *types.Var) bool { return !isImmutable(f.Type()) }
		return !slices.ContainsFunc(slices.Collect(under.Fields()), isMutable)
	case *types.Tuple: // of v, ok := m[k]
		return isImmutable(under.At(0).Type())
	}
	return false
}

func hasImmutableElements(typ types.Type) bool {
	switch under := typ.Underlying().(type) {
	case *types.Slice:
		return isImmutable(under.Elem())
	case *types.Map:
		return isImmutable(under.Key()) && isImmutable(under.Elem())
	}
	return false
}

func isPointer(typ types.Type) bool {
	_, ok := typ.Underlying().(*types.Pointer)
	return ok
}

func isPackageLevel(obj types.Object) bool {
	return obj.Pkg() != nil && obj.Parent() == obj.Pkg().Scope()
}

// rootIdent returns x in x.f[i] and its like, or nil.
func rootIdent(e ast.Expr) *ast.Ident {
	for {
		switch inner := ast.Unparen(e).(type) {
		case *ast.Ident:
			return inner
		case *ast.SelectorExpr:
			e = inner.X
		case *ast.IndexExpr:
			e = inner.X
		case *ast.SliceExpr:
			e = inner.X
		case *ast.StarExpr:
			e = inner.X
		default:
			return nil
		}
	}
}
