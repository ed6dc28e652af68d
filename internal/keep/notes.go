package keep

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
)

// Each note says why a cell cannot be kept, and what to change.

const (
	goroutineBefore = "a goroutine of an earlier cell is still running; wait for its end in that cell"
	goroutineAfter  = "it leaves a goroutine running; wait for its end in this cell"
)

func setEarly(name string) string {
	return fmt.Sprintf("%s was set before its declaration ran; declare it in an earlier cell", name)
}

func shares(result, input string) string {
	return fmt.Sprintf("%s shares memory with %s, which an earlier cell declares; "+
		"give %[1]s a copy, as slices.Clone makes",
		result, input)
}

func changes(v root) string {
	if isGenerator(v.layout.typ) {
		return fmt.Sprintf("it draws from %s, an earlier cell's generator; "+
			"make one in this cell, with a seed of its own", v.name)
	}
	return fmt.Sprintf("it changes %s, which an earlier cell declares; "+
		"declare it in this cell, or change a copy", v.name)
}

// isGenerator reports whether t is a random generator, or a struct that holds one.
func isGenerator(t reflect.Type) bool {
	isRand := func(t reflect.Type) bool { return strings.HasPrefix(strings.TrimPrefix(typeName(t), "*"), "math/rand") }
	return isRand(t) || t.Kind() == reflect.Struct && slices.ContainsFunc(parts(t), isRand)
}

func (f *flaw) isSize() bool { return f != nil && f.kind == tooLarge }

// ofInput words a flaw in what a cell reads. It is "" for nil.
func (f *flaw) ofInput() string {
	if f == nil {
		return ""
	}
	reads := "it reads " + f.variable + ", which "
	switch f.kind {
	case holdsFunc:
		return reads + "holds a function that may have state; declare the function with func, or make it in this cell"
	case holdsChannel:
		return reads + "holds a channel; make the channel in this cell"
	case holdsNilSource:
		return reads + "may draw unseeded random numbers; give it a source such as rand.NewPCG(1, 2)"
	case holdsPointerKeys:
		return reads + "holds a map with pointers for keys; use names or numbers as keys"
	case tooLarge:
		return reads + "takes too long to compare; give the cell only the part that it needs"
	}
	return reads + fmt.Sprintf("holds a %v, and that cannot be compared; give the cell plain data", f.typ)
}

// ofResult words a flaw in what a cell makes.
func (f *flaw) ofResult() string {
	used := f.variable + " is used outside it, and "
	switch f.kind {
	case holdsFunc:
		return used + "holds a function; make " + f.variable + " in a cell of its own"
	case holdsChannel:
		return used + "holds a channel; collect its values in this cell"
	case holdsPointerKeys:
		return used + "holds a map with pointers for keys; use names or numbers as keys"
	case tooLarge:
		return used + "is too large to store; pass on only what later cells need"
	}
	return used + fmt.Sprintf("holds a %v, which cannot be restored; make %s in a cell of its own", f.typ, f.variable)
}
