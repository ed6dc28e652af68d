package keep

import (
	"reflect"
	"slices"
	"strings"
)

// layout lists the parts of a type's values, so that a walk over many values
// consults package reflect only once.
type layout struct {
	typ   reflect.Type
	size  uintptr
	slots []slot
	flat  bool // every byte is data: no pointer, padding or memo
	// library is set for a named type whose package is not known to keep all of
	// a value's meaning inside the value.
	library bool
	system  bool // its values stand for files or connections
}

// slot is a part of a value. Its kind is that of package reflect, with Uint8
// for a run of plain bytes.
type slot struct {
	kind   reflect.Kind
	offset uintptr
	size   uintptr      // of plain bytes
	count  int          // of an array's elements
	typ    reflect.Type // of the part
	elem   *layout      // of an array, a pointer or a slice
	// within is the library's struct that holds the part, if any.
	within reflect.Type
}

// layouts makes each type's layout once.
type layouts struct {
	known    map[reflect.Type]*layout
	packages []string // the user's
}

func (ls *layouts) of(t reflect.Type) *layout {
	if l := ls.known[t]; l != nil {
		return l
	}
	l := &layout{typ: t, size: t.Size(), library: ls.isLibrary(t), system: isSystem(t)}
	ls.known[t] = l // before its parts, which may lead back to it
	ls.addSlots(l, t, 0, nil)
	l.flat = l.size == 0 || len(l.slots) == 1 && l.slots[0].size == l.size
	for i, s := range l.slots {
		if s.kind == reflect.Pointer || s.kind == reflect.Slice || s.kind == reflect.Array {
			l.slots[i].elem = ls.of(s.typ.Elem())
		}
	}
	return l
}

func (ls *layouts) addSlots(l *layout, t reflect.Type, offset uintptr, within reflect.Type) {
	switch kind := t.Kind(); {
	case t.Size() == 0:
	case isPlain(t):
		last := len(l.slots) - 1
		if last >= 0 && l.slots[last].size > 0 && l.slots[last].offset+l.slots[last].size == offset {
			l.slots[last].size += t.Size()
			return
		}
		l.slots = append(l.slots, slot{kind: reflect.Uint8, offset: offset, size: t.Size()})
	case kind == reflect.Struct:
		if ls.isLibrary(t) {
			within = t
		}
		for i := range t.NumField() {
			if f := t.Field(i); !isMemo(t, f) {
				ls.addSlots(l, f.Type, offset+f.Offset, within)
			}
		}
	case kind == reflect.Array:
		l.slots = append(l.slots, slot{kind: kind, offset: offset, count: t.Len(), typ: t, within: within})
	default:
		l.slots = append(l.slots, slot{kind: kind, offset: offset, typ: t, within: within})
	}
}

// isPlain reports whether t is a number, a bool, or an array of those.
func isPlain(t reflect.Type) bool {
	for t.Kind() == reflect.Array {
		t = t.Elem()
	}
	return t.Kind() <= reflect.Complex128
}

const hopbook = "github.com/hopbook/hopbook/"

// isMemo reports whether f only saves time, as package restorable explains.
func isMemo(t reflect.Type, f reflect.StructField) bool {
	return strings.HasPrefix(t.PkgPath(), hopbook) && f.Tag.Get("keep") == "memo"
}

// selfContained are the standard packages whose values point to no variable of
// the package, so that a deep copy behaves as the original does.
var selfContained = []string{
	"bytes", "container/list", "container/ring", "image", "image/color",
	"math/big", "math/rand", "math/rand/v2", "strings",
}

func (ls *layouts) isLibrary(t reflect.Type) bool {
	path := t.PkgPath()
	switch {
	case t.Kind() != reflect.Struct, path == "", path == "main":
		return false
	case strings.HasPrefix(path, hopbook), strings.HasPrefix(path, "gonum.org/v1/gonum/"):
		return false
	}
	return !slices.Contains(selfContained, path) && !slices.Contains(ls.packages, path)
}

func isSystem(t reflect.Type) bool {
	root, _, _ := strings.Cut(t.PkgPath(), "/")
	return t.Kind() == reflect.Struct && (root == "os" || root == "syscall" || t.PkgPath() == "net")
}
