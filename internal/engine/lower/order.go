package lower

import (
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"
)

// The language leaves open whether x is read before or after the call in
// fmt.Println(x, f()), which matters if f changes x. Package ssa reads it
// before. The compiler makes a statement's calls first and reads variables as
// late as it can, and so does this pass: it holds back each instruction that
// has no effect until its value is needed or something is assigned.

type orderer struct {
	*graph
	done  []ssa.Instruction
	held  map[ssa.Instruction]bool
	queue []ssa.Instruction               // what has been held, in order
	fills map[ssa.Value][]ssa.Instruction // held stores into a composite literal
}

// order sorts each block's instructions.
func (g *graph) order() {
	for i, block := range g.blocks {
		o := orderer{graph: g, held: map[ssa.Instruction]bool{}, fills: map[ssa.Value][]ssa.Instruction{}}
		for _, in := range block {
			o.visit(in)
		}
		g.blocks[i] = o.done
	}
}

func (o *orderer) visit(in ssa.Instruction) {
	switch in := in.(type) {
	case *ssa.Store:
		if literal := root(in.Addr); o.isTemporary(literal, "complit", "slicelit") {
			o.fills[literal] = append(o.fills[literal], in)
			o.hold(in)
			return
		}
		o.flush()
	case *ssa.MapUpdate, *ssa.Send, *ssa.Select, *ssa.If, *ssa.Jump, *ssa.Return, *ssa.Panic:
		o.flush()
	case ssa.Value:
		if o.canWait(in) {
			o.hold(in.(ssa.Instruction))
			return
		}
	}
	o.emit(in)
}

func (o *orderer) hold(in ssa.Instruction) {
	o.held[in] = true
	o.queue = append(o.queue, in)
}

func (o *orderer) flush() {
	for _, in := range o.queue {
		o.release(in)
	}
	o.queue = o.queue[:0]
}

func (o *orderer) release(in ssa.Instruction) {
	if o.held[in] {
		delete(o.held, in)
		o.emit(in)
	}
}

// emit adds in, after all that it needs.
func (o *orderer) emit(in ssa.Instruction) {
	for _, v := range o.operands(in) {
		if def, ok := v.(ssa.Instruction); ok {
			o.release(def)
		}
		if reads(in, v) {
			fills := o.fills[root(v)]
			delete(o.fills, root(v))
			for _, fill := range fills {
				o.release(fill)
			}
		}
	}
	o.done = append(o.done, in)
}

// reads reports whether in needs what its operand v points to, not just the address.
func reads(in ssa.Instruction, v ssa.Value) bool {
	switch in := in.(type) {
	case *ssa.FieldAddr, *ssa.IndexAddr:
		return false
	case *ssa.Store:
		return v == in.Val
	}
	return true
}

// canWait reports whether the compiler leaves v until after a statement's calls.
func (o *orderer) canWait(v ssa.Value) bool {
	users, block := o.users[v], v.(ssa.Instruction).Block()
	if len(users) == 0 || slices.ContainsFunc(users, func(u ssa.Instruction) bool { return u.Block() != block || isSwitchOn(u, v) }) {
		return false
	}
	switch v := v.(type) {
	case *ssa.UnOp:
		return v.Op != token.ARROW
	case *ssa.Convert:
		_, toSlice := v.Type().Underlying().(*types.Slice)
		return !toSlice
	case *ssa.Slice:
		return o.packs[v] != nil || o.isTemporary(v.X, "slicelit")
	case *ssa.MakeInterface:
		return !isBoxedEarly(v.X)
	case *ssa.BinOp, *ssa.FieldAddr, *ssa.IndexAddr, *ssa.Field, *ssa.Index, *ssa.Lookup,
		*ssa.ChangeType, *ssa.ChangeInterface, *ssa.MakeClosure:
		return true
	}
	return false
}

// isSwitchOn reports whether in compares v, a switch's tag, with a case.
func isSwitchOn(in ssa.Instruction, v ssa.Value) bool {
	op, ok := in.(*ssa.BinOp)
	if !ok || op.Op != token.EQL || op.X != v {
		return false
	}
	branch, branches := op.Block().Instrs[len(op.Block().Instrs)-1].(*ssa.If)
	return branches && branch.Cond == op && op.Block().Succs[0].Comment == "switch.body"
}

// isBoxedEarly reports whether the compiler copies v at once to put it in an
// interface. It does so with what the runtime takes by address (all but words,
// strings and slices), unless that is a part of a global variable or lies behind
// a pointer.
func isBoxedEarly(v ssa.Value) bool {
	t := v.Type().Underlying()
	for {
		if s, ok := t.(*types.Struct); ok && s.NumFields() == 1 {
			t = s.Field(0).Type().Underlying()
		} else if a, ok := t.(*types.Array); ok && a.Len() == 1 {
			t = a.Elem().Underlying()
		} else {
			break
		}
	}
	switch t := t.(type) {
	case *types.Struct, *types.Array:
	case *types.Basic:
		if t.Kind() != types.Bool && t.Kind() != types.Int8 && t.Kind() != types.Uint8 && t.Info()&types.IsComplex == 0 {
			return false
		}
	default:
		return false
	}
	load, ok := v.(*ssa.UnOp)
	if !ok || load.Op != token.MUL {
		return true
	}
	switch load.X.(type) {
	case *ssa.Alloc, *ssa.FreeVar:
		return true
	}
	return false
}
