package interpret

import (
	"fmt"
	"reflect"
	"unicode/utf8"
	"unsafe"

	"github.com/hopbook/hopbook/internal/engine/forge"
	"github.com/hopbook/hopbook/internal/engine/lower"
)

// header is any slice.
type header struct {
	data     unsafe.Pointer
	len, cap int
}

// bounds returns a slice with h's length and capacity. Slicing that panics as
// slicing h would.
func (h header) bounds() []struct{} { return make([]struct{}, h.len, h.cap) }

// from returns the part of h that starts at low and has the bounds of part.
func (h header) from(low int, size uintptr, part []struct{}) header {
	if cap(part) > 0 { // or else it would point past the end
		h.data = unsafe.Add(h.data, uintptr(low)*size)
	}
	return header{h.data, len(part), cap(part)}
}

func (m *machine) sliceHelper(h lower.Helper, sig reflect.Type) any {
	elem := m.shapes[h.Elem]
	size, slice := elem.Size(), reflect.SliceOf(elem)
	typed := func(v reflect.Value) reflect.Value { return forge.Cast(v, slice) }
	switch h.Op {
	case lower.OpNew:
		return func() unsafe.Pointer { return reflect.New(elem).UnsafePointer() }
	case lower.OpPack:
		return func(in values) values { return values{reflect.Append(reflect.MakeSlice(slice, 0, len(in)), in...)} }
	case lower.OpMakeSlice:
		return func(length, capacity int) header {
			checkSize(length, capacity, size)
			return header{reflect.MakeSlice(slice, length, capacity).UnsafePointer(), length, capacity}
		}
	case lower.OpAppend:
		if fast := appendOne(elem); fast != nil && sig.NumIn() == 2 {
			return fast
		}
		return func(in values) values { return values{reflect.Append(typed(in[0]), in[1:]...)} }
	case lower.OpAppendSlice:
		return func(in values) values { return values{reflect.AppendSlice(typed(in[0]), typed(in[1]))} }
	case lower.OpCopy:
		return func(in values) values { return values{reflect.ValueOf(reflect.Copy(typed(in[0]), typed(in[1])))} }
	case lower.OpClearSlice:
		return func(s header) { reflect.NewAt(slice, unsafe.Pointer(&s)).Elem().Clear() }
	case lower.OpElement:
		return func(s header, i int) unsafe.Pointer { return unsafe.Add(s.data, uintptr(i)*size) }
	case lower.OpArrayElement:
		return func(p unsafe.Pointer, i int) unsafe.Pointer { return unsafe.Add(notNil(p), uintptr(i)*size) }
	case lower.OpField:
		offset := elem.Field(h.N).Offset
		return func(p unsafe.Pointer) unsafe.Pointer { return unsafe.Add(notNil(p), offset) }
	case lower.OpSlice:
		return func(s header, low, high int) header { return s.from(low, size, s.bounds()[low:high]) }
	case lower.OpSlice3:
		return func(s header, low, high, most int) header { return s.from(low, size, s.bounds()[low:high:most]) }
	case lower.OpFromArray:
		return func(p unsafe.Pointer) header { return header{notNil(p), h.N, h.N} }
	case lower.OpToArray:
		return func(s header) unsafe.Pointer {
			if s.len < h.N {
				panic(runtimeError(fmt.Sprintf("runtime error: cannot convert slice with length %d "+
					"to array or pointer to array with length %d", s.len, h.N)))
			}
			return s.data
		}
	}
	return nil
}

// appendOne spares the commonest elements a second trip through package reflect.
func appendOne(elem reflect.Type) any {
	switch elem.Kind() {
	case reflect.Float64:
		return func(s []float64, x float64) []float64 { return append(s, x) }
	case reflect.Int:
		return func(s []int, x int) []int { return append(s, x) }
	}
	return nil
}

// checkSize panics as make does.
func checkSize(length, capacity int, size uintptr) {
	const addressSpace = 1 << 48
	invalid := func(n int) bool { return n < 0 || size > 0 && uint64(n) > addressSpace/uint64(size) }
	switch {
	case invalid(length):
		panic(runtimeError("runtime error: makeslice: len out of range"))
	case invalid(capacity) || capacity < length:
		panic(runtimeError("runtime error: makeslice: cap out of range"))
	}
}

type runeIterator struct {
	text string
	at   int
}

func textHelper(h lower.Helper, sig reflect.Type) any {
	switch h.Op {
	case lower.OpSubstring:
		return func(s string, low, high int) string { return s[low:high] }
	case lower.OpConvertText:
		return func(in values) values { return values{in[0].Convert(sig.Out(0))} }
	case lower.OpRangeString:
		return func(s string) *runeIterator { return &runeIterator{text: s} }
	case lower.OpNextRune:
		return func(it *runeIterator) (bool, int, rune) {
			r, size := utf8.DecodeRuneInString(it.text[it.at:])
			it.at += size
			return size > 0, it.at - size, r
		}
	}
	return nil
}
