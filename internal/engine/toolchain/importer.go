package toolchain

import (
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/scanner"
	"go/token"
	"go/types"
	"os"
	"path"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/tools/go/gcexportdata"
)

// importer gives go/types the listed packages, from the compiler's export data.
type importer struct {
	*Listing
	fset *token.FileSet
	read map[string]*types.Package
	// newerGo says that the toolchain is newer than this binary's go/types, which
	// may then be unable to represent a declaration, such as a generic method.
	newerGo bool
}

func (im *importer) Import(importPath string) (*types.Package, error) {
	if importPath == "unsafe" {
		return types.Unsafe, nil
	}
	if pkg := im.read[importPath]; pkg != nil && pkg.Complete() {
		return pkg, nil
	}
	pkg := im.packages[importPath]
	switch {
	case pkg == nil && strings.HasPrefix(importPath, ".") && im.w.project != nil:
		return nil, fmt.Errorf("a module has no relative imports; write %q", path.Join(im.reportPath(), importPath))
	case pkg == nil:
		return nil, errors.New("this is not the path of a package")
	case pkg.Error != nil:
		return nil, im.whyMissing(pkg)
	}
	if im.newerGo {
		// Export data repeat the types that they use, and the reader skips those
		// that it has. So only the package that declares something new is unreadable.
		for _, imported := range pkg.Imports {
			_, _ = im.Import(imported) // "C" is no package
		}
	}
	read, err := im.readExportData(pkg)
	if err == nil {
		return read, nil
	}
	if !im.newerGo {
		return nil, fmt.Errorf("cannot read the types that %s wrote: %w", im.w.GoVersion, err)
	}
	return im.readSource(pkg), nil
}

func (im *importer) readExportData(pkg *listed) (*types.Package, error) {
	file, err := os.Open(pkg.Export)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	data, err := gcexportdata.NewReader(file) //nolint:staticcheck // go list gives an archive, which only this reads
	if err != nil {
		return nil, err
	}
	return gcexportdata.Read(data, im.fset, im.read, pkg.ImportPath)
}

// readSource type-checks a package that has compiled, less the declarations that
// this binary cannot parse. A cell that uses one of those gets a type error.
func (im *importer) readSource(pkg *listed) *types.Package {
	var files []*ast.File
	for _, name := range slices.Concat(pkg.GoFiles, pkg.CgoFiles) {
		name = filepath.Join(pkg.Dir, name)
		source, _ := im.w.readFile(name) // the compiler has just read it
		file, err := parser.ParseFile(im.fset, name, source, parser.AllErrors|parser.SkipObjectResolution)
		faults, _ := errors.AsType[scanner.ErrorList](err)
		file.Decls = slices.DeleteFunc(file.Decls, func(decl ast.Decl) bool { return im.holdsAny(decl, faults) })
		files = append(files, file)
	}
	config := types.Config{
		Importer: im, IgnoreFuncBodies: true, FakeImportC: true, Sizes: types.SizesFor("gc", runtime.GOARCH),
		Error: func(error) {}, // go on past the uses of what was left out
	}
	checked, _ := config.Check(pkg.ImportPath, im.fset, files, nil)
	checked.MarkComplete()
	im.read[pkg.ImportPath] = checked
	return checked
}

func (im *importer) holdsAny(decl ast.Decl, faults scanner.ErrorList) bool {
	start, end := im.fset.Position(decl.Pos()).Offset, im.fset.Position(decl.End()).Offset
	return slices.ContainsFunc(faults, func(fault *scanner.Error) bool {
		return start <= fault.Pos.Offset && fault.Pos.Offset < end
	})
}
