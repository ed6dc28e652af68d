package lower

import (
	"fmt"
	"go/types"
	"strconv"
	"strings"
)

// typeText returns t as package reflect spells it. Within type arguments, which
// inner marks, packages go by their paths.
func typeText(t types.Type, inner bool) string {
	switch t := types.Unalias(t).(type) {
	case *types.Named:
		text := qualify(t.Obj(), inner)
		if t.TypeArgs().Len() == 0 {
			return text
		}
		var args []string
		for arg := range t.TypeArgs().Types() {
			args = append(args, typeText(arg, true))
		}
		return text + "[" + strings.Join(args, ",") + "]"
	case *types.Pointer:
		return "*" + typeText(t.Elem(), inner)
	case *types.Slice:
		return "[]" + typeText(t.Elem(), inner)
	case *types.Array:
		return fmt.Sprintf("[%d]%s", t.Len(), typeText(t.Elem(), inner))
	case *types.Map:
		return "map[" + typeText(t.Key(), inner) + "]" + typeText(t.Elem(), inner)
	case *types.Chan:
		return [...]string{types.SendRecv: "chan ", types.SendOnly: "chan<- ", types.RecvOnly: "<-chan "}[t.Dir()] + typeText(t.Elem(), inner)
	case *types.Signature:
		return "func" + signatureText(t, inner)
	case *types.Struct:
		return structText(t, inner)
	case *types.Interface:
		var methods []string
		for m := range t.Methods() {
			name := m.Name()
			if !m.Exported() {
				name = qualify(m, inner)
			}
			methods = append(methods, name+signatureText(m.Signature(), inner))
		}
		return braces("interface", methods)
	case *types.Basic:
		if t.Kind() != types.UnsafePointer {
			return basicKind(t).String()
		}
	}
	return t.String()
}

func qualify(obj types.Object, inner bool) string {
	switch {
	case obj.Pkg() == nil:
		return obj.Name()
	case inner:
		return obj.Pkg().Path() + "." + obj.Name()
	}
	return obj.Pkg().Name() + "." + obj.Name()
}

func structText(t *types.Struct, inner bool) string {
	var fields []string
	for i := range t.NumFields() {
		f := t.Field(i)
		text := typeText(f.Type(), inner)
		switch {
		case f.Embedded():
		case inner && !f.Exported():
			text = qualify(f, inner) + " " + text
		default:
			text = f.Name() + " " + text
		}
		if t.Tag(i) != "" {
			text += " " + strconv.Quote(t.Tag(i))
		}
		fields = append(fields, text)
	}
	return braces("struct", fields)
}

func braces(keyword string, items []string) string {
	if len(items) == 0 {
		return keyword + " {}"
	}
	return keyword + " { " + strings.Join(items, "; ") + " }"
}

func signatureText(sig *types.Signature, inner bool) string {
	var params, results []string
	for v := range sig.Params().Variables() {
		params = append(params, typeText(v.Type(), inner))
	}
	if last := len(params) - 1; sig.Variadic() {
		params[last] = "..." + strings.TrimPrefix(params[last], "[]")
	}
	for v := range sig.Results().Variables() {
		results = append(results, typeText(v.Type(), inner))
	}
	text := "(" + strings.Join(params, ", ") + ")"
	switch len(results) {
	case 0:
		return text
	case 1:
		return text + " " + results[0]
	}
	return text + " (" + strings.Join(results, ", ") + ")"
}
