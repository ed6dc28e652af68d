package program

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/hopbook/hopbook/internal/document"
)

// To keep a cell, the running program needs the addresses of variables. It gets
// them from calls of cell.Globals and cell.Locals, which this file writes. They
// are there with or without a cache, so that both runs are of one program.

// exposure is what those calls pass.
type exposure struct {
	keepable map[*cell]bool
	globals  []string // the spellings of package-level variables
	types    []string // of the report's types that an interface may hold
	locals   map[*cell][]*binding
}

// expose decides which cells may be kept, and which variables that takes.
func (b *builder) expose() {
	x := &b.exposed
	x.keepable, x.locals = map[*cell]bool{}, map[*cell][]*binding{}
	needed := map[*binding]bool{}
	holdsInterface := false
	for _, c := range b.cells {
		option := c.Options.Cache
		x.keepable[c] = option == document.CacheTrusted || option == document.CacheIfSafe && c.mayBeSlow()
		for _, u := range c.uses {
			if !u.key && (x.keepable[c] || u.within != nil || b.isInFunctionValue(c, u.offset)) {
				needed[u.of] = true
			}
		}
		if !x.keepable[c] {
			continue
		}
		// Locals is the cell's last statement, so that must run last.
		canPass := !c.returnsOrDefers()
		for _, v := range c.variables() {
			holdsInterface = holdsInterface || holds(b.draftType(v), types.IsInterface)
			if !v.shared && canPass && !isFuncOrChannel(b.draftType(v)) {
				x.locals[c] = append(x.locals[c], v)
			}
		}
	}
	for _, d := range b.names.declared {
		switch {
		case d.kind == token.VAR && d.shared && needed[d]:
			x.globals = append(x.globals, d.spelling)
			if d.flag != "" {
				x.globals = append(x.globals, d.flag)
			}
		case d.kind == token.TYPE && holdsInterface && isConcrete(b.draftType(d)):
			x.types = append(x.types, d.spelling)
		}
	}
	if b.names.free["params"] {
		x.globals = append(x.globals, "params")
	}
}

func (x *exposure) any() bool {
	for _, keepable := range x.keepable {
		if keepable {
			return true
		}
	}
	return false
}

func (b *builder) draftType(d *binding) types.Type { return b.drafted.Lookup(d.spelling).Type() }

// variables returns those that c declares at its top.
func (c *cell) variables() []*binding {
	var list []*binding
	for _, d := range c.defines {
		for i, v := range d.vars {
			if d.fresh[i] {
				list = append(list, v)
			}
		}
	}
	return list
}

func (c *cell) returnsOrDefers() (found bool) {
	c.ownStatements(func(n ast.Node) {
		switch n.(type) {
		case *ast.ReturnStmt, *ast.DeferStmt:
			found = true
		}
	})
	return found
}

func isConcrete(typ types.Type) bool {
	named, ok := typ.(*types.Named)
	return ok && named.TypeParams().Len() == 0 && !types.IsInterface(named)
}

func isFunc(typ types.Type) bool {
	_, ok := typ.Underlying().(*types.Signature)
	return ok
}

func isFuncOrChannel(typ types.Type) bool {
	_, isChannel := typ.Underlying().(*types.Chan)
	return isChannel || isFunc(typ)
}

// holds reports whether typ, or that of anything which a value of it leads to, is
// wanted. It does not look into the private fields of a library's struct.
func holds(typ types.Type, wanted func(types.Type) bool) bool {
	seen := map[types.Type]bool{}
	var visit func(types.Type) bool
	visit = func(typ types.Type) bool {
		if seen[typ] {
			return false
		}
		seen[typ] = true
		if wanted(typ) {
			return true
		}
		switch under := typ.Underlying().(type) {
		case *types.Map:
			return visit(under.Key()) || visit(under.Elem())
		case interface{ Elem() types.Type }:
			return visit(under.Elem())
		case *types.Struct:
			for f := range under.Fields() {
				if (f.Exported() || !isBuiltIn(f.Pkg().Path())) && visit(f.Type()) {
					return true
				}
			}
		}
		return false
	}
	return visit(typ)
}

// quickPackages have no function that is worth keeping a cell for.
const quickPackages = "errors fmt math math/bits math/cmplx strconv"

// isOnePass reports whether a function takes about as long as comparing its arguments would.
func isOnePass(path, name string) bool {
	return path == gonumPath+"/floats" || path == gonumPath+"/stat" && !matchesAny("Kendall *Matrix", name)
}

// mayBeSlow is false for a cell with only short loops and quick calls, which
// spares light reports all the work of keeping. A wrong guess only costs time.
func (c *cell) mayBeSlow() bool {
	imports := map[int]string{}
	for _, u := range c.uses {
		imports[u.offset] = u.of.path
	}
	slow := false
	for _, s := range c.stmts {
		ast.PreorderStack(s, nil, func(n ast.Node, stack []ast.Node) bool {
			switch n := n.(type) {
			case *ast.ForStmt, *ast.RangeStmt:
				slow = slow || !isShortLoop(n) || slices.ContainsFunc(stack, isLoop)
			case *ast.BranchStmt:
				slow = slow || n.Tok == token.GOTO
			case *ast.CallExpr:
				switch fun := ast.Unparen(n.Fun).(type) {
				case *ast.Ident:
					slow = slow || !predeclared(fun.Name)
				case *ast.SelectorExpr:
					_, qualified := fun.X.(*ast.Ident)
					path := imports[c.offset(fun.Pos())]
					isOnce := !slices.ContainsFunc(stack, isLoop)
					isQuick := matchesAny(quickPackages, path) || isOnce && isOnePass(path, fun.Sel.Name)
					slow = slow || !qualified || !isQuick
				case *ast.ArrayType:
				default:
					slow = true
				}
			}
			return !slow
		})
	}
	return slow
}

