package lower

import (
	"go/types"

	"golang.org/x/tools/go/ssa"
)

// interfaces writes the conversions to and from interfaces.
func (f *function) interfaces(in ssa.Instruction) bool {
	switch in := in.(type) {
	case *ssa.MakeInterface:
		f.set(in, f.box(f.value(in.X), in.X.Type(), in.Type()))
	case *ssa.ChangeInterface:
		f.changeInterface(in, in.X)
	case *ssa.ChangeType:
		f.changeInterface(in, in.X)
	case *ssa.TypeAssert:
		if len(f.users[in]) == 0 && !in.CommaOk && types.Identical(in.X.Type(), in.AssertedType) {
			f.requireMethods(f.value(in.X)) // how package ssa checks the receiver of a method value
			break
		}
		h := Helper{Op: OpAssert, To: f.typeID(in.AssertedType), Name: f.typeText(in.X.Type(), false)}
		f.set(in, f.help(h, f.shapes(in.Type()), f.toAny(f.value(in.X), in.X.Type()))...)
	default:
		return false
	}
	return true
}

// requireMethods panics if an interface is nil, as a call of its method would.
func (w *writer) requireMethods(iface operand) {
	w.panicIf(w.inVariable(iface).text+".F0 == "+w.zero(pointerShape).text,
		Helper{Op: OpFail, Name: "runtime error: invalid memory address or nil pointer dereference"})
}

func hasMethods(iface types.Type) bool {
	return iface.Underlying().(*types.Interface).NumMethods() > 0
}

// box puts x, of type t, in an interface.
func (w *writer) box(x operand, t, iface types.Type) operand {
	if !w.hasCompiledMethods(t) {
		for m := range iface.Underlying().(*types.Interface).Methods() {
			w.refuseForeign(m)
		}
	}
	return w.help1(Helper{Op: OpBox, Type: w.typeID(t), To: w.typeID(iface)}, interfaceShape, x)
}

func (l *lowerer) hasCompiledMethods(t types.Type) bool {
	if pointer, ok := types.Unalias(t).(*types.Pointer); ok {
		t = pointer.Elem()
	}
	named, ok := types.Unalias(t).(*types.Named)
	return ok && l.isCompiled(named)
}

// toAny converts x, of type t, to the empty interface.
func (w *writer) toAny(x operand, t types.Type) operand {
	switch {
	case !types.IsInterface(t):
		return w.box(x, t, types.Universe.Lookup("any").Type())
	case hasMethods(t):
		return w.help1(Helper{Op: OpWiden}, interfaceShape, x)
	}
	return x
}

func (f *function) changeInterface(v, from ssa.Value) {
	x := f.toAny(f.value(from), from.Type())
	if hasMethods(v.Type()) {
		// An assertion that cannot fail, but for nil, which it keeps.
		f.set(v, f.help(Helper{Op: OpAssert, To: f.typeID(v.Type())}, []int{interfaceShape, boolShape}, x)[0])
	} else {
		f.result(v, "%s", x.text)
	}
}
