package program

import (
	"go/ast"
	"go/types"
	"strings"
)

// display is the code put around a cell's last expression to show its value.
type display struct{ before, after string }

func (d display) around(inner display) display {
	return display{d.before + inner.before, inner.after + d.after}
}

func (w *writer) displayEdits() []edit {
	if w.display == (display{}) {
		return nil
	}
	s := w.span(w.last())
	return []edit{insert(s.from, w.display.before), insert(s.to, w.display.after)}
}

var errorType = types.Universe.Lookup("error").Type()

// learnDisplay decides how to show e, the last expression of c in the draft.
func (b *builder) learnDisplay(c *cell, e ast.Expr, info *types.Info) {
	call := func(path, name string) display { return display{b.names.qualifier(path) + "." + name + "(", ")"} }
	typ := info.TypeOf(e)
	if typ == nil || !c.Inline && isWrite(e, info) {
		return
	}
	var value display
	results, isTuple := typ.(*types.Tuple)
	if isTuple && results.Len() == 2 && types.Identical(results.At(1).Type(), errorType) {
		b.names.free["must"] = true
		typ, value, isTuple = results.At(0).Type(), display{"must(", ")"}, false
	}
	if info.Types[e].Addressable() && printsByPointer(typ) {
		typ, value = types.NewPointer(typ), display{"&(", ")"}
	}
	_, isCall := ast.Unparen(e).(*ast.CallExpr)
	_, isFunc := typ.Underlying().(*types.Signature)

	switch {
	case c.Inline && isTuple:
		b.errorf(c, 0, "an inline expression must have one value, but this has %d", results.Len())
	case c.Inline && isDrawn(typ):
		b.errorf(c, 0, "an inline expression gives text; show a figure or a table from a cell")
	case isFunc && !isCall:
		const fault = "%s is a function, and has no value to show until it is called"
		b.errorf(c, c.span(c.last()).from, fault, types.ExprString(e))
	case c.Inline && isMatrix(typ):
		m := b.names.qualifier(matPath)
		oneLine := display{m + ".Formatted(", ", " + m + ".FormatPython())"}
		c.display = call(cellPath, "Inline").around(call("fmt", "Sprint")).around(oneLine).around(value)
	case c.Inline:
		c.display = call(cellPath, "Inline").around(call("fmt", "Sprint")).around(value)
	case isTuple && results.Len() == 0:
	case isCall && types.Identical(typ, errorType):
		// A step that succeeded has nothing to say.
		printed := b.names.qualifier("fmt") + ".Println(err)"
		c.display = display{"if err := (", "); err != nil { " + printed + " }"}.around(value)
	case isDrawn(typ) || types.IsInterface(typ) && types.NewMethodSet(typ).Len() == 0:
		c.display = call(reportPath, "Show").around(value)
	case isMatrix(typ):
		c.display = call("fmt", "Println").around(call(matPath, "Formatted")).around(value)
	default:
		c.display = call("fmt", "Println").around(value)
	}
}

// isDrawn reports whether lib/report, not fmt, is to show a value of this type.
func isDrawn(typ types.Type) bool {
	if isImage(typ) {
		return true
	}
	if s, ok := types.Unalias(typ).(*types.Slice); ok {
		typ = s.Elem()
	}
	path, name := nameOf(typ)
	return path == reportPath && name != "Stats" && name != "Regression" || path == plotPath && name == "Plot"
}

// isImage reports whether typ has the methods of an image.Image. An
// image.Rectangle has them too, but is seldom meant as a picture.
func isImage(typ types.Type) bool {
	if path, name := nameOf(typ); path == "image" && name == "Rectangle" {
		return false
	}
	methods := types.NewMethodSet(typ)
	has := func(name string) bool { return methods.Lookup(nil, name) != nil }
	return has("ColorModel") && has("Bounds") && has("At")
}

// isMatrix reports whether typ is one of gonum's real matrices or vectors, of
// which fmt alone would print the inner fields.
func isMatrix(typ types.Type) bool {
	path, _ := nameOf(typ)
	has := func(method string) bool { return types.NewMethodSet(typ).Lookup(nil, method) != nil }
	return path == matPath && has("T") && !has("H")
}

// printsByPointer reports whether typ is a library's struct, like mat.Dense or
// big.Int, that is shown as its inner fields unless its address is taken.
func printsByPointer(typ types.Type) bool {
	path, _ := nameOf(typ)
	_, isStruct := typ.Underlying().(*types.Struct)
	pointer := types.NewPointer(typ)
	return isStruct && (path == "math/big" || isMatrix(pointer) || isImage(pointer) && !isImage(typ))
}

// nameOf returns the package and the name of a named type, or of a pointer to one.
func nameOf(typ types.Type) (path, name string) {
	if p, ok := types.Unalias(typ).(*types.Pointer); ok {
		typ = p.Elem()
	}
	if named, ok := types.Unalias(typ).(*types.Named); ok && named.Obj().Pkg() != nil {
		return named.Obj().Pkg().Path(), named.Obj().Name()
	}
	return "", ""
}

// isWrite reports whether e is a call like fmt.Println, whose result is only a
// count of what it wrote.
func isWrite(e ast.Expr, info *types.Info) bool {
	call, ok := ast.Unparen(e).(*ast.CallExpr)
	if !ok {
		return false
	}
	fun := ast.Unparen(call.Fun)
	if sel, ok := fun.(*ast.SelectorExpr); ok {
		fun = sel.Sel
	}
	id, ok := fun.(*ast.Ident)
	if !ok {
		return false
	}
	if _, ok := info.Uses[id].(*types.Builtin); ok {
		return id.Name == "copy"
	}
	results, ok := info.TypeOf(e).(*types.Tuple)
	if !ok || results.Len() != 2 || !types.Identical(results.At(1).Type(), errorType) {
		return false
	}
	if count, ok := results.At(0).Type().(*types.Basic); !ok || count.Info()&types.IsInteger == 0 {
		return false
	}
	if v, ok := info.Uses[id].(*types.Var); ok {
		sig, ok := v.Type().Underlying().(*types.Signature)
		return ok && sig.Variadic() && results.At(0).Name() == "n" // such as say := fmt.Println
	}
	if f := info.Uses[id]; f.Pkg() != nil && f.Pkg().Path() == "main" {
		return matchesAny("Write WriteString WriteTo ReadFrom", id.Name)
	}
	for _, prefix := range []string{"Print", "Fprint", "Write", "Copy", "ReadFrom", "Sscan", "Fscan"} {
		if strings.HasPrefix(id.Name, prefix) {
			return true
		}
	}
	return false
}
