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
		s.bounds = append(s.bounds, p.sketch(l, p.hi[inBand], anyIndex))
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
	byIndex := s.model.spreads(s.ignoreACI)
	before := make([]curve, len(m.courses)) // each course's success at the previous number of channels
	for k, l := range s.ls {
		at := level{l: l, fewest: l, psi: m.psi, bound: s.bounds[k], success: s.bounds[k]}
		if s.ceiling < 1 && k > 0 {
			at.fewest = s.ls[k-1]
		}
		if m.mostEfficient/at.fewest < s.margin*s.record {
			break
		}
		if byIndex {
			at.bound = s.sketch(l, m.psi, anyIndex)
		} else if m.psi < s.hi[inBand] {
			at.success = s.sketch(l, m.psi, anyIndex)
		}
		for i, course := range m.courses {
			if byIndex {
				at.success = s.sketch(l, m.psi, course.front[0].index)
			}
			at.before = before[i]
			s.scanCourse(course, &at)
			before[i] = at.success
		}
	}
}

// A level is the coarse grid at one number of channels and one in-band power.
type level struct {
	l, psi float64
	fewest float64 // the channels that a point found here may come to have under a ceiling

	success curve
	bound   curve // is never below success, and is more often computed already
	before  curve // success with the fewest channels
}

func (s *scanner) scanCourse(c course, at *level) {
	least := max(1-s.ceiling, leastSuccess/10)
	top := s.best[c.basin]
	needed := max(s.margin*s.record, top.yield) * at.fewest // of Rη(1 − ε)
	atMost := 1.0                                           // success falls along the front
	for _, w := range c.front {
		if atMost*w.efficiency < needed {
			continue
		}
		bound := at.bound(w.logBeta)
		if bound < least {
			break
		}
		if bound*w.efficiency < needed {
			atMost = bound
			continue
		}
		atMost = at.success(w.logBeta)
		if atMost < least {
			break
		}
		offer := func(l, success float64) {
			if yield := success * w.efficiency / l; yield > top.yield {
				top = seed{vector{l, w.rate, w.index, at.psi}, yield}
				needed = max(needed, yield*at.fewest)
			}
		}
		offer(at.l, atMost)
		if at.fewest < at.l && at.before(w.logBeta) < least {
			offer(s.crossing(at.fewest, at.l, at.before(w.logBeta), atMost), least)
		}
	}
	if top.yield > 0 {
		s.best[c.basin] = top
		s.record = max(s.record, top.yield)
	}
}

func (m *Model) roughHopping(d Design) hopping {
	if d.ModIndex == anyIndex && m.spreads(d.IgnoreACI) {
		return newHopping(d, m.duty).coChannelOnly()
	}
	return m.hopping(d, roughDistances)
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

// anyIndex asks for a sketch that serves every modulation index. With the full
// spectrum that is only an upper bound, which leaves the splatter out.
const anyIndex = 0

// sketch returns a rough curve that interpolates between a few exact values. It
// does no work until it is called, which most never are.
func (p problem) sketch(l, psi, h float64) curve {
	var s *sampled
	model, ignoreACI := p.model, p.ignoreACI // so that the curve holds no copy of p
	return func(logBeta float64) float64 {
		if s == nil {
			d := Design{Channels: l, ModIndex: h, InBandPower: psi, IgnoreACI: ignoreACI}
			s = &sampled{exact: model.searchCurve(model.roughHopping(d), 2)}
		}
		k := math.Floor(logBeta / seedLogBeta)
		t := logBeta/seedLogBeta - k
		return exp(-exp((1-t)*s.at(k) + t*s.at(k+1)))
	}
}
