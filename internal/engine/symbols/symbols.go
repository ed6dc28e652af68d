// Package symbols finds the compiled functions, variables and types that
// interpreted cells may use.
package symbols

//go:generate go run ./gen tables

import (
	"reflect"
	"sync"

	"github.com/hopbook/hopbook/internal/engine/symbols/tables"
)

var loaded sync.Map // import path -> map[string]any

// table builds a package's table on first use, so that a report pays only for
// what it imports.
func table(path string) map[string]any {
	t, ok := loaded.Load(path)
	if !ok {
		t, _ = loaded.LoadOrStore(path, tables.Of(path))
	}
	return t.(map[string]any)
}

// HasPackage reports whether the package is compiled in.
func HasPackage(path string) bool { return table(path) != nil }

// Value returns a function, or a pointer to a variable. It is the zero Value if
// there is none.
func Value(path, name string) reflect.Value { return reflect.ValueOf(table(path)[name]) }

// Type returns a named type, or nil. An unexported one is found if the
// package's exported names lead to it, as binary.LittleEndian does to its type.
func Type(path, name string) reflect.Type {
	if v, ok := table(path)[name]; ok {
		return reflect.TypeOf(v).Elem()
	}
	s := search{path: path, name: name, seen: map[reflect.Type]bool{}}
	for _, v := range table(path) {
		s.visit(reflect.TypeOf(v))
	}
	return s.found
}

type search struct {
	path, name string
	seen       map[reflect.Type]bool
	found      reflect.Type
}

func (s *search) visit(t reflect.Type) {
	if s.found != nil || s.seen[t] || t.PkgPath() != "" && t.PkgPath() != s.path {
		return
	}
	s.seen[t] = true
	if t.Name() == s.name && t.PkgPath() == s.path {
		s.found = t
		return
	}
	switch t.Kind() {
	case reflect.Array, reflect.Chan, reflect.Map, reflect.Pointer, reflect.Slice:
		s.visit(t.Elem())
	case reflect.Struct:
		for f := range t.Fields() {
			s.visit(f.Type)
		}
	case reflect.Func:
		for in := range t.Ins() {
			s.visit(in)
		}
		for out := range t.Outs() {
			s.visit(out)
		}
	}
	for m := range t.Methods() {
		s.visit(m.Type)
	}
}
