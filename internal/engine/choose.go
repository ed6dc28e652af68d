package engine

import (
	"context"
	"errors"
	"fmt"
	"go/version"
	"slices"
	"strings"

	"github.com/hopbook/hopbook/internal/diag"
	"github.com/hopbook/hopbook/internal/engine/toolchain"
	"github.com/hopbook/hopbook/internal/output"
	"github.com/hopbook/hopbook/internal/program"
	"github.com/hopbook/hopbook/internal/program/typedata"
)

// autoBudget is how many steps the interpreter takes before Auto starts again
// compiled. They take about as long as a compilation does.
const autoBudget = 40_000_000

var errEdited = errors.New("the project's Go code changed while it was being compiled; render again")

// choose gets the results from the engine that the request and the cells call for.
func (e *evaluation) choose(ctx context.Context) error {
	var foreign []program.Import
	e.imports, foreign = program.Imports(e.doc)
	e.project = toolchain.FindProject(e.Files.Dir)
	if e.project.Exists() || len(foreign) > 0 {
		e.found(e.project.Files, e.project.LibraryFolders(e.imports))
	}
	if len(foreign) > 0 {
		return e.withForeignImports(ctx, foreign)
	}
	if how := e.project.OwnLibraries(e.imports); how != "" {
		return e.withOwnLibraries(ctx, how)
	}
	if how := e.project.OwnGonum(e.imports); how != "" && e.Engine != Interpreter {
		why := e.reason(how)
		err := e.compileListed(ctx, e.project, why)
		if !lacksToolchain(err) {
			return err
		}
		e.hint(why.Pos, fmt.Sprintf("the built-in gonum runs, although %s: %v", how, err))
		e.backToInterpreter()
	}
	return e.withBuiltIn(ctx)
}

// reason is why the report as a whole needs the compiler.
func (e *evaluation) reason(msg string) *diag.Error {
	return &diag.Error{Pos: diag.Pos{File: e.doc.Path}, Msg: msg}
}

func (e *evaluation) backToInterpreter() {
	e.closeWorkspace()
	e.result = Result{Engine: Interpreter}
}

// withForeignImports handles cells that import more than is built in.
func (e *evaluation) withForeignImports(ctx context.Context, foreign []program.Import) error {
	project := e.project
	if !project.Exists() {
		project = nil
	}
	var faults diag.List
	for _, im := range foreign {
		first, _, _ := strings.Cut(im.Path, "/")
		switch {
		case project == nil && strings.Contains(first, "."):
			faults = append(faults, e.doc.Errorf(im.Pos, "cannot import %q: %v", im.Path, toolchain.NoModule(im.Path)))
		case e.Engine == Interpreter:
			faults = append(faults, e.doc.Errorf(im.Pos, "cannot import %q: the interpreter has only "+
				"the standard library, gonum, gonum/plot, fhaci and report; %s", im.Path, wayOut))
		}
	}
	if len(faults) > 0 {
		return faults
	}
	why := e.doc.Errorf(foreign[0].Pos, "%s is not built in", foreign[0].Path)
	return needing(why, e.compileListed(ctx, project, why))
}

// withOwnLibraries handles a clone whose libraries are not those in this binary.
func (e *evaluation) withOwnLibraries(ctx context.Context, how string) error {
	if e.Engine == Interpreter {
		return e.reason(how + ", which is all that the interpreter has; " +
			"install render again from the clone, or " + wayOut)
	}
	why := e.reason(how)
	return needing(why, e.compileListed(ctx, e.project, why))
}

// withBuiltIn handles cells that need only the built-in packages.
func (e *evaluation) withBuiltIn(ctx context.Context) error {
	if e.Engine == Compiler {
		err := e.openWorkspace(ctx, nil)
		if err != nil {
			return needing(e.reason("the go engine was asked for"), err)
		}
	}
	if e.restoreBuiltIn(ctx) {
		return nil
	}
	if library := e.undescribedLibrary(); library != "" {
		why := e.reason("the interface of " + library + " has changed since go generate last ran")
		if e.Engine == Interpreter {
			return why
		}
		return needing(why, e.compileListed(ctx, nil, why))
	}
	prog, err := program.Build(e.doc)
	if err != nil {
		return e.afterTypeErrors(ctx, diag.From(err))
	}
	switch e.Engine {
	case Compiler:
		return needing(e.reason("the go engine was asked for"), e.compile(ctx, prog, nil))
	case Interpreter:
		return e.run(ctx, prog, 0)
	}
	err = e.run(ctx, prog, autoBudget)
	refused, ok := errors.AsType[refusal](err)
	if !ok {
		return err
	}
	err = e.compile(ctx, prog, refused.why)
	if !refused.heavy || !lacksToolchain(err) {
		return needing(refused.why, err)
	}
	e.hint(refused.why.Pos, fmt.Sprintf("these loops would be far faster compiled, but %v", err))
	e.backToInterpreter()
	return e.run(ctx, prog, 0)
}

