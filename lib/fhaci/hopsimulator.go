package fhaci

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"
)

// A hopSimulator draws the channels and the fading of mobiles that share one band.
type hopSimulator struct {
	channels uint32
	duty     float64
	shares   []float64 // of a mobile's power that lands 0, 1, 2... channels from its own
	beyond   *leakage  // gives the shares further out; nil if they are 0

	bits rand.PCG
	rng  *rand.Rand // draws from bits
}

// newHopSimulator returns a simulator that has yet to be seeded.
func (m *Model) newHopSimulator(d Design) hopSimulator {
	s := hopSimulator{channels: uint32(d.Channels), duty: m.duty, shares: []float64{d.InBandPower}}
	switch {
	case d.IgnoreACI:
		s.shares[0] = 1
	case m.fullSpectrum:
		s.beyond = new(newLeakage(d.ModIndex, d.InBandPower))
		for k := 1.0; k < min(d.Channels, 1<<14); k++ {
			s.shares = append(s.shares, s.beyond.share(k))
		}
	default:
		s.shares = append(s.shares, (1-d.InBandPower)/2)
	}
	return s
}

// seeded returns a copy that draws from one of a seed's streams.
func (s hopSimulator) seeded(seed, stream uint64) *hopSimulator {
	s.bits = *newPCG(seed, stream)
	s.rng = rand.New(&s.bits)
	return &s
}

// hop draws the channels of a source and its interferers. For each of those that
// transmits and leaks into the source's channel, it calls heard with the share of
// its power that lands there.
//
// Most of the time goes here, so each random word gives two channels, by Lemire's
// unbiased method (ACM TOMACS 29, 2019).
func (s *hopSimulator) hop(interferers int, heard func(i int, share float64)) {
	channels := uint64(s.channels)
	source := int(s.rng.Uint64N(channels))
	unfair := -s.channels % s.channels
	reach := len(s.shares) - 1
	if s.beyond != nil {
		reach = int(s.channels)
	}
	lowest, span := source-reach, uint(2*reach) // the channels that leak into the source's
	var word uint64
	for i, draw := 0, 0; i < interferers; draw++ {
		word >>= 32
		if draw%2 == 0 {
			word = s.bits.Uint64()
		}
		scaled := uint64(uint32(word)) * channels
		if uint32(scaled) < unfair {
			continue
		}
		channel := int(scaled >> 32)
		// One unsigned comparison tests both ends of the span; two branches would be mispredicted.
		if uint(channel-lowest) <= span {
			transmits := s.duty == 1 || s.rng.Float64() < s.duty // too large for Go to inline as a method
			if transmits {
				heard(i, s.share(max(channel-source, source-channel)))
			}
		}
		i++
	}
}

func (s *hopSimulator) share(apart int) float64 {
	if apart < len(s.shares) {
		return s.shares[apart]
	}
	return s.beyond.share(float64(apart))
}

// fade draws a Nakagami-m power gain with mean 1.
func (s *hopSimulator) fade(m float64) float64 {
	if m == 1 {
		return s.rng.ExpFloat64()
	}
	return distuv.Gamma{Alpha: m, Beta: m, Src: &s.bits}.Rand()
}

// trial draws an interferer's position and gains only if it is heard. Powers are
// relative to the source's path gain.
func (a *annulus) trial(sim *hopSimulator) func() float64 {
	n := a.Network
	link2 := n.LinkDistance * n.LinkDistance
	outer2, inner2 := n.Radius*n.Radius, n.ExclusionRadius*n.ExclusionRadius
	noise := math.Pow(n.LinkDistance, n.PathLoss) / fromdB(n.SNRdB)
	shadow := func() float64 {
		if n.ShadowdB == 0 {
			return 0
		}
		return n.ShadowdB * nepersPerdB * sim.rng.NormFloat64()
	}
	var interference float64
	heard := func(_ int, share float64) {
		r2 := outer2 - sim.rng.Float64()*(outer2-inner2)
		gain := exp(shadow() + n.PathLoss/2*log(link2/r2))
		interference += share * n.PowerRatio * gain * sim.fade(n.InterfererM)
	}
	return func() float64 {
		interference = 0
		sim.hop(n.Interferers, heard)
		return sim.shares[0] * exp(shadow()) * sim.fade(float64(n.SourceM)) / (noise + interference)
	}
}

func (e *ensemble) trial(sim *hopSimulator) func() float64 {
	var l *link
	var interference float64
	heard := func(i int, share float64) {
		interference += share * l.interferers[i].power() * sim.fade(l.interferers[i].m)
	}
	return func() float64 {
		l = &e.links[sim.rng.IntN(len(e.links))]
		interference = 0
		sim.hop(len(l.interferers), heard)
		return sim.shares[0] * sim.fade(float64(l.sourceM)) / (l.noise + interference)
	}
}
