package main

import (
	"slices"
	"strings"
)

// patterns name the packages that interpreted cells may import besides the
// standard library, less those that skipped leaves out.
var patterns = []string{
	"github.com/hopbook/hopbook/lib/...",
	"gonum.org/v1/gonum/blas",
	"gonum.org/v1/gonum/blas/blas64",
	"gonum.org/v1/gonum/cmplxs/...",
	"gonum.org/v1/gonum/diff/...",
	"gonum.org/v1/gonum/dsp/...",
	"gonum.org/v1/gonum/floats/...",
	"gonum.org/v1/gonum/graph",
	"gonum.org/v1/gonum/graph/coloring",
	"gonum.org/v1/gonum/graph/community",
	"gonum.org/v1/gonum/graph/flow",
	"gonum.org/v1/gonum/graph/graphs/gen",
	"gonum.org/v1/gonum/graph/iterator",
	"gonum.org/v1/gonum/graph/layout",
	"gonum.org/v1/gonum/graph/multi",
	"gonum.org/v1/gonum/graph/network",
	"gonum.org/v1/gonum/graph/path",
	"gonum.org/v1/gonum/graph/product",
	"gonum.org/v1/gonum/graph/simple",
	"gonum.org/v1/gonum/graph/spectral",
	"gonum.org/v1/gonum/graph/topo",
	"gonum.org/v1/gonum/graph/traverse",
	"gonum.org/v1/gonum/integrate",
	"gonum.org/v1/gonum/integrate/quad",
	"gonum.org/v1/gonum/interp",
	"gonum.org/v1/gonum/mat",
	"gonum.org/v1/gonum/mathext/...",
	"gonum.org/v1/gonum/num/...",
	"gonum.org/v1/gonum/optimize/...",
	"gonum.org/v1/gonum/spatial/...",
	"gonum.org/v1/gonum/stat/...",
	"gonum.org/v1/gonum/unit/...",
	"gonum.org/v1/plot",
	"gonum.org/v1/plot/font",
	"gonum.org/v1/plot/palette/...",
	"gonum.org/v1/plot/plotter",
	"gonum.org/v1/plot/plotutil",
	"gonum.org/v1/plot/text",
	"gonum.org/v1/plot/vg",
	"gonum.org/v1/plot/vg/draw",
	"gonum.org/v1/plot/vg/vgimg",
	"gonum.org/v1/plot/vg/vgpdf",
	"gonum.org/v1/plot/vg/vgsvg",
}

// skippedTrees are left out with all below them.
var skippedTrees = []string{
	// Their names differ between systems.
	"log/syslog", "plugin", "syscall",
	// Importing them changes the process: handlers, drivers or data.
	"expvar", "net/http/pprof", "time/tzdata",
	// They would describe the interpreter, not the report.
	"embed", "runtime/cgo", "runtime/coverage", "runtime/pprof", "runtime/race", "runtime/trace", "testing", "unsafe",
	// They cost size or start-up time, and reports have little use for them.
	"database", "debug", "encoding/gob", "go/build", "go/doc", "go/importer", "net/http/cgi", "net/http/fcgi",
	"net/http/httptest", "net/rpc", "net/smtp", "os/user",
}

func skipped(path string) bool {
	parts := strings.Split(path, "/")
	return slices.Contains(parts, "internal") || parts[0] == "vendor" ||
		slices.ContainsFunc(skippedTrees, func(tree string) bool { return strings.HasPrefix(path+"/", tree+"/") })
}