// restoreBuiltIn is restore for cells that Auto may have sent to the compiler.
// An entry with no cells says that it did, so that the others ask no toolchain.
func (e *evaluation) restoreBuiltIn(ctx context.Context) bool {
	if !e.restore() {
		return false
	}
	if len(e.result.Run.Cells) > 0 {
		return true
	}
	if e.openWorkspace(ctx, nil) == nil && e.restore() {
		return true
	}
	e.backToInterpreter()
	return false
}

// undescribedLibrary returns a library that the built-in type data no longer
// describe, as after an edit and "go run" in a clone, or "".
func (e *evaluation) undescribedLibrary() string {
	if e.project.Clone() == "" {
		return ""
	}
	i := slices.IndexFunc(e.imports, typedata.Outdated)
	if i < 0 {
		return ""
	}
	return e.imports[i]
}

// afterTypeErrors gives cells that are not valid in the Go of the built-in type
// data a second try, if a later one is installed.
func (e *evaluation) afterTypeErrors(ctx context.Context, faults diag.List) error {
	i := slices.IndexFunc(faults, mayBeNewer)
	if i < 0 || e.Engine == Interpreter || e.openWorkspace(ctx, nil) != nil {
		return faults
	}
	if version.Compare(e.workspace.Language(), program.Language) <= 0 {
		return faults
	}
	why := &diag.Error{Pos: faults[i].Pos, Msg: "this needs a Go after 1.26"}
	err := e.compileListed(ctx, nil, why)
	if lacksToolchain(err) {
		return faults
	}
	return err
}

// mayBeNewer reports whether a later Go might accept what a fault is about. It
// spares a misspelt variable the wait for the toolchain.
func mayBeNewer(fault *diag.Error) bool {
	name, undefined := strings.CutPrefix(fault.Msg, "undefined: ")
	name, _, _ = strings.Cut(name, ";")
	return !undefined || strings.Contains(name, ".")
}

// compileListed checks the cells against the packages that the toolchain
// compiles, and runs them compiled. project is nil for the built-in libraries alone.
func (e *evaluation) compileListed(ctx context.Context, project *toolchain.Project, why *diag.Error) error {
	err := e.openWorkspace(ctx, project)
	if err != nil {
		return err
	}
	e.announce(nil)
	e.listing, err = e.workspace.List(ctx, e.imports)
	if err != nil {
		return err
	}
	if project != nil {
		e.found(e.listing.Watch())
		e.result.Dependencies = e.listing.Dependencies()
	}
	err = e.listing.Faults()
	if err != nil {
		return err
	}
	for _, note := range e.listing.Raised() {
		e.hint(diag.Pos{File: e.doc.Path}, note)
	}
	if e.restore() {
		return nil
	}
	checked := e.identity()
	library := e.listing.Library()
	prog, err := library.Build(e.doc)
	if err != nil {
		if library.Language != e.workspace.Language() {
			e.hint(diag.Pos{File: e.doc.Path}, fmt.Sprintf(
				"this render reads the language of %s; for that of %s, install it again",
				library.Language, e.workspace.Language()))
		}
		return err
	}
	if e.identity() != checked {
		return errEdited
	}
	return e.compile(ctx, prog, why)
}

// compile runs prog compiled. why is nil if the user asked for that.
func (e *evaluation) compile(ctx context.Context, prog *program.Program, why *diag.Error) error {
	err := e.openWorkspace(ctx, nil)
	if err != nil {
		return err
	}
	e.announce(why)
	err = e.run(ctx, prog, 0)
	if err == nil && e.Engine == Auto && e.result.Dependencies == nil {
		e.Cache.Put(e.keyFor(""), new(output.Run)) // for restoreBuiltIn
	}
	return err
}

// announce says that the compiler is at work.
func (e *evaluation) announce(why *diag.Error) {
	line := ""
	if why != nil && e.Engine == Auto {
		line = fmt.Sprintf("%s: compiling with the go engine, since %s", why.Pos, why.Msg)
	}
	if e.Compiling != nil {
		e.Compiling(line)
	}
}

// NoToolchain is the failure of a report that needs the compiler, where there is
// none that works. Its faults are those of the report, and say what to install.
type NoToolchain struct {
	diag.List
	Why string // what is wrong with the toolchain
}

func (e NoToolchain) Unwrap() error { return e.List }

// needing returns err, or a NoToolchain at the place of why if that is its cause.
func needing(why *diag.Error, err error) error {
	unusable, ok := errors.AsType[toolchain.Unusable](err)
	if !ok {
		return err
	}
	fault := *why
	fault.Msg = fmt.Sprintf("%s, so this report needs a Go toolchain, but %s", why.Msg, unusable.Why)
	return NoToolchain{diag.List{&fault}, unusable.Why}
}

func lacksToolchain(err error) bool {
	_, unusable := errors.AsType[toolchain.Unusable](err)
	return unusable
}
