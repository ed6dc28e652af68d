package lower

import (
	"fmt"
	"go/types"
	"reflect"
	"runtime"
	"slices"
	"strconv"

	"github.com/hopbook/hopbook/internal/engine/symbols"
)

// The shapes that every program has, in the order of basicShapes.
const (
	boolShape = iota
	intShape
	floatShape
	complexShape
	stringShape
	pointerShape
	interfaceShape
	opaqueElemShape
	opaqueSliceShape // a slice whose elements contain such slices
)

var sizes = types.SizesFor("gc", runtime.GOARCH)

func (l *lowerer) basicShapes() {
	kinds := []reflect.Kind{
		reflect.Bool, reflect.Int, reflect.Float64, reflect.Complex128, reflect.String, reflect.UnsafePointer,
	}
	for _, kind := range kinds {
		l.addShape(Shape{Kind: kind})
	}
	l.addShape(Shape{Kind: reflect.Struct, Parts: []int{pointerShape, pointerShape}})
	l.addShape(Shape{Kind: reflect.Struct})
	l.addShape(Shape{Kind: reflect.Slice, Parts: []int{opaqueElemShape}})
}

func (l *lowerer) addShape(s Shape) int {
	key := []byte{byte(s.Kind)}
	for _, n := range slices.Concat([]int{s.Len, len(s.Parts)}, s.Parts, s.Results) {
		key = append(strconv.AppendInt(key, int64(n), 36), ' ')
	}
	return intern(l.shapeIDs, &l.Shapes, string(key), s)
}

// shape returns the layout of t.
func (l *lowerer) shape(t types.Type) int {
	if id, ok := l.shapeOf.At(t).(int); ok {
		return id
	}
	id := pointerShape
	switch u := t.Underlying().(type) {
	case *types.Basic:
		id = l.addShape(Shape{Kind: basicKind(u)})
	case *types.Interface:
		id = interfaceShape
	case *types.Array:
		id = l.addShape(Shape{Kind: reflect.Array, Len: int(u.Len()), Parts: []int{l.shape(u.Elem())}})
	case *types.Slice:
		id = opaqueSliceShape
		if !l.isEndless(u.Elem(), nil) {
			id = l.addShape(Shape{Kind: reflect.Slice, Parts: []int{l.shape(u.Elem())}})
		}
	case *types.Struct:
		l.checkLayout(t)
		s := Shape{Kind: reflect.Struct}
		for f := range u.Fields() {
			s.Parts = append(s.Parts, l.shape(f.Type()))
		}
		id = l.addShape(s)
	}
	l.shapeOf.Set(t, id)
	return id
}

// isEndless reports whether spelling out t's fields and elements never ends, as
// in a tree that holds a slice of trees.
func (l *lowerer) isEndless(t types.Type, outer []types.Type) bool {
	if slices.ContainsFunc(outer, func(o types.Type) bool { return types.Identical(o, t) }) {
		return true
	}
	switch u := t.Underlying().(type) {
	case *types.Array:
		return l.isEndless(u.Elem(), append(outer, t))
	case *types.Slice:
		return l.isEndless(u.Elem(), append(outer, t))
	case *types.Struct:
		for f := range u.Fields() {
			if l.isEndless(f.Type(), append(outer, t)) {
				return true
			}
		}
	}
	return false
}

// checkLayout refuses a library's struct that is laid out here otherwise than
// in the type data, which were made on one system.
func (l *lowerer) checkLayout(t types.Type) {
	named, ok := types.Unalias(t).(*types.Named)
	if !ok || !l.isCompiled(named) || !named.Obj().Exported() || !symbols.HasPackage(named.Obj().Pkg().Path()) {
		return
	}
	compiled := symbols.Type(named.Obj().Pkg().Path(), named.Obj().Name())
	if compiled == nil {
		return
	}
	fields := slices.Collect(t.Underlying().(*types.Struct).Fields())
	same := compiled.Kind() == reflect.Struct && compiled.NumField() == len(fields)
	same = same && int64(compiled.Size()) == sizes.Sizeof(t)
	for i, offset := range sizes.Offsetsof(fields) {
		same = same && compiled.Field(i).Name == fields[i].Name() && int64(compiled.Field(i).Offset) == offset
	}
	if !same {
		l.refuse("the interpreter does not know the fields that %s has on this system", t)
	}
}

func basicKind(t *types.Basic) reflect.Kind {
	switch kind := types.Default(t).(*types.Basic).Kind(); kind {
	case types.String:
		return reflect.String
	case types.UnsafePointer, types.UntypedNil:
		return reflect.UnsafePointer
	default:
		return reflect.Kind(kind) // the two lists agree from Bool to Complex128
	}
}

// signature returns the shape of a function, with its receiver as the first
// parameter and a variadic one as a slice.
func (l *lowerer) signature(sig *types.Signature) int {
	params := l.shapes(sig.Params())
	if sig.Recv() != nil {
		params = slices.Insert(params, 0, l.shape(sig.Recv().Type()))
	}
	return l.funcShape(params, l.shapes(sig.Results()))
}

func (l *lowerer) funcShape(params, results []int) int {
	const most = 128                       // for reflect.FuncOf
	if len(params)+len(results) > most-4 { // room for at, depth and two frames
		l.refuse("the interpreter allows a function %d parameters, results and captured variables", most-4)
	}
	return l.addShape(Shape{Kind: reflect.Func, Parts: params, Results: results})
}

// shapes returns the shape of each value that an expression of type t has.
func (l *lowerer) shapes(t types.Type) []int {
	tuple, ok := t.(*types.Tuple)
	if !ok {
		return []int{l.shape(t)}
	}
	var list []int
	for v := range tuple.Variables() {
		list = append(list, l.shape(v.Type()))
	}
	return list
}

// spell returns a shape's name in the source.
func (l *lowerer) spell(shape int) string {
	switch kind := l.Shapes[shape].Kind; {
	case kind == reflect.UnsafePointer:
		return "P"
	case kind <= reflect.Complex128 || kind == reflect.String:
		return kind.String()
	}
	return fmt.Sprint("t", shape)
}

// holdsFloat reports whether a value of this shape can be a negative zero.
func (l *lowerer) holdsFloat(shape int) bool {
	s := l.Shapes[shape]
	if s.Kind == reflect.Struct || s.Kind == reflect.Array {
		return slices.ContainsFunc(s.Parts, l.holdsFloat)
	}
	return reflect.Float32 <= s.Kind && s.Kind <= reflect.Complex128
}

func isBasic(t types.Type, info types.BasicInfo) bool {
	b, ok := t.Underlying().(*types.Basic)
	return ok && b.Info()&info != 0
}

// elem returns what a pointer, slice, array, channel or map holds.
func elem(t types.Type) types.Type {
	return t.Underlying().(interface{ Elem() types.Type }).Elem()
}
