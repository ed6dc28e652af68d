package engine

import (
	"cmp"
	"context"
	"slices"

	"github.com/hopbook/hopbook/internal/diag"
	"github.com/hopbook/hopbook/internal/document"
	"github.com/hopbook/hopbook/internal/engine/cache"
	"github.com/hopbook/hopbook/internal/engine/toolchain"
	"github.com/hopbook/hopbook/internal/output"
	"github.com/hopbook/hopbook/internal/program"
)

// The engines.
const (
	Auto        = "auto" // the interpreter where it can, and else the compiler
	Interpreter = "yaegi"
	Compiler    = "go"
)

// Request asks for the results of a report's cells.
type Request struct {
	Options
	// Compiling is called before the compiler starts. why is a line for the
	// user, or "" if they asked for the compiler. It may be nil.
	Compiling func(why string)
	FoundCode func(Code) // is called, with all that is known so far, before the project's code is read; may be nil
}

// Code says where the project's own Go code is, for a watcher.
type Code struct {
	Files   []string // go.mod and its like, missing ones too, and embedded files
	Folders []string // of packages and of embedded files; any file directly in one may count
}

// Result is what a report's cells gave, and how.
type Result struct {
	Run    *output.Run // after a failure, nil or only the files that were read
	Engine string      // Interpreter or Compiler
	Cached bool        // no cell ran
	Kept   []int       // else the entries of the document's Code that did not have to

	GoVersion    string                 // of the toolchain, if it compiled the cells
	Dependencies []toolchain.Dependency // if they were compiled in the project's module
}

// evaluation is the state of one call of Evaluate.
type evaluation struct {
	Request
	doc     *document.Document
	project *toolchain.Project
	imports []string // all that the cells may import
	code    Code

	workspace *toolchain.Workspace // nil until the compiler is needed
	listing   *toolchain.Listing   // nil unless the cells are checked against the toolchain's packages

	result Result
	hints  diag.List
}

// Evaluate returns the results of doc's cells, from the cache or from a run on
// the engine that suits them, and hints for the author.
func Evaluate(ctx context.Context, doc *document.Document, req Request) (Result, diag.List, error) {
	req.Engine = cmp.Or(req.Engine, Auto)
	e := &evaluation{Request: req, doc: doc, result: Result{Engine: Interpreter}}
	if len(doc.Code) == 0 {
		e.result.Run = new(output.Run)
		return e.result, nil, nil
	}
	defer e.closeWorkspace()
	err := e.choose(ctx)
	return e.result, e.hints, cmp.Or(ctx.Err(), err)
}

// key returns the cache's key for the whole report, as the current engine runs it.
func (e *evaluation) key() cache.Key { return e.keyFor(e.identity()) }

func (e *evaluation) keyFor(identity string) cache.Key {
	return cache.KeyOf(e.doc, cache.Setup{
		Engine: e.Engine + identity, Given: e.Files.Given, PDF: e.PDF, PNG: e.PNG, Rooms: e.Rooms,
	})
}

// identity names the toolchain and the packages that the cells are compiled
// with, as they are now. It is "" for the interpreter.
func (e *evaluation) identity() string {
	if e.workspace == nil {
		return ""
	}
	if e.result.Dependencies == nil {
		return e.workspace.Identity()
	}
	return e.workspace.Identity() + e.listing.Identity()
}

// restore takes the whole report's results from the cache, if they are there.
func (e *evaluation) restore() bool {
	run := e.Cache.Get(e.key(), e.Files)
	if run == nil {
		return false
	}
	e.result.Run, e.result.Cached = run, true
	return true
}

// run runs prog on the current engine, and stores its results.
func (e *evaluation) run(ctx context.Context, prog *program.Program, budget int64) error {
	opts := e.Options
	opts.Engine, opts.Budget = e.result.Engine, budget
	identity := e.identity()
	if e.workspace != nil {
		opts.Identity = e.workspace.Identity()
		if e.result.Dependencies != nil {
			opts.Identity += e.listing.SharedIdentity()
		}
		opts.compile = func(ctx context.Context, source string) (string, error) {
			binary, err := e.workspace.Build(ctx, source)
			if e.identity() != identity {
				return "", errEdited // the binary may hold either version
			}
			return binary, err
		}
	}
	e.result.Kept = nil
	opts.Restored = func(code int) { e.result.Kept = append(e.result.Kept, code) }
	var notes diag.List // they depend on the clock, so they are no part of the results
	opts.NotKept = func(code int, why string) {
		notes = append(notes, &diag.Error{Pos: e.doc.Code[code].Pos, Msg: notKept + why})
	}
	var err error
	e.result.Run, err = Run(ctx, e.doc, prog, opts)
	if isRefusal(err) || lacksToolchain(err) {
		return err
	}
	e.hints = slices.Concat(e.hints, prog.Hints, notes)
	if err != nil || !prog.Repeatable {
		return err
	}
	e.Cache.Put(e.keyFor(identity), e.result.Run)
	if name := cache.Changed(e.result.Run, e.Files); name != "" {
		e.hint(diag.Pos{File: e.doc.Path},
			name+" has changed since a cell read it; render again to use it as it is now")
	}
	return nil
}

func (e *evaluation) hint(pos diag.Pos, msg string) {
	e.hints = append(e.hints, &diag.Error{Pos: pos, Msg: msg})
}

// found tells the caller of more of the project's code.
func (e *evaluation) found(files, folders []string) {
	e.code.Files = append(e.code.Files, files...)
	e.code.Folders = append(e.code.Folders, folders...)
	if e.FoundCode != nil {
		e.FoundCode(e.code)
	}
}

// openWorkspace turns to the compiler. project is nil for the built-in libraries alone.
func (e *evaluation) openWorkspace(ctx context.Context, project *toolchain.Project) error {
	if e.workspace != nil {
		return nil
	}
	workspace, err := toolchain.Open(ctx, runGo, project)
	if err != nil {
		return err
	}
	e.workspace = workspace
	e.result = Result{Engine: Compiler, GoVersion: workspace.GoVersion}
	return nil
}

// closeWorkspace frees the compiler's files, and leaves the result as it is.
func (e *evaluation) closeWorkspace() {
	if e.workspace != nil {
		e.workspace.Close()
	}
	e.workspace, e.listing = nil, nil
}
