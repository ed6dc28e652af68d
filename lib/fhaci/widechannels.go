package fhaci

import "fmt"

// WideChannels returns a model of the same surroundings whose searches choose only
// among designs for which the model holds: those whose channel is at least as wide
// as the symbol rate, so that Bandwidth ≥ 1. Use it for any design that is to be built.
//
// The threshold β assumes that the in-band SINR can stand for Es/N₀, and that the
// channel's filter causes no intersymbol interference. In a narrower channel both
// fail, and the link falls short of its code rate: see [SimulateRate]. With little
// noise, such designs win a search that is not restricted. Keep InBandPower at 0.9
// or more too, as the default bounds do: below that, a high code rate can fall short
// even in a wide channel.
//
// The restriction applies to Optimize, OptimizeAll, Safest, SearchGrid and
// SimplexPath, which return [ErrInfeasible] if their bounds hold no such design.
// Evaluate and Simulate still take any design, and m itself does not change.
func (m *Model) WideChannels() *Model {
	wide := *m
	wide.wideOnly = true
	return &wide
}

var errNarrow = fmt.Errorf("%w: every ModIndex and InBandPower allowed gives a channel narrower than the symbol rate",
	ErrInfeasible)

// leastInBand returns the in-band power at which the channel is one symbol rate
// wide, and a hair more for rounding. It falls as h rises.
func leastInBand(h float64) float64 {
	s := newSpectrum(h)
	var edges [16]float64
	return 2*s.powerBetween(s.appendEdges(edges[:0]), 0, 0.5) + 1e-11
}

// leaveOutNarrow raises the least index to one at which the highest in-band power
// gives a wide channel. From there up, inBandFloor does the rest.
func (p *problem) leaveOutNarrow() error {
	lo, hi, psi := p.lo[modIndex], p.hi[modIndex], p.hi[inBand]
	if bandwidth(hi, psi) < 1 {
		return errNarrow
	}
	if leastInBand(lo) <= psi {
		return nil
	}
	for range 50 {
		if middle := (lo + hi) / 2; leastInBand(middle) <= psi {
			hi = middle
		} else {
			lo = middle
		}
	}
	p.lo[modIndex], p.indexRaised = hi, true
	return nil
}

// inBandFloor returns the least in-band power that a problem allows at an index.
func (p problem) inBandFloor(h float64) float64 {
	if !p.model.wideOnly {
		return p.lo[inBand]
	}
	return clamp(leastInBand(h), p.lo[inBand], p.hi[inBand])
}
