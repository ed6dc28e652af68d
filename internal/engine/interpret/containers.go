package interpret

import (
	"reflect"
	"unsafe"

	"github.com/hopbook/hopbook/internal/engine/forge"
	"github.com/hopbook/hopbook/internal/engine/lower"
)

func (m *machine) mapHelper(h lower.Helper, sig reflect.Type) any {
	if h.Op == lower.OpLookup || h.Op == lower.OpUpdate {
		switch m.types[h.Type] {
		case reflect.TypeFor[map[int]int]():
			return access[int, int](sig)
		case reflect.TypeFor[map[int]float64]():
			return access[int, float64](sig)
		case reflect.TypeFor[map[string]int]():
			return access[string, int](sig)
		case reflect.TypeFor[map[string]float64]():
			return access[string, float64](sig)
		}
	}
	typed := func(v reflect.Value) reflect.Value { return forge.Cast(v, m.types[h.Type]) }
	key := func(v reflect.Value) reflect.Value { return forge.Cast(v, m.types[h.Type].Key()) }
	switch h.Op {
	case lower.OpMakeMap:
		return func(size int) unsafe.Pointer { return reflect.MakeMapWithSize(m.types[h.Type], size).UnsafePointer() }
	case lower.OpLookup:
		return func(in values) values {
			if v := typed(in[0]).MapIndex(key(in[1])); v.IsValid() {
				return values{v, reflect.ValueOf(true)}
			}
			return values{reflect.Zero(m.types[h.Type].Elem()), reflect.ValueOf(false)}
		}
	case lower.OpUpdate:
		return func(in values) values {
			typed(in[0]).SetMapIndex(key(in[1]), forge.Cast(in[2], m.types[h.Type].Elem()))
			return nil
		}
	case lower.OpDelete:
		return func(in values) values {
			typed(in[0]).SetMapIndex(key(in[1]), reflect.Value{})
			return nil
		}
	case lower.OpClearMap:
		return func(p unsafe.Pointer) { typed(reflect.ValueOf(p)).Clear() }
	case lower.OpMapLen:
		return func(anyMap map[int]int) int { return len(anyMap) }
	case lower.OpRangeMap:
		return func(p unsafe.Pointer) *reflect.MapIter { return typed(reflect.ValueOf(p)).MapRange() }
	case lower.OpNextPair:
		sig := m.shapes[h.Signature]
		return func(in values) values {
			if it := (*reflect.MapIter)(in[0].UnsafePointer()); it.Next() {
				return values{reflect.ValueOf(true), it.Key(), it.Value()}
			}
			return values{reflect.ValueOf(false), reflect.Zero(sig.Out(1)), reflect.Zero(sig.Out(2))}
		}
	}
	return nil
}

// access spares the commonest maps a second trip through package reflect.
func access[K comparable, V any](sig reflect.Type) any {
	switch sig.NumOut() {
	case 0:
		return func(m map[K]V, k K, v V) { m[k] = v }
	case 1:
		return func(m map[K]V, k K) V { return m[k] }
	}
	return func(m map[K]V, k K) (V, bool) {
		v, ok := m[k]
		return v, ok
	}
}

// A channel needs only the layout of its elements.
func (m *machine) channelHelper(h lower.Helper, sig reflect.Type) any {
	switch h.Op {
	case lower.OpMakeChan:
		t := reflect.ChanOf(reflect.BothDir, m.shapes[h.Elem])
		return func(size int) unsafe.Pointer {
			if size < 0 {
				panic(runtimeError("makechan: size out of range"))
			}
			return reflect.MakeChan(t, size).UnsafePointer()
		}
	case lower.OpClose:
		return func(anyChannel chan int) { close(anyChannel) }
	case lower.OpChanLen:
		return func(anyChannel chan int) int { return len(anyChannel) }
	case lower.OpChanCap:
		return func(anyChannel chan int) int { return cap(anyChannel) }
	case lower.OpSelect:
		return func(in values) values { return choose(h.Name, sig, in) }
	}
	return nil
}

// choose runs a select statement, as lower.OpSelect describes it.
func choose(letters string, sig reflect.Type, in values) values {
	channel := func(elem reflect.Type) reflect.Value { return forge.Cast(in[0], reflect.ChanOf(reflect.BothDir, elem)) }
	out := make(values, 2, sig.NumOut())
	cases := make([]reflect.SelectCase, len(letters))
	resultOf := make([]int, len(letters))
	for i, letter := range letters {
		switch letter {
		case 's':
			cases[i], in = reflect.SelectCase{Dir: reflect.SelectSend, Chan: channel(in[1].Type()), Send: in[1]}, in[2:]
		case 'r':
			elem := sig.Out(len(out))
			cases[i], in = reflect.SelectCase{Dir: reflect.SelectRecv, Chan: channel(elem)}, in[1:]
			resultOf[i], out = len(out), append(out, reflect.Zero(elem))
		default:
			cases[i].Dir = reflect.SelectDefault
		}
	}
	chosen, received, ok := reflect.Select(cases)
	switch letters[chosen] {
	case 'r':
		out[resultOf[chosen]] = received
	case 'd':
		chosen = -1
	}
	out[0], out[1] = reflect.ValueOf(chosen), reflect.ValueOf(ok)
	return out
}
