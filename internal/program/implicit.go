package program

import (
	"go/token"
	"path"
	"strings"
	"sync"

	"github.com/hopbook/hopbook/internal/program/typedata"
)

const (
	cellPath   = "github.com/hopbook/hopbook/lib/cell"
	reportPath = "github.com/hopbook/hopbook/lib/report"
	plotPath   = "gonum.org/v1/plot"
	gonumPath  = "gonum.org/v1/gonum"
	matPath    = gonumPath + "/mat"
)

// preferred settles the names that several packages have. Reports rely on
// these choices, so a new package of the same name must be settled here too.
var preferred = map[string]string{
	"constant":  "gonum.org/v1/gonum/unit/constant",
	"draw":      plotPath + "/vg/draw",
	"encoding":  "encoding",
	"gonum":     "",
	"palette":   plotPath + "/palette",
	"path":      "path",
	"pprof":     "runtime/pprof",
	"rand":      "math/rand/v2",
	"scanner":   "text/scanner",
	"template":  "text/template",
	"transform": "gonum.org/v1/gonum/dsp/transform",
	"cell":      "",
}

// implicit maps a package's name to its path, for use with no import line.
var implicit = sync.OnceValue(func() map[string]string {
	paths := map[string]string{"unsafe": "unsafe"}
	for _, p := range typedata.Paths() {
		paths[packageName(p)] = p
	}
	for name, p := range preferred {
		paths[name] = p
	}
	return paths
})

// packageName returns the usual name for the package of that path, as an identifier.
func packageName(importPath string) string {
	name := path.Base(strings.TrimSuffix(importPath, "/v2"))
	if token.IsIdentifier(name) {
		return name
	}
	return "_" + strings.NewReplacer("-", "_", ".", "_", "~", "_", "+", "_").Replace(name)
}
