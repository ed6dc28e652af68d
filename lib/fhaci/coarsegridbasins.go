package fhaci

import (
	"slices"
	"sync"
)

// A menu is the worthwhile waveforms at one in-band power, sorted by basin.
type menu struct {
	psi           float64
	courses       []course
	mostEfficient float64
}

// A course is the front of one basin's waveforms, or with the full spectrum, of
// those among them that share an index, and so a law of splatter.
type course struct {
	basin
	front []waveform
}

// A basin is a region that seldom holds more than one peak. Capacity falls off a
// cliff wherever the channel's edge crosses a null of the spectrum, so each lobe has
// a peak of its own. The main lobe may have three: toward low h, where the channel is
// narrower than the symbol rate, near h = ½, and toward h = 1, where power gathers in
// two lines. The next may have one at its foot and one past its crest.
type basin struct {
	lobe, band int
	pastCrest  bool
}

// band numbers the ranges of h that part the peaks of one lobe. Among wide channels
// there is one more, since the limit on the width makes a peak of its own.
func band(h float64, wideOnly bool) int {
	i, _ := slices.BinarySearch([]float64{0.45, 0.68}, h)
	if wideOnly && h > 0.88 {
		i++
	}
	return i
}

// onSlope reports whether a basin's best seed is only the foot of a better one's
// peak: it lies at the edge of its band, and the grid is higher across that edge.
func (p problem) onSlope(b basin, best map[basin]seed) bool {
	hs, s := p.levels(modIndex), best[b]
	column := slices.Index(hs, s.at[modIndex])
	for _, h := range hs[max(column-1, 0):min(column+2, len(hs))] {
		if best[basin{b.lobe, band(h, p.model.wideOnly), b.pastCrest}].yield > s.yield {
			return true
		}
	}
	return false
}

// menus returns a menu for each in-band power of the coarse grid.
func (p problem) menus() []menu {
	wideOnly, byIndex := p.model.wideOnly, p.model.spreads(p.ignoreACI)
	switch {
	case !p.hasDefaultBounds(codeRate) || !p.hasDefaultBounds(modIndex):
		return p.waveforms().menus(p.levels(inBand), wideOnly, byIndex)
	case !p.hasDefaultBounds(inBand) || byIndex:
		return defaultWaveforms().menus(p.levels(inBand), wideOnly, byIndex)
	case wideOnly:
		return defaultWideMenus()
	}
	return defaultMenus()
}

func (p problem) hasDefaultBounds(i int) bool {
	return p.lo[i] == defaultMin[i] && p.hi[i] == defaultMax[i]
}

func (p problem) waveforms() waveforms { return newWaveforms(p.levels(codeRate), p.levels(modIndex)) }

// These serve every search with the default bounds, in any model.
var (
	defaultProblem   = problem{lo: defaultMin, hi: defaultMax}
	defaultWaveforms = sync.OnceValue(defaultProblem.waveforms)
	defaultMenus     = lazyDefaultMenus(false)
	defaultWideMenus = lazyDefaultMenus(true)
)

func lazyDefaultMenus(wideOnly bool) func() []menu {
	return sync.OnceValue(func() []menu {
		return defaultWaveforms().menus(defaultProblem.levels(inBand), wideOnly, false)
	})
}

func (ws waveforms) menus(psis []float64, wideOnly, byIndex bool) []menu {
	menus := make([]menu, len(psis))
	var merged []waveform
	for k, psi := range psis {
		m := menu{psi: psi}
		for i, h := range ws.indices {
			width := bandwidth(h, psi)
			if wideOnly && width < 1 {
				continue
			}
			b := basin{lobe(h, width), band(h, wideOnly), width > 1.5}
			at := slices.IndexFunc(m.courses, func(c course) bool { return c.basin == b })
			if at < 0 || byIndex {
				at, m.courses = len(m.courses), append(m.courses, course{basin: b})
			}
			c := &m.courses[at]
			c.front, merged = ws.merge(merged[:0], c.front, i, width), c.front
			m.mostEfficient = max(m.mostEfficient, c.front[len(c.front)-1].efficiency)
		}
		menus[k] = m
	}
	return menus
}
