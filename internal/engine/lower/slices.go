package lower

import (
	"go/types"
	"reflect"

	"golang.org/x/tools/go/ssa"
)

// slices writes the instructions that make slices and substrings.
func (f *function) slices(in ssa.Instruction) bool {
	switch in := in.(type) {
	case *ssa.MakeSlice:
		f.set(in, f.help1(f.onElements(OpMakeSlice, in.Type()), f.shape(in.Type()), f.asInt(in.Len), f.asInt(in.Cap)))
	case *ssa.SliceToArrayPointer:
		length := elem(in.Type()).Underlying().(*types.Array).Len()
		f.set(in, f.help1(Helper{Op: OpToArray, N: int(length)}, pointerShape, f.value(in.X)))
	case *ssa.Slice:
		if elements := f.packs[in]; elements != nil {
			f.set(in, f.help1(f.onElements(OpPack, in.Type()), f.shape(in.Type()), f.all(elements)...))
		} else {
			f.set(in, f.slice(in))
		}
	default:
		return false
	}
	return true
}

func (l *lowerer) onElements(op Op, slice types.Type) Helper {
	return Helper{Op: op, Elem: l.shape(elem(slice))}
}

func (f *function) slice(in *ssa.Slice) operand {
	x, shape := f.value(in.X), f.shape(in.Type())
	if x.shape == pointerShape {
		length := elem(in.X.Type()).Underlying().(*types.Array).Len()
		x = f.help1(Helper{Op: OpFromArray, N: int(length)}, shape, x)
		if in.Low == nil && in.High == nil {
			return x
		}
	}
	x = f.inVariable(x)
	low := f.integer(0)
	if in.Low != nil {
		low = f.asInt(in.Low)
	}
	var high operand
	if in.High != nil {
		high = f.asInt(in.High)
	} else {
		high = f.compute(intShape, "len(%s)", x.text)
	}
	switch {
	case shape == stringShape:
		return f.help1(Helper{Op: OpSubstring}, shape, x, low, high)
	case in.Max != nil:
		return f.help1(f.onElements(OpSlice3, in.Type()), shape, x, low, high, f.asInt(in.Max))
	}
	return f.help1(f.onElements(OpSlice, in.Type()), shape, x, low, high)
}

// asSlice returns the bytes of a string, which append and copy accept too.
func (w *writer) asSlice(x operand) operand {
	if x.shape != stringShape {
		return x
	}
	bytes := w.addShape(Shape{Kind: reflect.Slice, Parts: []int{w.addShape(Shape{Kind: reflect.Uint8})}})
	return w.help1(Helper{Op: OpConvertText}, bytes, x)
}
