package forge

import (
	"fmt"
	"reflect"
	"runtime/debug"
	"slices"
	"sync"
	"unsafe"
)

// A compiled type of each kind, with one method.
type (
	probeInt    int
	probeArray  [3]int
	probeChan   chan<- int
	probeFunc   func(int) string
	probeMap    map[int]string
	probeSlice  []int
	probeStruct struct{ a, b int }
)

func (probeInt) M()    {}
func (probeArray) M()  {}
func (probeChan) M()   {}
func (probeFunc) M()   {}
func (probeMap) M()    {}
func (probeSlice) M()  {}
func (probeStruct) M() {}

const unsupported = "types cannot be made at run time with this release of Go on this processor"

// Supported reports whether the compiler's own types are laid out as abi.go
// says. It only reads, so it is safe in any process. Whether types that are laid
// out so then work is tried by the first call of New.
var Supported = sync.OnceValue(func() bool {
	return hasStubs && passes(headersMatch) && passes(partsMatch) && CanDispatch()
})

// passes runs a probe, and takes a panic or a bad address for a failure.
func passes(probe func() bool) (ok bool) {
	before := debug.SetPanicOnFault(true)
	defer debug.SetPanicOnFault(before)
	defer func() { _ = recover() }()
	return probe()
}

func headersMatch() bool {
	for _, v := range []any{
		probeInt(0), probeArray{}, probeChan(nil), probeFunc(nil), probeMap{}, probeSlice{},
		probeStruct{1, 2}, &probeStruct{},
	} {
		t := reflect.TypeOf(v)
		h := headerOf(t)
		direct := slices.Contains([]reflect.Kind{reflect.Chan, reflect.Func, reflect.Map, reflect.Pointer}, t.Kind())
		fieldsMatch := h.size == t.Size() && reflect.Kind(h.kind) == t.Kind() && int(h.align) == t.Align() &&
			(h.equal != nil) == t.Comparable()
		flagsMatch := h.flags&flagExtra != 0 && (h.flags&flagNamed != 0) == (t.Name() != "") &&
			(h.flags&flagDirect != 0) == direct
		if !fieldsMatch || !flagsMatch {
			return false
		}
		if e := extraOf(h); e.methods != 1 || e.exported != 1 || uintptr(e.methodsAt) < unsafe.Sizeof(*e) {
			return false
		}
	}
	return true
}

func partsMatch() bool {
	integer, text := headerFor[int](), headerFor[string]()
	array, pairs := part[arrayPart](headerFor[probeArray]()), part[mapPart](headerFor[probeMap]())
	fields := part[structPart](headerFor[probeStruct]()).fields
	return array.elem == integer && array.length == 3 && pairs.key == integer && pairs.elem == text &&
		*part[chanPart](headerFor[probeChan]()) == chanPart{integer, int(reflect.SendDir)} &&
		*part[funcPart](headerFor[probeFunc]()) == funcPart{1, 1} &&
		part[elemPart](headerFor[probeSlice]()).elem == integer &&
		len(part[interfacePart](headerFor[fmt.Stringer]()).methods) == 1 &&
		len(fields) == 2 && fields[1].typ == integer && fields[1].offset == unsafe.Offsetof(probeStruct{}.b) &&
		unsafe.String(fields[1].name, 3) == unsafe.String(encodeName("b", "", false, false), 3)
}

func headerFor[T any]() *header { return headerOf(reflect.TypeFor[T]()) }

type probePair struct{}

func (*probePair) A() int { return 1 }
func (*probePair) B() int { return 2 }

// CanDispatch reports whether MethodAt works. That needs only the layout of a
// method table, which is checked in full, so it may hold where Supported does not.
var CanDispatch = sync.OnceValue(func() bool { return passes(methodTableMatches) })

func methodTableMatches() bool {
	var v interface {
		A() int
		B() int
	} = &probePair{}
	table := (*words)(unsafe.Pointer(&v)).table
	for i, method := range []any{(*probePair).A, (*probePair).B} {
		if *(*uintptr)(MethodAt(table, i)) != reflect.ValueOf(method).Pointer() {
			return false
		}
	}
	return true
}
