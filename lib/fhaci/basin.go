package fhaci

import (
	"slices"
	"sync"
)

// A menu is the worthwhile waveforms at one in-band power, sorted by basin.
type menu struct {
	psi    float64
	basins map[basin][]waveform
}

// A basin is a region that seldom holds more than one peak. Capacity falls off a
// cliff wherever the channel's edge crosses a null of the spectrum, so each lobe has
// a peak of its own. The main lobe may have three: toward low h, where the model is
// too kind, near h = ½, and toward h = 1, where power gathers in two lines. The
// next may have one at its foot and one past its crest.
type basin struct {
	lobe, band int
	wide       bool
}

func (w *waveform) basin() basin { return basin{lobe(w.index, w.width), band(w.index), w.width > 1.5} }

func band(h float64) int {
	i, _ := slices.BinarySearch([]float64{0.45, 0.68}, h)
	return i
}

// onSlope reports whether a basin's best seed is only the foot of a better one's
// peak: it lies at the edge of its band, and the grid is higher across that edge.
func (p problem) onSlope(b basin, best map[basin]seed) bool {
	hs, s := p.levels(modIndex), best[b]
	column := slices.Index(hs, s.at[modIndex])
	for _, h := range hs[max(column-1, 0):min(column+2, len(hs))] {
		if best[basin{b.lobe, band(h), b.wide}].yield > s.yield {
			return true
		}
	}
	return false
}

func (p problem) menus() []menu {
	all := newWaveforms(p.levels(codeRate), p.levels(modIndex))
	var menus []menu
	for _, psi := range p.levels(inBand) {
		basins := map[basin][]waveform{}
		for _, w := range all.at(psi) {
			b := w.basin()
			if kept := basins[b]; len(kept) == 0 || w.efficiency() > kept[len(kept)-1].efficiency() {
				basins[b] = append(kept, w)
			}
		}
		menus = append(menus, menu{psi, basins})
	}
	return menus
}

// defaultMenus serves every search with the default bounds, in any model.
var defaultMenus = sync.OnceValue(problem{lo: defaultMin, hi: defaultMax}.menus)
