package lower

import (
	"fmt"
	"slices"

	"golang.org/x/tools/go/ssa"
)

// function writes the instructions of one SSA function.
type function struct {
	*writer
	*graph
	fn *ssa.Function

	values map[ssa.Value][]operand // more than one for a tuple
	places map[ssa.Value]place     // for addresses

	frame    operand // collects deferred calls, if the function has any
	panicker operand // the frame that deferred this call, if the function recovers

	block []ssa.Instruction // the one being written
	index int               // in block
	lifetimes

	backEdges map[edge]bool
	steps     operand // taken in loops and not yet reported, if the function counts any
}

func (l *lowerer) writeFunction(fn *ssa.Function) {
	id := l.funcID(fn)
	f := l.newFunction(fn)
	if fn.Recover != nil {
		f, id = f.protect(id)
		f.writeBlocks()
		f.finish(id, nil)
		return
	}
	f.writeBlocks()
	f.finish(id, l.shapes(fn.Signature.Results()))
}

// newFunction starts a function by declaring its parameters.
func (l *lowerer) newFunction(fn *ssa.Function) *function {
	f := &function{writer: l.newWriter(), fn: fn, values: map[ssa.Value][]operand{}, places: map[ssa.Value]place{}}
	for _, v := range inputs(fn) {
		f.set(v, f.param(l.shape(v.Type())))
	}
	if l.recovers(fn) {
		f.panicker = f.param(pointerShape)
	}
	return f
}

func inputs(fn *ssa.Function) []ssa.Value {
	var list []ssa.Value
	for _, v := range fn.FreeVars {
		list = append(list, v)
	}
	for _, v := range fn.Params {
		list = append(list, v)
	}
	return list
}

func (f *function) writeBlocks() {
	f.graph = newGraph(f.fn, f.positions)
	f.backEdges = findBackEdges(f.fn)
	f.refuseOpenOrder()
	f.order()
	// In this order a value is defined before the blocks that use it are written.
	blocks := slices.DeleteFunc(f.fn.DomPreorder(), func(b *ssa.BasicBlock) bool { return b == f.fn.Recover })
	for i, b := range blocks {
		var next *ssa.BasicBlock
		if i+1 < len(blocks) {
			next = blocks[i+1]
		}
		f.writeBlock(b, next)
	}
}

func (f *function) writeBlock(b, next *ssa.BasicBlock) {
	f.block, f.noted = f.blocks[b.Index], 0
	f.lifetimes = f.graph.lifetimes(f.block)
	if len(b.Preds) > 0 {
		f.label(b.Index)
	}
	expiring := map[int][]operand{}
	for i, in := range f.block {
		f.index, f.taken = i, nil
		f.locate(in)
		switch in := in.(type) {
		case *ssa.If:
			f.branch(in, next)
		case *ssa.Jump:
			f.jump(b, b.Succs[0], next)
		default:
			f.instruction(in)
		}
		until := i
		if v, ok := in.(ssa.Value); ok {
			until = f.until[v]
		}
		expiring[until] = append(expiring[until], f.taken...)
		for _, t := range expiring[i] {
			f.free[t.shape] = append(f.free[t.shape], t)
		}
		delete(expiring, i)
	}
}

// locate takes the line of in, or of what uses it if it stands for no token.
func (f *function) locate(in ssa.Instruction) {
	pos := in.Pos()
	for next := in; !pos.IsValid(); pos = next.Pos() {
		v, ok := next.(ssa.Value)
		if _, isPhi := next.(*ssa.Phi); !ok || isPhi || len(f.users[v]) == 0 { // only a phi can lead back to itself
			break
		}
		next = f.users[v][0]
	}
	if line := f.lineID(pos); line != 0 && f.fn.Syntax() != nil {
		f.line, f.pos = line, pos
	}
}

