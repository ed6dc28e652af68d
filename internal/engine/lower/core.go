package lower

import (
	"reflect"

	"github.com/hopbook/hopbook/internal/host"
)

// Core is a program in the small part of Go that yaegi runs correctly:
// top-level functions, whose statements are assignments of one operation, calls,
// and gotos. It has no literal, closure, method, interface or named type.
//
// The first of Files imports RuntimePath with a dot and declares the variables.
// Each function has a file of its own, since yaegi searches the whole file for
// every call that a panic leaves.
//
// The imported package, made from the tables,
// holds Shapes[i] as ti, Constants[i] as Ki, Helpers[i]
// as Hi, and unsafe.Pointer as P. Converting a P to a typed pointer panics if it
// is nil, and converting it to a pointer to a function gives the function value
// that it stands for.
type Core struct {
	Files     []string
	Shapes    []Shape
	Types     []Type
	Constants []Constant
	Helpers   []Helper

	// Funcs[i] is the shape of function Fi as a value. Fi takes at, depth, the
	// variables that it captures, those parameters, and then a frame if it calls recover.
	// Any of them that holds a float is passed by pointer, as yaegi drops the sign
	// of an argument that is zero. F0 initialises the variables and F1 is main.
	Funcs []int

	// Lines[*at] is where a goroutine is. Each has an int of its own for that.
	Lines []host.Frame

	Budget host.Budget // with any steps, the functions report their work through OpWork
}

// RuntimePath is the only import of a Core's source.
const RuntimePath = "hopbook/core"

// Shape is the memory layout of a type, which is all that yaegi sees of it.
// Pointers, maps, channels and functions are unsafe.Pointers, an interface is a
// struct of two, and fields are named F0, F1 and so on. A value has the same
// bits and is passed in the same registers as its shape, so it goes to and from
// compiled code unchanged.
type Shape struct {
	Kind    reflect.Kind
	Len     int   `json:",omitempty"`
	Parts   []int `json:",omitempty"` // the element, the fields or the parameters; all earlier shapes
	Results []int `json:",omitempty"`
}

// Type is a type in full, as interfaces and maps need it.
type Type struct {
	Kind reflect.Kind

	// A compiled type has a Name and nothing more. One that package reflect
	// cannot make has a Text, as %T prints it.
	Path, Name, Text string `json:",omitempty"`
	Named            bool   `json:",omitempty"`

	Len      int             `json:",omitempty"`
	Dir      reflect.ChanDir `json:",omitempty"`
	Parts    []int           `json:",omitempty"` // the key and the element, the fields or the parameters
	Results  []int           `json:",omitempty"`
	Variadic bool            `json:",omitempty"`
	Fields   []Field         `json:",omitempty"`
	Methods  []Method        `json:",omitempty"`
}

// Field describes one of a struct's Parts.
type Field struct {
	Name, Tag string
	Embedded  bool
}

// Method is a method of a Type.
type Method struct {
	Name string
	Type int
	// The functions that take a T and a *T as the receiver; 0 for none.
	OnValue, OnPointer int
}

// Constant is a value of a shape. With nothing else set, it is zero.
type Constant struct {
	Shape      int
	Bits, Imag uint64 `json:",omitempty"` // floats as math.Float64bits gives them
	Text       []byte `json:",omitempty"` // JSON would mend a string that is not UTF-8
	Path, Name string `json:",omitempty"` // a compiled function, or a pointer to a compiled variable
	Func       int    `json:",omitempty"` // a function of the program
}

// Helper is a compiled function that does what yaegi cannot be trusted with.
type Helper struct {
	Op         Op
	Signature  int    // a shape
	Elem       int    `json:",omitempty"` // a shape
	Type, To   int    `json:",omitempty"` // types
	N          int    `json:",omitempty"`
	Path, Name string `json:",omitempty"`
}

// Op says what a Helper does.
type Op string

// Calls and panics.
const (
	OpFunc     Op = "func"     // the compiled function Path.Name
	OpMethod   Op = "method"   // the method Name of the compiled Type, receiver first
	OpClosure  Op = "closure"  // (captured...) the function N as a value
	OpDeepCall Op = "deepcall" // calls the function N, with a depth of 0, for a caller whose depth is Stride
	OpDispatch Op = "dispatch" // (method table) its method N as a value
	OpGo       Op = "go"       // (func(frame))
	OpProtect  Op = "protect"  // (func(frame)) calls it, then what it deferred
	OpDefer    Op = "defer"    // (frame, func(frame))
	OpRecover  Op = "recover"  // (frame) any
	OpPanic    Op = "panic"    // (any)
	OpFail     Op = "fail"     // () panics with the run-time error Name
	OpBadIndex Op = "badindex" // (index, length) panics
	OpWork     Op = "work"     // (steps) counts them
	// OpBadUnsigned is OpBadIndex for an index that has no sign.
	OpBadUnsigned Op = "badunsigned"
)

// Memory, slices and strings. Elem is the shape of an element.
const (
	OpNew          Op = "new"
	OpPack         Op = "pack"        // (elements...) slice
	OpMakeSlice    Op = "makeslice"   // (length, capacity)
	OpAppend       Op = "append"      // (slice, elements...)
	OpAppendSlice  Op = "appendslice" // (slice, slice)
	OpCopy         Op = "copy"
	OpClearSlice   Op = "clearslice"
	OpElement      Op = "element"      // (slice, index) pointer
	OpArrayElement Op = "arrayelement" // (pointer, index) pointer
	OpField        Op = "field"        // (pointer to the struct Elem) pointer to its field N
	OpSlice        Op = "slice"        // (slice, low, high)
	OpSlice3       Op = "slice3"       // (slice, low, high, max)
	OpFromArray    Op = "fromarray"    // (pointer to N elements) slice
	OpToArray      Op = "toarray"      // (slice) pointer to N elements
	OpSubstring    Op = "substring"
	OpConvertText  Op = "converttext" // between a string and a rune, runes or bytes
	OpRangeString  Op = "rangestring" // (string) iterator
	OpNextRune     Op = "nextrune"    // (iterator) ok, offset, rune
)

// Numbers, on float64 and complex128.
const (
	OpMin     Op = "min"
	OpMax     Op = "max"
	OpComplex Op = "complex"
	OpReal    Op = "real"
	OpImag    Op = "imag"
)

// Interfaces.
const (
	OpBox    Op = "box"    // (Type) the interface To
	OpWiden  Op = "widen"  // (an interface with methods) any
	OpAssert Op = "assert" // (any) To, with or without ok; Name is the operand's declared type
	OpEqual  Op = "equal"  // (any, any)
)

// Maps. Type is the map's.
const (
	OpMakeMap  Op = "makemap"
	OpLookup   Op = "lookup" // (map, key) element, with or without ok
	OpUpdate   Op = "update"
	OpDelete   Op = "delete"
	OpClearMap Op = "clearmap"
	OpMapLen   Op = "maplen"
	OpRangeMap Op = "rangemap"  // (map) iterator
	OpNextPair Op = "nextentry" // (iterator) ok, key, element
)

// Channels.
const (
	OpMakeChan Op = "makechan" // (size) a channel of Elem
	OpClose    Op = "close"
	OpChanLen  Op = "chanlen"
	OpChanCap  Op = "chancap"
	// OpSelect has a letter in Name for each case: s takes a channel and a value
	// to send, r a channel to receive from, and d is the default. It returns the
	// case's index or -1, ok, and a value for each r.
	OpSelect Op = "select"
)
