package fhaci

import (
	"cmp"
	"encoding/binary"
	"math"
	"math/rand/v2"
	"sync/atomic"

	"gonum.org/v1/gonum/stat/distuv"
)

// An Estimate is an outage probability found by counting.
type Estimate struct {
	Trials, Outages int
	Outage          float64 // Outages/Trials
	Low, High       float64 // Wilson's 95% confidence interval
}

// blockTrials is the number of trials that share a random stream. Streams belong
// to blocks, not to cores, so the count is the same on any number of cores.
const blockTrials = 4096

// Simulate estimates a design's outage probability by playing hops. In each it
// draws every mobile's duty, channel, position, shadowing and fading, forms the
// SINR (3), and compares it with the code's threshold; it uses none of the
// analysis's formulas. A model of layouts picks one at random for each hop, which
// fixes positions and shadowing.
//
// Channels must be whole. Simulate runs on all cores, in constant memory, and the
// same seed gives the same count.
func (m *Model) Simulate(d Design, trials int, seed uint64) (Estimate, error) {
	err := cmp.Or(d.check(),
		domain{min: 1, max: channelsDomain.max, whole: true}.check("Channels", d.Channels),
		domain{min: 1, max: 1e12}.check("trials", float64(trials)))
	if err != nil {
		return Estimate{}, err
	}
	a := &air{int(d.Channels), m.duty, d.InBandPower, (1 - d.InBandPower) / 2}
	if d.IgnoreACI {
		a.inBand, a.splatter = 1, 0
	}
	threshold := math.Exp(logThreshold(d.ModIndex, d.CodeRate))

	var outages atomic.Int64
	sweep((trials-1)/blockTrials+1, func(block int) {
		sinr, count := m.field.trial(a, newRand(seed, uint64(block)+1)), int64(0)
		for range min(blockTrials, trials-block*blockTrials) {
			if sinr() <= threshold {
				count++
			}
		}
		outages.Add(count)
	})
	return newEstimate(int(outages.Load()), trials), nil
}

func newEstimate(outages, trials int) Estimate {
	const z = 1.959963984540054
	n := float64(trials)
	p := float64(outages) / n
	centre := (p + z*z/(2*n)) / (1 + z*z/n)
	half := z * math.Sqrt(p*(1-p)/n+z*z/(4*n*n)) / (1 + z*z/n)
	return Estimate{trials, outages, p, clamp(centre-half, 0, p), clamp(centre+half, p, 1)}
}

// newRand returns one of a seed's independent streams. PCG is fast, but wants
// well-mixed seeds, which ChaCha8 supplies.
func newRand(seed, stream uint64) *rand.Rand {
	var key [32]byte
	binary.LittleEndian.PutUint64(key[:], seed)
	binary.LittleEndian.PutUint64(key[8:], stream)
	mixer := rand.NewChaCha8(key)
	return rand.New(rand.NewPCG(mixer.Uint64(), mixer.Uint64()))
}

// air is the band that the mobiles hop in.
type air struct {
	channels         int
	duty             float64
	inBand, splatter float64
}

// overlap draws an interferer's hop, and returns the share of its power that lands
// in the source's channel.
func (a *air) overlap(source int, rng *rand.Rand) float64 {
	apart := rng.IntN(a.channels) - source
	switch {
	case uint(apart+1) > 2, a.duty < 1 && rng.Float64() >= a.duty:
		return 0
	case apart == 0:
		return a.inBand
	}
	return a.splatter
}

// fade draws a Nakagami-m power gain with mean 1.
func fade(m float64, rng *rand.Rand) float64 {
	if m == 1 {
		return rng.ExpFloat64()
	}
	return distuv.Gamma{Alpha: m, Beta: m, Src: rng}.Rand()
}

// trial draws an interferer's position and gains only if it is heard. Powers are
// relative to the source's path gain.
func (a *annulus) trial(band *air, rng *rand.Rand) func() float64 {
	n := a.Network
	link2, outer2, inner2 := n.LinkDistance*n.LinkDistance, n.Radius*n.Radius, n.ExclusionRadius*n.ExclusionRadius
	noise := math.Pow(n.LinkDistance, n.PathLoss) / fromdB(n.SNRdB)
	shadow := func() float64 { return n.ShadowdB * nepersPerdB * rng.NormFloat64() }
	return func() float64 {
		channel, interference := rng.IntN(band.channels), 0.0
		for range n.Interferers {
			if share := band.overlap(channel, rng); share > 0 {
				r2 := outer2 - rng.Float64()*(outer2-inner2)
				gain := math.Exp(shadow() + n.PathLoss/2*math.Log(link2/r2))
				interference += share * n.PowerRatio * gain * fade(n.InterfererM, rng)
			}
		}
		return band.inBand * math.Exp(shadow()) * fade(float64(n.SourceM), rng) / (noise + interference)
	}
}

func (e *ensemble) trial(band *air, rng *rand.Rand) func() float64 {
	return func() float64 {
		l := &e.links[rng.IntN(len(e.links))]
		channel, interference := rng.IntN(band.channels), 0.0
		for _, x := range l.interferers {
			if share := band.overlap(channel, rng); share > 0 {
				interference += share * x.power() * fade(x.m, rng)
			}
		}
		return band.inBand * fade(float64(l.sourceM), rng) / (l.noise + interference)
	}
}
