package fhaci

import (
	"flag"
	"math"
	"math/rand/v2"
	"testing"
)

var effort = flag.Int("effort", 1, "multiplies the number of random cases")

var printedDesign = Design{Channels: 38, CodeRate: 0.64, ModIndex: 0.81, InBandPower: 0.96}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// A gauge holds errors to a tolerance, and logs the largest.
type gauge struct {
	t              *testing.T
	name           string
	tolerance, max float64
}

func newGauge(t *testing.T, name string, tolerance float64) *gauge {
	g := &gauge{t: t, name: name, tolerance: tolerance}
	t.Cleanup(func() { t.Logf("%s: largest error %.1e, tolerance %.0e", name, g.max, tolerance) })
	return g
}

func (g *gauge) scaled(got, want, scale float64, at any) {
	g.t.Helper()
	off := math.Abs(got-want) / scale
	g.max = max(g.max, off)
	if !(off <= g.tolerance) {
		g.t.Errorf("%s = %.12g, want %.12g, at %+v", g.name, got, want, at)
	}
}

func (g *gauge) absolute(got, want float64, at any) { g.t.Helper(); g.scaled(got, want, 1, at) }
func (g *gauge) relative(got, want float64, at any) { g.t.Helper(); g.scaled(got, want, want, at) }

// dice draws the random cases of a test, the same on every run.
type dice struct{ *rand.Rand }

// eachCase runs check n times, or more under -effort.
func eachCase(n int, seed uint64, check func(dice)) {
	for i := range n * *effort {
		check(dice{newRand(seed, uint64(i))})
	}
}

func (d dice) between(lo, hi float64) float64  { return lo + (hi-lo)*d.Float64() }
func (d dice) spread(lo, hi float64) float64   { return clamp(lo*math.Pow(hi/lo, d.Float64()), lo, hi) }
func (d dice) oneOf(values ...float64) float64 { return values[d.IntN(len(values))] }

// network returns one that an engineer might meet.
func (d dice) network() Network {
	radius := d.spread(1, 8)
	return Network{
		Radius: radius, ExclusionRadius: radius * d.oneOf(0, d.between(0, 0.3), d.between(0, 0.9)),
		Interferers: int(d.spread(1, 200)), LinkDistance: d.spread(0.3, 1.5), PathLoss: d.between(2.05, 6),
		SNRdB: d.between(0, 30), ShadowdB: d.oneOf(0, d.spread(0.01, 2), d.between(2, 12)),
		SourceM: int(d.spread(1, 9)), InterfererM: d.oneOf(1, d.spread(0.5, 10)),
		DutyFactor: d.oneOf(1, d.between(0.05, 1)), PowerRatio: d.oneOf(1, d.spread(0.05, 20)),
	}
}

func (d dice) design() Design {
	return Design{math.Floor(d.spread(1, 300)), d.between(0.05, 0.95), d.between(0.3, 1),
		d.between(0.85, 0.999), d.IntN(6) == 0}
}

// extreme returns a value from anywhere in a domain, and often one of its ends.
func (d dice) extreme(in domain) float64 {
	lo := in.min
	if in.open {
		lo = math.Nextafter(lo, in.max)
	}
	if lo > 0 {
		return d.oneOf(lo, in.max, d.spread(max(lo, 1e-300), in.max), d.spread(max(lo, 1e-3), min(in.max, 1e3)))
	}
	return d.oneOf(lo, in.max, d.between(lo, in.max), d.between(0, 20))
}

// layout returns one with a fading, a power and a shadow of its own for each node.
func (d dice) layout(interferers int) Layout {
	l := Layout{Source: Node{X: d.between(0.3, 0.8), Y: -0.4, M: math.Floor(d.spread(1, 9)), PowerdB: d.between(-3, 3),
		ShadowdB: d.between(-3, 3)}}
	for range interferers {
		l.Interferers = append(l.Interferers, Node{d.between(-4, 4), d.between(-4, 4), d.oneOf(1, d.spread(0.5, 8)),
			d.between(-6, 6), 4 * d.NormFloat64()})
	}
	return l
}

func (d dice) environment() Environment {
	return Environment{PathLoss: d.between(2.1, 5), SNRdB: d.between(3, 25), DutyFactor: d.oneOf(1, d.between(0.1, 1))}
}
