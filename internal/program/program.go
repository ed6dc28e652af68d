// Package program turns a report's cells into one type-checked Go program.
//
// Each cell becomes a function. Its functions, types and constants move to the
// package level, and so do the variables that anything else refers to. A name
// that is declared again gets a new spelling. The types of the moved variables
// come from checking a draft, in which they all stand at the package level
// with their initial values.
package program

import (
	"fmt"
	"go/ast"
	"go/format"
	"go/token"
	"go/types"
	"path"
	"strconv"
	"strings"

	"github.com/hopbook/hopbook/internal/diag"
	"github.com/hopbook/hopbook/internal/document"
	"github.com/hopbook/hopbook/internal/keep"
)

// Program is a report as a single file of package main.
type Program struct {
	Source string // with line directives that CodeAt understands

	// Outside lists the uses of files, the clock and the like that make the
	// results depend on more than the code and the data read through lib/report.
	Outside diag.List

	// FirstWriter is the first cell that may change something outside the
	// process, or the number of cells. Up to there the program can be run twice.
	FirstWriter int

	Packages []*OwnPackage // each after those that it imports

	// Repeatable says that the same code and data give the same results, so that
	// those of the whole report may be cached. Hints say why they may not.
	Repeatable bool
	Hints      diag.List

	b       *builder
	graph   *graph     // nil until needed
	plan    *keep.Plan // likewise
	checked *Checked   // of Source; nil once taken
}

// Checked is a parsed and type-checked source file.
type Checked struct {
	Fset    *token.FileSet
	File    *ast.File
	Package *types.Package
	Info    *types.Info
}

// builder holds what the steps of Build share.
type builder struct {
	doc      *document.Document
	library  Library
	fset     *token.FileSet
	importer types.Importer
	cells    []*cell
	names    *names
	errs     []fault
	drafted  *types.Scope // has all that the cells declare at their top
	exposed  exposure
}

// Build type-checks doc's cells against the built-in packages. The error is a
// diag.List of all their faults.
func Build(doc *document.Document) (*Program, error) { return builtIn.Build(doc) }

// Build is like the function of that name, for cells that may import what l holds.
func (l Library) Build(doc *document.Document) (*Program, error) {
	b := &builder{doc: doc, library: l, fset: token.NewFileSet(), names: newNames()}
	unrestricted := l.Importer(b.fset)
	b.importer = restricted{unrestricted, l.Refuse}
	for i, code := range doc.Code {
		b.cells = append(b.cells, b.parse(i, code))
	}
	for _, c := range b.cells {
		b.resolve(c)
	}
	b.spell()
	if b.draft(); len(b.errs) > 0 {
		return nil, b.faults()
	}

	b.expose()
	source, checked := b.finish(finalForm)
	if len(b.errs) > 0 {
		return nil, b.faults()
	}
	p := &Program{b: b, Source: source}
	p.checked = &checked
	p.Packages = b.checkPackages(unrestricted)
	cells := withoutExposure(checked)
	p.Outside = analysis{b, cells}.outside()
	if len(p.Packages) > 0 {
		p.Outside = append(p.Outside, p.graphOf(cells).packagesOutside()...)
	}
	p.FirstWriter = p.firstWriter(cells)
	p.review(cells)
	return p, nil
}

// finish writes and checks a form that is to run.
func (b *builder) finish(f form) (string, Checked) {
	source := b.write(f)
	checked, unused := b.check(source, finalForm)
	if len(unused)+len(b.names.idle) > 0 && len(b.errs) == 0 {
		b.excuse(unused)
		source = b.write(f)
		checked, _ = b.check(source, finalForm)
	}
	return source, checked
}

// Take returns the syntax and types of Source, for the caller to change as it likes.
func (p *Program) Take() Checked {
	if first := p.checked; first != nil {
		p.checked = nil
		return *first
	}
	checked, _ := p.b.check(p.Source, finalForm)
	return checked
}

// TakePlain is like Take, for the program without what keeping cells takes. It
// returns false if that is Source itself.
func (p *Program) TakePlain() (Checked, bool) {
	if !p.b.exposed.any() {
		return Checked{}, false
	}
	_, checked := p.b.finish(plainForm)
	return checked, true
}

// Export returns the plain program as gofmt writes it, without line directives.
func (p *Program) Export() ([]byte, error) {
	p.TakePlain() // to excuse the variables that only the keeping of cells used
	return format.Source([]byte(p.b.write(exportForm)))
}

// Errorf returns an error at the place in the report that pos came from.
func (p *Program) Errorf(pos token.Pos, format string, args ...any) *diag.Error {
	return p.b.errorAt(p.b.placeOf(pos), fmt.Sprintf(format, args...))
}

// The line directives name a cell, not its Markdown file, so that editing the
// prose leaves the program as it was.
const filePrefix = "hopbook-cell-"

// CodeAt turns a file and line of the running program into an index of the
// document's Code and a line of it, from 0. It fails for generated code.
func (p *Program) CodeAt(file string, line int) (code, codeLine int, ok bool) {
	return p.b.codeAt(file, line)
}

func (b *builder) codeAt(file string, line int) (code, codeLine int, ok bool) {
	number, ok := strings.CutPrefix(path.Base(strings.ReplaceAll(file, `\`, "/")), filePrefix)
	code, err := strconv.Atoi(number)
	if !ok || err != nil || code < 0 || code >= len(b.cells) {
		return 0, 0, false
	}
	return code, max(min(line, len(b.doc.Code[code].Lines))-1, 0), true
}
