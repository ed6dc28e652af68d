package lower

import (
	"fmt"
	"go/types"
	"reflect"

	"golang.org/x/tools/go/ssa"
)

// part makes v the address of a field or an element of whole.
func (f *function) part(v ssa.Value, whole place, text, addressable string) {
	if !whole.checked && f.soleUser(v) == nil {
		// A nil pointer must panic here, not where the address is used.
		f.set(v, f.compute(pointerShape, "P(&%s)", addressable))
		return
	}
	p := inPlace(operand{text, f.shape(elem(v.Type())), compound}, whole.local)
	p.addressable, p.checked = addressable, whole.checked
	f.places[v] = p
}

// isBulky reports whether a helper should find the part at address. Yaegi makes
// room for it in each call, and a method that reads one element of a grid must
// not cost as much as the grid.
func (f *function) isBulky(address ssa.Value, whole place) bool {
	return !whole.local && sizes.Sizeof(elem(address.Type())) > 1024
}

func (f *function) fieldAddress(in *ssa.FieldAddr) {
	p := f.reach(in.X)
	if f.isBulky(in, p) {
		f.set(in, f.help1(Helper{Op: OpField, Elem: p.shape, N: in.Field}, pointerShape, f.value(in.X)))
		return
	}
	text := fmt.Sprintf("%s.F%d", p.base, in.Field)
	f.part(in, p, text, text)
}

func (f *function) indexAddress(in *ssa.IndexAddr) {
	element := f.shape(elem(in.Type()))
	if _, isSlice := in.X.Type().Underlying().(*types.Slice); isSlice {
		slice := f.inVariable(f.value(in.X))
		index := f.checkedIndex(in.Index, in.X.Type(), slice)
		if slice.shape == opaqueSliceShape || f.isBulky(in, place{}) {
			f.set(in, f.help1(Helper{Op: OpElement, Elem: element}, pointerShape, slice, index))
			return
		}
		text := fmt.Sprintf("%s[%s]", slice.text, index.text)
		f.part(in, place{checked: true}, text, text)
		return
	}

	p := f.reach(in.X)
	index := f.checkedIndex(in.Index, elem(in.X.Type()), p.operand)
	if f.isBulky(in, p) {
		f.set(in, f.help1(Helper{Op: OpArrayElement, Elem: element}, pointerShape, f.value(in.X), index))
		return
	}
	text := fmt.Sprintf("%s[%s]", p.base, index.text)
	addressable := text
	if p.pointer != "" { // the same memory, as an array of structs of one field
		wrapped := f.addShape(Shape{Kind: reflect.Struct, Parts: []int{element}})
		array := f.addShape(Shape{Kind: reflect.Array, Len: f.Shapes[p.shape].Len, Parts: []int{wrapped}})
		addressable = fmt.Sprintf("(*%s)(%s)[%s].F0", f.spell(array), p.pointer, index.text)
	}
	f.part(in, p, text, addressable)
}

// checkedIndex returns an index into x, which has type t, once it is known to be
// in range. Package reflect's own check would not give Go's message.
func (f *function) checkedIndex(v ssa.Value, t types.Type, x operand) operand {
	index := f.asInt(v)
	array, isArray := t.Underlying().(*types.Array)
	if load, ok := v.(*ssa.UnOp); ok && f.isTemporary(load.X, "rangeindex") {
		return index
	}
	if c, ok := v.(*ssa.Const); ok && isArray && c.Int64() < array.Len() {
		return index
	}
	index = f.inVariable(index)
	var length operand
	if isArray {
		length = f.integer(array.Len())
	} else {
		length = f.compute(intShape, "len(%s)", x.text)
	}
	fail := Helper{Op: OpBadIndex}
	if isBasic(v.Type(), types.IsUnsigned) {
		fail.Op = OpBadUnsigned
	}
	f.panicIf(fmt.Sprintf("%[1]s < 0 || %[1]s >= %[2]s", index.text, length.text), fail, index, length)
	return index
}

func (f *function) asInt(v ssa.Value) operand { return f.convert(f.value(v), intShape) }
