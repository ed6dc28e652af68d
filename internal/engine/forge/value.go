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

// MethodAt returns the i'th method in an interface's method table, as the bits of
// a function value. That function takes the interface's second word, then the
// method's arguments. Unlike reflect, this reaches unexported methods.
func MethodAt(table unsafe.Pointer, i int) unsafe.Pointer {
	// A function value points to the address of its code.
	return unsafe.Add(unsafe.Pointer(&(*methodTable)(table).code), uintptr(i)*unsafe.Sizeof(uintptr(0)))
}

// MissingMethod returns the name of the first method of iface that t lacks,
// exported or not, or "" if there is none.
func MissingMethod(t, iface reflect.Type) string {
	for m := range iface.Methods() {
		if !works() {
			if _, ok := t.MethodByName(m.Name); !ok {
				return m.Name
			}
			continue
		}
		one := New(Spec{PkgPath: m.PkgPath, Shape: iface})
		one.DefineInterface([]Method{{Name: m.Name, Type: m.Type}})
		if !t.Implements(one.Reflect()) {
			return m.Name
		}
	}
	return ""
}
