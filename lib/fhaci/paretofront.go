package fhaci

import "slices"

// A waveform is a code rate and a modulation index. At a given ψ it affects the
// outage only through β, and the capacity otherwise only through Rη.
type waveform struct {
	rate, index float64
	logBeta     float64
	efficiency  float64 // Rη
}

// waveforms is every pair of some rates and indices.
type waveforms struct {
	rates, indices []float64   // the rates ascend
	logBetas       [][]float64 // by index, then rate
}

func newWaveforms(rates, indices []float64) waveforms {
	rates = slices.Sorted(slices.Values(rates))
	return waveforms{rates, indices, logThresholds(indices, rates)}
}

// fronts returns the waveforms that are more efficient at one in-band power than all
// with lower thresholds, by ascending threshold. They make one front, or one for each
// index; or none, if only wide channels are wanted and there are none.
func (ws waveforms) fronts(psi float64, wideOnly, byIndex bool) [][]waveform {
	var fronts [][]waveform
	var spare []waveform
	for i, h := range ws.indices {
		width := bandwidth(h, psi)
		switch {
		case wideOnly && width < 1:
		case byIndex || len(fronts) == 0:
			fronts = append(fronts, ws.merge(nil, nil, i, width))
		default:
			fronts[0], spare = ws.merge(spare[:0], fronts[0], i, width), fronts[0]
		}
	}
	return fronts
}

// merge appends to an empty dst the front of old and of the waveforms with the ith
// index, whose channels have the given width.
func (ws waveforms) merge(dst, old []waveform, i int, width float64) []waveform {
	dst = slices.Grow(dst, len(old)+len(ws.rates))
	offer := func(w waveform) {
		if len(dst) == 0 || w.efficiency > dst[len(dst)-1].efficiency {
			dst = append(dst, w)
		}
	}
	for k, logBeta := range ws.logBetas[i] {
		for ; len(old) > 0 && old[0].logBeta <= logBeta; old = old[1:] {
			offer(old[0])
		}
		offer(waveform{ws.rates[k], ws.indices[i], logBeta, ws.rates[k] / width})
	}
	for _, w := range old {
		offer(w)
	}
	return dst
}
