// Apicheck lists the changes to lib/ that can break a program written against an
// earlier tree, and fails if there is one.
//
//	apicheck OLD-TREE NEW-TREE
package main

import (
	"fmt"
	"go/types"
	"log"
	"os"
	"slices"

	"golang.org/x/exp/apidiff"
	"golang.org/x/tools/go/packages"
)

func main() {
	log.SetFlags(0)
	if len(os.Args) != 3 {
		log.Fatal("usage: apicheck OLD-TREE NEW-TREE")
	}
	old, err := load(os.Args[1])
	if err != nil {
		log.Fatal(err)
	}
	now, err := load(os.Args[2])
	if err != nil {
		log.Fatal(err)
	}
	found := breaks(old, now)
	for _, line := range found {
		log.Print(line)
	}
	if len(found) > 0 {
		os.Exit(1)
	}
	fmt.Printf("the %d released packages of lib/ keep their API\n", len(old))
}

// load returns the packages in a tree's lib/, by import path.
func load(tree string) (map[string]*types.Package, error) {
	loaded, err := packages.Load(&packages.Config{Dir: tree, Mode: packages.NeedName | packages.NeedTypes}, "./lib/...")
	if err != nil {
		return nil, err
	}
	if packages.PrintErrors(loaded) > 0 || len(loaded) == 0 {
		return nil, fmt.Errorf("%s: lib/ does not build", tree)
	}
	byPath := map[string]*types.Package{}
	for _, p := range loaded {
		byPath[p.PkgPath] = p.Types
	}
	return byPath, nil
}

func breaks(old, now map[string]*types.Package) (found []string) {
	for path, before := range old {
		after := now[path]
		if after == nil {
			found = append(found, path+": removed")
			continue
		}
		for _, change := range apidiff.Changes(before, after).Changes {
			if !change.Compatible {
				found = append(found, path+": "+change.Message)
			}
		}
		for _, name := range before.Scope().Names() {
			fields := unkeyedFields(before, name)
			if len(fields) > 0 && !slices.Equal(fields, unkeyedFields(after, name)) {
				const fault = "%s: %s: a literal without keys needs just the fields %v"
				found = append(found, fmt.Sprintf(fault, path, name, fields))
			}
		}
	}
	slices.Sort(found)
	return found
}

// unkeyedFields returns the fields of a struct type that another package can write
// as a literal without keys, or nil. Apidiff does not count such literals.
func unkeyedFields(pkg *types.Package, name string) (fields []string) {
	typeName, ok := pkg.Scope().Lookup(name).(*types.TypeName)
	if !ok || !typeName.Exported() {
		return nil
	}
	structure, ok := typeName.Type().Underlying().(*types.Struct)
	if !ok {
		return nil
	}
	for field := range structure.Fields() {
		if !field.Exported() {
			return nil
		}
		fields = append(fields, field.Name())
	}
	return fields
}
