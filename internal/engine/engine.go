// Package engine runs a report's program in a child process, so that no fault
// in a cell can take the caller down, and collects what each cell produces.
package engine

import (
	"context"
	"crypto/rand"
	"fmt"
	"time"

	"github.com/hopbook/hopbook/internal/document"
	"github.com/hopbook/hopbook/internal/engine/cache"
	"github.com/hopbook/hopbook/internal/host"
	"github.com/hopbook/hopbook/internal/output"
	"github.com/hopbook/hopbook/internal/program"
)

// Options says how to run a program.
type Options struct {
	Engine   string        // "yaegi" (or "") or "go"
	Timeout  time.Duration // for all the cells, not counting compilation; 0 means none
	Files    host.Files
	PDF, PNG bool                // also draw figures in these formats
	Rooms    map[int]output.Room // and to fit a manuscript, by index in the document's Code
	Progress func(Event)         // may be nil
	Read     func(output.Read)   // is told of each data file as it is read; may be nil
	Restored func(code int)      // is told of each cell that is taken from the cache; may be nil
	// NotKept is told why a slow cell cannot be kept. It may be nil.
	NotKept func(code int, why string)

	Cache cache.Cache // the zero one runs everything
	// Identity names all that computes besides this binary, the cells and their
	// packages: for a compiled run, the toolchain, its settings and gonum.
	Identity string
	// Budget is how many steps the interpreter may take before it gives up;
	// 0 means that they are not counted.
	Budget int64

	limits *limits // nil for the defaults
	// compile builds a program, and returns the path of its executable. If it is
	// nil, the go engine builds against the built-in libraries.
	compile func(ctx context.Context, source string) (string, error)
}

// Event says that entry Code of the document's Code begins (Total is 0), or
// that a sweep in it has done so many of its steps.
type Event struct{ Code, Done, Total int }

// limits end a runaway report, and say which cells are slow. Sizes are in bytes.
type limits struct {
	text    int // printed by all cells
	results int // figures, tables and claims
	stack   int
	memory  uint64

	slow  time.Duration // a cell that takes this long is kept
	noted time.Duration // one that takes this long gets a note if it cannot be
}

var defaultLimits = limits{
	text: 16 << 20, results: 512 << 20, stack: 512 << 20, memory: 4 << 30,
	slow: 50 * time.Millisecond, noted: time.Second,
}

// Run runs prog, which was built from doc. The error is ctx's, or else a
// diag.List. With an error, the Run holds only the files read so far.
func Run(ctx context.Context, doc *document.Document, prog *program.Program, opts Options) (*output.Run, error) {
	if len(doc.Code) == 0 {
		return &output.Run{}, nil
	}
	if opts.limits == nil {
		opts.limits = &defaultLimits
	}
	job := host.Job{
		Marker: "\x1e" + rand.Text(),
		Files:  opts.Files,
		Memory: opts.limits.memory,
		Stack:  opts.limits.stack,
		Sealed: len(prog.Outside) == 0,
	}
	for i, code := range doc.Code {
		job.Figures = append(job.Figures, host.FigureOptions{
			Width: code.Options.FigWidth, Height: code.Options.FigHeight, PDF: opts.PDF, PNG: opts.PNG,
			Room: opts.Rooms[i],
		})
	}
	c := &collector{doc: doc, prog: prog, opts: opts, marker: []byte(job.Marker), reads: map[string]string{}}

	var err error
	switch opts.Engine {
	case "", "yaegi":
		err = runInterpreted(ctx, c, job)
	case "go":
		err = runCompiled(ctx, c, job)
	default:
		err = c.fault(fmt.Sprintf("unknown engine %q: use yaegi or go", opts.Engine))
	}
	if ctx.Err() != nil {
		err = ctx.Err()
	}
	if c.stored {
		opts.Cache.Trim()
	}
	run := &output.Run{Reads: c.sortedReads()}
	if err == nil {
		run.Cells = c.cells
	}
	return run, err
}
