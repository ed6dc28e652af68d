package lower

import (
	"fmt"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/hopbook/hopbook/internal/engine/forge"
	"github.com/hopbook/hopbook/internal/engine/symbols"
)

// callee returns the function value or the interface that c calls through. It is
// the zero operand if c names its function.
func (f *function) callee(c *ssa.CallCommon) operand {
	if c.StaticCallee() != nil || builtinName(c) != "" {
		return operand{}
	}
	return f.value(c.Value)
}

// invoke writes the call c. panicker goes to a callee that calls recover.
func (f *function) invoke(c *ssa.CallCommon, callee operand, args []operand, panicker operand) []operand {
	if builtinName(c) != "" {
		return f.builtin(c, args)
	}
	results := f.shapes(c.Signature().Results())
	switch fn := c.StaticCallee(); {
	case c.IsInvoke():
		f.requireRuntime(forge.CanDispatch(), "call a method through an interface")
		iface := f.inVariable(callee)
		methods := slices.Collect(c.Value.Type().Underlying().(*types.Interface).Methods())
		index := slices.IndexFunc(methods, func(m *types.Func) bool { return m.Id() == c.Method.Id() })
		dynamicType := operand{iface.text + ".F0", pointerShape, compound}
		code := f.help1(Helper{Op: OpDispatch, N: index}, pointerShape, dynamicType)
		return f.callValue(code, results, append([]operand{{iface.text + ".F1", pointerShape, compound}}, args...))
	case fn == nil:
		return f.callValue(callee, results, args)
	case fn.Blocks == nil:
		return f.help(f.compiled(fn), results, args...)
	default:
		if f.recovers(fn) {
			args = append(args, panicker)
		}
		f.mayPanic()
		temps := f.temps(results)
		if f.leadsTo(fn, f.fn) {
			f.recurse(f.funcID(fn), temps, args)
		} else {
			f.assign(temps, f.direct(f.funcID(fn), "depth", args))
		}
		f.noted = 0 // only a call through a value restores *at
		return temps
	}
}

func (w *writer) callValue(fn operand, results []int, args []operand) []operand {
	signature := w.funcShape(shapesOf(args), results)
	return w.call(fmt.Sprintf("(*(*%s)(%s))", w.spell(signature), w.inVariable(fn).text), results, args)
}

// direct returns a call of function id, as the core writes one.
func (w *writer) direct(id int, depth string, args []operand) string {
	args = slices.Clone(args)
	for i, x := range args {
		if w.holdsFloat(x.shape) {
			args[i].text = "&" + w.inVariable(x).text
		}
	}
	return fmt.Sprintf("F%d(at, %s, %s)", id, depth, list(args))
}

// compiled returns the helper that is a library's function or method.
func (l *lowerer) compiled(fn *ssa.Function) Helper {
	obj, recv := fn.Object(), fn.Signature.Recv()
	switch {
	case len(fn.TypeArgs()) > 0:
		l.refuse("the generic %s is not built into the interpreter", fn.Origin())
	case obj.Pkg() == l.pkg:
		l.refuse("%s has no body", obj.Name())
	case recv == nil:
		l.requireSymbol(obj)
		return Helper{Op: OpFunc, Path: obj.Pkg().Path(), Name: obj.Name()}
	case !symbols.HasPackage(obj.Pkg().Path()):
		l.requireSymbol(obj)
	default:
		return Helper{Op: OpMethod, Type: l.typeID(recv.Type()), Name: obj.Name()}
	}
	return Helper{}
}

func (w *writer) closure(id int, captured []operand) operand {
	signature := w.Shapes[w.Funcs[id]]
	w.funcShape(slices.Concat(shapesOf(captured), signature.Parts), signature.Results) // checks the count
	return w.help1(Helper{Op: OpClosure, N: id}, pointerShape, captured...)
}

func (f *function) builtin(c *ssa.CallCommon, args []operand) []operand {
	one := func(x operand) []operand { return []operand{x} }
	switch name := builtinName(c); name {
	case "len", "cap":
		return one(f.size(name, args[0], c.Args[0].Type()))
	case "append":
		if f.appendsPack(c) {
			return one(f.help1(f.onElements(OpAppend, c.Args[0].Type()), args[0].shape, args...))
		}
		return one(f.help1(f.onElements(OpAppendSlice, c.Args[0].Type()), args[0].shape, args[0], f.asSlice(args[1])))
	case "copy":
		return one(f.help1(f.onElements(OpCopy, c.Args[0].Type()), intShape, args[0], f.asSlice(args[1])))
	case "clear":
		if args[0].shape == pointerShape {
			return f.help(f.onMap(OpClearMap, c.Args[0].Type()), nil, args...)
		}
		return f.help(f.onElements(OpClearSlice, c.Args[0].Type()), nil, args...)
	case "delete":
		return f.help(f.onMap(OpDelete, c.Args[0].Type()), nil, args...)
	case "close", "panic":
		return f.help(Helper{Op: Op(name)}, nil, args...)
	case "min", "max":
		return one(f.extreme(Op(name), args))
	case "real", "imag":
		part := f.help1(Helper{Op: Op(name)}, floatShape, f.convert(args[0], complexShape))
		return one(f.convert(part, f.shapes(c.Signature().Results())[0]))
	case "complex":
		re, im := f.convert(args[0], floatShape), f.convert(args[1], floatShape)
		z := f.help1(Helper{Op: OpComplex}, complexShape, re, im)
		return one(f.convert(z, f.shapes(c.Signature().Results())[0]))
	case "recover":
		return one(f.help1(Helper{Op: OpRecover}, interfaceShape, f.orNil(f.panicker)))
	case "ssa:deferstack":
		return one(f.orNil(f.frame))
	case "ssa:wrapnilchk":
		f.checkReceiver(c, args[0])
		return one(f.compute(pointerShape, "%s", args[0].text))
	default:
		f.refuse("the interpreter does not run unsafe.%s", name)
		return one(f.zero(f.shapes(c.Signature().Results())[0]))
	}
}

func (l *lowerer) orNil(pointer operand) operand {
	if pointer.text == "" {
		return l.zero(pointerShape)
	}
	return pointer
}

// size writes len or cap.
func (f *function) size(name string, x operand, t types.Type) operand {
	switch u := t.Underlying().(type) {
	case *types.Pointer:
		return f.size(name, x, u.Elem())
	case *types.Array:
		return f.integer(u.Len())
	case *types.Map:
		return f.help1(Helper{Op: OpMapLen}, intShape, x)
	case *types.Chan:
		return f.help1(Helper{Op: Op("chan" + name)}, intShape, x)
	}
	return f.compute(intShape, "%s(%s)", name, f.notConstant(x).text)
}

// checkReceiver panics if a method of T is called through a nil *T in an interface.
func (f *function) checkReceiver(c *ssa.CallCommon, receiver operand) {
	base := elem(c.Args[0].Type())
	pointer := "pointer"
	if named, ok := types.Unalias(base).(*types.Named); ok {
		base, pointer = named, "*"+named.Obj().Name()+" pointer"
	}
	text := fmt.Sprintf("value method %s.%s called using nil %s", f.typeText(base, true), f.fn.Name(), pointer)
	f.panicIf(f.inVariable(receiver).text+" == "+f.zero(pointerShape).text, Helper{Op: OpFail, Name: text})
}