func (f *function) instruction(in ssa.Instruction) {
	switch in := in.(type) {
	case *ssa.Phi:
		f.phi(in)
	case *ssa.Extract:
		f.set(in, f.values[in.Tuple][in.Index])
	case *ssa.Return:
		f.countCall()
		if f.fn.Recover != nil {
			f.returns(nil) // the results are in their variables
		} else {
			f.returns(f.all(in.Results))
		}
	case *ssa.Panic:
		f.panics(in)
	case *ssa.Call:
		_, args := f.graph.call(in.Common())
		f.set(in, f.invoke(in.Common(), f.callee(in.Common()), f.all(args), f.passedOn())...)
	case *ssa.Go:
		f.help(Helper{Op: OpGo}, nil, f.delayed(in.Common()))
	case *ssa.Defer:
		f.deferCall(in)
	case *ssa.MakeClosure:
		f.noteValue(in.Fn.(*ssa.Function))
		f.set(in, f.closure(f.funcID(in.Fn.(*ssa.Function)), f.all(in.Bindings)))
	default:
		if !f.memory(in) && !f.arithmetic(in) && !f.slices(in) && !f.interfaces(in) && !f.containers(in) {
			f.refuse("the interpreter cannot translate this code (%T)", in)
		}
	}
}

func (f *function) set(v ssa.Value, results ...operand) { f.values[v] = results }

// value returns an expression for v.
func (f *function) value(v ssa.Value) operand {
	if results, ok := f.values[v]; ok {
		return results[0]
	}
	switch v := v.(type) {
	case *ssa.Const:
		return f.literal(v)
	case *ssa.Function:
		return f.funcValue(v)
	case *ssa.Phi:
		return f.phi(v)
	case *ssa.Global:
		if v.Pkg.Pkg != f.pkg {
			return f.symbol(v.Object())
		}
	}
	return f.compute(pointerShape, "P(&%s)", f.reach(v).addressable)
}

func (f *function) all(values []ssa.Value) []operand {
	operands := make([]operand, len(values))
	for i, v := range values {
		operands[i] = f.value(v)
	}
	return operands
}

// phi returns the variable that each predecessor assigns before it jumps.
func (f *function) phi(v *ssa.Phi) operand {
	if f.values[v] == nil {
		f.set(v, f.local(f.shape(v.Type())))
	}
	return f.values[v][0]
}

func (f *function) jump(from, to, next *ssa.BasicBlock) {
	for _, in := range to.Instrs {
		phi, ok := in.(*ssa.Phi)
		if !ok {
			break
		}
		// In the naive form no phi reads another of its block.
		f.printf("%s = %s", f.phi(phi).text, f.value(phi.Edges[slices.Index(to.Preds, from)]).text)
	}
	f.countPass(from, to)
	if to != next {
		f.pad()
		f.printf("goto L%d", to.Index)
	}
}

func (f *function) branch(in *ssa.If, next *ssa.BasicBlock) {
	condition := f.value(in.Cond)
	if !f.feedsBranch(in.Cond) {
		condition = f.inVariable(condition)
	}
	b := in.Block()
	f.printf("if %s {", condition.text)
	f.jump(b, b.Succs[0], nil)
	f.printf("}")
	f.jump(b, b.Succs[1], next)
}

// soleUser returns the instruction after the current one, if only it uses v.
func (f *function) soleUser(v ssa.Value) ssa.Instruction {
	if users := f.users[v]; len(users) == 1 && f.index+1 < len(f.block) && users[0] == f.block[f.index+1] {
		return users[0]
	}
	return nil
}

// feedsBranch reports whether v is a comparison that can stand in the if
// statement that ends the block.
func (f *function) feedsBranch(v ssa.Value) bool {
	op, ok := v.(*ssa.BinOp)
	n := len(f.block)
	if !ok || n < 2 || f.block[n-2] != op || len(f.users[v]) != 1 {
		return false
	}
	_, branches := f.users[v][0].(*ssa.If)
	return branches && f.users[v][0] == f.block[n-1]
}

// result assigns an expression to v. If all that happens to v is to be stored in
// a variable next, it goes there at once.
func (f *function) result(v ssa.Value, format string, args ...any) {
	if store, ok := f.soleUser(v).(*ssa.Store); ok && store.Val == v {
		if p, ok := f.variablePlace(store.Addr); ok {
			f.printf("%s = %s", p.text, fmt.Sprintf(format, args...))
			f.set(v, p.operand)
			return
		}
	}
	f.set(v, f.compute(f.shape(v.Type()), format, args...))
}
