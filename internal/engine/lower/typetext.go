package lower

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strconv"
	"strings"
)

// typeText returns t as package reflect spells it. Within type arguments, which
// inner marks, packages go by their paths.
func (l *lowerer) typeText(t types.Type, inner bool) string {
	switch t := types.Unalias(t).(type) {
	case *types.Named:
		return l.namedText(t, inner)
	case *types.Pointer:
		return "*" + l.typeText(t.Elem(), inner)
	case *types.Slice:
		return "[]" + l.typeText(t.Elem(), inner)
	case *types.Array:
		return fmt.Sprintf("[%d]%s", t.Len(), l.typeText(t.Elem(), inner))
	case *types.Map:
		return "map[" + l.typeText(t.Key(), inner) + "]" + l.typeText(t.Elem(), inner)
	case *types.Chan:
		of, ok := types.Unalias(t.Elem()).(*types.Chan)
		if ok && t.Dir() == types.SendRecv && of.Dir() == types.RecvOnly {
			return "chan (" + l.typeText(of, inner) + ")"
		}
		keywords := [...]string{types.SendRecv: "chan ", types.SendOnly: "chan<- ", types.RecvOnly: "<-chan "}
		return keywords[t.Dir()] + l.typeText(t.Elem(), inner)
	case *types.Signature:
		return "func" + l.signatureText(t, inner)
	case *types.Struct:
		return l.structText(t, inner)
	case *types.Interface:
		var methods []string
		for m := range t.Methods() {
			name := m.Name()
			if !m.Exported() {
				name = qualify(m, inner)
			}
			methods = append(methods, name+l.signatureText(m.Signature(), inner))
		}
		return braces("interface", methods)
	case *types.Basic:
		if t.Kind() != types.UnsafePointer {
			return basicKind(t).String()
		}
	}
	return t.String()
}

// namedText adds to a name what tells its declarations and instances apart.
func (l *lowerer) namedText(t *types.Named, inner bool) string {
	text, number := qualify(t.Obj(), inner), l.localTypes[t.Obj().Pos()]
	var groups []string
	for _, args := range [][]types.Type{l.enclosingArgs(t.Obj().Pos()), slices.Collect(t.TypeArgs().Types())} {
		var texts []string
		for _, arg := range args {
			texts = append(texts, l.typeText(arg, true))
		}
		if texts != nil {
			groups = append(groups, strings.Join(texts, ","))
		}
	}
	if groups != nil {
		text += "[" + strings.Join(groups, ";") + "]"
	}
	if inner && number > 0 {
		text += fmt.Sprint("·", number)
	}
	return text
}

// enclosingArgs returns the type arguments of the generic function that declares
// a type at pos. That instance has led to the function being written.
func (l *lowerer) enclosingArgs(pos token.Pos) []types.Type {
	for j := l.job; j != nil && l.localTypes[pos] > 0; j = j.from {
		if syntax := j.fn.Syntax(); syntax != nil && syntax.Pos() <= pos && pos < syntax.End() {
			return j.fn.TypeArgs()
		}
	}
	return nil
}

// numberLocalTypes counts the types declared in functions, as the compiler does.
func numberLocalTypes(file *ast.File) map[token.Pos]int {
	numbers := map[token.Pos]int{}
	for _, decl := range file.Decls {
		top, _ := decl.(*ast.GenDecl)
		for n := range ast.Preorder(decl) {
			if spec, ok := n.(*ast.TypeSpec); ok && !spec.Assign.IsValid() && (top == nil || top.Tok != token.TYPE) {
				numbers[spec.Name.Pos()] = len(numbers) + 1
			}
		}
	}
	return numbers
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

func (l *lowerer) structText(t *types.Struct, inner bool) string {
	var fields []string
	for i := range t.NumFields() {
		f := t.Field(i)
		text := l.typeText(f.Type(), inner)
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

func (l *lowerer) signatureText(sig *types.Signature, inner bool) string {
	var params, results []string
	for v := range sig.Params().Variables() {
		params = append(params, l.typeText(v.Type(), inner))
	}
	if last := len(params) - 1; sig.Variadic() {
		params[last] = "..." + strings.TrimPrefix(params[last], "[]")
	}
	for v := range sig.Results().Variables() {
		results = append(results, l.typeText(v.Type(), inner))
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
