package interpret

import (
	"fmt"
	"reflect"
	"slices"
	"unsafe"

	"github.com/hopbook/hopbook/internal/engine/forge"
	"github.com/hopbook/hopbook/internal/engine/lower"
	"github.com/hopbook/hopbook/internal/engine/symbols"
)

func (m *machine) callHelper(h lower.Helper, _ reflect.Type) any {
	switch h.Op {
	case lower.OpFunc:
		return symbols.Value(h.Path, h.Name).Interface()
	case lower.OpMethod:
		method, ok := m.types[h.Type].MethodByName(h.Name)
		if !ok {
			panic(fmt.Sprintf("%v has no method %s", m.types[h.Type], h.Name))
		}
		return method.Func.Interface()
	case lower.OpClosure:
		return func(in values) values { return values{m.closure(h.N, slices.Clone(in))} }
	case lower.OpDeepCall:
		return func(in values) values { return m.call(h.N, lower.Stride, nil, in) }
	case lower.OpDispatch:
		return func(table unsafe.Pointer) unsafe.Pointer { return forge.MethodAt(notNil(table), h.N) }
	}
	return nil
}

// closure returns function id as a value that compiled code can call.
func (m *machine) closure(id int, captured values) reflect.Value {
	return reflect.MakeFunc(m.shapes[m.Funcs[id]], func(in values) values { return m.call(id, 1, captured, in) })
}

// call calls function id from compiled code, which stands for so many nested calls.
func (m *machine) call(id int, depth int32, captured, in values) values {
	const hidden = 2 // at and depth
	fn, g := m.funcs[id], m.goroutine()
	t := fn.Type()
	args := append(make(values, 0, t.NumIn()), reflect.ValueOf(&g.at), reflect.ValueOf(0))
	if args = append(append(args, captured...), in...); len(args) < t.NumIn() {
		args = append(args, reflect.ValueOf(unsafe.Pointer(nil))) // no frame, so recover returns nil
	}
	for i := hidden; i < len(args); i++ {
		if arg := args[i]; t.In(i).Kind() == reflect.Pointer {
			args[i] = reflect.New(arg.Type())
			args[i].Elem().Set(arg)
		}
	}
	out, thrown := g.call(fn, depth, args)
	if thrown != nil {
		if g.depth.Load() == 0 {
			m.trace(g)
		}
		panic(thrown)
	}
	return out
}
