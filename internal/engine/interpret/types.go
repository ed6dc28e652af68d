package interpret

import (
	"fmt"
	"go/token"
	"reflect"
	"slices"
	"unsafe"

	"github.com/hopbook/hopbook/internal/engine/forge"
	"github.com/hopbook/hopbook/internal/engine/lower"
	"github.com/hopbook/hopbook/internal/engine/symbols"
)

func basic(kind reflect.Kind) reflect.Type {
	for _, v := range []any{
		false, 0, int8(0), int16(0), int32(0), int64(0), uint(0), uint8(0), uint16(0), uint32(0), uint64(0), uintptr(0),
		float32(0), 0.0, complex64(0), 0i, "", unsafe.Pointer(nil),
	} {
		if t := reflect.TypeOf(v); t.Kind() == kind {
			return t
		}
	}
	panic(fmt.Sprint("no basic type of kind ", kind))
}

func each(ids []int, get func(int) reflect.Type) []reflect.Type {
	types := make([]reflect.Type, len(ids))
	for i, id := range ids {
		types[i] = get(id)
	}
	return types
}

func plainStruct(types []reflect.Type) reflect.Type {
	fields := make([]reflect.StructField, len(types))
	for i, t := range types {
		fields[i] = reflect.StructField{Name: fmt.Sprint("F", i), Type: t}
	}
	return reflect.StructOf(fields)
}

func (m *machine) makeShapes() {
	earlier := func(id int) reflect.Type { return m.shapes[id] }
	for _, s := range m.Shapes {
		var t reflect.Type
		switch parts := each(s.Parts, earlier); s.Kind {
		case reflect.Array:
			t = reflect.ArrayOf(s.Len, parts[0])
		case reflect.Slice:
			t = reflect.SliceOf(parts[0])
		case reflect.Struct:
			t = plainStruct(parts)
		case reflect.Func:
			t = reflect.FuncOf(parts, each(s.Results, earlier), false)
		default:
			t = basic(s.Kind)
		}
		m.shapes = append(m.shapes, t)
	}
}

// makeTypes defines each forged type only after all have been started, so that
// they can refer to each other.
func (m *machine) makeTypes() {
	m.types = make([]reflect.Type, len(m.Types))
	for id := range m.Types {
		m.typ(id)
	}
	for _, define := range m.undefined {
		define()
	}
}

func (m *machine) typ(id int) reflect.Type {
	if m.types[id] != nil {
		return m.types[id]
	}
	switch t := m.Types[id]; {
	case t.Name == "error" && t.Path == "":
		m.types[id] = reflect.TypeFor[error]()
	case t.Name != "":
		m.types[id] = symbols.Type(t.Path, t.Name)
	case t.Text != "":
		m.types[id] = m.start(id)
	default:
		m.types[id] = m.compose(t)
	}
	return m.types[id]
}

// compose makes a type that has no name and no methods.
func (m *machine) compose(t lower.Type) reflect.Type {
	switch parts := each(t.Parts, m.typ); t.Kind {
	case reflect.Pointer:
		return reflect.PointerTo(parts[0])
	case reflect.Slice:
		return reflect.SliceOf(parts[0])
	case reflect.Array:
		return reflect.ArrayOf(t.Len, parts[0])
	case reflect.Map:
		return reflect.MapOf(parts[0], parts[1])
	case reflect.Chan:
		return reflect.ChanOf(t.Dir, parts[0])
	case reflect.Func:
		return reflect.FuncOf(parts, each(t.Results, m.typ), t.Variadic)
	case reflect.Struct:
		return reflect.StructOf(m.fields(t))
	case reflect.Interface:
		return reflect.TypeFor[any]()
	}
	return basic(t.Kind)
}

func (m *machine) fields(t lower.Type) []reflect.StructField {
	fields := make([]reflect.StructField, len(t.Fields))
	for i, f := range t.Fields {
		fields[i] = reflect.StructField{
			Name: f.Name, Type: m.typ(t.Parts[i]), Tag: reflect.StructTag(f.Tag), Anonymous: f.Embedded,
		}
		if !token.IsExported(f.Name) {
			fields[i].PkgPath = t.Path
		}
	}
	return fields
}

// layout returns a type that is stored, compared and hashed as type id is, and
// refers to no forged type.
func (m *machine) layout(id int) reflect.Type {
	t := m.Types[id]
	switch t.Kind {
	case reflect.Invalid: // compiled
		return m.typ(id)
	case reflect.Array:
		return reflect.ArrayOf(t.Len, m.layout(t.Parts[0]))
	case reflect.Struct:
		return plainStruct(each(t.Parts, m.layout))
	case reflect.Func:
		ints := slices.Repeat([]reflect.Type{reflect.TypeFor[int]()}, len(t.Parts)+len(t.Results))
		return reflect.FuncOf(ints, nil, false)
	case reflect.Interface:
		if len(t.Methods) > 0 {
			return reflect.TypeFor[error]()
		}
		return reflect.TypeFor[any]()
	case reflect.Pointer:
		return reflect.TypeFor[*byte]()
	case reflect.Slice:
		return reflect.TypeFor[[]byte]()
	case reflect.Map:
		return reflect.TypeFor[map[int]int]()
	case reflect.Chan:
		return reflect.TypeFor[chan int]()
	}
	return basic(t.Kind)
}

func (m *machine) start(id int) reflect.Type {
	t := m.Types[id]
	spec := forge.Spec{Text: t.Text, Named: t.Named, PkgPath: t.Path, Shape: m.layout(id)}
	if t.Kind != reflect.Interface {
		spec.Methods, spec.PointerMethods = len(t.Methods), len(t.Methods)
	}
	forged := forge.New(spec)
	m.undefined = append(m.undefined, func() { m.define(forged, t) })
	return forged.Reflect()
}

func (m *machine) define(forged *forge.Type, t lower.Type) {
	var methods []forge.Method
	for _, method := range t.Methods {
		methods = append(methods, forge.Method{
			Name: method.Name, Type: m.typ(method.Type),
			OnValue: m.entry(method.OnValue), OnPointer: m.entry(method.OnPointer),
		})
	}
	switch t.Kind {
	case reflect.Interface:
		forged.DefineInterface(methods)
		return
	case reflect.Struct:
		forged.DefineStruct(m.fields(t))
	default:
		forged.Define(m.compose(t))
	}
	for _, method := range methods {
		forged.AddMethod(method)
	}
}

func (m *machine) entry(fn int) *forge.Entry {
	if fn == 0 {
		return nil
	}
	e := forge.NewEntry()
	e.Bind(m.closure(fn, nil))
	return e
}
