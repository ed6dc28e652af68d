package forge

import (
	"fmt"
	"reflect"
	"sync"
	"unsafe"
)

// A compiled type of each kind, with one method.
type (
	probeInt    int
	probeArray  [3]int
	probeChan   chan int
	probeFunc   func(int)
	probeMap    map[int]int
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

// Supported reports whether this package works on this processor and with the
// version of Go that built it.
var Supported = sync.OnceValue(func() bool {
	for _, v := range []any{probeInt(0), probeArray{}, probeChan(nil), probeFunc(nil), probeMap{}, probeSlice{}, probeStruct{1, 2}, &probeStruct{}} {
		t := reflect.TypeOf(v)
		h := headerOf(t)
		direct := t.Kind() == reflect.Chan || t.Kind() == reflect.Func || t.Kind() == reflect.Map || t.Kind() == reflect.Pointer
		if h.size != t.Size() || reflect.Kind(h.kind) != t.Kind() || h.flags&flagExtra == 0 ||
			(h.flags&flagNamed != 0) != (t.Name() != "") || (h.flags&flagDirect != 0) != direct {
			return false
		}
		if e := extraOf(h); e.methods != 1 || e.exported != 1 || uintptr(e.methodsAt) < unsafe.Sizeof(*e) {
			return false
		}
	}
	fields := part[structPart](headerOf(reflect.TypeFor[probeStruct]())).fields
	methods := part[interfacePart](headerOf(reflect.TypeFor[fmt.Stringer]())).methods
	return len(fields) == 2 && fields[1].offset == unsafe.Offsetof(probeStruct{}.b) && len(methods) == 1 && firstStub() != nil
})
