package keep

import (
	"bufio"
	"bytes"
	"cmp"
	"math/rand/v2"
	"reflect"
	"slices"
	"sort"
	"time"
	"unsafe"
)

// image is the memory that some variables reach.
type image struct {
	*layouts
	// toStore refuses what can be compared but not restored.
	toStore bool
	// unseeded refuses a nil random source.
	unseeded  bool
	allowance time.Duration // for cost

	roots   []root
	regions []region // as pointers and slices lead to them; they may overlap
	blocks  []region // the regions, merged and in order of address
	maps    map[unsafe.Pointer]*entries
	held    map[reflect.Type]int // the types in interfaces, each with the first root that has one

	cost  time.Duration // an estimate of the time for one walk, which does not depend on the clock
	bytes int64         // of strings and blocks
	flaw  *flaw         // the first reason not to trust the image

	pending []region
	scanned map[extent]uintptr // the lowest address from which an extent has been walked
}

// root is a variable.
type root struct {
	name   string
	at     unsafe.Pointer
	layout *layout
	fixed  bool // as in Variable
}

func (ls *layouts) root(name string, pointer reflect.Value) root {
	return root{name: name, at: pointer.UnsafePointer(), layout: ls.of(pointer.Type().Elem())}
}

// region is count values in a row, or a map.
type region struct {
	at    unsafe.Pointer // it also keeps the memory from being reused
	elem  *layout
	count int // isMap for a map
	owner int // the first root that reaches it
}

const isMap = -1

func (r region) start() uintptr { return uintptr(r.at) }
func (r region) end() uintptr   { return r.start() + r.size() }

func (r region) size() uintptr {
	if r.count == isMap {
		return 1
	}
	return uintptr(r.count) * r.elem.size
}

func (r region) element(i int) unsafe.Pointer { return unsafe.Add(r.at, uintptr(i)*r.elem.size) }

// extent is the values of one type up to an address. The rows of a matrix share one.
type extent struct {
	end  uintptr
	elem *layout
}

// entries is a copy of a map's contents, in the order of their encoded keys.
type entries struct {
	keys, values region
	order        []int
}

// flaw is something in a variable that the cache cannot answer for.
type flaw struct {
	variable string
	kind     flawKind
	typ      reflect.Type
}

type flawKind int

const (
	holdsFunc flawKind = iota
	holdsChannel
	holdsOpaque // a value whose meaning is not all in its memory
	holdsNilSource
	holdsPointerKeys
	tooLarge
)

// What a walk costs, roughly, on a processor of the 2020s.
const (
	costOfValue  = 15 * time.Nanosecond
	costOfRegion = 150 * time.Nanosecond
	costOfEntry  = 400 * time.Nanosecond
	// Bytes a nanosecond: compared by maphash, and digested by SHA-256 or written to a file.
	comparedBytes = 6
	storedBytes   = 1
)

func (m *image) refuse(kind flawKind, typ reflect.Type) {
	m.refuseRoot(len(m.roots)-1, kind, typ)
}

func (m *image) refuseRoot(owner int, kind flawKind, typ reflect.Type) {
	if m.flaw == nil {
		m.flaw = &flaw{m.roots[owner].name, kind, typ}
	}
}

func (m *image) charge(cost time.Duration) {
	m.cost += cost
	if m.cost > m.allowance {
		m.refuse(tooLarge, nil)
	}
}

// add walks all that r reaches. Call merge after the last.
func (m *image) add(r root) {
	if m.scanned == nil {
		m.scanned, m.maps, m.held = map[extent]uintptr{}, map[unsafe.Pointer]*entries{}, map[reflect.Type]int{}
	}
	m.roots = append(m.roots, r)
	m.reach(r.at, r.layout, 1)
	for len(m.pending) > 0 && m.flaw == nil {
		next := m.pending[len(m.pending)-1]
		m.pending = m.pending[:len(m.pending)-1]
		m.charge(time.Duration(next.count) * costOfValue)
		for i := 0; i < next.count && m.flaw == nil; i++ {
			m.visit(next.element(i), next.elem)
		}
	}
}

// reach records a region, and queues the part of it that has not been walked.
func (m *image) reach(at unsafe.Pointer, elem *layout, count int) {
	for elem.typ.Kind() == reflect.Array { // so that it can merge with slices of it
		count *= elem.typ.Len()
		elem = m.of(elem.typ.Elem())
	}
	r := region{at, elem, count, len(m.roots) - 1}
	if r.size() == 0 {
		return
	}
	if elem.system {
		m.refuse(holdsOpaque, elem.typ)
	}
	m.charge(costOfRegion)
	m.regions = append(m.regions, r)
	if elem.flat {
		return
	}
	key := extent{r.end(), elem}
	walked, ok := m.scanned[key]
	if !ok {
		walked = r.end()
	}
	if r.start() < walked {
		m.scanned[key] = r.start()
		r.count = int((walked - r.start()) / elem.size)
		m.pending = append(m.pending, r)
	}
}

