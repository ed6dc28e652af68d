package lower

import (
	"fmt"
	exact "go/constant"
	"go/types"
	"math"
	"reflect"

	"golang.org/x/tools/go/ssa"
)

func (l *lowerer) addConstant(c Constant) operand {
	key := fmt.Sprintf("%d %d %d %s %s %d %s", c.Shape, c.Bits, c.Imag, c.Path, c.Name, c.Func, c.Text)
	return operand{fmt.Sprint("K", intern(l.constantIDs, &l.Constants, key, c)), c.Shape, constant}
}

func (l *lowerer) zero(shape int) operand { return l.addConstant(Constant{Shape: shape}) }

func (l *lowerer) integer(n int64) operand {
	return l.addConstant(Constant{Shape: intShape, Bits: uint64(n)})
}

// literal returns the value of c, rounded to its type as the compiler does it.
func (l *lowerer) literal(c *ssa.Const) operand {
	k := Constant{Shape: l.shape(c.Type())}
	kind := l.Shapes[k.Shape].Kind
	round := func(v exact.Value) uint64 {
		x, _ := exact.Float64Val(v)
		if kind == reflect.Float32 || kind == reflect.Complex64 {
			single, _ := exact.Float32Val(v)
			x = float64(single)
		}
		return math.Float64bits(x + 0) // a constant has no negative zero
	}
	switch {
	case c.Value == nil:
	case kind == reflect.Bool:
		if exact.BoolVal(c.Value) {
			k.Bits = 1
		}
	case kind == reflect.String:
		k.Text = []byte(exact.StringVal(c.Value))
	case isBasic(c.Type(), types.IsInteger):
		if n, ok := exact.Int64Val(exact.ToInt(c.Value)); ok {
			k.Bits = uint64(n)
		} else {
			k.Bits, _ = exact.Uint64Val(exact.ToInt(c.Value))
		}
	default:
		k.Bits, k.Imag = round(exact.Real(c.Value)), round(exact.Imag(c.Value))
	}
	return l.addConstant(k)
}

// symbol returns a library's function, or the address of its variable.
func (l *lowerer) symbol(obj types.Object) operand {
	l.requireSymbol(obj)
	return l.addConstant(Constant{Shape: pointerShape, Path: obj.Pkg().Path(), Name: obj.Name()})
}

// funcValue returns a function that captures nothing.
func (l *lowerer) funcValue(fn *ssa.Function) operand {
	if fn.Blocks == nil {
		return l.symbol(fn.Object())
	}
	l.noteValue(fn)
	return l.addConstant(Constant{Shape: pointerShape, Func: l.funcID(fn)})
}
