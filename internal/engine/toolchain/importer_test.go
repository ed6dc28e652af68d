package toolchain

import (
	"go/token"
	"go/types"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// unreadable lists one package whose export data this binary cannot read.
func unreadable(t *testing.T, source string, newerGo bool) *importer {
	dir := t.TempDir()
	file := filepath.Join(dir, "dice.go")
	err := os.WriteFile(file, []byte(source), 0o600)
	if err != nil {
		t.Fatal(err)
	}
	pkg := &listed{ImportPath: "dice", Name: "dice", Dir: dir, GoFiles: []string{"dice.go"}, Export: file}
	listing := &Listing{w: &Workspace{GoVersion: "go1.99"}, packages: map[string]*listed{"dice": pkg}}
	return &importer{Listing: listing, fset: token.NewFileSet(), read: map[string]*types.Package{}, newerGo: newerGo}
}

const withGenericMethod = `package dice

type Die struct{}

func (Die) Before() int           { return 1 }
func (Die) Roll[N ~int](sides N) N { return sides }
func (Die) After() float64        { return float64(Die{}.Roll(6)) }
`

func TestAGenericMethodHidesNoOtherFromAnOlderRender(t *testing.T) {
	pkg, err := unreadable(t, withGenericMethod, true).Import("dice")
	if err != nil {
		t.Fatal(err)
	}
	methods := types.NewMethodSet(pkg.Scope().Lookup("Die").Type())
	for name, want := range map[string]string{"Before": "func() int", "After": "func() float64"} {
		method := methods.Lookup(pkg, name)
		if method == nil || method.Type().String() != want {
			t.Errorf("%s is %v, want %s", name, method, want)
		}
	}
}

func TestUnreadableTypesOfTheSameGoAreAnError(t *testing.T) {
	_, err := unreadable(t, withGenericMethod, false).Import("dice")
	if err == nil || !strings.Contains(err.Error(), "cannot read the types that go1.99 wrote") {
		t.Errorf("got %v", err)
	}
}
