package lower

import (
	exact "go/constant"
	"strings"

	"golang.org/x/tools/go/ssa"
)

// protect splits a function that defers calls in two. Function id makes the
// result variables, has OpProtect run the body and then the deferred calls, and
// returns the results. The body, and its number, are left for the caller to write.
func (f *function) protect(id int) (body *function, bodyID int) {
	body, bodyID = f.newFunction(f.fn), f.newFunc(f.frameFunc())
	captured := f.all(inputs(f.fn))
	if f.recovers(f.fn) {
		captured = append(captured, f.panicker)
	}
	var results []operand
	for _, in := range f.fn.Recover.Instrs {
		if load, ok := in.(*ssa.UnOp); ok {
			shape := f.shape(load.Type())
			pointer := f.help1(Helper{Op: OpNew, Elem: shape}, pointerShape)
			captured, results = append(captured, pointer), append(results, f.pointee(pointer, shape).operand)
			body.set(load.X, body.param(pointerShape))
		}
	}
	body.frame = body.param(pointerShape)
	f.help(Helper{Op: OpProtect}, nil, f.closure(bodyID, captured))
	f.returns(results)
	f.finish(id, shapesOf(results))
	return body, bodyID
}

func (l *lowerer) frameFunc() int { return l.funcShape([]int{pointerShape}, nil) }

func (f *function) deferCall(in *ssa.Defer) {
	frame := f.frame
	if in.DeferStack != nil {
		frame = f.value(in.DeferStack) // the body of a range over a function defers to its parent
	}
	if c := in.Common(); c.StaticCallee() == nil && builtinName(c) == "" {
		f.defersUnknownFunc = true
	}
	f.help(Helper{Op: OpDefer}, nil, frame, f.delayed(in.Common()))
}

// delayed evaluates the function and arguments of a go or defer statement, and
// returns a func(frame) that makes the call.
func (f *function) delayed(c *ssa.CallCommon) operand {
	_, values := f.graph.call(c)
	captured := f.all(values)
	thunk := &function{writer: f.newWriter(), graph: f.graph, fn: f.fn}
	thunk.line = f.line
	var args []operand
	for _, x := range captured {
		args = append(args, thunk.param(x.shape))
	}
	callee := f.callee(c)
	if c.IsInvoke() {
		f.requireMethods(callee)
	}
	if callee.text != "" {
		captured, callee = append(captured, callee), thunk.param(callee.shape)
	}
	thunk.invoke(c, callee, args, thunk.param(pointerShape))
	id := f.newFunc(f.frameFunc())
	thunk.finish(id, nil)
	return f.closure(id, captured)
}

// recovers reports whether fn calls recover, or is a wrapper of a method that does.
func (l *lowerer) recovers(fn *ssa.Function) bool {
	found, known := l.recovering[fn]
	if known {
		return found
	}
	for _, b := range fn.Blocks {
		for _, in := range b.Instrs {
			if call, ok := in.(*ssa.Call); ok {
				callee := call.Common().StaticCallee()
				found = found || builtinName(call.Common()) == "recover"
				found = found || isWrapper(fn) && callee != nil && l.recovers(callee)
			}
		}
	}
	l.recovering[fn] = found
	return found
}

func isWrapper(fn *ssa.Function) bool { return fn.Syntax() == nil && fn.Object() != nil }

// passedOn is the frame for a plain call of a function that recovers: none,
// since only a deferred function can stop a panic, unless f only wraps it.
func (f *function) passedOn() operand {
	if isWrapper(f.fn) {
		return f.orNil(f.panicker)
	}
	return f.zero(pointerShape)
}

func (f *function) panics(in *ssa.Panic) {
	if text := iteratorFault(in); text != "" {
		f.help(Helper{Op: OpFail, Name: text}, nil)
	} else {
		f.help(Helper{Op: OpPanic}, nil, f.value(in.X))
	}
	var zeros []operand // yaegi wants a function to end in a return
	if f.fn.Recover == nil {
		for _, shape := range f.shapes(f.fn.Signature.Results()) {
			zeros = append(zeros, f.zero(shape))
		}
	}
	f.returns(zeros)
}

// iteratorFault returns the runtime's words for a panic that package ssa adds to
// a range over a function.
func iteratorFault(in *ssa.Panic) string {
	boxed, ok := in.X.(*ssa.MakeInterface)
	if !ok || in.Pos().IsValid() {
		return ""
	}
	switch c, ok := boxed.X.(*ssa.Const); {
	case !ok:
		return ""
	case strings.HasPrefix(exact.StringVal(c.Value), "yield function called after"):
		return "runtime error: range function continued iteration after function for loop body returned false"
	case strings.HasPrefix(exact.StringVal(c.Value), "iterator call did not preserve"):
		return "runtime error: range function recovered a loop body panic and did not resume panicking"
	}
	return ""
}
