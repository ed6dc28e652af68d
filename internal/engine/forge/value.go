package forge

import (
	"reflect"
	"unsafe"
)

// Cast returns v's bits as a value of type t, which must have the same layout.
// Two function types have if their parameters and results do.
func Cast(v reflect.Value, t reflect.Type) reflect.Value {
	if v.Type() == t {
		return v
	}
	p := reflect.New(v.Type())
	p.Elem().Set(v)
	return reflect.NewAt(t, p.UnsafePointer()).Elem()
}

// Dispatch returns the code of the i'th method of the value in iface, as a
// function of type sig, and the word to pass as its first argument, which is an
// unsafe.Pointer. Unlike reflect, it reaches unexported methods.
func Dispatch(iface reflect.Value, i int, sig reflect.Type) (fn, receiver reflect.Value) {
	p := reflect.New(iface.Type())
	p.Elem().Set(iface)
	w := (*words)(p.UnsafePointer())
	// A function value points to the address of its code.
	code := unsafe.Add(unsafe.Pointer(&(*methodTable)(w.table).code), uintptr(i)*unsafe.Sizeof(uintptr(0)))
	return reflect.NewAt(sig, unsafe.Pointer(&code)).Elem(), reflect.ValueOf(w.data)
}
