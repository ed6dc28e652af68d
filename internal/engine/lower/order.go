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
	g.sink()
	for i, block := range g.blocks {
		o := orderer{graph: g, held: map[ssa.Instruction]bool{}, fills: map[ssa.Value][]ssa.Instruction{}}
		for _, in := range block {
			o.visit(in)
		}
		g.blocks[i] = o.done
	}
}

// sink moves what waits past the && and || of its statement, which end its block.
func (g *graph) sink() {
	homes := map[ssa.Instruction]*ssa.BasicBlock{}
	var home func(ssa.Instruction) *ssa.BasicBlock
	home = func(in ssa.Instruction) *ssa.BasicBlock {
		if homes[in] == nil {
			homes[in] = in.Block()
			v, isValue := in.(ssa.Value)
			b := commonBlock(g.waitsFor(in), home)
			if b != nil && isLogicalEnd(b, in.Block()) && (!isValue || !g.isCopiedEarly(v)) {
				homes[in] = b
			}
		}
		return homes[in]
	}
	sunk := make([][]ssa.Instruction, len(g.blocks))
	for _, b := range g.fn.DomPreorder() {
		block := sunk[b.Index]
		for _, in := range g.blocks[b.Index] {
			if to := home(in); to == b {
				block = append(block, in)
			} else {
				sunk[to.Index] = append(sunk[to.Index], in)
			}
		}
		g.blocks[b.Index] = block
	}
	for in, b := range homes {
		if users := g.waitsFor(in); users != nil && commonBlock(users, home) == b {
			g.waits[in] = true
		}
	}
}

// isLogicalEnd reports whether only && and || lie between two blocks.
func isLogicalEnd(b, from *ssa.BasicBlock) bool {
	for b != from && b.Comment == "binop.done" {
		b = b.Idom()
	}
	return b == from
}

func commonBlock(list []ssa.Instruction, home func(ssa.Instruction) *ssa.BasicBlock) *ssa.BasicBlock {
	if len(list) == 0 || slices.ContainsFunc(list, func(in ssa.Instruction) bool { return home(in) != home(list[0]) }) {
		return nil
	}
	return home(list[0])
}

// waitsFor returns the instructions that in can be held back for, if any.
func (g *graph) waitsFor(in ssa.Instruction) []ssa.Instruction {
	if literal := g.filled(in); literal != nil {
		readers := slices.Clone(g.readersOf(literal))
		return slices.DeleteFunc(readers, func(reader ssa.Instruction) bool { return reader == in })
	}
	v, ok := in.(ssa.Value)
	if !ok || !g.isLate(v) || g.isCopiedEarly(v) && !g.isCompared(v) {
		return nil
	}
	needsItAtOnce := func(user ssa.Instruction) bool {
		switch user.(type) {
		case *ssa.Phi, *ssa.Select: // a select evaluates its cases one by one
			return true
		}
		return g.isSwitchOn(user, v)
	}
	if slices.ContainsFunc(g.users[v], needsItAtOnce) {
		return nil
	}
	return g.users[v]
}

// readersOf returns what the stores into a literal wait for. For &T{...} in an
// interface, which is copied early, that is the last of them.
func (g *graph) readersOf(literal ssa.Value) []ssa.Instruction {
	if readers, known := g.readers[literal]; known {
		return readers
	}
	readers := slices.Clone(g.users[literal])
	readers = slices.DeleteFunc(readers, func(user ssa.Instruction) bool { return !reads(user, literal) })
	if g.needsAddress(literal) {
		for _, b := range g.fn.DomPreorder() {
			for _, in := range b.Instrs {
				if g.filled(in) == literal {
					readers = []ssa.Instruction{in}
				}
			}
		}
	}
	g.readers[literal] = readers
	return readers
}

// filled returns the composite literal that in stores a part of, if it does.
func (g *graph) filled(in ssa.Instruction) ssa.Value {
	if store, ok := in.(*ssa.Store); ok && g.isTemporary(root(store.Addr), "complit", "slicelit", "varargs") {
		return root(store.Addr)
	}
	return nil
}

func (o *orderer) visit(in ssa.Instruction) {
	if op, ok := in.(*ssa.BinOp); ok {
		for _, v := range o.operands(op) {
			if def, ok := v.(ssa.Instruction); ok && o.isCopiedEarly(v) {
				o.release(def)
			}
		}
	}
	switch literal := o.filled(in); {
	case o.waits[in] && literal != nil:
		o.fills[literal] = append(o.fills[literal], in)
		o.hold(in)
	case o.waits[in]:
		o.hold(in)
	case literal != nil:
		o.fill(literal)
		o.emit(in)
	case o.endsStatement(in):
		o.flush()
		fallthrough
	default:
		o.emit(in)
	}
}

func (g *graph) endsStatement(in ssa.Instruction) bool {
	switch in := in.(type) {
	case *ssa.Store:
		return !g.isTemporary(in.Addr, "new")
	case *ssa.MapUpdate:
		_, isLiteral := in.Map.(*ssa.MakeMap)
		return !isLiteral
	case *ssa.Send, *ssa.Select, *ssa.If, *ssa.Jump, *ssa.Return, *ssa.Panic:
		return true
	}
	return false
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
			o.fill(root(v))
		}
	}
	o.done = append(o.done, in)
}

// fill releases the stores into a literal.
func (o *orderer) fill(literal ssa.Value) {
	stores := o.fills[literal]
	delete(o.fills, literal)
	for _, store := range stores {
		o.release(store)
	}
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

// isLate reports whether the compiler leaves v's operation until after a statement's calls.
func (g *graph) isLate(v ssa.Value) bool {
	switch v := v.(type) {
	case *ssa.UnOp:
		return v.Op != token.ARROW
	case *ssa.Convert:
		_, toSlice := v.Type().Underlying().(*types.Slice)
		return !toSlice
	case *ssa.Slice:
		return g.packs[v] != nil || g.isTemporary(v.X, "slicelit")
	case *ssa.TypeAssert:
		return !v.CommaOk && isPointerShaped(v.Type())
	case *ssa.BinOp, *ssa.FieldAddr, *ssa.IndexAddr, *ssa.Field, *ssa.Index, *ssa.Lookup,
		*ssa.ChangeType, *ssa.ChangeInterface, *ssa.MakeInterface, *ssa.MakeClosure:
		return true
	}
	return false
}

// isSwitchOn reports whether in compares v, a switch's tag, with a case.
func (g *graph) isSwitchOn(in ssa.Instruction, v ssa.Value) bool {
	op, ok := in.(*ssa.BinOp)
	return ok && op.X == v && g.cases[op.Pos()]
}
