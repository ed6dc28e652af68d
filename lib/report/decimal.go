package report

import (
	"math"
	"math/big"
	"strconv"
	"strings"
)

// significant writes v to at most digits significant digits, or with -1 to as
// many as identify it. Whole digits are never rounded away, and an exponent is
// used only for very large and very small numbers.
func significant(v float64, digits int) string {
	size := math.Abs(v)
	if digits > 0 && size >= math.Pow10(digits) && size < 1e15 {
		v = math.Round(v)
	} else if rounded, err := strconv.ParseFloat(strconv.FormatFloat(v, 'g', digits, 64), 64); err == nil {
		v = rounded
	}
	switch size = math.Abs(v); {
	case size == 0:
		return "0"
	case size < 1e-5 || size >= 1e15:
		return strings.Replace(strconv.FormatFloat(v, 'e', -1, 64), "e-0", "e-", 1)
	}
	return strconv.FormatFloat(v, 'f', -1, 64)
}

// withMinus gives a number, as it is shown, a minus sign in place of a hyphen.
func withMinus(number string) string { return strings.ReplaceAll(number, "-", "−") }

// decimal returns the exact value of what [significant] writes for a finite v.
func decimal(v float64, digits int) *big.Rat {
	r, _ := new(big.Rat).SetString(significant(v, digits))
	return r
}

func float(r *big.Rat) float64 {
	v, _ := r.Float64()
	return v
}

func sub(a, b *big.Rat) *big.Rat { return new(big.Rat).Sub(a, b) }
func mul(a, b *big.Rat) *big.Rat { return new(big.Rat).Mul(a, b) }
func quo(a, b *big.Rat) *big.Rat { return new(big.Rat).Quo(a, b) }
func abs(a *big.Rat) *big.Rat    { return new(big.Rat).Abs(a) }
