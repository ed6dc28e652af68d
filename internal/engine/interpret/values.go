package interpret

import (
	"math"
	"reflect"
	"unsafe"

	"github.com/hopbook/hopbook/internal/engine/forge"
	"github.com/hopbook/hopbook/internal/engine/lower"
	"github.com/hopbook/hopbook/internal/engine/symbols"
)

func (m *machine) constant(c lower.Constant) reflect.Value {
	t := m.shapes[c.Shape]
	v := reflect.New(t).Elem()
	switch {
	case c.Name != "":
		return forge.Cast(symbols.Value(c.Path, c.Name), t)
	case c.Func != 0:
		return forge.Cast(m.closure(c.Func, nil), t)
	case v.CanInt():
		v.SetInt(int64(c.Bits))
	case v.CanUint():
		v.SetUint(c.Bits)
	case v.CanFloat():
		v.SetFloat(math.Float64frombits(c.Bits))
	case v.CanComplex():
		v.SetComplex(complex(math.Float64frombits(c.Bits), math.Float64frombits(c.Imag)))
	case t.Kind() == reflect.Bool:
		v.SetBool(c.Bits != 0)
	case t.Kind() == reflect.String:
		v.SetString(string(c.Text))
	}
	return v
}

// converter is yaegi's hook for conversions. It gives the core its pointer
// conversions, and does those of numbers in one step, as compiled code would:
// package reflect goes through 64 bits, which rounds twice.
func converter(from, to reflect.Type) func(src, dest reflect.Value) {
	switch to.Kind() {
	case reflect.UnsafePointer:
		return func(src, dest reflect.Value) { dest.SetPointer(src.UnsafePointer()) }
	case reflect.Pointer:
		if to.Elem().Kind() == reflect.Func {
			return func(src, dest reflect.Value) { *storage[*unsafe.Pointer](dest) = new(notNil(src.UnsafePointer())) }
		}
		return func(src, dest reflect.Value) { *storage[unsafe.Pointer](dest) = notNil(src.UnsafePointer()) }
	}
	switch zero := reflect.Zero(from); {
	case zero.CanInt():
		return numberConverter(reflect.Value.Int, to.Kind())
	case zero.CanUint():
		return numberConverter(reflect.Value.Uint, to.Kind())
	case zero.CanFloat():
		return numberConverter(reflect.Value.Float, to.Kind())
	}
	return nil
}

func storage[T any](v reflect.Value) *T { return (*T)(unsafe.Pointer(v.UnsafeAddr())) }

func notNil(p unsafe.Pointer) unsafe.Pointer {
	if p == nil {
		_ = *(*byte)(p) // for the runtime's own error
	}
	return p
}

type number interface {
	int | int8 | int16 | int32 | int64 | uint | uint8 | uint16 | uint32 | uint64 | uintptr | float32 | float64
}

func convertTo[To, From number](get func(reflect.Value) From) func(src, dest reflect.Value) {
	return func(src, dest reflect.Value) { *storage[To](dest) = To(get(src)) }
}

func numberConverter[From number](get func(reflect.Value) From, to reflect.Kind) func(src, dest reflect.Value) {
	return [...]func(func(reflect.Value) From) func(src, dest reflect.Value){
		reflect.Int: convertTo[int, From], reflect.Int8: convertTo[int8, From], reflect.Int16: convertTo[int16, From],
		reflect.Int32: convertTo[int32, From], reflect.Int64: convertTo[int64, From],
		reflect.Uint: convertTo[uint, From], reflect.Uint8: convertTo[uint8, From],
		reflect.Uint16: convertTo[uint16, From], reflect.Uint32: convertTo[uint32, From],
		reflect.Uint64: convertTo[uint64, From], reflect.Uintptr: convertTo[uintptr, From],
		reflect.Float32: convertTo[float32, From], reflect.Float64: convertTo[float64, From],
	}[to](get)
}
