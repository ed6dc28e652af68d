package fhaci

import (
	"cmp"
	"math"
	"slices"
	"sync"
)

// The coarse grid's spacing, in the coordinates of warp.
var seedSpacing = vector{0.55, 0.4, 0.04, 0.5}

// seedLogBeta is the spacing in ln β at which the coarse grid samples outage.
const seedLogBeta = 0.4

// levels returns the coarse grid's values of one number, from bound to bound.
func (p problem) levels(i int) []float64 {
	from, to := warp(i, p.lo[i]), warp(i, p.hi[i])
	n := int(math.Ceil((to - from) / seedSpacing[i]))
	values := []float64{p.lo[i]}
	for k := 1; k <= n; k++ {
		v := p.hi[i]
		if k < n {
			v = unwarp(i, from+(to-from)*float64(k)/float64(n))
		}
		if i == channels && p.whole {
			v = math.Round(v)
		}
		values = append(values, v)
	}
	return slices.Compact(values)
}

// A menu is the worthwhile waveforms at one in-band power, sorted by basin.
type menu struct {
	psi    float64
	basins map[basin][]waveform
}

// A basin is a region that seldom holds more than one peak. Capacity falls off a
// cliff wherever the channel's edge crosses a null of the spectrum, so each lobe has
// a peak of its own. Another may lie toward low h, where the model is too kind.
type basin struct {
	lobe int
	lowH bool
}

func (p problem) menus() []menu {
	all := newWaveforms(p.levels(codeRate), p.levels(modIndex))
	var menus []menu
	for _, psi := range p.levels(inBand) {
		basins := map[basin][]waveform{}
		for _, w := range all.at(psi) {
			b := basin{lobe(w.index, w.width), w.index < 0.45}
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

type seed struct {
	at    vector
	yield float64 // Rη(1 − ε)/L
}

// seeds returns the best point of the coarse grid in each basin that may hold the optimum.
func (p problem) seeds() []vector {
	menus := p.menus
	if slices.Equal(p.lo[codeRate:], defaultMin[codeRate:]) && slices.Equal(p.hi[codeRate:], defaultMax[codeRate:]) {
		menus = defaultMenus
	}
	// How far below the best a seed may be, and still climb higher. The grid is
	// further off where a ceiling cuts through it.
	margin := 0.9
	if p.ceiling < 1 {
		margin = 0.7
	}
	all, ls := menus(), p.levels(channels)
	found := make([]map[basin]seed, len(all))
	parallel(len(all), func(i int) { found[i] = p.scan(all[i], ls, margin) })

	best, record := map[basin]seed{}, 0.0
	for _, seeds := range found {
		for b, s := range seeds {
			if s.yield > best[b].yield {
				best[b], record = s, max(record, s.yield)
			}
		}
	}
	var starts []vector
	for _, s := range best {
		if s.yield >= margin*record {
			starts = append(starts, s.at)
		}
	}
	if len(starts) == 0 {
		return []vector{p.safest()}
	}
	slices.SortFunc(starts, func(a, b vector) int { return slices.Compare(a[:], b[:]) })
	return starts
}

// scan returns the best feasible point of each basin at one in-band power.
func (p problem) scan(m menu, ls []float64, margin float64) map[basin]seed {
	best, record, mostEfficient := map[basin]seed{}, 0.0, 0.0
	for _, front := range m.basins {
		mostEfficient = max(mostEfficient, front[len(front)-1].efficiency())
	}
	least := max(1-p.ceiling, leastSuccess/10)
	for _, l := range ls {
		floor := margin * record * l
		if mostEfficient < floor {
			break
		}
		d := Design{Channels: l, InBandPower: m.psi, IgnoreACI: p.ignoreACI}
		success := sketch(p.model.field.curve(newHopping(d, p.model.duty)))
		for b, front := range m.basins {
			top, atMost := best[b], 1.0
			for i := range front {
				w := &front[i]
				if atMost*w.efficiency() < max(floor, top.yield*l) {
					continue
				}
				if atMost = success(w.logBeta); atMost < least {
					break
				}
				if yield := atMost * w.efficiency() / l; yield > top.yield {
					top = seed{vector{l, w.rate, w.index, m.psi}, yield}
				}
			}
			best[b], record = top, max(record, top.yield)
		}
	}
	return best
}

// sketch returns a rough curve that interpolates between a few values of exact.
func sketch(exact curve) curve {
	type sample struct{ k, hardness float64 }
	samples := make([]sample, 0, 16)
	at := func(k float64) float64 {
		i, ok := slices.BinarySearchFunc(samples, k, func(s sample, k float64) int { return cmp.Compare(s.k, k) })
		if !ok {
			samples = slices.Insert(samples, i, sample{k, hardness(exact(k * seedLogBeta))})
		}
		return samples[i].hardness
	}
	return func(logBeta float64) float64 {
		k := math.Floor(logBeta / seedLogBeta)
		t := logBeta/seedLogBeta - k
		return math.Exp(-math.Exp((1-t)*at(k) + t*at(k+1)))
	}
}
