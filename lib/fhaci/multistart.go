package fhaci

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// fewChannels is the number below which rounding Channels is a long step, which may
// undo a climb.
const fewChannels = 4

// highest climbs from each start, and returns the best design that the search allows.
// A simplex first gets near every peak; only those that may win are climbed to the top.
func (p problem) highest(starts []vector) Result {
	climbers := make([]*climber, len(starts))
	parallel(len(starts), func(i int) {
		climbers[i] = p.newClimber(starts[i])
		climbers[i].approach()
	})
	slices.SortStableFunc(climbers, func(a, b *climber) int { return cmp.Compare(b.promise, a.promise) })

	const slack = 1.05 // for a simplex that stopped short
	var peaks []Result
	var reached [][]float64
	for _, c := range climbers {
		record := Best(peaks).Throughput
		if p.whole && c.start[channels] <= fewChannels {
			peaks = p.appendWhole(peaks, math.Round(c.start[channels]), c.start, nil)
		}
		if slack*c.promise < record {
			continue
		}
		c.ascend()
		if slices.ContainsFunc(reached, func(x []float64) bool { return floats.Distance(x, c.x, 1) < 1e-5 }) {
			continue // the seeds of several basins often lie on one hill
		}
		reached = append(reached, slices.Clone(c.x))
		top := p.result(c.finish())
		switch {
		case !p.whole:
			peaks = append(peaks, top)
		case top.Throughput > record*(1+p.model.resolution()) || top.Channels <= fewChannels:
			for l := math.Floor(top.Channels); l <= math.Ceil(top.Channels); l++ {
				peaks = p.appendWhole(peaks, l, top.vector(), c)
			}
		}
	}
	if len(peaks) == 0 {
		return p.result(p.safest())
	}
	return Best(peaks)
}

// appendWhole appends the peak near start with l channels, if any design with so many is
// feasible. If start is a fractional peak, from is the climber that found it.
func (p problem) appendWhole(peaks []Result, l float64, start vector, from *climber) []Result {
	p.lo[channels], p.hi[channels], start[channels] = l, l, l
	if p.ceiling < 1 && p.checkFeasible() != nil {
		return peaks
	}
	c := p.newClimber(start)
	if from == nil || l <= 2*fewChannels || p.ceiling < 1 && start[codeRate] == p.lo[codeRate] {
		c.approach()
	} else {
		c.multiplier = from.multiplier
	}
	c.ascend()
	return append(peaks, p.result(c.finish()))
}
