package lower

import (
	"go/types"
	"reflect"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/hopbook/hopbook/internal/engine/forge"
	"github.com/hopbook/hopbook/internal/engine/symbols"
)

// isCompiled reports whether the binary can hold t: a library's, and not generic.
func (l *lowerer) isCompiled(t *types.Named) bool {
	return t.Obj().Pkg() != nil && t.Obj().Pkg() != l.pkg && t.TypeArgs().Len() == 0
}

// typeID returns the index of t in Types, and sees that its methods get written.
func (l *lowerer) typeID(t types.Type) int {
	t = types.Default(types.Unalias(t))
	if id, ok := l.typeOf.At(t).(int); ok {
		return id
	}
	id := len(l.Types)
	named, isNamed := t.(*types.Named)
	if isNamed && named.Obj().Pkg() != l.pkg && named.TypeArgs().Len() > 0 {
		// The stand-ins have their own copy of package iter.
		text := l.typeText(t, true)
		if earlier, ok := l.libraryGenerics[text]; ok {
			return earlier
		}
		l.libraryGenerics[text] = id
	}
	l.typeOf.Set(t, id)
	l.Types = append(l.Types, Type{}) // before its parts, which may lead back to it

	var desc Type
	switch {
	case !isNamed:
		desc = l.describe(t)
		embeds := slices.ContainsFunc(desc.Fields, func(f Field) bool { return f.Embedded })
		if desc.Kind == reflect.Interface && len(desc.Methods) > 0 || embeds {
			desc.Text = l.typeText(t, false)
		}
	case named.Obj().Pkg() == nil:
		desc = Type{Name: "error"}
	case l.isCompiled(named):
		desc = Type{Path: named.Obj().Pkg().Path(), Name: named.Obj().Name()}
		if symbols.Type(desc.Path, desc.Name) == nil {
			l.refuse("type %s is not built into the interpreter", t)
		}
	default:
		desc = l.describe(t.Underlying())
		desc.Text, desc.Named, desc.Path = l.typeText(t, false), true, named.Obj().Pkg().Path()
	}
	if desc.Text != "" {
		l.requireRuntime(forge.Supported(), "put a cell's type in an interface or a map")
	}
	if desc.Text != "" && desc.Kind != reflect.Interface {
		desc.Methods = l.methods(t)
	}
	l.Types[id] = desc
	return id
}

// describe gives the structure of a type that has no name.
func (l *lowerer) describe(t types.Type) Type {
	switch t := t.(type) {
	case *types.Pointer:
		return Type{Kind: reflect.Pointer, Parts: []int{l.typeID(t.Elem())}}
	case *types.Slice:
		return Type{Kind: reflect.Slice, Parts: []int{l.typeID(t.Elem())}}
	case *types.Array:
		return Type{Kind: reflect.Array, Len: int(t.Len()), Parts: []int{l.typeID(t.Elem())}}
	case *types.Map:
		return Type{Kind: reflect.Map, Parts: []int{l.typeID(t.Key()), l.typeID(t.Elem())}}
	case *types.Chan:
		dir := [...]reflect.ChanDir{
			types.SendRecv: reflect.BothDir, types.SendOnly: reflect.SendDir, types.RecvOnly: reflect.RecvDir,
		}
		return Type{Kind: reflect.Chan, Dir: dir[t.Dir()], Parts: []int{l.typeID(t.Elem())}}
	case *types.Signature:
		params, results := l.typeIDs(t.Params()), l.typeIDs(t.Results())
		return Type{Kind: reflect.Func, Parts: params, Results: results, Variadic: t.Variadic()}
	case *types.Struct:
		desc := Type{Kind: reflect.Struct, Path: l.pkg.Path()}
		for i := range t.NumFields() {
			desc.Parts = append(desc.Parts, l.typeID(t.Field(i).Type()))
			desc.Fields = append(desc.Fields, Field{t.Field(i).Name(), t.Tag(i), t.Field(i).Embedded()})
		}
		return desc
	case *types.Interface:
		desc := Type{Kind: reflect.Interface, Path: l.pkg.Path()}
		for m := range t.Methods() {
			l.refuseForeign(m)
			desc.Methods = append(desc.Methods, Method{Name: m.Name(), Type: l.methodType(m.Signature())})
		}
		return desc
	}
	return Type{Kind: basicKind(t.(*types.Basic))}
}

func (l *lowerer) typeIDs(tuple *types.Tuple) []int {
	var ids []int
	for v := range tuple.Variables() {
		ids = append(ids, l.typeID(v.Type()))
	}
	return ids
}

func (l *lowerer) methodType(sig *types.Signature) int {
	return l.typeID(types.NewSignatureType(nil, nil, nil, sig.Params(), sig.Results(), sig.Variadic()))
}

func (l *lowerer) isForeign(m types.Object) bool { return !m.Exported() && m.Pkg() != l.pkg }

func (l *lowerer) refuseForeign(m types.Object) {
	if l.isForeign(m) {
		l.refuse("the interpreter cannot give a cell's type the private method %s of package %s",
			m.Name(), m.Pkg().Path())
	}
}

// methods lists the methods of t and *t in the runtime's order. It leaves out
// those that are private to a library, or belong to a library's generic type.
func (l *lowerer) methods(t types.Type) []Method {
	var exported, private []Method
	onValue := l.prog.MethodSets.MethodSet(t)
	for sel := range l.prog.MethodSets.MethodSet(types.NewPointer(t)).Methods() {
		m := sel.Obj().(*types.Func)
		if l.isForeign(m) || m.Origin() != m && m.Pkg() != l.pkg {
			continue
		}
		method := Method{Name: m.Name(), Type: l.methodType(sel.Type().(*types.Signature))}
		method.OnPointer = l.entry(l.prog.MethodValue(sel))
		if sel := onValue.Lookup(m.Pkg(), m.Name()); sel != nil {
			method.OnValue = l.entry(l.prog.MethodValue(sel))
		}
		if m.Exported() {
			exported = append(exported, method)
		} else {
			private = append(private, method)
		}
	}
	return append(exported, private...)
}

func (l *lowerer) entry(method *ssa.Function) int {
	if l.entries++; l.entries > forge.MaxEntries {
		l.refuse("the interpreter allows a report's types about %d methods in all", forge.MaxEntries/2)
	}
	l.noteValue(method)
	return l.funcID(method)
}
