package engine

import (
	"cmp"
	"context"

	"github.com/hopbook/hopbook/internal/diag"
	"github.com/hopbook/hopbook/internal/document"
	"github.com/hopbook/hopbook/internal/engine/cache"
	"github.com/hopbook/hopbook/internal/output"
	"github.com/hopbook/hopbook/internal/program"
)

// The engines.
const (
	Interpreter = "yaegi"
	Compiler    = "go"
)

// Request asks for the results of a report's cells.
type Request struct {
	Options
	// Compiling is called before the compiler starts. why is a line for the
	// user, or "" if they asked for the compiler. It may be nil.
	Compiling func(why string)
	FoundCode func(Code) // is called before the project's own code is read; may be nil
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
}

// Evaluate returns the results of doc's cells, from the cache or from a run.
func Evaluate(ctx context.Context, doc *document.Document, req Request) (Result, diag.List, error) {
	req.Engine = cmp.Or(req.Engine, Interpreter)
	result := Result{Engine: req.Engine}
	if len(doc.Code) == 0 {
		result.Run = new(output.Run)
		return result, nil, nil
	}
	key := cache.KeyOf(doc, cache.Setup{Engine: req.Engine, Given: req.Files.Given, PDF: req.PDF, PNG: req.PNG})
	result.Run = req.Cache.Get(key, req.Files)
	if result.Run != nil {
		result.Cached = true
		return result, nil, nil
	}
	prog, err := program.Build(doc)
	if err != nil {
		return result, nil, err
	}
	var hints diag.List
	for _, use := range prog.Outside {
		hints = append(hints, &diag.Error{Pos: use.Pos, Msg: "not cached: " + use.Msg})
	}
	if req.Engine == Compiler && req.Compiling != nil {
		req.Compiling("")
	}
	result.Run, err = Run(ctx, doc, prog, req.Options)
	if err != nil || len(prog.Outside) > 0 {
		return result, hints, err
	}
	req.Cache.Put(key, result.Run)
	if name := cache.Changed(result.Run, req.Files); name != "" {
		msg := name + " has changed since a cell read it; render again to use it as it is now"
		hints = append(hints, &diag.Error{Pos: diag.Pos{File: doc.Path}, Msg: msg})
	}
	return result, hints, nil
}
