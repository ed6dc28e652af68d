package fhaci

import "math"

// FullSpectrum returns a model of the same surroundings in which an interferer
// leaks into every channel, not only into the adjacent two. It is k channels from
// the source with probability 2D(L − k)/L², for 0 < k < L, and the receiver then
// hears the share K_k of its power: the integral of the [Spectrum] from (k − ½)W
// to (k + ½)W, where W is the [Bandwidth].
//
// Every method works on it, and m itself does not change. A design with IgnoreACI
// still leaks nothing.
func (m *Model) FullSpectrum() *Model {
	full := *m
	full.fullSpectrum = true
	return &full
}

// A leakage gives the power of one waveform in the channels around its own.
type leakage struct {
	spectrum      spectrum
	edges         []float64 // of the spectrum's panels
	width, inBand float64
}

func newLeakage(h, psi float64) leakage {
	s := newSpectrum(h)
	return leakage{s, s.appendEdges(nil), bandwidth(h, psi), psi}
}

// share returns K_k, for a whole k ≥ 1.
func (l leakage) share(k float64) float64 {
	if k == 1 {
		// Near h = 1 the channel's edge may cut a peak too narrow to be placed
		// in floating point, but the power inside that edge is known.
		return l.spectrum.powerBetween(l.edges, 0, 1.5*l.width) - l.inBand/2
	}
	return l.spectrum.powerBetween(l.edges, (k-0.5)*l.width, (k+0.5)*l.width)
}

// A splatter is one way in which an interferer off the source's channel is heard.
type splatter struct {
	chance float64
	leak   float64 // K_k/ψ: its power relative to a co-channel interferer's
}

// How many distances a law of splatter lists one by one: for results, and for the
// coarse grid of a search.
const (
	exactDistances = 1024
	roughDistances = 4
)

// splatters returns the law of an interferer's leak among l channels, nearest
// first. The first few distances, as many as listed, have an entry each. Further
// out one distance stands for a stratum of about k/listed, so that the cost grows
// only as ln l.
func (l leakage) splatters(channels, duty float64, listed int) []splatter {
	var law []splatter
	last := math.Ceil(channels) - 1
	scale := 2 * duty / (channels * channels)
	for first := 1.0; first <= last; {
		size := min(math.Ceil(first/float64(listed)), last-first+1)
		// The golden ratio keeps the picks from falling in step with the spectrum's lobes.
		_, offset := math.Modf(float64(len(law)) * math.Phi)
		share := l.share(first + math.Floor(offset*size))
		chance := scale * size * (channels - first - (size-1)/2)
		law = append(law, splatter{chance, max(share/l.inBand, negligible)})
		first += size
	}
	// At a fractional L the chances would add up to more than D. The furthest
	// distance gives up the excess, as in [Collisions].
	if fraction := channels - math.Floor(channels); fraction > 0 {
		law[len(law)-1].chance -= scale * fraction * (1 - fraction) / 2
	}
	return law
}
