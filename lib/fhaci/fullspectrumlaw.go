package fhaci

import "slices"

// A spreadLaw is the full spectrum's law of splatter, ready for use with given nodes.
type spreadLaw struct {
	splatters []splatter
	tails     []tail // tails[k] sums up splatters[k:]
}

// A tail sums up the splatter from some distance outward.
type tail struct {
	strongest float64    // leak
	moments   [4]float64 // Σ chance × leakⁿ
}

func newSpreadLaw(splatters []splatter) *spreadLaw {
	tails := make([]tail, len(splatters)+1)
	for k, s := range slices.Backward(splatters) {
		t := tails[k+1]
		t.strongest = max(t.strongest, s.leak)
		term := s.chance
		for n := range t.moments {
			t.moments[n] += term
			term *= s.leak
		}
		tails[k] = t
	}
	return &spreadLaw{splatters, tails}
}

// addTo adds to c the splatter's part of β₀^ℓ G_ℓ, for an interferer with Nakagami
// parameter m and a mean count of m·y on the source's channel.
//
// Most distances are so faint that the negative binomial law equals its Taylor
// series to the third order, within 10⁻¹¹. Those are added at once, by their moments.
func (s *spreadLaw) addTo(c counts, m, y float64) {
	const faint = 0.002
	k := 0
	for ; (m+3)*y*s.tails[k].strongest > faint; k++ {
		c.addFaded(s.splatters[k].chance, m, y*s.splatters[k].leak)
	}
	moments := &s.tails[k].moments
	first := m * y * moments[1]
	second := m * (m + 1) / 2 * y * (y * moments[2])
	third := m * (m + 1) * (m + 2) / 6 * y * (y * (y * moments[3]))
	series := [4]float64{moments[0] - first + second - third, first - 2*second + 3*third, second - 3*third, third}
	for n := range min(len(c), len(series)) {
		c[n] += series[n]
	}
}

// addFaded adds to c a chance times the negative binomial law (14) with mean m·y.
func (c counts) addFaded(chance, m, y float64) {
	base := 1 / (1 + y)
	term := chance * base
	if m != 1 {
		term = chance * noCount(m, y)
	}
	for k := range c {
		c[k] += term
		term *= y * base * (m + float64(k)) / float64(k+1)
	}
}

// spreadCounts is like counts, for the full spectrum.
func (x interferer) spreadCounts(buffer counts, hop hopping, gain float64) counts {
	clear(buffer)
	buffer[0] = max(0, 1-hop.co-hop.adjacent)
	buffer.addFaded(hop.co, x.m, gain*x.scale)
	hop.spread.addTo(buffer, x.m, gain*x.scale)
	return buffer
}
