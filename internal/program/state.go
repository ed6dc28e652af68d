package program

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"slices"
	"sort"
	"strings"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/hopbook/hopbook/internal/diag"
)

// This file finds the uses of state that no cell's variable leads to: that of a
// built-in library, and the package-level variables of the Packages.

// setters change how a library behaves from then on, or make code run later.
var setters = []contact{
	{packages: "os", names: "Setenv Unsetenv Clearenv"},
	{packages: "time context", names: "AfterFunc"},
	{packages: "runtime", names: "SetFinalizer AddCleanup"},
	{packages: "log log/slog", names: "Set*"},
	{packages: "image archive/zip crypto", names: "Register*"},
	{packages: "encoding/gob", names: "Register* NewEncoder"}, // it numbers types as it meets them
	{packages: "mime", names: "AddExtensionType"},
	{packages: gonumPath + "/blas/... " + gonumPath + "/lapack/...", names: "Use"},
	{packages: gonumPath + "/unit", names: "NewDimension"},
	{packages: plotPath + "/...", names: "Register*"},
}

// goroutineStarters leave one running when they return.
var goroutineStarters = []contact{{packages: "iter", names: "Pull*"}, {packages: "sync", names: "WaitGroup.Go"}}

// sharedVariables may be handed on, though their types would allow a change.
var sharedVariables = []contact{
	{packages: "os", names: "Std* Args"},
	{packages: "io io/ioutil", names: "Discard"},
	{packages: "crypto/rand hash/crc32", names: "*"},
	{packages: gonumPath + "/stat/distuv", names: "Unit*"},
}

// aloofPackages have variables that only code which is outside anyway can feel.
const aloofPackages = "flag net net/..."

func isPlot(path string) bool { return matchesAny(plotPath+"/...", path) }

func (g *graph) source(path string) *OwnPackage {
	i := slices.IndexFunc(g.Packages, func(pkg *OwnPackage) bool { return pkg.Path == path })
	if i < 0 {
		return nil
	}
	return g.Packages[i]
}

// noteLibraryUse notes what a use of a built-in or unknown library does.
func (g *graph) noteLibraryUse(s site) {
	path := s.obj.Pkg().Path()
	if own := g.source(path); path == "main" || own != nil && own.Edited == nil {
		return
	}
	sets := setsLibrary
	if isPlot(path) {
		sets = setsPlotDefaults
	}
	if isPlot(path) || path == reportPath && s.obj.Name() == "Show" {
		s.note(drawsPlots, "it draws")
	}
	switch {
	case path == "unsafe" && !matchesAny("Sizeof Alignof Offsetof", s.obj.Name()):
		s.note(hasHiddenState, "unsafe."+s.obj.Name()+" can reach any memory")
	case memberName(s.obj) == "":
	case findContact(goroutineStarters, s.obj) != nil:
		s.note(startsGoroutines, "a goroutine starts")
	case findContact(setters, s.obj) != nil && !s.setsOwnEnvironment():
		s.note(sets, qualifiedName(s.obj)+" has effects that outlast its cell")
	case s.access == reads || matchesAny(aloofPackages, path) || g.source(path) != nil:
	case s.access == writes || findContact(sharedVariables, s.obj) == nil || s.isAddressed():
		s.note(sets, qualifiedName(s.obj)+", a library's variable, may be changed")
	}
}

// isAddressed reports whether the use is within the operand of a &.
func (s site) isAddressed() bool {
	var part ast.Expr = s.id
	for _, parent := range slices.Backward(s.stack) {
		if !s.in.isPartOf(parent, part) {
			_, isUnary := parent.(*ast.UnaryExpr)
			return isUnary
		}
		part = parent.(ast.Expr)
	}
	return false
}

// setsOwnEnvironment reports whether the use is a call of os.Setenv or os.Unsetenv
// for a variable that Go's libraries do not read.
func (s site) setsOwnEnvironment() bool {
	if s.obj.Pkg().Path() != "os" || len(s.stack) < 2 {
		return false
	}
	call, ok := s.stack[len(s.stack)-2].(*ast.CallExpr)
	if !ok || len(call.Args) == 0 || lastIdent(call.Fun) != s.id {
		return false
	}
	name := s.in.Info.Types[call.Args[0]].Value
	return name != nil && !matchesAny("TZ ZONEINFO GO*", strings.ToUpper(constant.StringVal(name)))
}

// useOwn links a site to what it names in one of the Packages. If that is a
// variable, it returns true, for noteState to judge once all uses are known.
func (g *graph) useOwn(s site) (isVariable bool) {
	pkg := g.source(s.obj.Pkg().Path())
	if pkg == nil {
		return false
	}
	s.link(g.piece(pieceName{path: pkg.Path}))
	name, ok := nameOfPiece(s.obj)
	if !ok {
		return false
	}
	s.link(g.piece(name))
	if _, isConstant := s.obj.(*types.Const); isConstant { // its declaration need not name its type
		path, typeName := nameOf(s.obj.Type())
		s.link(g.piece(pieceName{path: path, name: typeName}))
	}
	_, isVariable = s.obj.(*types.Var)
	switch {
	case !isVariable || s.access == reads:
	case s.access == writes && s.runsAtStart() && !holds(s.obj.Type(), isFunc):
		variable := g.piece(name)
		variable.uses = append(variable.uses, s.pieces...)
	default:
		g.changed[name] = s.id.Pos()
	}
	return isVariable
}

