package interpret

import (
	"fmt"
	"reflect"

	"github.com/hopbook/hopbook/internal/engine/forge"
	"github.com/hopbook/hopbook/internal/engine/lower"
	"github.com/hopbook/hopbook/internal/host"
)

// values are the arguments or results of a reflective helper.
type values = []reflect.Value

// helper makes h. Each family of helpers returns either a func(values) values,
// or a plain function whose parameters and results are laid out as the
// signature's are, or nil for an Op that is not its own.
func (m *machine) helper(h lower.Helper) reflect.Value {
	sig := m.shapes[h.Signature]
	for _, family := range []func(lower.Helper, reflect.Type) any{
		m.callHelper, m.panicHelper, m.sliceHelper, textHelper, numberHelper,
		m.interfaceHelper, m.mapHelper, m.channelHelper,
	} {
		switch fn := family(h, sig).(type) {
		case nil:
		case func(values) values:
			return reflect.MakeFunc(sig, func(in values) values {
				out := fn(in)[:sig.NumOut()] // ok may not be wanted
				for i, v := range out {
					out[i] = forge.Cast(v, sig.Out(i))
				}
				return out
			})
		default:
			return forge.Cast(reflect.ValueOf(fn), sig)
		}
	}
	panic(fmt.Sprintf("no helper %q", h.Op))
}

func numberHelper(h lower.Helper, _ reflect.Type) any {
	switch h.Op {
	case lower.OpWork:
		return host.Work
	case lower.OpMin:
		return func(x, y float64) float64 { return min(x, y) }
	case lower.OpMax:
		return func(x, y float64) float64 { return max(x, y) }
	case lower.OpComplex:
		return func(x, y float64) complex128 { return complex(x, y) }
	case lower.OpReal:
		return func(z complex128) float64 { return real(z) }
	case lower.OpImag:
		return func(z complex128) float64 { return imag(z) }
	}
	return nil
}
