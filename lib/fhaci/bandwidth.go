package fhaci

import (
	"cmp"
	"math"
)

// Bandwidth returns W, in symbol rates: the width of the band about the carrier
// that holds the share inBandPower of the power of binary CPFSK. W rises almost
// vertically where the band's edge crosses a null of the [Spectrum].
func Bandwidth(modIndex, inBandPower float64) (float64, error) {
	err := cmp.Or(modIndexDomain.check("ModIndex", modIndex), inBandDomain.check("InBandPower", inBandPower))
	if err != nil {
		return 0, err
	}
	return bandwidth(modIndex, inBandPower), nil
}

// SpectralEfficiency returns η = 1/[Bandwidth], in symbols per second per hertz.
func SpectralEfficiency(modIndex, inBandPower float64) (float64, error) {
	w, err := Bandwidth(modIndex, inBandPower)
	if err != nil {
		return 0, err
	}
	return 1 / w, nil
}

// bandwidth integrates outward from the carrier, panel by panel, until the band
// holds ψ. Panels shrink toward each peak, which adaptive quadrature would miss.
func bandwidth(h, psi float64) float64 {
	s := newSpectrum(h)
	edges := s.appendEdges(make([]float64, 0, 16))
	missing := psi / 2
	for peak := s.firstPeak; ; peak++ {
		for i := 1 - len(edges); i < len(edges); i++ {
			var from, to float64
			switch {
			case i < 0 && peak > 0:
				from, to = -edges[-i], -edges[-i-1]
			case i > 0:
				from, to = edges[i-1], edges[i]
			case i == 0 && h == 1 && peak == 0.5: // the spectral line
				missing -= linePower
				if missing <= 0 {
					return 1
				}
				continue
			default:
				continue
			}
			power := s.power(legendre12(), peak, from, to)
			if power >= missing {
				return 2 * (peak + s.solve(peak, from, to, missing, power))
			}
			missing -= power
		}
	}
}

// appendEdges appends the offsets from a peak, 0 to ½, at which panels meet.
func (s spectrum) appendEdges(edges []float64) []float64 {
	edges = append(edges, 0)
	// The density has poles about this far off the real axis.
	pole := s.sin2 / (math.Pi * math.Sqrt(math.Abs(1-2*s.sin2)))
	for t := 1.5 * pole; t > 0 && t < 0.45; t *= 3.5 {
		edges = append(edges, t)
	}
	return append(edges, 0.5)
}

func (s spectrum) power(rule rule, peak, from, to float64) float64 {
	sum := 0.0
	for i, x := range rule.nodes {
		sum += rule.weights[i] * s.density(peak, from+x*(to-from))
	}
	return sum * (to - from)
}

// powerBetween returns the power between two frequencies, 0 ≤ from ≤ to, given the
// panels' edges. Half of a spectral line that lies on either end counts.
func (s spectrum) powerBetween(edges []float64, from, to float64) float64 {
	sum := 0.0
	for peak := math.Floor(from-s.firstPeak+0.5) + s.firstPeak; peak-0.5 < to; peak++ {
		lo, hi := from-peak, to-peak
		for i := 1; i < len(edges); i++ {
			if a, b := max(lo, -edges[i]), min(hi, -edges[i-1]); a < b {
				sum += s.power(legendre12(), peak, a, b)
			}
			if a, b := max(lo, edges[i-1]), min(hi, edges[i]); a < b {
				sum += s.power(legendre12(), peak, a, b)
			}
		}
	}
	switch {
	case s.h < 1 || to < 0.5 || from > 0.5:
		return sum
	case from == 0.5 || to == 0.5:
		return sum + linePower/2
	}
	return sum + linePower
}

// linePower is the power of each spectral line at h = 1.
const linePower = 0.25

// solve returns the offset in a panel up to which it holds want of its total
// power. It is Newton's method, with bisection near a null.
func (s spectrum) solve(peak, from, to, want, total float64) float64 {
	lo, hi := from, to
	t := from + (to-from)*want/total
	last, excess := from, -want
	for range 100 {
		if math.Abs(t-last) < (to-from)/40 { // so short a stretch needs few points
			excess += s.power(legendre4(), peak, last, t)
		} else {
			excess = s.power(legendre12(), peak, from, t) - want
		}
		last = t
		if excess > 0 {
			hi = t
		} else {
			lo = t
		}
		step := excess / s.density(peak, t)
		if math.Abs(step) < 1e-8*(to-from) {
			return t - step
		}
		t -= step
		if !(lo < t && t < hi) {
			t = (lo + hi) / 2
		}
	}
	return t
}
