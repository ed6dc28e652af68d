package interpret

import (
	"reflect"

	"github.com/hopbook/hopbook/internal/engine/lower"
)

// runtimeError is a runtime.Error that the runtime cannot be made to raise.
type runtimeError string

func (e runtimeError) Error() string { return string(e) }
func (runtimeError) RuntimeError()   {}

// frame holds the deferred calls of one call of a function.
type frame struct {
	at       *int
	deferred []func(*frame)
	panic    any // the panic under way
	panicAt  int
}

func (m *machine) panicHelper(h lower.Helper, _ reflect.Type) any {
	switch h.Op {
	case lower.OpPanic:
		return func(v any) { panic(v) }
	case lower.OpFail:
		return func() { panic(runtimeError(h.Name)) }
	case lower.OpBadIndex:
		return func(i, length int) { _ = make([]struct{}, length)[i] }
	case lower.OpBadUnsigned:
		return func(i uint, length int) { _ = make([]struct{}, length)[i] }
	case lower.OpGo:
		return func(call func(*frame)) { go call(nil) }
	case lower.OpProtect:
		return func(body func(*frame)) {
			f := &frame{at: &m.goroutine().at}
			defer f.unwind()
			body(f)
		}
	case lower.OpDefer:
		return func(f *frame, call func(*frame)) { f.deferred = append(f.deferred, call) }
	case lower.OpRecover:
		return func(f *frame) (v any) {
			if f != nil {
				v, f.panic = f.panic, nil
			}
			return v
		}
	}
	return nil
}

// unwind, which must be deferred, makes the deferred calls. A panic in one
// replaces the panic under way, and whichever is left at the end goes on.
func (f *frame) unwind() {
	if r := recover(); r != nil {
		f.panic, f.panicAt = r, *f.at
	}
	if len(f.deferred) == 0 {
		if f.panic != nil {
			*f.at = f.panicAt
			panic(f.panic)
		}
		return
	}
	defer f.unwind()
	for len(f.deferred) > 0 {
		call := f.deferred[len(f.deferred)-1]
		f.deferred = f.deferred[:len(f.deferred)-1]
		call(f)
	}
}
