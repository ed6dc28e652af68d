package typedata

import (
	"go/token"
	"go/types"
	"slices"
	"testing"

	"golang.org/x/tools/go/packages"
)

func TestEveryPackageImports(t *testing.T) {
	im := Importer(token.NewFileSet())
	for _, path := range Paths() {
		if pkg, err := im.Import(path); err != nil || pkg.Scope().Len() == 0 && pkg.Name() != "xlsx" {
			t.Errorf("%s: %v", path, err)
		}
	}
}

func TestPlatformConstantsJoinTheirPackage(t *testing.T) {
	pkg, err := Importer(token.NewFileSet()).Import("os")
	if err != nil || pkg.Scope().Lookup("O_CREATE") == nil || pkg.Scope().Lookup("Open") == nil {
		t.Errorf("got %v, %v", pkg, err)
	}
}

func TestLibraryDataAreFresh(t *testing.T) {
	libs, err := packages.Load(&packages.Config{Mode: packages.NeedName | packages.NeedTypes}, "github.com/hopbook/hopbook/lib/...")
	if err != nil || len(libs) == 0 {
		t.Fatalf("loaded %d packages: %v", len(libs), err)
	}
	for _, lib := range libs {
		stored, err := Importer(token.NewFileSet()).Import(lib.PkgPath)
		if err != nil || !slices.Equal(exported(stored), exported(lib.Types)) {
			t.Errorf("%s has changed: run go generate ./...", lib.PkgPath)
		}
	}
}

// exported describes the exported names of pkg, their values and methods.
func exported(pkg *types.Package) []string {
	var list []string
	for _, name := range pkg.Scope().Names() {
		obj := pkg.Scope().Lookup(name)
		if !obj.Exported() {
			continue
		}
		list = append(list, obj.String())
		switch obj := obj.(type) {
		case *types.Const:
			list = append(list, obj.Val().String())
		case *types.TypeName:
			for m := range types.NewMethodSet(types.NewPointer(obj.Type())).Methods() {
				if m.Obj().Exported() {
					list = append(list, m.Obj().String())
				}
			}
		}
	}
	return list
}

func TestFingerprintsAreCurrent(t *testing.T) {
	for _, path := range Paths() {
		if Outdated(path) {
			t.Errorf("%s has changed: run go generate ./internal/program/typedata ./internal/engine/symbols", path)
		}
	}
}
