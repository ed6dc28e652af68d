package lower

import "golang.org/x/tools/go/ssa"

// Stride is how deep recursive calls nest before one goes through OpDeepCall. That
// lets the interpreter count them, and end an endless recursion early. It also
// bounds the cost of a panic, which grows with the square of the number of calls
// that yaegi unwinds at a stretch.
const Stride = 64

// recurse writes a call that may lead back to its caller.
func (w *writer) recurse(id int, temps, args []operand) {
	deeper := w.compute(intShape, "depth + 1")
	w.printf("if %s < %d {", deeper.text, Stride)
	w.assign(temps, w.direct(id, deeper.text, args))
	w.printf("} else {")
	w.assign(temps, w.helper(Helper{Op: OpDeepCall, N: id}, shapesOf(temps), args)+"("+list(args)+")")
	w.printf("}")
}

// leadsTo reports whether a call of from is one of to, or makes one by name.
func (l *lowerer) leadsTo(from, to *ssa.Function) bool {
	if l.reached[from] == nil {
		reached := map[*ssa.Function]bool{}
		var visit func(*ssa.Function)
		visit = func(fn *ssa.Function) {
			if fn == nil || reached[fn] {
				return
			}
			reached[fn] = true
			for _, b := range fn.Blocks {
				for _, in := range b.Instrs {
					if call, ok := in.(*ssa.Call); ok {
						visit(call.Common().StaticCallee())
					}
				}
			}
		}
		visit(from)
		l.reached[from] = reached
	}
	return l.reached[from][to]
}
