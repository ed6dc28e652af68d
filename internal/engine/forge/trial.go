package forge

import (
	"fmt"
	"reflect"
	"runtime"
	"sync"
	"unsafe"
	"weak"
)

// works reports whether types can be made and used. No release of Go is named:
// a later one works if its runtime still accepts these types.
func works() bool { return Supported() && trialPassed() }

var trialPassed = sync.OnceValue(func() bool { return passes(trial) })

// trialShape has the layout of the trial's struct.
type trialShape struct {
	N    int
	Name *[32]byte
}

// trial makes a struct type and a map type, each with a method. It fills such a
// map with such keys, collects garbage, and has compiled code call the methods.
func trial() bool {
	// The trial's types are never used again, so it only borrows its entries.
	borrowed := [3]Entry{{0}, {1}, {2}}
	saved := [3]unsafe.Pointer(closures[:3])
	defer copy(closures[:], saved[:])
	onValue, onPointer, onMap := &borrowed[0], &borrowed[1], &borrowed[2]
	stringer := reflect.TypeFor[func() string]()

	keyShape := reflect.TypeFor[trialShape]()
	key := start(Spec{Text: "main.Key", Named: true, Shape: keyShape, Methods: 1, PointerMethods: 1})
	key.DefineStruct([]reflect.StructField{
		{Name: "Count", Type: reflect.TypeFor[int]()},
		{Name: "Name", Type: reflect.TypeFor[*[32]byte]()},
	})
	describe := func(k trialShape) string { return fmt.Sprintf("%s%d", k.Name[:1], k.N) }
	onValue.Bind(reflect.ValueOf(describe))
	onPointer.Bind(reflect.ValueOf(func(k *trialShape) string { return describe(*k) }))
	key.AddMethod(Method{"String", stringer, onValue, onPointer})

	shape := reflect.TypeFor[map[trialShape]int]()
	table := start(Spec{Text: "main.Table", Named: true, Shape: shape, Methods: 1, PointerMethods: 1})
	table.Define(reflect.MapOf(key.Reflect(), reflect.TypeFor[int]()))
	onMap.Bind(reflect.ValueOf(func(m map[trialShape]int) string { return fmt.Sprint(len(m)) }))
	table.AddMethod(Method{"String", stringer, onMap, onMap}) // only T's method is called

	const size = 20 // more than a group, so that the map grows
	m, names := fill(table.Reflect(), size)
	runtime.GC()

	for i, name := range names {
		if name.Value() == nil {
			return false // the collector did not see the key's pointer
		}
		k := Cast(reflect.ValueOf(trialShape{i, name.Value()}), key.Reflect())
		want := fmt.Sprintf("k%d main.Key %[1]d", i)
		got := fmt.Sprintf("%v %[1]T %v", k.Interface(), m.MapIndex(k))
		if got != want || k.FieldByName("Count").Int() != int64(i) {
			return false
		}
	}
	return fmt.Sprintf("%v %[1]T", m.Interface()) == fmt.Sprint(size, " main.Table")
}

// fill returns a map of type t, whose keys alone keep the names alive.
func fill(t reflect.Type, size int) (m reflect.Value, names []weak.Pointer[[32]byte]) {
	m = reflect.MakeMap(t)
	for i := range size {
		name := &[32]byte{'k'}
		names = append(names, weak.Make(name))
		m.SetMapIndex(Cast(reflect.ValueOf(trialShape{i, name}), t.Key()), reflect.ValueOf(i))
	}
	return m, names
}
