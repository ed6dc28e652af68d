package fhaci

import (
	"cmp"
	"math"
)

// InformationRate returns C(h, γ), in bits per symbol: the rate that binary CPFSK
// supports at γ = Es/N₀ when each symbol is detected alone and noncoherently. With
// ρ = |sinc h| and independent n₁, n₂ ~ CN(0, 1), the two matched filters give
// y₁ = √γ + n₁ and y₂ = ρy₁ + √(1 − ρ²) n₂, and
//
//	C = 1 − E[log₂(1 + I₀(2√γ|y₂|) / I₀(2√γ|y₁|))].
//
// The absolute error is below 10⁻⁸.
func InformationRate(modIndex, snrdB float64) (float64, error) {
	if err := cmp.Or(modIndexDomain.check("ModIndex", modIndex), decibelDomain.check("SNRdB", snrdB)); err != nil {
		return 0, err
	}
	return clamp(1-equivocation(modIndex, fromdB(snrdB)), 0, 1), nil
}

// equivocation returns 1 − C. Both |y₁|, and |y₂| given |y₁|, are Rician.
func equivocation(h, snr float64) float64 {
	rho := math.Abs(sinc(h))
	if snr*(1-rho) > 80 { // 1 − C falls as exp(−γ(1 − ρ)/2)
		return 0
	}
	amplitude, spread := math.Sqrt(snr), math.Sqrt((1-rho*rho)/2)
	gain := 2 * amplitude

	outer, inner := newRician(), newRician()
	outer.set(amplitude, math.Sqrt(0.5), gain*(1-rho), ricianReach)
	mean := 0.0
	for i, t1 := range outer.offsets {
		r1 := amplitude + t1
		base, inverse := gain*(1-rho)*r1, 1/scaledI0(gain*r1)
		// Both amplitudes are seldom far out at once, so the corners are left off.
		inner.set(rho*r1, spread, gain, min(ricianReach, math.Sqrt(ricianReach*ricianReach+4-2*t1*t1)))
		sum := 0.0
		for k, t2 := range inner.offsets {
			sum += inner.weights[k] * softplus(scaledI0(gain*(rho*r1+t2))*inverse, gain*t2-base)
		}
		mean += outer.weights[i] * sum / inner.total
	}
	return mean / outer.total / math.Ln2
}

// softplus returns ln(1 + aeˣ) for a moderate a, to a small absolute error.
func softplus(a, x float64) float64 {
	if x > 100 {
		return log(a) + x
	}
	return log(1 + a*exp(x))
}

// rician is a quadrature rule for |ν + n|, where n is complex Gaussian with
// deviation σ in each part. Its nodes are offsets from ν, which may be huge.
type rician struct {
	offsets, weights []float64
	total            float64
}

// newRician has room for the longest rule.
func newRician() rician {
	return rician{offsets: make([]float64, 0, 96), weights: make([]float64, 0, 96)}
}

// ricianReach is how many deviations hold all but 10⁻¹⁰ of a Rician amplitude.
const ricianReach = 6.8

// set makes the rule for an integrand like softplus(1, slope·r), out to reach deviations.
func (q *rician) set(nu, sigma, slope, reach float64) {
	q.offsets, q.weights, q.total = q.offsets[:0], q.weights[:0], 0
	coupling := nu / (sigma * sigma)
	add := func(z, weight float64) {
		r := nu + z*sigma
		weight *= r * scaledI0(r*coupling) * exp(-z*z/2)
		q.offsets, q.weights = append(q.offsets, z*sigma), append(q.weights, weight)
		q.total += weight
	}
	sharpness := slope * sigma
	if nu > reach*sigma { // clear of r = 0, so the trapezoid rule converges geometrically
		dz := min(0.85, max(1/sharpness, 0.2))
		for k := -int(reach / dz); k <= int(reach/dz); k++ {
			add(float64(k)*dz, 1)
		}
		return
	}
	length := nu/sigma + reach
	rule := legendre96()
	switch demand := length * max(sharpness, 2); {
	case demand < 22:
		rule = legendre32()
	case demand < 42:
		rule = legendre48()
	}
	for i, x := range rule.nodes {
		add(x*length-nu/sigma, rule.weights[i])
	}
}
