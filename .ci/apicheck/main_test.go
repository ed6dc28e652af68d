package main

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"testing"
)

func library(t *testing.T, source string) map[string]*types.Package {
	fset := token.NewFileSet()
	file, err := parser.ParseFile(fset, "p.go", "package p;"+source, 0)
	if err != nil {
		t.Fatal(err)
	}
	pkg, err := new(types.Config).Check("p", fset, []*ast.File{file}, nil)
	if err != nil {
		t.Fatal(err)
	}
	return map[string]*types.Package{"p": pkg}
}

func TestBreaks(t *testing.T) {
	for _, c := range []struct {
		old, now string
		broken   bool
	}{
		{"func F() {}", "func F() {}; func G() {}", false},
		{"func F() {}", "func F(...int) {}", true},
		{"func F() {}", "", true},
		{"type T struct{ A int }", "type T struct{ A int }; func (T) M() {}", false},
		{"type T struct{ A, b int }", "type T struct{ A, b, C int }", false},
		{"type T struct{ A int }", "type T struct{ A, B int }", true},
		{"type T struct{ A int }", "type T struct{ A, b int }", true},
		{"type T struct{ A, B int }", "type T struct{ B, A int }", true},
		{"type T = struct{ A int }", "type T = struct{ A, B int }", true},
	} {
		if found := breaks(library(t, c.old), library(t, c.now)); (found != nil) != c.broken {
			t.Errorf("from %q to %q: %q", c.old, c.now, found)
		}
	}
	if breaks(library(t, ""), nil) == nil {
		t.Error("a package may be removed")
	}
}
