package lower

import (
	"fmt"

	"golang.org/x/tools/go/ssa"
)

// The interpreter's work is counted in steps, from the program's text and not
// by the clock. A function adds up the passes of its loops in a variable of its
// own, and reports that now and then, and when it returns.
const (
	slowSteps   = 40      // of an instruction that calls a helper or a function; any other is one step
	stepBytes   = 256     // that are copied in the time of a step
	reportEvery = 1 << 14 // steps
)

// countPass counts a pass of a loop, if the jump leads back to the loop's head.
func (f *function) countPass(from, to *ssa.BasicBlock) {
	if f.Budget.Steps == 0 || !f.backEdges[edge{from, to}] {
		return
	}
	body := map[*ssa.BasicBlock]bool{to: true}
	addWithPredecessors(body, from)
	cost := 0
	for b := range body {
		cost += f.cost(b)
	}
	steps := f.stepsVariable()
	f.printf("%s += %d", steps.text, cost)
	f.printf("if %s > %d {", steps.text, reportEvery)
	f.reportWork(steps)
	f.printf("%s = 0", steps.text)
	f.printf("}")
}

// addWithPredecessors adds the natural loop of a back edge to a set that holds its head.
func addWithPredecessors(body map[*ssa.BasicBlock]bool, b *ssa.BasicBlock) {
	if body[b] {
		return
	}
	body[b] = true
	for _, pred := range b.Preds {
		addWithPredecessors(body, pred)
	}
}

// countCall reports the work of a call that is about to return: its loops, and
// the blocks that every way to this return leads through.
func (f *function) countCall() {
	if f.Budget.Steps == 0 {
		return
	}
	cost := slowSteps
	for b := f.block[f.index].Block(); b != nil; b = b.Idom() {
		cost += f.cost(b)
	}
	if len(f.backEdges) == 0 {
		f.reportWork(operand{fmt.Sprint(cost), intShape, constant})
		return
	}
	steps := f.stepsVariable()
	f.printf("%s += %d", steps.text, cost)
	f.reportWork(steps)
}

type edge struct{ from, to *ssa.BasicBlock }

// findBackEdges returns the jumps that close a cycle in a depth-first search.
// Dominance would miss a loop that a goto enters in its middle.
func findBackEdges(fn *ssa.Function) map[edge]bool {
	back := map[edge]bool{}
	seen, onPath := make([]bool, len(fn.Blocks)), make([]bool, len(fn.Blocks))
	var visit func(b *ssa.BasicBlock)
	visit = func(b *ssa.BasicBlock) {
		seen[b.Index], onPath[b.Index] = true, true
		for _, next := range b.Succs {
			if onPath[next.Index] {
				back[edge{b, next}] = true
			} else if !seen[next.Index] {
				visit(next)
			}
		}
		onPath[b.Index] = false
	}
	visit(fn.Blocks[0])
	return back
}

func (f *function) stepsVariable() operand {
	if f.steps.text == "" {
		f.steps = f.local(intShape)
	}
	return f.steps
}

func (f *function) reportWork(steps operand) {
	f.printf("%s(%s)", f.helper(Helper{Op: OpWork}, nil, []operand{steps}), steps.text)
}

// cost returns the steps that one pass through b takes.
func (f *function) cost(b *ssa.BasicBlock) int {
	steps := 0
	for _, in := range f.blocks[b.Index] {
		switch in := in.(type) {
		case *ssa.Call:
			steps += callCost(in.Common())
		case *ssa.Lookup, *ssa.MapUpdate, *ssa.Next, *ssa.MakeSlice, *ssa.MakeMap, *ssa.MakeInterface,
			*ssa.MakeClosure, *ssa.TypeAssert, *ssa.Slice, *ssa.Send, *ssa.Select, *ssa.Go, *ssa.Defer:
			steps += slowSteps
		case *ssa.Store:
			steps += 1 + int(sizes.Sizeof(in.Val.Type())/stepBytes)
		default:
			steps++
		}
	}
	return steps
}

func callCost(call *ssa.CallCommon) int {
	switch name := builtinName(call); {
	case name == "len" || name == "cap":
		return 1
	case name == "" && call.StaticCallee() == nil:
		return 3 * slowSteps // a function value is called through reflection twice
	}
	return slowSteps
}
