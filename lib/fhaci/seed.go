package fhaci

import (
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

// A scanner searches the coarse grid.
type scanner struct {
	problem
	ls     []float64 // the grid's numbers of channels
	bounds []curve   // for each, success at the highest in-band power, which no other exceeds

	margin float64 // how far below the record a seed may be, and still climb higher
	record float64
	best   map[basin]seed
}

// seeds returns the best point of the coarse grid in each basin that may hold the optimum.
func (p problem) seeds() []vector {
	s := scanner{problem: p, ls: p.levels(channels), margin: 0.9, best: map[basin]seed{}}
	if p.ceiling < 1 { // the grid is further off where a ceiling cuts through it
		s.margin = 0.7
	}
	for _, l := range s.ls {
		s.bounds = append(s.bounds, p.sketch(l, p.hi[inBand]))
	}
	// Starting near the usual optimum sets a record that spares the rest work.
	menus := p.menus()
	for i := range menus {
		s.scan(menus[(i+len(menus)/5)%len(menus)])
	}

	var starts []vector
	for b, top := range s.best {
		if top.yield >= s.margin*s.record && !p.onSlope(b, s.best) {
			starts = append(starts, top.at)
		}
	}
	if len(starts) == 0 {
		return []vector{p.safest()}
	}
	slices.SortFunc(starts, func(a, b vector) int { return slices.Compare(a[:], b[:]) })
	return starts
}

// scan notes the best feasible point of each basin at one in-band power. It may
// miss those below the margin.
func (s *scanner) scan(m menu) {
	least := max(1-s.ceiling, leastSuccess/10)
	var before curve // at the previous number of channels
	for k, l := range s.ls {
		fewest := l // that a point found at this level may come to have
		if s.ceiling < 1 && k > 0 {
			fewest = s.ls[k-1]
		}
		if m.mostEfficient/fewest < s.margin*s.record {
			break
		}
		bound, success := s.bounds[k], s.bounds[k]
		if m.psi < s.hi[inBand] {
			success = s.sketch(l, m.psi)
		}
		for _, course := range m.courses {
			top, atMost := s.best[course.basin], 1.0
			needed := max(s.margin*s.record, top.yield) * fewest // of Rη(1 − ε)
			for _, w := range course.front {
				if atMost*w.efficiency < needed {
					continue
				}
				if b := bound(w.logBeta); b < least {
					break
				} else if b*w.efficiency < needed {
					atMost = b
					continue
				}
				if atMost = success(w.logBeta); atMost < least {
					break
				}
				offer := func(l, success float64) {
					if yield := success * w.efficiency / l; yield > top.yield {
						top, needed = seed{vector{l, w.rate, w.index, m.psi}, yield}, max(needed, yield*fewest)
					}
				}
				offer(l, atMost)
				if fewest < l && before(w.logBeta) < least {
					offer(s.crossing(fewest, l, before(w.logBeta), atMost), least)
				}
			}
			if top.yield > 0 {
				s.best[course.basin], s.record = top, max(s.record, top.yield)
			}
		}
		before = success
	}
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

// The thresholds of the whole domain lie between these multiples of seedLogBeta.
const firstSample, endSample = -12, 44

// A sampled curve keeps its hardness at each multiple of seedLogBeta, or 0 until that is needed.
type sampled struct {
	exact   curve
	samples [endSample - firstSample]float64
}

func (s *sampled) at(k float64) float64 {
	sample := &s.samples[int(k)-firstSample]
	if *sample == 0 {
		*sample = hardness(s.exact(k * seedLogBeta))
	}
	return *sample
}

// sketch returns a rough curve that interpolates between a few exact values. It
// does no work until it is called, which most never are.
func (p problem) sketch(l, psi float64) curve {
	var s *sampled
	return func(logBeta float64) float64 {
		if s == nil {
			d := Design{Channels: l, InBandPower: psi, IgnoreACI: p.ignoreACI}
			s = &sampled{exact: p.model.field.curve(newHopping(d, p.model.duty))}
		}
		k := math.Floor(logBeta / seedLogBeta)
		t := logBeta/seedLogBeta - k
		return exp(-exp((1-t)*s.at(k) + t*s.at(k+1)))
	}
}