// runsAtStart reports whether the use is a statement of an init function.
func (s site) runsAtStart() bool {
	f, ok := s.stack[0].(*ast.FuncDecl)
	return ok && f.Recv == nil && f.Name.Name == "init" && !slices.ContainsFunc(s.stack, func(n ast.Node) bool {
		_, isLiteral := n.(*ast.FuncLit)
		return isLiteral
	})
}

// noteState notes a use of a variable of the Packages, if anything may change it.
func (g *graph) noteState(s site) {
	name, _ := nameOfPiece(s.obj)
	if _, changed := g.changed[name]; changed {
		s.note(hasHiddenState, qualifiedName(s.obj)+" is a package's variable that may change")
	}
}

// addPackages adds a piece for each declaration of the Packages, and returns the
// uses of their variables. The piece with a package's path and no name has what
// holds for every use of the package.
func (g *graph) addPackages() (variables []site) {
	for _, pkg := range g.Packages {
		whole := g.piece(pieceName{path: pkg.Path})
		if pkg.Opaque != "" || pkg.Edited != nil {
			g.atStart = append(g.atStart, whole)
			g.actsUnnamed[pkg.Path] = true
		}
		if pkg.Opaque != "" {
			whole.outside = diag.List{opaque(pkg)}
			whole.facts[isOutside] = whole.outside[0]
			continue
		}
		file := &ast.File{Name: pkg.Syntax[0].Name}
		for _, f := range pkg.Syntax {
			if pkg.Edited == nil || slices.Contains(pkg.Edited, pkg.Fset.File(f.FileStart).Name()) {
				file.Decls = append(file.Decls, splitDecls(f)...)
			}
		}
		slices.SortFunc(file.Decls, func(a, b ast.Decl) int { return int(a.Pos() - b.Pos()) })
		in := analysis{g.b, Checked{pkg.Fset, file, pkg.Types, pkg.Info}}
		pieces := make([][]*piece, len(file.Decls))
		for i, decl := range file.Decls {
			pieces[i] = g.declare(in, decl)
			if pkg.Edited != nil { // the trusted files may call it, unseen
				whole.uses = append(whole.uses, pieces[i]...)
			}
			for _, p := range pieces[i] {
				p.boxes = append(p.boxes, in.boxedIn(decl)...)
			}
			g.walkUses(in, decl, func(token.Pos) []*piece { return pieces[i] }, func(s site) {
				if g.useOwn(s) {
					variables = append(variables, s)
				}
			})
		}
		in.noteFindings(func(pos token.Pos) []*piece {
			return pieces[sort.Search(len(pieces), func(i int) bool { return file.Decls[i].End() > pos })]
		}, pkg.Local && pkg.Edited == nil)
	}
	return variables
}

func opaque(pkg *OwnPackage) *diag.Error {
	return diag.Errorf(diag.Pos{File: pkg.Files[0]}, "", "package %s %s", pkg.Path, pkg.Opaque)
}

// declare returns the pieces for a declaration of one of the Packages.
func (g *graph) declare(in analysis, decl ast.Decl) []*piece {
	var pieces []*piece
	add := func(id *ast.Ident) *piece {
		name, ok := nameOfPiece(in.Info.Defs[id])
		if !ok || name.name == "init" || name.name == "_" { // these names may be declared many times
			name = pieceName{path: in.Package.Path(), name: in.Fset.Position(id.Pos()).String()}
		}
		if id.Name == "init" && name.member == "" {
			g.atStart = append(g.atStart, g.piece(name))
			g.actsUnnamed[name.path] = true
		}
		pieces = append(pieces, g.piece(name))
		return g.piece(name)
	}
	if f, ok := decl.(*ast.FuncDecl); ok {
		p := add(f.Name)
		if p.member != "" {
			g.addMethod(p)
		}
		if f.Body == nil {
			in.note(p, hasHiddenState, f.Pos(),
				in.Package.Name()+"."+f.Name.Name+" is written in assembly, which can do anything")
		}
		return pieces
	}
	switch spec := decl.(*ast.GenDecl).Specs[0].(type) {
	case *ast.TypeSpec:
		add(spec.Name)
	case *ast.ValueSpec:
		for i, id := range spec.Names {
			p := add(id)
			if in.mayAct(spec) {
				g.atStart = append(g.atStart, p)
			}
			// A function that was made by a call may hold state.
			isFixed := len(spec.Values) == 0 ||
				len(spec.Values) == len(spec.Names) &&
					in.isFixedValue(spec.Values[i], func(*types.Var) bool { return true })
			if !isFixed && holds(in.Info.Defs[id].Type(), isFunc) {
				g.changed[p.pieceName] = id.Pos()
			}
		}
	}
	return pieces
}

// inert are functions that only give a result. A generator that they seed from the
// clock thus matters only to the code that names it.
var inert = []contact{
	{packages: "time", names: "Now Time.Unix*"},
	{packages: "math/rand math/rand/v2", names: "New NewSource NewPCG"},
}

// mayAct reports whether a declaration makes a call that may do more than give it its value.
func (in analysis) mayAct(spec *ast.ValueSpec) bool {
	for n := range ast.Preorder(spec) {
		call, ok := n.(*ast.CallExpr)
		if !ok || in.Info.Types[call.Fun].IsType() {
			continue
		}
		callee := typeutil.Callee(in.Info, call)
		if callee == nil || findContact(inert, callee) == nil {
			return true
		}
	}
	return false
}
