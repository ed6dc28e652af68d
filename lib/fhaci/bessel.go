package fhaci

import (
	"math"
	"sync"
)

const (
	besselEnd   = 32 // where the table gives way to the asymptotic series
	besselSteps = 64 // table points per unit
)

// besselTable holds ln I₀(x) − x and its slope per step, from the power series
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
		points[i] = [2]float64{math.Log(i0) - x, (i1/i0 - 1) / besselSteps}
	}
	return points
})

// logScaledI0 returns ln I₀(x) − x for x ≥ 0, to within 10⁻¹⁰.
func logScaledI0(x float64) float64 {
	if x >= besselEnd { // the logarithm of DLMF 10.40.1
		u := 1 / x
		return u*(1./8+u*(1./16+u*(25./384+u*(13./128+u*(1073./5120+u*103./192))))) - log(2*math.Pi*x)/2
	}
	i := int(x * besselSteps)
	t := x*besselSteps - float64(i)
	points := besselTable()
	a, b := points[i], points[i+1]
	rise := b[0] - a[0]
	return a[0] + t*(a[1]+t*(3*rise-2*a[1]-b[1]+t*(a[1]+b[1]-2*rise))) // Hermite's cubic
}