// sliceHeader is a slice of any type.
type sliceHeader struct {
	data     unsafe.Pointer
	len, cap int
}

var (
	errorType    = reflect.TypeFor[error]()
	sourceType   = reflect.TypeFor[rand.Source]()
	randType     = reflect.TypeFor[*rand.Rand]()
	locationType = reflect.TypeFor[*time.Location]()
)

// sharedZones are the time zones that are told by their address.
var sharedZones = []unsafe.Pointer{unsafe.Pointer(time.UTC), unsafe.Pointer(time.Local)}

func (m *image) visit(value unsafe.Pointer, l *layout) {
	for i := range l.slots {
		s := &l.slots[i]
		at := unsafe.Add(value, s.offset)
		switch {
		case s.kind == reflect.Uint8:
		case s.kind == reflect.String:
			m.bytes += int64(len(*(*string)(at)))
		case s.kind == reflect.Array && (s.within == nil || !m.toStore || s.elem.flat):
			m.charge(time.Duration(s.count) * costOfValue)
			for j := 0; j < s.count && m.flaw == nil; j++ {
				m.visit(unsafe.Add(at, uintptr(j)*s.elem.size), s.elem)
			}
		case s.kind == reflect.Array:
			m.refuse(holdsOpaque, s.within)
		case *(*unsafe.Pointer)(at) != nil: // the first word of every other kind
			m.follow(at, s)
		case m.unseeded && (s.typ == sourceType || s.typ == randType):
			m.refuse(holdsNilSource, s.typ)
		}
	}
}

// follow walks a part that refers to other memory, and is not nil.
func (m *image) follow(at unsafe.Pointer, s *slot) {
	target := *(*unsafe.Pointer)(at)
	switch {
	case s.typ == locationType && slices.Contains(sharedZones, target):
	case m.toStore && s.within != nil:
		m.refuse(holdsOpaque, s.within)
	case m.toStore && s.kind == reflect.Pointer && s.elem.library && !isTime(s.elem.typ):
		m.refuse(holdsOpaque, s.typ)
	case s.kind == reflect.Pointer:
		m.reach(target, s.elem, 1)
	case s.kind == reflect.Slice:
		m.reach(target, s.elem, (*sliceHeader)(at).cap) // append writes beyond the length
	case s.kind == reflect.Map:
		m.visitMap(at, s.typ)
	case s.kind == reflect.Interface:
		m.visitInterface(at, s.typ)
	case s.kind == reflect.Func:
		if m.toStore || !m.roots[len(m.roots)-1].fixed {
			m.refuse(holdsFunc, s.typ)
		}
	case s.kind == reflect.Chan:
		m.refuse(holdsChannel, s.typ)
	default:
		m.refuse(holdsOpaque, cmp.Or(s.within, s.typ))
	}
}

func isTime(t reflect.Type) bool { return t == reflect.TypeFor[time.Time]() }

// unbox returns a pointer to a copy of the value in an interface that is not nil.
func unbox(at unsafe.Pointer, iface reflect.Type) reflect.Value {
	held := reflect.NewAt(iface, at).Elem().Elem()
	pointer := reflect.New(held.Type())
	pointer.Elem().Set(held)
	return pointer
}

func (m *image) visitInterface(at unsafe.Pointer, iface reflect.Type) {
	pointer := unbox(at, iface)
	l := m.of(pointer.Type().Elem())
	if _, ok := m.held[l.typ]; !ok {
		m.held[l.typ] = len(m.roots) - 1
		// An error may be one that a package declares, and that is told by its address.
		if l.system || l.typ.Kind() == reflect.Pointer && l.typ.Implements(errorType) {
			m.refuse(holdsOpaque, l.typ)
		}
	}
	m.charge(costOfRegion)
	m.bytes += int64(l.size)
	m.visit(pointer.UnsafePointer(), l)
}

