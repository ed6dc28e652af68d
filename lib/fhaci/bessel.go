package fhaci

import (
	"math"
	"sync"
)

const (
	besselEnd   = 32  // where the table gives way to the asymptotic series
	besselSteps = 128 // table points per unit
)

// besselTable holds e⁻ˣI₀(x) and its slope per step, from the power series
// of I₀ and I₁ (DLMF 10.25.2).
var besselTable = sync.OnceValue(func() [][2]float64 {
	points := make([][2]float64, besselEnd*besselSteps+1)
	for i := range points {
		x := float64(i) / besselSteps
		i0, i1 := 0.0, 0.0
		for k, term := 1.0, 1.0; term > 1e-17*i0; k++ {
			i0 += term
			i1 += term * x / (2 * k)
			term *= x * x / (4 * k * k)
		}
		points[i] = [2]float64{i0 * exp(-x), (i1 - i0) * exp(-x) / besselSteps}
	}
	return points
})

// scaledI0 returns e⁻ˣI₀(x) for x ≥ 0, with a relative error below 10⁻¹⁰.
func scaledI0(x float64) float64 {
	if x >= besselEnd { // DLMF 10.40.1
		u := 1 / x
		series := 1 + u*(1./8+u*(9./128+u*(75./1024+u*(3675./32768+u*(59535./262144+u*(2401245./4194304))))))
		return series * math.Sqrt(u*(1/(2*math.Pi)))
	}
	i := int(x * besselSteps)
	t := x*besselSteps - float64(i)
	points := besselTable()
	a, b := points[i], points[i+1]
	rise := b[0] - a[0]
	return a[0] + t*(a[1]+t*(3*rise-2*a[1]-b[1]+t*(a[1]+b[1]-2*rise))) // Hermite's cubic
}
