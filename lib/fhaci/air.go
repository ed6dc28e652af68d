package fhaci

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"
)

// air is the band that simulated mobiles hop in, and their source of chance.
type air struct {
	channels         uint32
	duty             float64
	inBand, splatter float64

	bits rand.PCG
	rng  *rand.Rand // draws from bits
}

// hop draws the channels of a source and its interferers. For each of those that
// transmits on the source's channel or beside it, it calls heard with the share of
// its power that lands in that channel.
//
// Most of the time goes here, so each random word gives two channels, by Lemire's
// unbiased method (ACM TOMACS 29, 2019).
func (a *air) hop(interferers int, heard func(i int, share float64)) {
	source, channels := uint32(a.rng.Uint64N(uint64(a.channels))), uint64(a.channels)
	unfair := -a.channels % a.channels
	var word uint64
	for i, draw := 0, 0; i < interferers; draw++ {
		if word >>= 32; draw%2 == 0 {
			word = a.bits.Uint64()
		}
		scaled := uint64(uint32(word)) * channels
		if uint32(scaled) < unfair {
			continue
		}
		switch apart := uint32(scaled>>32) - source; {
		case apart+1 > 2, a.duty < 1 && a.rng.Float64() >= a.duty:
		case apart == 0:
			heard(i, a.inBand)
		case a.splatter > 0:
			heard(i, a.splatter)
		}
		i++
	}
}

// fade draws a Nakagami-m power gain with mean 1.
func (a *air) fade(m float64) float64 {
	if m == 1 {
		return a.rng.ExpFloat64()
	}
	return distuv.Gamma{Alpha: m, Beta: m, Src: &a.bits}.Rand()
}

// trial draws an interferer's position and gains only if it is heard. Powers are
// relative to the source's path gain.
func (a *annulus) trial(band *air) func() float64 {
	n := a.Network
	link2, outer2, inner2 := n.LinkDistance*n.LinkDistance, n.Radius*n.Radius, n.ExclusionRadius*n.ExclusionRadius
	noise := math.Pow(n.LinkDistance, n.PathLoss) / fromdB(n.SNRdB)
	shadow := func() float64 {
		if n.ShadowdB == 0 {
			return 0
		}
		return n.ShadowdB * nepersPerdB * band.rng.NormFloat64()
	}
	var interference float64
	heard := func(_ int, share float64) {
		r2 := outer2 - band.rng.Float64()*(outer2-inner2)
		gain := exp(shadow() + n.PathLoss/2*log(link2/r2))
		interference += share * n.PowerRatio * gain * band.fade(n.InterfererM)
	}
	return func() float64 {
		interference = 0
		band.hop(n.Interferers, heard)
		return band.inBand * exp(shadow()) * band.fade(float64(n.SourceM)) / (noise + interference)
	}
}

func (e *ensemble) trial(band *air) func() float64 {
	var l *link
	var interference float64
	heard := func(i int, share float64) {
		interference += share * l.interferers[i].power() * band.fade(l.interferers[i].m)
	}
	return func() float64 {
		l, interference = &e.links[band.rng.IntN(len(e.links))], 0
		band.hop(len(l.interferers), heard)
		return band.inBand * band.fade(float64(l.sourceM)) / (l.noise + interference)
	}
}
