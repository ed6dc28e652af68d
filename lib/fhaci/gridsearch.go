package fhaci

import "slices"

// A Grid is every combination of the listed values.
type Grid struct {
	Channels, CodeRates, ModIndices, InBandPowers []float64
	IgnoreACI                                     bool
}

// PaperGrid returns the paper's grid at the given in-band powers: L from 1 to 200,
// and in steps of 0.01, R from 0.01 to 0.99 and h from 0.01 to 1.
func PaperGrid(inBandPowers ...float64) Grid {
	return Grid{
		Channels: fractions(1, 200, 1), CodeRates: fractions(1, 99, 100), ModIndices: fractions(1, 100, 100),
		InBandPowers: inBandPowers,
	}
}

// fractions returns first/denominator, and so on up to last/denominator.
func fractions(first, last, denominator int) []float64 {
	values := make([]float64, last-first+1)
	for i := range values {
		values[i] = float64(first+i) / float64(denominator)
	}
	return values
}

func (g Grid) check() error {
	names := [4]string{"Channels", "CodeRates", "ModIndices", "InBandPowers"}
	for i, values := range [4][]float64{g.Channels, g.CodeRates, g.ModIndices, g.InBandPowers} {
		if len(values) == 0 {
			return badField(names[i], "must hold at least one value")
		}
		if err := fieldDomains[i].checkEach(names[i], values); err != nil {
			return err
		}
	}
	return nil
}

// SearchGrid returns, for each of the grid's Channels in order, the design with
// the highest capacity; [Best] picks the best of them. It runs on all cores. The
// answer is that of evaluating every point, though it skips those that cannot win.
func (m *Model) SearchGrid(g Grid) ([]Result, error) {
	if err := g.check(); err != nil {
		return nil, err
	}
	all := newWaveforms(g.CodeRates, g.ModIndices)
	fronts := make([][][]waveform, len(g.InBandPowers))
	parallel(len(fronts), func(k int) {
		fronts[k] = all.fronts(g.InBandPowers[k], m.wideOnly, m.spreads(g.IgnoreACI))
	})
	if len(slices.Concat(fronts...)) == 0 {
		return nil, errNarrow
	}

	results := make([]Result, len(g.Channels))
	sweep(len(results), func(i int) {
		var best Design
		record := -1.0
		for k, psi := range g.InBandPowers {
			d := Design{Channels: g.Channels[i], InBandPower: psi, IgnoreACI: g.IgnoreACI}
			if found, yield := m.bestWaveform(d, fronts[k]); yield > record {
				best, record = found, yield
			}
		}
		results[i] = m.evaluate(best)
	})
	return results, nil
}

// bestWaveform completes a design with the best waveform of the fronts. It also
// returns that yield, which is negative if there are no fronts.
func (m *Model) bestWaveform(d Design, fronts [][]waveform) (best Design, record float64) {
	record = -1
	var bound curve
	if len(fronts) > 1 {
		bound = m.field.curve(newHopping(d, m.duty).coChannelOnly())
	}
	for _, front := range fronts {
		if bound != nil {
			if _, atMost := bestOf(front, bound); atMost < record {
				continue
			}
		}
		d.ModIndex = front[0].index
		if w, yield := bestOf(front, m.field.curve(m.hopping(d, exactDistances))); yield > record {
			d.CodeRate, d.ModIndex = w.rate, w.index
			best, record = d, yield
		}
	}
	return best, record
}

// bestOf returns the waveform of a front with the highest Rη(1 − ε), and that
// yield. Along a front efficiency rises and success falls, so the ends of a stretch
// bound all of it.
func bestOf(front []waveform, success curve) (best waveform, yield float64) {
	yield = -1
	try := func(i int) float64 {
		p := success(front[i].logBeta)
		if y := p * front[i].efficiency; y > yield {
			best, yield = front[i], y
		}
		return p
	}
	var explore func(first, end int, atMost float64)
	explore = func(first, end int, atMost float64) {
		if first < end && atMost*front[end-1].efficiency >= yield {
			middle := (first + end) / 2
			p := try(middle)
			explore(first, middle, atMost)
			explore(middle+1, end, p)
		}
	}
	explore(0, len(front), 1)
	return best, yield
}
