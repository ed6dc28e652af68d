package keep

import (
	"bufio"
	"encoding/binary"
	"hash/maphash"
	"io"
	"reflect"
	"slices"
	"unsafe"
)

// An image is encoded as its blocks, in the order in which the variables lead to
// them, and then a directory. Numbers are varints. A reference is one of the codes
// below, so that equal values which share memory alike have equal encodings.
const (
	nilCode   = iota
	emptyCode // points to nothing, or is a function
	zoneCode  // and the next: one of sharedZones
	_
	blockCode // and up: a block by its number, followed by an offset in it
)

// gonum's assembly adds up a slice in an order that depends on its address modulo
// alignment, so a block of at least alignedSize bytes keeps that remainder. The
// allocator aligns smaller ones by chance.
const (
	alignment   = 16
	alignedSize = 32
)

type purpose int

const (
	toWrite   purpose = iota // for a key or a file
	toCompare                // with addresses, so that an equal copy counts as a change
	toSort                   // one key of a map, alone
)

type encoder struct {
	*image
	purpose purpose
	out     *bufio.Writer
	written int64

	numbers []int   // of each block, plus 1; 0 if nothing has led to it yet
	queue   []int   // the blocks, by number
	offsets []int64 // of those that have been written
	types   []reflect.Type
	typeIDs map[reflect.Type]int
}

func (m *image) newEncoder(w io.Writer, p purpose) *encoder {
	return &encoder{
		image: m, purpose: p, out: bufio.NewWriterSize(w, int(min(m.bytes+256, 64<<10))),
		numbers: make([]int, len(m.blocks)), typeIDs: map[reflect.Type]int{},
	}
}

// encode writes a merged image.
func (m *image) encode(w io.Writer) error {
	e := m.newEncoder(w, toWrite)
	for _, r := range m.roots {
		e.drain(r)
	}
	e.directory()
	return e.out.Flush()
}

var seed = maphash.MakeSeed()

// fingerprints returns a quick hash for each root, of it and of those before it.
// They hold only within this process.
func (m *image) fingerprints() []uint64 {
	var h maphash.Hash
	h.SetSeed(seed)
	e := m.newEncoder(&h, toCompare)
	var sums []uint64
	for _, r := range m.roots {
		e.drain(r)
		_ = e.out.Flush() // a hash cannot fail
		sums = append(sums, h.Sum64())
	}
	return sums
}

// drain writes the blocks that r reaches and that have not been written.
func (e *encoder) drain(r root) {
	if r.layout.size > 0 {
		e.blockNumber(r.at)
	}
	for len(e.offsets) < len(e.queue) {
		e.block(e.blocks[e.queue[len(e.offsets)]])
	}
}

func (e *encoder) block(b region) {
	if e.purpose == toCompare {
		e.number(uint64(b.start()))
	}
	if b.count != isMap && b.elem.flat && b.size() >= alignedSize {
		var padding [alignment]byte
		e.raw(padding[:(b.start()-uintptr(e.written))%alignment])
	}
	e.offsets = append(e.offsets, e.written)
	if b.count != isMap {
		e.values(b.at, b.elem, b.count)
		return
	}
	contents := e.maps[b.at]
	e.number(uint64(len(contents.order)))
	for _, i := range contents.order {
		e.value(contents.keys.element(i), contents.keys.elem)
		e.value(contents.values.element(i), contents.values.elem)
	}
}

func (e *encoder) values(at unsafe.Pointer, l *layout, count int) {
	if l.flat {
		e.raw(unsafe.Slice((*byte)(at), uintptr(count)*l.size))
		return
	}
	for i := range count {
		e.value(unsafe.Add(at, uintptr(i)*l.size), l)
	}
}

func (e *encoder) value(value unsafe.Pointer, l *layout) {
	for i := range l.slots {
		s := &l.slots[i]
		at := unsafe.Add(value, s.offset)
		switch {
		case s.kind == reflect.Uint8:
			e.raw(unsafe.Slice((*byte)(at), s.size))
		case s.kind == reflect.String:
			e.text(*(*string)(at))
		case s.kind == reflect.Array:
			e.values(at, s.elem, s.count)
		case *(*unsafe.Pointer)(at) == nil:
			e.number(nilCode)
		default:
			e.reference(at, s)
		}
	}
}

// reference writes a part that refers to other memory, and is not nil.
func (e *encoder) reference(at unsafe.Pointer, s *slot) {
	target := *(*unsafe.Pointer)(at)
	switch {
	case s.kind == reflect.Interface:
		pointer := unbox(at, s.typ)
		typ := pointer.Type().Elem()
		if e.purpose == toSort {
			e.text(typeName(typ))
		} else {
			e.number(uint64(1 + e.typeID(typ)))
		}
		e.value(pointer.UnsafePointer(), e.of(typ))
	case s.kind == reflect.Slice:
		header := (*sliceHeader)(at)
		e.address(target, header.cap > 0 && s.elem.size > 0)
		e.number(uint64(header.len))
		e.number(uint64(header.cap))
	case s.typ == locationType && slices.Contains(sharedZones, target):
		e.number(uint64(zoneCode + slices.Index(sharedZones, target)))
	default:
		e.address(target, s.kind == reflect.Map || s.kind == reflect.Pointer && s.elem.size > 0)
	}
}

func (e *encoder) address(target unsafe.Pointer, hasMemory bool) {
	if !hasMemory {
		e.number(emptyCode)
		return
	}
	number := e.blockNumber(target)
	e.number(uint64(blockCode + number))
	e.number(uint64(uintptr(target) - e.blocks[e.queue[number]].start()))
}

func (e *encoder) blockNumber(address unsafe.Pointer) int {
	i := e.blockAt(uintptr(address))
	if e.numbers[i] == 0 {
		e.queue = append(e.queue, i)
		e.numbers[i] = len(e.queue)
	}
	return e.numbers[i] - 1
}

func (e *encoder) typeID(t reflect.Type) int {
	id, ok := e.typeIDs[t]
	if !ok {
		id = len(e.types)
		e.typeIDs[t] = id
		e.types = append(e.types, t)
	}
	return id
}

// directory lists the blocks, the variables and the types. The image ends with
// the directory's offset.
func (e *encoder) directory() {
	start := e.written
	e.number(uint64(len(e.queue)))
	for number, i := range e.queue {
		b := e.blocks[i]
		e.number(uint64(e.typeID(b.elem.typ)))
		e.number(uint64(b.count - isMap))
		e.number(uint64(e.offsets[number]))
	}
	e.number(uint64(len(e.roots)))
	for _, r := range e.roots {
		e.text(r.name)
		e.number(uint64(e.typeID(r.layout.typ)))
		e.address(r.at, r.layout.size > 0)
	}
	e.number(uint64(len(e.types)))
	for _, t := range e.types {
		e.text(typeName(t))
	}
	e.raw(binary.LittleEndian.AppendUint64(nil, uint64(start)))
}

func (e *encoder) number(n uint64) { e.raw(binary.AppendUvarint(e.out.AvailableBuffer(), n)) }

func (e *encoder) text(s string) {
	e.number(uint64(len(s)))
	e.raw(unsafe.Slice(unsafe.StringData(s), len(s)))
}

func (e *encoder) raw(b []byte) {
	_, _ = e.out.Write(b) // Flush reports an error
	e.written += int64(len(b))
}
