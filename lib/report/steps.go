package report

import "math/big"

// Steps returns from, from+step and so on, up to and including to. It counts in
// decimal, so Steps(0, 0.3, 0.1) ends at exactly 0.3.
func Steps(from, to, step float64) []float64 {
	const most = 10_000_000
	require(isFinite(from) && isFinite(to) && isFinite(step) && step != 0 && (to-from)/step >= 0,
		"Steps", "steps of %v do not lead from %v to %v", step, from, to)
	require((to-from)/step < most, "Steps", "steps of %v from %v to %v make more than %d values", step, from, to, most)

	first, stride := decimal(from, -1), decimal(step, -1)
	// A step such as 1/11 is rounded, and must still reach the end.
	const slack = 1e-8
	count := float(quo(sub(decimal(to, -1), first), stride))
	last := int(count + slack)
	values := make([]float64, last+1)

	// Over a common denominator each value is one division of whole numbers,
	// which is correctly rounded while they fit in 53 bits.
	unit := new(big.Rat).SetInt(new(big.Int).Mul(first.Denom(), stride.Denom()))
	start, stretch, scale := float(mul(first, unit)), float(mul(stride, unit)), float(unit)
	if scale > 1<<53 {
		start, stretch, scale = from, step, 1
	}
	for i := range values {
		values[i] = (start + float64(float64(i)*stretch)) / scale // the conversion forbids a fused multiply-add
	}
	if last > 0 && count-float64(last) < slack {
		values[last] = to
	}
	return values
}
