// Package lower rewrites a checked program into a Core, which yaegi runs
// correctly, and refuses what it cannot rewrite.
//
// The passes are:
//
//   - generics.go replaces the standard library's generic functions, which
//     cannot be compiled in, by those of package generic.
//   - syntax.go rewrites the few statements that the next pass gets wrong.
//   - Package ssa folds constants, instantiates generics, spells out conversions
//     and method wrappers, lifts closures, and turns all control flow into jumps.
//   - graph.go drops what is not needed, and order.go sorts what is left into the
//     compiler's order of evaluation, with the exceptions of copies.go.
//   - shapes.go erases types to their layouts; types.go describes those that
//     matter at run time.
//   - function.go, with a file for each family of instructions, writes the source.
package lower

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"
	"golang.org/x/tools/go/types/typeutil"

	"github.com/hopbook/hopbook/internal/host"
)

// Refusal is valid Go that the interpreter cannot run correctly.
type Refusal struct {
	Pos token.Pos
	Msg string
}

// lowerer holds what the functions of one program share.
type lowerer struct {
	Core
	fset *token.FileSet
	file *ast.File
	pkg  *types.Package
	prog *ssa.Program
	vars strings.Builder // the declarations of the globals

	positions  syntaxPositions
	localTypes map[token.Pos]int

	pos      token.Pos // the latest place in a cell, for refusals
	refusals []Refusal

	job        *job // the function being written
	queue      []*job
	funcIDs    map[*ssa.Function]int
	globals    map[*ssa.Global]string
	recovering map[*ssa.Function]bool
	reached    map[*ssa.Function]map[*ssa.Function]bool

	shapeIDs          map[string]int
	shapeOf, typeOf   typeutil.Map
	libraryGenerics   map[string]int
	constantIDs       map[string]int
	helperIDs         map[Helper]int
	lineIDs           map[host.Frame]int
	entries           int       // the methods' entry points that forge must supply
	recoverAsValue    token.Pos // where a function that calls recover becomes a value
	defersUnknownFunc bool
}

// job is a function to write, and the place that first needed it.
type job struct {
	fn   *ssa.Function
	pos  token.Pos
	from *job
}

// Rewrite lowers the main package, whose only file is given. It changes that and info.
// With any refusal the Core is nil.
func Rewrite(fset *token.FileSet, file *ast.File, pkg *types.Package, info *types.Info) (*Core, []Refusal) {
	return RewriteWithin(host.Budget{}, fset, file, pkg, info)
}

// RewriteWithin is like Rewrite, and makes the program count its work against a budget.
func RewriteWithin(
	budget host.Budget, fset *token.FileSet, file *ast.File, pkg *types.Package, info *types.Info,
) (core *Core, refusals []Refusal) {
	l := &lowerer{
		Core: Core{Budget: budget},
		fset: fset, file: file, pkg: pkg,
		funcIDs: map[*ssa.Function]int{}, globals: map[*ssa.Global]string{}, recovering: map[*ssa.Function]bool{},
		shapeIDs: map[string]int{}, libraryGenerics: map[string]int{}, constantIDs: map[string]int{},
		helperIDs: map[Helper]int{}, lineIDs: map[host.Frame]int{}, reached: map[*ssa.Function]map[*ssa.Function]bool{},
	}
	defer func() {
		if r := recover(); r != nil {
			l.refuse("the interpreter cannot translate this code (%v)", r)
		}
		if refusals = l.sortedRefusals(); len(refusals) > 0 {
			core = nil
		}
	}()
	l.refuseIntrospection(info)
	l.positions, l.localTypes = findSyntaxPositions(info), numberLocalTypes(file)
	adjustSyntax(file, info)
	main := l.build(info)

	l.Lines = []host.Frame{{}}
	l.basicShapes()
	l.Files = []string{""}
	l.funcID(main.Func("init"))
	l.funcID(main.Func("main"))
	for i := 0; i < len(l.queue); i++ {
		l.job, l.pos = l.queue[i], l.queue[i].pos
		l.writeFunction(l.job.fn)
	}
	l.refuseHiddenRecover()
	l.Files[0] = fmt.Sprintf("package main\nimport . %q\n%s", RuntimePath, l.vars.String())
	return &l.Core, nil
}

// build returns the program in SSA form. In the naive form a variable stays a
// variable, and a register lives within one statement.
func (l *lowerer) build(info *types.Info) *ssa.Package {
	l.prog = ssa.NewProgram(l.fset, ssa.NaiveForm|ssa.InstantiateGenerics|ssa.BareInits)
	create := func(pkg *types.Package, file *ast.File, info *types.Info) *ssa.Package {
		for _, imported := range pkg.Imports() {
			if l.prog.Package(imported) == nil {
				l.prog.CreatePackage(imported, nil, nil, false)
			}
		}
		return l.prog.CreatePackage(pkg, []*ast.File{file}, info, false)
	}
	if lib := replaceGenerics(l.fset, info); lib != nil {
		create(lib.pkg, lib.file, lib.info).Build()
	}
	main := create(l.pkg, l.file, info)
	main.Build()
	return main
}

// funcID returns the number of fn, and sees that it gets written.
func (l *lowerer) funcID(fn *ssa.Function) int {
	id, ok := l.funcIDs[fn]
	if !ok {
		id = l.newFunc(l.signature(fn.Signature))
		l.funcIDs[fn] = id
		l.queue = append(l.queue, &job{fn, l.pos, l.job})
	}
	return id
}

func (l *lowerer) newFunc(signature int) int {
	l.Funcs = append(l.Funcs, signature)
	return len(l.Funcs) - 1
}

// lineID returns the index of pos in Lines, or 0 if no line directive places it:
// a panic in must or in slices.Max is then reported at the caller's line.
func (l *lowerer) lineID(pos token.Pos) int {
	if pos < l.file.FileStart || pos > l.file.FileEnd {
		return 0
	}
	at := l.fset.Position(pos)
	if at.Filename == l.fset.File(pos).Name() {
		return 0
	}
	line := host.Frame{File: at.Filename, Line: at.Line}
	return intern(l.lineIDs, &l.Lines, line, line)
}

// intern returns the index of v in table, and adds it if its key is new.
func intern[K comparable, V any](ids map[K]int, table *[]V, key K, v V) int {
	id, ok := ids[key]
	if !ok {
		id = len(*table)
		ids[key], *table = id, append(*table, v)
	}
	return id
}

func (l *lowerer) refuse(format string, args ...any) {
	l.refusals = append(l.refusals, Refusal{l.pos, fmt.Sprintf(format, args...)})
}

// sortedRefusals gives each reason once, at its first place.
func (l *lowerer) sortedRefusals() []Refusal {
	slices.SortStableFunc(l.refusals, func(a, b Refusal) int { return cmp.Compare(a.Pos, b.Pos) })
	seen := map[string]bool{}
	return slices.DeleteFunc(l.refusals, func(r Refusal) bool {
		repeated := seen[r.Msg]
		seen[r.Msg] = true
		return repeated
	})
}