func (m *image) visitMap(at unsafe.Pointer, typ reflect.Type) {
	address := *(*unsafe.Pointer)(at)
	if m.maps[address] != nil {
		return
	}
	original := reflect.NewAt(typ, at).Elem()
	n := original.Len()
	m.charge(costOfRegion + time.Duration(n)*costOfEntry)
	if m.flaw != nil {
		return
	}
	keys := reflect.MakeSlice(reflect.SliceOf(typ.Key()), n, n)
	values := reflect.MakeSlice(reflect.SliceOf(typ.Elem()), n, n)
	for i, pair := 0, original.MapRange(); pair.Next(); i++ {
		keys.Index(i).SetIterKey(pair)
		values.Index(i).SetIterValue(pair)
	}
	owner := len(m.roots) - 1
	e := &entries{
		keys:   region{keys.UnsafePointer(), m.of(typ.Key()), n, owner},
		values: region{values.UnsafePointer(), m.of(typ.Elem()), n, owner},
	}
	m.maps[address] = e
	m.regions = append(m.regions, region{address, m.of(typ), isMap, owner})
	m.bytes += int64(e.keys.size() + e.values.size())

	// Keys that point somewhere have no order that is the same in every run.
	regions := len(m.regions)
	for i := 0; i < n && m.flaw == nil; i++ {
		m.visit(e.keys.element(i), e.keys.elem)
	}
	if len(m.regions) > regions {
		m.refuse(holdsPointerKeys, typ)
	}
	if m.flaw == nil {
		e.order = m.sortedKeys(e.keys)
		m.pending = append(m.pending, e.values)
	}
}

func (m *image) sortedKeys(keys region) []int {
	var encoded bytes.Buffer
	e := encoder{image: m, out: bufio.NewWriterSize(&encoded, 64), purpose: toSort}
	bounds, order := make([]int64, keys.count+1), make([]int, keys.count)
	for i := range keys.count {
		e.value(keys.element(i), keys.elem)
		bounds[i+1], order[i] = e.written, i
	}
	_ = e.out.Flush() // a bytes.Buffer cannot fail
	key := func(i int) []byte { return encoded.Bytes()[bounds[i]:bounds[i+1]] }
	slices.SortFunc(order, func(i, j int) int { return bytes.Compare(key(i), key(j)) })
	return order
}

// merge joins the regions that overlap into blocks.
func (m *image) merge() {
	if m.flaw != nil || len(m.roots) == 0 {
		return
	}
	slices.SortFunc(m.regions, func(a, b region) int {
		if a.at != b.at {
			return cmp.Compare(a.start(), b.start())
		}
		if a.size() != b.size() || a.elem == b.elem {
			return cmp.Or(cmp.Compare(b.size(), a.size()), a.owner-b.owner)
		}
		return cmp.Compare(typeName(a.elem.typ), typeName(b.elem.typ))
	})
	for _, r := range m.regions {
		if len(m.blocks) == 0 || r.start() >= m.blocks[len(m.blocks)-1].end() {
			m.blocks = append(m.blocks, r)
			continue
		}
		last := &m.blocks[len(m.blocks)-1]
		last.owner = min(last.owner, r.owner)
		switch {
		case r.end() <= last.end():
		case r.elem == last.elem:
			last.count = int((r.end() - last.start()) / r.elem.size)
		default:
			m.refuseRoot(r.owner, holdsOpaque, r.elem.typ)
		}
	}
	m.regions, m.scanned = nil, nil
	for _, b := range m.blocks {
		m.bytes += int64(b.size())
	}
	comparing := time.Duration(m.bytes / comparedBytes)
	if m.cost+comparing > m.allowance {
		m.refuseRoot(m.largestRoot(), tooLarge, nil)
		return
	}
	m.cost += comparing
}

// largestRoot returns the index of the variable that reaches most memory.
func (m *image) largestRoot() int {
	sizes := make([]uintptr, len(m.roots))
	for _, b := range m.blocks {
		sizes[b.owner] += b.size()
	}
	return slices.Index(sizes, slices.Max(sizes))
}

// storingCost estimates the time to digest or write a merged image.
func (m *image) storingCost() time.Duration { return m.cost + time.Duration(m.bytes/storedBytes) }

// blockAt returns the index of the first block that ends after address.
func (m *image) blockAt(address uintptr) int {
	return sort.Search(len(m.blocks), func(i int) bool { return m.blocks[i].end() > address })
}

// shared returns a variable of m and one of other that reach the same memory.
func (m *image) shared(other *image) (mine, theirs string, ok bool) {
	for _, b := range m.blocks {
		i := other.blockAt(b.start())
		if i < len(other.blocks) && other.blocks[i].start() < b.end() {
			return m.roots[b.owner].name, other.roots[other.blocks[i].owner].name, true
		}
	}
	return "", "", false
}
