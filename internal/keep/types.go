package keep

import (
	"crypto/sha256"
	"fmt"
	"math/rand/v2"
	"reflect"
	"strings"
	"time"

	"github.com/hopbook/hopbook/internal/restorable"
)

// typeName returns a name for t that is the same in every run.
func typeName(t reflect.Type) string {
	switch {
	case t.Name() != "":
		return t.PkgPath() + "." + t.Name()
	case t.Kind() == reflect.Pointer:
		return "*" + typeName(t.Elem())
	case t.Kind() == reflect.Slice:
		return "[]" + typeName(t.Elem())
	case t.Kind() == reflect.Array:
		return fmt.Sprintf("[%d]%s", t.Len(), typeName(t.Elem()))
	case t.Kind() == reflect.Map:
		return "map[" + typeName(t.Key()) + "]" + typeName(t.Elem())
	}
	return t.String()
}

// parts returns the types that t is made of. It leaves methods alone: asking for
// them would make the linker keep every method of a compiled report.
func parts(t reflect.Type) []reflect.Type {
	var list []reflect.Type
	switch t.Kind() {
	case reflect.Pointer, reflect.Slice, reflect.Array, reflect.Chan:
		list = append(list, t.Elem())
	case reflect.Map:
		list = append(list, t.Key(), t.Elem())
	case reflect.Struct:
		for i := range t.NumField() {
			list = append(list, t.Field(i).Type)
		}
	case reflect.Func:
		for i := range t.NumIn() {
			list = append(list, t.In(i))
		}
		for i := range t.NumOut() {
			list = append(list, t.Out(i))
		}
	}
	return list
}

// description is a type with all that it is made of.
type description struct {
	digest [sha256.Size]byte
	names  []string // of the named types in it, type arguments included
}

func describe(root reflect.Type) description {
	var d description
	h := sha256.New()
	numbers := map[reflect.Type]int{root: 0}
	for queue := []reflect.Type{root}; len(queue) > 0; queue = queue[1:] {
		t := queue[0]
		name := typeName(t)
		fmt.Fprintf(h, "%q %d %d", name, t.Kind(), t.Size())
		d.names = append(d.names, strings.FieldsFunc(name, isNameSeparator)...)
		for i, part := range parts(t) {
			if _, ok := numbers[part]; !ok {
				numbers[part] = len(numbers)
				queue = append(queue, part)
			}
			fmt.Fprintf(h, " %d", numbers[part])
			if t.Kind() == reflect.Struct {
				f := t.Field(i)
				fmt.Fprintf(h, " %s %q %t", f.Name, f.Tag, f.Anonymous)
			}
		}
		fmt.Fprintln(h)
	}
	h.Sum(d.digest[:0])
	return d
}

func isNameSeparator(r rune) bool { return strings.ContainsRune("[]*,(){}; ·", r) }

// registry finds a type by its typeName. A name that two types share has nil.
type registry map[string]reflect.Type

// newRegistry knows the types that interfaces often hold.
func newRegistry() registry {
	r := registry{}
	for _, v := range []any{
		false, 0, int8(0), int16(0), int32(0), int64(0), uint(0), uint8(0), uint16(0), uint32(0), uint64(0),
		float32(0), 0.0, complex64(0), 0i, "",
		map[string]any{}, map[string]float64{}, map[string]int{}, map[string]string{},
		time.Time{}, time.Duration(0), rand.PCG{}, rand.ChaCha8{}, rand.Rand{},
	} {
		r.add(reflect.TypeOf(v))
	}
	for t := range restorable.Types {
		r.add(t)
	}
	return r
}

// add makes t known, and all that it is made of.
func (r registry) add(t reflect.Type) { r.addNew(t, map[reflect.Type]bool{}) }

func (r registry) addNew(t reflect.Type, seen map[reflect.Type]bool) {
	name := typeName(t)
	old, taken := r[name]
	if old == t || seen[t] {
		return
	}
	seen[t] = true
	r[name] = t
	if taken {
		r[name] = nil
	}
	for _, part := range parts(t) {
		r.addNew(part, seen)
	}
}

// find returns the type of that name, or nil.
func (r registry) find(name string) reflect.Type {
	if t, ok := r[name]; ok {
		return t
	}
	if rest, ok := strings.CutPrefix(name, "*"); ok && r.find(rest) != nil {
		return reflect.PointerTo(r.find(rest))
	}
	if rest, ok := strings.CutPrefix(name, "[]"); ok && r.find(rest) != nil {
		return reflect.SliceOf(r.find(rest))
	}
	return nil
}
