package keep

import (
	"encoding/binary"
	"reflect"
	"unsafe"

	"github.com/hopbook/hopbook/internal/restorable"
)

// decoder restores those blocks of an image that the wanted variables reach. It
// panics if the image does not fit this program.
type decoder struct {
	*layouts
	registry  registry
	data      []byte // strings and plain blocks stay in it
	rest      []byte // what is being read
	blocks    []storedBlock
	typeNames []string
	types     []*layout // nil until needed
	queue     []int     // the blocks that have an address
}

type storedBlock struct {
	typ, count, offset int
	at                 unsafe.Pointer // nil until something leads to it
}

type storedRoot struct{ typ, block int }

// decode sets the variables, which must be zero, from an encoded image. If the
// image lacks one of them or a type, it leaves them zero and returns false.
func (ls *layouts) decode(data []byte, variables []root, types registry) (ok bool) {
	defer func() {
		if recover() == nil {
			return
		}
		for _, v := range variables {
			reflect.NewAt(v.layout.typ, v.at).Elem().SetZero()
		}
	}()
	d := &decoder{layouts: ls, registry: types, data: data}
	roots := d.directory()
	for _, v := range variables {
		stored, found := roots[v.name]
		require(found && d.layout(stored.typ) == v.layout)
		if v.layout.size > 0 {
			b := &d.blocks[stored.block]
			require(b.at == nil && uintptr(b.count)*d.layout(b.typ).size == v.layout.size)
			b.at = v.at
			d.queue = append(d.queue, stored.block)
		}
	}
	for i := 0; i < len(d.queue); i++ {
		d.fill(d.blocks[d.queue[i]])
	}
	for _, number := range d.queue {
		d.complete(d.blocks[number])
	}
	return true
}

func require(fits bool) {
	if !fits {
		panic("the stored variables are not this program's")
	}
}

func (d *decoder) directory() map[string]storedRoot {
	d.rest = d.data[binary.LittleEndian.Uint64(d.data[len(d.data)-8:]):]
	d.blocks = make([]storedBlock, d.number())
	for i := range d.blocks {
		d.blocks[i] = storedBlock{typ: d.number(), count: d.number() + isMap, offset: d.number()}
	}
	roots := map[string]storedRoot{}
	for range d.number() {
		name := d.text()
		r := storedRoot{typ: d.number(), block: d.number() - blockCode}
		require(r.block < 0 || d.number() == 0)
		roots[name] = r
	}
	for range d.number() {
		d.typeNames = append(d.typeNames, d.text())
	}
	d.types = make([]*layout, len(d.typeNames))
	return roots
}

func (d *decoder) layout(id int) *layout {
	if d.types[id] == nil {
		t := d.registry.find(d.typeNames[id])
		require(t != nil)
		d.types[id] = d.of(t)
	}
	return d.types[id]
}

// allocate returns the address of a block. A map's is the map itself.
func (d *decoder) allocate(number int) unsafe.Pointer {
	b := &d.blocks[number]
	if b.at != nil {
		return b.at
	}
	l := d.layout(b.typ)
	switch size := b.count * int(l.size); {
	case b.count == isMap:
		b.at = reflect.MakeMap(l.typ).UnsafePointer()
	case l.flat && size >= alignedSize:
		b.at = unsafe.Pointer(&d.data[b.offset : b.offset+size][0])
		return b.at
	case b.count == 1:
		b.at = reflect.New(l.typ).UnsafePointer()
	default:
		b.at = reflect.MakeSlice(reflect.SliceOf(l.typ), b.count, b.count).UnsafePointer()
	}
	d.queue = append(d.queue, number)
	return b.at
}

func (d *decoder) fill(b storedBlock) {
	d.rest = d.data[b.offset:]
	l := d.layout(b.typ)
	if b.count != isMap {
		d.values(b.at, l, b.count)
		return
	}
	address := b.at
	restored := reflect.NewAt(l.typ, unsafe.Pointer(&address)).Elem()
	key, value := reflect.New(l.typ.Key()), reflect.New(l.typ.Elem())
	keyLayout, valueLayout := d.of(l.typ.Key()), d.of(l.typ.Elem())
	for range d.number() {
		key.Elem().SetZero()
		value.Elem().SetZero()
		d.value(key.UnsafePointer(), keyLayout)
		d.value(value.UnsafePointer(), valueLayout)
		restored.SetMapIndex(key.Elem(), value.Elem())
	}
}

// complete lets a library set the memo fields of a block's values.
func (d *decoder) complete(b storedBlock) {
	l := d.layout(b.typ)
	if complete := restorable.Types[l.typ]; complete != nil {
		for i := range b.count {
			complete(reflect.NewAt(l.typ, unsafe.Add(b.at, uintptr(i)*l.size)).Interface())
		}
	}
}

func (d *decoder) values(at unsafe.Pointer, l *layout, count int) {
	if l.flat {
		d.copyTo(at, uintptr(count)*l.size)
		return
	}
	for i := range count {
		d.value(unsafe.Add(at, uintptr(i)*l.size), l)
	}
}

func (d *decoder) value(value unsafe.Pointer, l *layout) {
	for i := range l.slots {
		s := &l.slots[i]
		at := unsafe.Add(value, s.offset)
		switch s.kind {
		case reflect.Uint8:
			d.copyTo(at, s.size)
		case reflect.String:
			*(*string)(at) = d.text()
		case reflect.Array:
			d.values(at, s.elem, s.count)
		default:
			d.reference(at, s)
		}
	}
}

func (d *decoder) reference(at unsafe.Pointer, s *slot) {
	switch code := d.number(); {
	case code == nilCode:
	case s.kind == reflect.Interface:
		l := d.layout(code - 1)
		held := reflect.New(l.typ)
		d.value(held.UnsafePointer(), l)
		reflect.NewAt(s.typ, at).Elem().Set(held.Elem())
	case s.kind == reflect.Slice:
		*(*sliceHeader)(at) = sliceHeader{data: d.address(code), len: d.number(), cap: d.number()}
	default:
		require(s.kind == reflect.Pointer || s.kind == reflect.Map)
		*(*unsafe.Pointer)(at) = d.address(code)
	}
}

func (d *decoder) address(code int) unsafe.Pointer {
	switch {
	case code == emptyCode:
		return reflect.New(reflect.TypeFor[struct{}]()).UnsafePointer()
	case code < blockCode:
		return sharedZones[code-zoneCode]
	}
	return unsafe.Add(d.allocate(code-blockCode), d.number())
}

func (d *decoder) number() int {
	n, size := binary.Uvarint(d.rest)
	require(size > 0)
	d.rest = d.rest[size:]
	return int(n)
}

func (d *decoder) text() string {
	size := d.number()
	b := d.rest[:size]
	d.rest = d.rest[size:]
	return unsafe.String(unsafe.SliceData(b), size)
}

func (d *decoder) copyTo(at unsafe.Pointer, size uintptr) {
	copy(unsafe.Slice((*byte)(at), size), d.rest[:size])
	d.rest = d.rest[size:]
}
