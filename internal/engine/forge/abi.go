package forge

import (
	"encoding/binary"
	"go/token"
	"reflect"
	"sync"
	"unsafe"
)

// This file mirrors how the Go runtime lays out a type. Supported checks it
// against types that the compiler made.

// header starts every type. The part for its kind follows, then the extra part
// if flagExtra is set.
type header struct {
	size, pointerBytes      uintptr
	hash                    uint32
	flags                   uint8
	align, fieldAlign, kind uint8
	equal                   func(a, b unsafe.Pointer) bool
	gcData                  *byte
	text, pointerTo         int32 // offsets: see register
}

const (
	flagExtra     = 1 << 0
	flagStarInStr = 1 << 1
	flagNamed     = 1 << 2
	flagDirect    = 1 << 5 // an interface holds the value itself, not a pointer to it
)

//nolint:unused // the runtime reads every field
type (
	elemPart  struct{ elem *header }
	arrayPart struct {
		elem, slice *header
		length      uintptr
	}
	chanPart struct {
		elem *header
		dir  int
	}
	funcPart struct{ in, out uint16 } // the parameters' types follow the extra part
	// Sizes and flags follow, whose number depends on the release: see mapTail.
	mapPart struct {
		key, elem, group *header
		hasher           func(unsafe.Pointer, uintptr) uintptr
	}
	structPart struct {
		pkgPath *byte
		fields  []structField
	}
	structField struct {
		name   *byte
		typ    *header
		offset uintptr
	}
	interfacePart struct {
		pkgPath *byte
		methods []interfaceMethod
	}
	interfaceMethod struct{ name, typ int32 }
)

type extra struct {
	pkgPath           int32
	methods, exported uint16
	methodsAt         uint32 // from the start of this struct
	_                 uint32
}

type method struct {
	name, typ int32
	// The code that takes an interface's data word, and that which takes the
	// receiver itself.
	byWord, byValue int32
}

// partOf gives the part that follows the header for each kind that has one.
func partOf(kind reflect.Kind) reflect.Type {
	switch kind {
	case reflect.Array:
		return reflect.TypeFor[arrayPart]()
	case reflect.Chan:
		return reflect.TypeFor[chanPart]()
	case reflect.Func:
		return reflect.TypeFor[funcPart]()
	case reflect.Interface:
		return reflect.TypeFor[interfacePart]()
	case reflect.Map:
		return reflect.StructOf([]reflect.StructField{
			{Name: "Part", Type: reflect.TypeFor[mapPart]()},
			{Name: "Tail", Type: reflect.ArrayOf(mapTail(), reflect.TypeFor[uintptr]())},
		})
	case reflect.Pointer, reflect.Slice:
		return reflect.TypeFor[elemPart]()
	case reflect.Struct:
		return reflect.TypeFor[structPart]()
	}
	return nil
}

// mapTail measures how many words of a map's type follow mapPart, by looking for
// the extra part of a compiled type. It is 0 if that is not found.
var mapTail = sync.OnceValue(func() int {
	const reach = 16
	start := unsafe.Add(unsafe.Pointer(part[mapPart](headerFor[probeMap]())), unsafe.Sizeof(mapPart{}))
	for n := range reach {
		e := (*extra)(unsafe.Add(start, uintptr(n)*unsafe.Sizeof(uintptr(0))))
		if e.methods == 1 && e.exported == 1 && uintptr(e.methodsAt) == unsafe.Sizeof(*e) {
			return n
		}
	}
	return 0
})

func part[P any](h *header) *P { return (*P)(unsafe.Add(unsafe.Pointer(h), unsafe.Sizeof(*h))) }

func extraOf(h *header) *extra {
	offset := unsafe.Sizeof(*h)
	if p := partOf(reflect.Kind(h.kind)); p != nil {
		const word = unsafe.Sizeof(offset)
		offset += (p.Size() + word - 1) / word * word
	}
	return (*extra)(unsafe.Add(unsafe.Pointer(h), offset))
}

// words is an interface value.
type words struct{ table, data unsafe.Pointer }

// methodTable is what the first word of an interface with methods points to.
type methodTable struct {
	iface, typ *header
	hash       uint32
	code       [1]uintptr // one for each method
}

func headerOf(t reflect.Type) *header { return (*header)((*words)(unsafe.Pointer(&t)).data) }

func typeOf(h *header) reflect.Type {
	t := reflect.TypeFor[int]()
	(*words)(unsafe.Pointer(&t)).data = unsafe.Pointer(h)
	return t
}

// encodeName returns a name as the runtime stores it: flags, then the name and
// the tag, each after its length.
func encodeName(name, tag string, exported, embedded bool) *byte {
	b := []byte{0}
	for bit, set := range []bool{exported, tag != "", false, embedded} {
		if set {
			b[0] |= 1 << bit
		}
	}
	for _, s := range []string{name, tag} {
		b = append(binary.AppendUvarint(b, uint64(len(s))), s...)
	}
	return &b[0]
}

func registerText(s string) int32 { return register(unsafe.Pointer(encodeName(s, "", false, false))) }

func registerName(s string) int32 {
	return register(unsafe.Pointer(encodeName(s, "", token.IsExported(s), false)))
}

func registerType(t reflect.Type) int32 { return register(unsafe.Pointer(headerOf(t))) }
