// Package forge makes at run time what package reflect cannot: types that have
// a name and methods, refer to themselves, or are interfaces. To compiled code
// (fmt, sort, encoding/json, gonum) such a type is like any other, so no value
// needs a wrapper.
package forge

import (
	"go/token"
	"hash/fnv"
	"reflect"
	"slices"
	"unsafe"
)

// Spec is what must be known of a type before anything can refer to it.
type Spec struct {
	Text    string // as %T prints it
	Named   bool
	PkgPath string // of the name, and of unexported fields and methods
	// Shape has the kind and the memory layout of the type to be, and as many
	// parameters if it is a function.
	Shape                   reflect.Type
	Methods, PointerMethods int // the sizes of the method sets of T and *T
}

// Type is a type under construction. Other types may be built from it at once,
// but it has no values until one of the Define methods has been called.
type Type struct {
	value, pointer *header
	pkgPath        string
}

// New starts a type. It panics unless Supported holds and a trial of such types
// succeeds. A runtime that disagrees badly may end the process in that trial, so
// call New in a child process, before any of the report has run.
func New(s Spec) *Type {
	if !works() {
		panic(unsupported)
	}
	return start(s)
}

func start(s Spec) *Type {
	t := &Type{pkgPath: s.PkgPath}
	t.value = allocate(s.Shape, s.Text, s.PkgPath, s.Methods)
	if s.Named {
		t.value.flags |= flagNamed
	}
	t.pointer = allocate(reflect.TypeFor[*byte](), "*"+s.Text, s.PkgPath, s.PointerMethods)
	part[elemPart](t.pointer).elem = t.value
	t.value.pointerTo = register(unsafe.Pointer(t.pointer))
	return t
}

// Reflect returns the type.
func (t *Type) Reflect() reflect.Type { return typeOf(t.value) }

// allocate returns a copy of shape with room for methods.
func allocate(shape reflect.Type, text, pkgPath string, methods int) *header {
	params := 0
	if shape.Kind() == reflect.Func {
		params = shape.NumIn() + shape.NumOut()
	}
	// The collector must know which words are pointers, so the block has a type.
	fields := []reflect.StructField{{Name: "Header", Type: reflect.TypeFor[header]()}}
	if p := partOf(shape.Kind()); p != nil {
		fields = append(fields, reflect.StructField{Name: "Part", Type: p})
	}
	block := reflect.StructOf(append(fields,
		reflect.StructField{Name: "Align", Type: reflect.TypeFor[[0]uintptr]()},
		reflect.StructField{Name: "Extra", Type: reflect.TypeFor[extra]()},
		reflect.StructField{Name: "Params", Type: reflect.ArrayOf(params, reflect.TypeFor[*header]())},
		reflect.StructField{Name: "Methods", Type: reflect.ArrayOf(methods+1, reflect.TypeFor[method]())},
	))
	h := (*header)(reflect.New(block).UnsafePointer())
	register(unsafe.Pointer(h)) // the runtime's method tables do not keep it alive

	*h = *headerOf(shape)
	h.flags = h.flags&^(flagStarInStr|flagNamed) | flagExtra
	h.text, h.pointerTo = registerText(text), 0
	hash := fnv.New32a()
	hash.Write([]byte(text))
	h.hash = hash.Sum32()
	copyPart(h, shape)
	*extraOf(h) = extra{
		pkgPath:   registerText(pkgPath),
		methodsAt: uint32(unsafe.Sizeof(extra{}) + uintptr(params)*unsafe.Sizeof(h)),
	}
	return h
}

func copyPart(h *header, from reflect.Type) {
	if p := partOf(from.Kind()); p != nil {
		source := reflect.NewAt(p, unsafe.Pointer(part[byte](headerOf(from))))
		reflect.NewAt(p, unsafe.Pointer(part[byte](h))).Elem().Set(source.Elem())
	}
	if from.Kind() == reflect.Func {
		for i, p := range append(slices.Collect(from.Ins()), slices.Collect(from.Outs())...) {
			at := unsafe.Sizeof(extra{}) + uintptr(i)*unsafe.Sizeof(h)
			*(**header)(unsafe.Add(unsafe.Pointer(extraOf(h)), at)) = headerOf(p)
		}
	}
}

// Define gives t the underlying type of like.
func (t *Type) Define(like reflect.Type) { copyPart(t.value, like) }

// DefineStruct gives t its fields, of which Name, Type, Tag and Anonymous count.
func (t *Type) DefineStruct(fields []reflect.StructField) {
	p := part[structPart](t.value)
	defined := slices.Clone(p.fields) // the shape's, for their offsets
	for i, f := range fields {
		defined[i].name = encodeName(f.Name, string(f.Tag), token.IsExported(f.Name), f.Anonymous)
		defined[i].typ = headerOf(f.Type)
	}
	*p = structPart{pkgPath: encodeName(t.pkgPath, "", false, false), fields: defined}
}

// Method describes a method. A list of them is in the runtime's order: the
// exported ones first, and then by name.
type Method struct {
	Name string
	Type reflect.Type // without the receiver
	// OnValue takes a T and OnPointer a *T as the first argument. OnValue is nil
	// if the method is not in T's method set.
	OnValue, OnPointer *Entry
}

// DefineInterface gives t the methods that it demands.
func (t *Type) DefineInterface(methods []Method) {
	p := interfacePart{pkgPath: encodeName(t.pkgPath, "", false, false)}
	for _, m := range methods {
		p.methods = append(p.methods, interfaceMethod{registerName(m.Name), registerType(m.Type)})
	}
	*part[interfacePart](t.value) = p
}

// AddMethod appends to the method sets of T and *T, for which Spec made room.
func (t *Type) AddMethod(m Method) {
	addMethod(t.pointer, m, m.OnPointer, m.OnPointer)
	switch {
	case m.OnValue == nil:
	case t.value.flags&flagDirect != 0:
		addMethod(t.value, m, m.OnValue, m.OnValue)
	default:
		addMethod(t.value, m, m.OnPointer, m.OnValue)
	}
}

func addMethod(h *header, m Method, byWord, byValue *Entry) {
	e := extraOf(h)
	at := uintptr(e.methodsAt) + uintptr(e.methods)*unsafe.Sizeof(method{})
	*(*method)(unsafe.Add(unsafe.Pointer(e), at)) = method{
		name: registerName(m.Name), typ: registerType(m.Type),
		byWord: register(byWord.code()), byValue: register(byValue.code()),
	}
	e.methods++
	if token.IsExported(m.Name) {
		e.exported++
	}
}
