package fhaci

import (
	"cmp"
	"math"
	"slices"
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
	// A scout near the usual optimum sets a record that spares the others work.
	found, scout, record := make([]map[basin]seed, len(all)), len(all)/5, 0.0
	found[scout] = p.scan(all[scout], ls, margin, 0)
	for _, s := range found[scout] {
		record = max(record, s.yield)
	}
	parallel(len(all), func(i int) {
		if i != scout {
			found[i] = p.scan(all[i], ls, margin, record)
		}
	})

	best := map[basin]seed{}
	for _, seeds := range found {
		for b, s := range seeds {
			if s.yield > best[b].yield {
				best[b], record = s, max(record, s.yield)
			}
		}
	}
	var starts []vector
	for b, s := range best {
		if s.yield >= margin*record && !p.onSlope(b, best) {
			starts = append(starts, s.at)
		}
	}
	if len(starts) == 0 {
		return []vector{p.safest()}
	}
	slices.SortFunc(starts, func(a, b vector) int { return slices.Compare(a[:], b[:]) })
	return starts
}

// scan returns the best feasible point of each basin at one in-band power. It may
// miss those below margin times the record.
func (p problem) scan(m menu, ls []float64, margin, record float64) map[basin]seed {
	best, mostEfficient := map[basin]seed{}, 0.0
	for _, front := range m.basins {
		mostEfficient = max(mostEfficient, front[len(front)-1].efficiency())
	}
	least := max(1-p.ceiling, leastSuccess/10)
	var before curve // at the previous number of channels
	for k, l := range ls {
		fewest := l // that a point found at this level may come to have
		if p.ceiling < 1 && k > 0 {
			fewest = ls[k-1]
		}
		floor := margin * record
		if mostEfficient/fewest < floor {
			break
		}
		d := Design{Channels: l, InBandPower: m.psi, IgnoreACI: p.ignoreACI}
		success := sketch(p.model.field.curve(newHopping(d, p.model.duty)))
		for b, front := range m.basins {
			top, atMost := best[b], 1.0
			for i := range front {
				w := &front[i]
				if atMost*w.efficiency()/fewest < max(floor, top.yield) {
					continue
				}
				if atMost = success(w.logBeta); atMost < least {
					break
				}
				offer := func(l, success float64) {
					if yield := success * w.efficiency() / l; yield > top.yield {
						top = seed{vector{l, w.rate, w.index, m.psi}, yield}
					}
				}
				offer(l, atMost)
				if fewest < l && before(w.logBeta) < least {
					offer(p.crossing(fewest, l, before(w.logBeta), atMost), least)
				}
			}
			best[b], record = top, max(record, top.yield)
		}
		before = success
	}
	return best
}

// crossing estimates the number of channels that just meets the ceiling, from the
// chances of success with too few and with enough.
func (p problem) crossing(few, enough, atFew, atEnough float64) float64 {
	t := (hardness(atFew) - hardness(1-p.ceiling)) / max(hardness(atFew)-hardness(atEnough), 1e-12)
	l := few * math.Pow(enough/few, clamp(t, 0, 1))
	if p.whole {
		l = math.Ceil(l)
	}
	return min(l, enough)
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
