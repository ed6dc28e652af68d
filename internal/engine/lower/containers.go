package lower

import (
	"go/types"

	"golang.org/x/tools/go/ssa"
)

// containers writes the instructions on maps and channels, and range over a
// map or a string.
func (f *function) containers(in ssa.Instruction) bool {
	switch in := in.(type) {
	case *ssa.MakeMap:
		size := f.integer(0)
		if in.Reserve != nil {
			size = f.asInt(in.Reserve)
		}
		f.set(in, f.help1(f.onMap(OpMakeMap, in.Type()), pointerShape, size))
	case *ssa.Lookup:
		f.set(in, f.help(f.onMap(OpLookup, in.X.Type()), f.shapes(in.Type()), f.value(in.X), f.value(in.Index))...)
	case *ssa.MapUpdate:
		f.help(f.onMap(OpUpdate, in.Map.Type()), nil, f.value(in.Map), f.value(in.Key), f.value(in.Value))
	case *ssa.Range:
		h := Helper{Op: OpRangeString}
		if !isBasic(in.X.Type(), types.IsString) {
			h = f.onMap(OpRangeMap, in.X.Type())
		}
		f.set(in, f.help1(h, pointerShape, f.value(in.X)))
	case *ssa.Next:
		op, key, value := OpNextRune, intShape, f.shape(types.Typ[types.Rune])
		if m, ok := in.Iter.(*ssa.Range).X.Type().Underlying().(*types.Map); ok {
			op, key, value = OpNextPair, f.shape(m.Key()), f.shape(m.Elem())
		}
		f.set(in, f.help(Helper{Op: op}, []int{boolShape, key, value}, f.value(in.Iter))...)
	case *ssa.MakeChan:
		f.set(in, f.help1(f.onElements(OpMakeChan, in.Type()), pointerShape, f.asInt(in.Size)))
	case *ssa.Send:
		f.communicate(true, &ssa.SelectState{Dir: types.SendOnly, Chan: in.Chan, Send: in.X})
	case *ssa.UnOp:
		results := f.communicate(true, &ssa.SelectState{Dir: types.RecvOnly, Chan: in.X})
		f.set(in, results[2], results[1])
	case *ssa.Select:
		f.set(in, f.communicate(in.Blocking, in.States...)...)
	default:
		return false
	}
	return true
}

func (l *lowerer) onMap(op Op, t types.Type) Helper {
	return Helper{Op: op, Type: l.typeID(t.Underlying())}
}

// communicate writes a select statement, of which a send and a receive are
// special cases.
func (f *function) communicate(blocking bool, cases ...*ssa.SelectState) []operand {
	h, results := Helper{Op: OpSelect}, []int{intShape, boolShape}
	var args []operand
	for _, c := range cases {
		args = append(args, f.value(c.Chan))
		if c.Dir == types.SendOnly {
			h.Name, args = h.Name+"s", append(args, f.value(c.Send))
		} else {
			h.Name, results = h.Name+"r", append(results, f.shape(elem(c.Chan.Type())))
		}
	}
	if !blocking {
		h.Name += "d"
	}
	return f.help(h, results, args...)
}
