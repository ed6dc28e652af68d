package lower

import (
	"fmt"
	"go/token"
	"go/types"
	"reflect"

	"golang.org/x/tools/go/ssa"
)

// arithmetic writes operators and conversions. Those on basic types are yaegi's own.
func (f *function) arithmetic(in ssa.Instruction) bool {
	switch in := in.(type) {
	case *ssa.BinOp:
		if in.Op == token.EQL || in.Op == token.NEQ {
			f.equality(in)
		} else {
			f.binary(in, f.value(in.X), f.value(in.Y))
		}
	case *ssa.UnOp:
		switch x := f.value(in.X); {
		case isReceive(in):
			return false
		case in.Op == token.SUB && isBasic(in.Type(), types.IsInteger):
			f.result(in, "%s - %s", f.zero(x.shape).text, f.notConstant(x).text)
		default:
			f.result(in, "%s%s", in.Op, f.inVariable(x).text)
		}
	case *ssa.Convert:
		f.conversion(in)
	case *ssa.ChangeType:
		if types.IsInterface(in.Type()) {
			return false // a method table belongs to one interface type
		}
		f.set(in, f.value(in.X))
	default:
		return false
	}
	return true
}

func (f *function) binary(in *ssa.BinOp, x, y operand) {
	switch in.Op {
	case token.SHL, token.SHR:
		x = f.notConstant(x)
		if c, ok := in.Y.(*ssa.Const); (!ok || c.Int64() < 0) && !isBasic(in.Y.Type(), types.IsUnsigned) {
			y = f.inVariable(y)
			f.panicIf(y.text+" < 0", Helper{Op: OpFail, Name: "runtime error: negative shift amount"})
		}
	case token.QUO, token.REM:
		if isBasic(in.Type(), types.IsInteger) {
			f.mayPanic()
		}
	}
	if y.form == constant {
		x = f.notConstant(x)
	}
	text := fmt.Sprintf("%s %s %s", x.text, in.Op, y.text)
	if f.feedsBranch(in) {
		// The temporaries in it are free by now, but nothing comes between.
		f.set(in, operand{text, boolShape, compound})
	} else {
		f.result(in, "%s", text)
	}
}

func (f *function) equality(in *ssa.BinOp) {
	left, right := compared(in.X), compared(in.Y)
	if isNil(left) {
		left, right = right, left
	}
	x := f.value(left)
	switch left.Type().Underlying().(type) {
	case *types.Slice:
		f.binary(in, f.inVariable(x), operand{text: "nil"})
	case *types.Interface, *types.Struct, *types.Array:
		if isNil(right) {
			f.binary(in, operand{f.notConstant(x).text + ".F0", pointerShape, compound}, f.zero(pointerShape))
			return
		}
		rightType := right.Type()
		if !types.IsInterface(left.Type()) && !types.IsInterface(rightType) {
			rightType = left.Type() // one of the two may have no name
		}
		equal := f.help1(Helper{Op: OpEqual}, boolShape, f.toAny(x, left.Type()), f.toAny(f.value(right), rightType))
		f.binary(in, equal, f.addConstant(Constant{Shape: boolShape, Bits: 1}))
	default:
		f.binary(in, x, f.value(right))
	}
}

func isNil(v ssa.Value) bool {
	c, ok := v.(*ssa.Const)
	return ok && c.IsNil()
}

func isReceive(in *ssa.UnOp) bool { return in.Op == token.ARROW }

func (f *function) conversion(in *ssa.Convert) {
	x, to := f.value(in.X), f.shape(in.Type())
	switch {
	case x.shape == to:
		f.result(in, "%s", x.text)
	case to == stringShape && f.Shapes[x.shape].Kind != reflect.Slice:
		f.set(in, f.help1(Helper{Op: OpConvertText}, to, f.convert(x, intShape)))
	case to == stringShape || x.shape == stringShape:
		f.set(in, f.help1(Helper{Op: OpConvertText}, to, x))
	default:
		f.result(in, "%s(%s)", f.spell(to), f.notConstant(x).text)
	}
}

// convert returns the number x in another shape.
func (w *writer) convert(x operand, to int) operand {
	if x.shape == to {
		return x
	}
	return w.compute(to, "%s(%s)", w.spell(to), w.notConstant(x).text)
}

// extreme writes min or max.
func (w *writer) extreme(op Op, args []operand) operand {
	shape := args[0].shape
	if w.holdsFloat(shape) { // NaN and the zeros have rules of their own
		best := w.convert(args[0], floatShape)
		for _, x := range args[1:] {
			best = w.help1(Helper{Op: op}, floatShape, best, w.convert(x, floatShape))
		}
		return w.compute(shape, "%s", w.convert(best, shape).text)
	}
	best, beats := w.compute(shape, "%s", args[0].text), "<"
	if op == OpMax {
		beats = ">"
	}
	for _, x := range args[1:] {
		w.printf("if %[1]s %[2]s %[3]s {\n%[3]s = %[1]s\n}", x.text, beats, best.text)
	}
	return best
}
