package interpret

import (
	"fmt"
	"reflect"

	"github.com/hopbook/hopbook/internal/engine/forge"
	"github.com/hopbook/hopbook/internal/engine/lower"
)

func (m *machine) interfaceHelper(h lower.Helper, sig reflect.Type) any {
	switch h.Op {
	case lower.OpBox:
		from, to := m.types[h.Type], m.types[h.To]
		return func(in values) values { return values{assign(to, forge.Cast(in[0], from))} }
	case lower.OpWiden:
		return func(v error) any { return v } // all interfaces with methods look alike
	case lower.OpEqual:
		return func(a, b any) bool { return a == b }
	case lower.OpAssert:
		to := m.types[h.To]
		return func(in values) values {
			v := forge.Cast(in[0], reflect.TypeFor[any]()).Elem()
			switch {
			case v.IsValid() && (v.Type() == to || to.Kind() == reflect.Interface && v.Type().Implements(to)):
				return values{assign(to, v), reflect.ValueOf(true)}
			case sig.NumOut() == 1:
				panic(runtimeError("interface conversion: " + mismatch(h.Name, v, to)))
			}
			return values{reflect.Zero(to), reflect.ValueOf(false)}
		}
	}
	return nil
}

func assign(t reflect.Type, v reflect.Value) reflect.Value {
	variable := reflect.New(t).Elem()
	variable.Set(v)
	return variable
}

// mismatch words a failed type assertion as the runtime does.
func mismatch(declared string, v reflect.Value, to reflect.Type) string {
	switch isInterface := to.Kind() == reflect.Interface; {
	case !v.IsValid() && isInterface:
		return fmt.Sprintf("interface is nil, not %v", to)
	case !v.IsValid():
		return fmt.Sprintf("%s is nil, not %v", declared, to)
	case isInterface:
		return fmt.Sprintf("%v is not %v: missing method %s", v.Type(), to, forge.MissingMethod(v.Type(), to))
	case v.Type().String() == to.String():
		return fmt.Sprintf("%s is %v, not %v (types from different scopes)", declared, v.Type(), to)
	}
	return fmt.Sprintf("%s is %v, not %v", declared, v.Type(), to)
}
