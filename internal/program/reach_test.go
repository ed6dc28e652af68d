package program

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"os"
	"path/filepath"
	"testing"

	"github.com/hopbook/hopbook/internal/program/programtest"
	"github.com/hopbook/hopbook/internal/program/typedata"
)

const clockPackage = `package p

import ("fmt"; "math/rand"; "time")

var generator = rand.New(rand.NewSource(int64(time.Now().Unix())))

func Draw() int { return generator.Int() }

type T []int

func (T) String() string { return time.Now().String() }
func (t T) Len() int     { return len(t) }
func (t T) Via() string  { return t.String() }

type Maker struct{}

func (Maker) Make() T { return nil }

type Outer struct{ T }

func New() (T, error)    { t := T{1}; return t[:1], nil }
func Count(xs []int) int { var t T = xs; return size(t) + len(t) }
func size(t T) int       { return t.Len() }

func Generic[S fmt.Stringer](s S) string { return s.String() }
func Returned() (int, any)               { return 0, T{} }
func Forwarded() (any, error)            { return New() }
func InLiteral() T                       { _ = func() any { return T{} }; return nil }
func Assigned() (a any)                  { a, _ = New(); return }
func Declared() any                      { var a any = T{}; return a }
func Converted() any                     { return any(T{}) }
func Listed() []any                      { return []any{T{}} }
func Keyed() map[int]any                 { return map[int]any{1: T{}} }
func Appended(xs []any) []any            { return append(xs, T{}) }
func Sent(c chan any)                    { c <- T{} }
func Indexed(m map[any]int)              { m[&T{}]++ }
func Ranged(ts []T) (a any)              { for _, a = range ts {}; return }
func Panics()                            { panic(T{}) }
func Local() any                         { type local struct{ T }; return local{} }
`

// withSource imports one package from its source, and the rest as built in.
type withSource struct {
	types.Importer
	fset *token.FileSet
	pkg  *types.Package
}

func (im *withSource) Import(path string) (*types.Package, error) {
	if path != "example.com/p" {
		return im.Importer.Import(path)
	}
	if im.pkg != nil {
		return im.pkg, nil
	}
	file, err := parser.ParseFile(im.fset, "p.go", clockPackage, 0)
	if err != nil {
		return nil, err
	}
	im.pkg, err = (&types.Config{Importer: im.Importer}).Check(path, im.fset, []*ast.File{file}, nil)
	return im.pkg, err
}

func TestMethodCountsOnlyIfItMayBeCalled(t *testing.T) {
	dir := t.TempDir()
	err := os.WriteFile(filepath.Join(dir, "p.go"), []byte(clockPackage), 0o600)
	if err != nil {
		t.Fatal(err)
	}
	library := Library{
		Language: Language,
		Importer: func(fset *token.FileSet) types.Importer {
			return &withSource{Importer: typedata.Importer(fset), fset: fset}
		},
		Sources: []Source{{Path: "example.com/p", Dir: dir, Files: []string{"p.go"}}},
	}
	expect := func(repeatable bool, codes ...string) {
		for _, code := range codes {
			prog, err := library.Build(programtest.Load(t, cells(`import "example.com/p"`+"\n"+code)))
			if err != nil {
				t.Errorf("%s: %v", code, err)
			} else if prog.Repeatable != repeatable {
				t.Errorf("%s: Repeatable is %t; outside: %v", code, prog.Repeatable, prog.Outside)
			}
		}
	}
	expect(true, "p.Count(nil)", "p.T{}.Len()", "t, _ := p.New()\nt.Len()", "p.Maker{}.Make().Len()")
	expect(false, "p.Draw()", "p.T{}", "p.T{}.Via()", "f := p.T.String\nf(nil)", "p.Outer{}.String()", "p.New()",
		"fmt.Sprint(p.Outer{})", "fmt.Sprint(map[int][]*p.T{})", "p.Generic(p.T{})",
		"reflect.ValueOf(p.Maker{}).NumMethod()", "reflect.ValueOf(p.New).Kind()", "reflect.TypeFor[p.T]()",
		"type mine struct{}\nfunc (mine) Get() p.T { return nil }\nreflect.ValueOf(mine{}).NumMethod()",
		"type mine struct{ p.T }\nmine{}")
	for _, name := range []string{
		"Returned", "Forwarded", "InLiteral", "Assigned", "Declared", "Converted", "Listed", "Keyed",
		"Appended", "Sent", "Indexed", "Ranged", "Panics", "Local",
	} {
		expect(false, "_ = p."+name)
	}
}
