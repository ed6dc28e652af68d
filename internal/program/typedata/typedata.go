// Package typedata holds the types of every package that a cell may import, so
// that a report can be type-checked with no Go toolchain.
package typedata

//go:generate go run ./gen

import (
	"bytes"
	"embed"
	"errors"
	"fmt"
	"go/token"
	"go/types"
	"slices"
	"strings"
	"sync"

	"golang.org/x/tools/go/gcexportdata"
)

// One file of export data for each package, named by its path with + for /.
//
//go:embed data
var data embed.FS

// ErrUnknown reports a package that has no type data.
var ErrUnknown = errors.New("a cell may import the standard library, gonum, gonum/plot, fhaci and report")

// Paths returns the sorted import paths of the packages that have type data.
func Paths() []string { return slices.Clone(paths()) }

var paths = sync.OnceValue(func() []string {
	files, _ := data.ReadDir("data") // embedded, so it is there
	list := make([]string, len(files))
	for i, f := range files {
		list[i] = strings.ReplaceAll(strings.TrimSuffix(f.Name(), ".bin"), "+", "/")
	}
	slices.Sort(list)
	return list
})

// Importer returns an importer of those packages. It is not safe for
// concurrent use.
func Importer(fset *token.FileSet) types.Importer {
	return &importer{fset: fset, packages: platformPackages()}
}

type importer struct {
	fset     *token.FileSet
	packages map[string]*types.Package
}

func (im *importer) Import(path string) (*types.Package, error) {
	if path == "unsafe" {
		return types.Unsafe, nil
	}
	if pkg := im.packages[path]; pkg != nil && pkg.Complete() {
		return pkg, nil
	}
	raw, err := data.ReadFile("data/" + strings.ReplaceAll(path, "/", "+") + ".bin")
	if err != nil {
		return nil, ErrUnknown
	}
	pkg, err := gcexportdata.Read(bytes.NewReader(raw), im.fset, im.packages, path)
	if err != nil {
		return nil, fmt.Errorf("damaged type data: %w", err)
	}
	return pkg, nil
}
