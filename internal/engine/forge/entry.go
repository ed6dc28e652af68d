package forge

import (
	"reflect"
	"sync/atomic"
	"unsafe"
)

// A method is a bare address of code, whereas a function made at run time also
// needs its closure. So the binary holds a row of stubs, in assembly: the i'th
// loads closures[i] and jumps to it, leaving the arguments as they are.
const (
	MaxEntries = 4096 // how many a process can make
	stubSize   = 16
)

var (
	closures [MaxEntries]unsafe.Pointer
	entries  atomic.Int32
)

// Entry is the address of a method's code.
type Entry struct{ index int }

// NewEntry returns an entry, which must be bound before it is called. It panics
// after MaxEntries calls.
func NewEntry() *Entry {
	n := int(entries.Add(1))
	if n > MaxEntries {
		panic("too many methods")
	}
	return &Entry{n - 1}
}

// Bind makes e run fn, whose first parameter is the receiver.
func (e *Entry) Bind(fn reflect.Value) {
	reflect.NewAt(fn.Type(), unsafe.Pointer(&closures[e.index])).Elem().Set(fn)
}

func (e *Entry) code() unsafe.Pointer { return unsafe.Add(firstStub(), e.index*stubSize) }