func isLoop(n ast.Node) bool {
	switch n.(type) {
	case *ast.ForStmt, *ast.RangeStmt:
		return true
	}
	return false
}

// isShortLoop reports whether a loop ranges over a literal, or counts to a small one.
func isShortLoop(loop ast.Node) bool {
	isSmall := func(e ast.Expr) bool {
		lit, ok := e.(*ast.BasicLit)
		if !ok {
			return false
		}
		n, err := strconv.Atoi(lit.Value)
		return err == nil && n <= 1000
	}
	if loop, ok := loop.(*ast.RangeStmt); ok {
		_, isLiteral := loop.X.(*ast.CompositeLit)
		return isLiteral || isSmall(loop.X)
	}
	cond, compares := loop.(*ast.ForStmt).Cond.(*ast.BinaryExpr)
	post, counts := loop.(*ast.ForStmt).Post.(*ast.IncDecStmt)
	return compares && counts && isSmall(cond.Y) && types.ExprString(cond.X) == types.ExprString(post.X)
}

// exposeGlobals writes the first statement of main.
func (w *writer) exposeGlobals() {
	if w.form != finalForm || !w.exposed.any() {
		return
	}
	fmt.Fprintf(w, "%s.Globals(", w.names.qualifier(cellPath))
	for _, name := range w.exposed.globals {
		fmt.Fprintf(w, "&%s, ", name)
	}
	for _, name := range w.exposed.types {
		fmt.Fprintf(w, "(*%s)(nil), ", name)
	}
	w.WriteString(")\n")
}

// exposeLocals writes the last statement of the cell. It passes a copy where it
// can, which lets the compiler keep the variable in a register until then.
func (w *writer) exposeLocals() {
	locals := w.exposed.locals[w.cell]
	if w.form != finalForm || len(locals) == 0 {
		return
	}
	addressed := w.addressedNames()
	var args []string
	for _, v := range locals {
		_, isSlice := w.draftType(v).Underlying().(*types.Slice)
		switch {
		case addressed[v.name] || mayBeAddressed(w.draftType(v)):
			args = append(args, "&"+v.spelling)
		case isSlice:
			// The compiler grows a slice that only escapes by a plain copy on the stack,
			// which gives it another capacity than a package-level one has.
			args = append(args, "new("+v.spelling+"[:])")
		default:
			args = append(args, "new("+v.spelling+")")
		}
	}
	w.generated()
	fmt.Fprintf(w, "%s.Locals(%s)", w.names.qualifier(cellPath), strings.Join(args, ", "))
}

// addressedNames returns the names x in &x, &x.f and their like.
func (c *cell) addressedNames() map[string]bool {
	names := map[string]bool{}
	for _, s := range c.stmts {
		for n := range ast.Preorder(s) {
			if unary, ok := n.(*ast.UnaryExpr); ok && unary.Op == token.AND {
				if id := rootIdent(unary.X); id != nil {
					names[id.Name] = true
				}
			}
		}
	}
	return names
}

// mayBeAddressed reports whether a variable of this type can have its address
// taken with no &: by slicing an array, or by calling a pointer's method.
func mayBeAddressed(typ types.Type) bool {
	if named, ok := types.Unalias(typ).(*types.Named); ok && !types.IsInterface(named) {
		for m := range named.Methods() {
			if isPointer(m.Signature().Recv().Type()) {
				return true
			}
		}
	}
	switch under := typ.Underlying().(type) {
	case *types.Array:
		return true
	case *types.Struct:
		for f := range under.Fields() {
			if mayBeAddressed(f.Type()) {
				return true
			}
		}
	}
	return false
}

// withoutExposure returns a view of a program without the calls that this file
// writes, which an analysis would take for uses of the variables.
func withoutExposure(program Checked) Checked {
	isExposure := func(s ast.Stmt) bool {
		statement, ok := s.(*ast.ExprStmt)
		if !ok {
			return false
		}
		call, ok := statement.X.(*ast.CallExpr)
		if !ok {
			return false
		}
		callee := typeutil.StaticCallee(program.Info, call)
		return callee != nil && (callee.FullName() == cellPath+".Globals" || callee.FullName() == cellPath+".Locals")
	}
	file := *program.File
	file.Decls = slices.Clone(file.Decls)
	for i, decl := range file.Decls {
		f, ok := decl.(*ast.FuncDecl)
		if !ok || f.Body == nil || !slices.ContainsFunc(f.Body.List, isExposure) {
			continue
		}
		plain, body := *f, *f.Body
		body.List = slices.DeleteFunc(slices.Clone(body.List), isExposure)
		plain.Body = &body
		file.Decls[i] = &plain
	}
	program.File = &file
	return program
}
