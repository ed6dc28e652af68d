package report

import (
	"math"
	"strconv"
	"strings"
)

// Number writes v as a reader would: to so many significant digits, with commas
// between thousands and a true minus sign. It takes a power of ten below 0.001,
// and from a million on if digits are rounded away. With 0 digits it rounds to
// a whole number.
//
//	Number(4201.754, 3)  // 4,200
//	Number(0.5, 3)       // 0.500
//	Number(-1.234e-7, 2) // −1.2 × 10⁻⁷
//	Number(1234567.8, 0) // 1,234,568
func Number(v float64, digits int) string {
	require(digits >= 0 && digits <= 17, "Number", "there must be from 0 to 17 digits, not %d", digits)
	switch {
	case math.IsNaN(v):
		return "NaN"
	case v == 0, digits == 0 && math.Abs(v) < 0.5:
		return "0"
	case v < 0:
		return "−" + Number(-v, digits)
	case math.IsInf(v, 0):
		return "∞"
	case digits == 0 && v < 1e15:
		return withThousands(strconv.FormatFloat(math.Round(v), 'f', 0, 64))
	}
	mantissa, power, _ := strings.Cut(strconv.FormatFloat(v, 'e', digits-1, 64), "e")
	exponent, _ := strconv.Atoi(power)
	figures := strings.Replace(mantissa, ".", "", 1)
	switch whole := exponent + 1; {
	case exponent < -3, exponent >= 6 && whole > digits:
		const space = "\u00a0" // keeps the number on one line
		return mantissa + space + "×" + space + "10" + superscript(exponent)
	case whole <= 0:
		return "0." + strings.Repeat("0", -whole) + figures
	case whole >= digits:
		return withThousands(figures + strings.Repeat("0", whole-digits))
	default:
		return withThousands(figures[:whole]) + "." + figures[whole:]
	}
}

func withThousands(digits string) string {
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}

func superscript(n int) string {
	raised := []rune("⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
	return strings.Map(func(r rune) rune { return raised[strings.IndexRune("-0123456789", r)] }, strconv.Itoa(n))
}
