package fhaci

import (
	"errors"
	"math"
	"slices"
	"testing"
)

// model returns the model of a network or, now and then, of a few layouts.
func (d dice) model() (*Model, any) {
	if d.IntN(4) == 0 {
		env, layouts := d.environment(), []Layout{d.layout(d.IntN(25)), d.layout(d.IntN(8))}
		layouts = layouts[:1+d.IntN(2)]
		return must(NewLayoutModel(env, layouts...)), []any{env, layouts}
	}
	n := d.network()
	return must(NewModel(n)), n
}

// search returns one with some numbers held, or with bounds of its own.
func (d dice) search() Search {
	s := Search{FractionalChannels: d.IntN(3) == 0}
	held, lo, hi := d.design().vector(), d.design().vector(), d.design().vector()
	for i := range held {
		lo[i], hi[i] = min(lo[i], hi[i]), max(lo[i], hi[i])
		if d.IntN(8) > 0 {
			held[i] = 0
		}
		if d.IntN(8) > 0 {
			lo[i], hi[i] = 0, 0
		}
	}
	s.Fixed, s.Min, s.Max = held.design(d.IntN(10) == 0), lo.design(false), hi.design(false)
	return s
}

// gridOptimum returns the highest throughput that meets the ceiling on a grid
// several times finer than the search's own, whose points it does not share.
func gridOptimum(p problem) (best Result) {
	steps := [4]int{36, 50, 70, 22}
	if p.model.fullSpectrum { // each index needs curves of its own
		steps = [4]int{15, 50, 17, 11}
	}
	var axes [4][]float64
	for i, n := range steps {
		for k := range n + 1 {
			v := clamp(unwarp(i, warp(i, p.lo[i])+(warp(i, p.hi[i])-warp(i, p.lo[i]))*float64(k)/float64(n)),
				p.lo[i], p.hi[i])
			if i == channels && p.whole {
				v = math.Round(v)
			}
			axes[i] = append(axes[i], v)
		}
		axes[i] = slices.Compact(axes[i])
	}
	all := newWaveforms(axes[codeRate], axes[modIndex])
	for _, psi := range axes[inBand] {
		for _, front := range all.fronts(psi, p.model.wideOnly, p.model.spreads(p.ignoreACI)) {
			for _, l := range axes[channels] {
				d := Design{Channels: l, ModIndex: front[0].index, InBandPower: psi, IgnoreACI: p.ignoreACI}
				if front[len(front)-1].efficiency*p.model.duty/l < best.Throughput {
					break
				}
				success := p.model.field.curve(p.model.hopping(d, exactDistances))
				w, _ := bestOf(front, func(logBeta float64) float64 {
					if s := success(logBeta); s >= 1-p.ceiling {
						return s
					}
					return 1e-300
				})
				d.CodeRate, d.ModIndex = w.rate, w.index
				if r := p.model.evaluate(d); r.Outage <= p.ceiling && r.Throughput > best.Throughput {
					best = r
				}
			}
		}
	}
	return best
}

func checkOptimum(t *testing.T, shortfall *gauge, m *Model, s Search, at any) {
	t.Helper()
	p, err := m.newProblem(s)
	if errors.Is(err, errNarrow) && bandwidth(p.hi[modIndex], p.hi[inBand]) < 1 {
		return
	}
	got, err := m.Optimize(s)
	want := gridOptimum(p)
	if err != nil {
		if !errors.Is(err, ErrInfeasible) || want.Throughput > 0 && want.Outage < 1-leastSuccess {
			t.Errorf("%v, but the grid has %+v, at %+v %+v", err, want, s, at)
		}
		return
	}
	if m.wideOnly && got.Bandwidth < 1 {
		t.Errorf("%+v has a narrow channel, at %+v %+v", got, s, at)
	}
	for i, v := range got.vector() {
		if v < p.lo[i] || v > p.hi[i] || i == channels && p.whole && v != math.Round(v) || got.Outage > p.ceiling {
			t.Errorf("%+v breaks %+v", got, s)
		}
	}
	shortfall.relative(got.Throughput, max(got.Throughput, want.Throughput),
		[]any{got.Design, got.Outage, want.Design, want.Outage, p.lo, p.hi, p.whole, p.ceiling, at})
}

func TestOptimizeBeatsTheGrid(t *testing.T) {
	shortfall := newGauge(t, "throughput", 1e-6)
	eachCase(20, 12, func(r dice) {
		m, at := r.model()
		checkOptimum(t, shortfall, m, r.search(), at)
	})
}

func TestCeilingBeatsTheGrid(t *testing.T) {
	shortfall := newGauge(t, "throughput", 1e-6)
	eachCase(20, 13, func(r dice) {
		m, at := r.model()
		s := r.search()
		least := must(m.Safest(s)).Outage
		s.MaxOutage = clamp(r.oneOf(r.spread(0.003, 0.9), least*r.spread(1.001, 3), 0.1), 1e-6, 1)
		checkOptimum(t, shortfall, m, s, at)
	})
}

func TestOptimaFarFromThePaper(t *testing.T) {
	shortfall := newGauge(t, "throughput", 1e-6)
	eachCase(10, 20, func(r dice) {
		n := r.network()
		n.Radius, n.Interferers, n.PathLoss = r.spread(0.3, 100), int(r.spread(1, 1e5))-1, r.spread(2.01, 9)
		n.ExclusionRadius, n.LinkDistance = n.Radius*r.oneOf(0, 0.1, 0.99), r.spread(0.05, 3)
		n.SNRdB, n.ShadowdB = r.between(-10, 70), r.oneOf(0, 0, r.between(0, 20))
		n.SourceM, n.InterfererM, n.PowerRatio = int(r.spread(1, 51)), r.spread(0.5, 50), r.spread(1e-3, 1e3)
		s := Search{Max: Design{Channels: r.oneOf(0, 0, 5, 1e6)}, MaxOutage: r.oneOf(0, 0, r.spread(1e-4, 0.5))}
		checkOptimum(t, shortfall, must(NewModel(n)), s, n)
	})
}

// Each of these has a second peak, a few percent lower, that a search can end on.
func TestDeceptiveSurfaces(t *testing.T) {
	shortfall := newGauge(t, "throughput", 1e-6)
	for _, c := range []struct {
		Network
		Search
	}{
		{Network{4.5323, 0.9943, 10, 0.4161, 4.7565, 6.1392, 0.0753, 2, 1, 1, 1},
			Search{Fixed: Design{CodeRate: 0.1257}, MaxOutage: 2.254e-5}},
		{Network{4.0248, 3.578, 22, 0.935, 4.8571, 18.2883, 7.9348, 2, 0.5692, 1, 1}, Search{MaxOutage: 0.00735}},
		{Network{1.3893, 0, 3, 0.3952, 2.5918, 17.7196, 0, 2, 1, 0.8755, 0.2786}, Search{
			Fixed: Design{InBandPower: 0.9403, IgnoreACI: true}, Min: Design{CodeRate: 0.7468},
			Max: Design{CodeRate: 0.7741}, MaxOutage: 0.1}},
		{Network{4, 0.25, 50, 1, 3, 10, 8, 1, 1, 1, 1}, Search{}},
	} {
		checkOptimum(t, shortfall, must(NewModel(c.Network)), c.Search, c.Network)
	}
}

// A nudge the size of rounding stands in for another processor.
func TestOptimaAreConverged(t *testing.T) {
	free, capped := newGauge(t, "with no ceiling", 1e-9), newGauge(t, "under a ceiling", 1e-7)
	eachCase(40, 14, func(r dice) {
		n, s := r.network(), Search{FractionalChannels: r.IntN(2) == 0, MaxOutage: r.oneOf(0, 0, r.spread(0.02, 0.6))}
		a, err := must(NewModel(n)).Optimize(s)
		if errors.Is(err, ErrInfeasible) {
			return
		}
		n.SNRdB, n.PathLoss = n.SNRdB+1e-13, n.PathLoss+1e-14
		b := must(must(NewModel(n)).Optimize(s))
		change := free
		if s.MaxOutage > 0 {
			change = capped
		}
		change.relative(b.Capacity, a.Capacity, []any{n, s})
		for i, v := range a.vector() {
			change.relative(b.vector()[i], v, []any{n, s, a, b})
		}
	})
}

func TestSearchGridIsExhaustive(t *testing.T) {
	throughput := newGauge(t, "throughput", 1e-9)
	eachCase(12, 15, func(r dice) {
		m, at := r.model()
		if r.IntN(3) == 0 {
			m = m.FullSpectrum()
		}
		g := Grid{[]float64{r.spread(1, 100), 7}, fractions(1, 9, 10), fractions(2, 10, 10),
			[]float64{0.99, 0.93}, r.IntN(4) == 0}
		for i, got := range must(m.SearchGrid(g)) {
			var designs []Design
			for _, rate := range g.CodeRates {
				for _, h := range g.ModIndices {
					for _, psi := range g.InBandPowers {
						designs = append(designs, Design{g.Channels[i], rate, h, psi, g.IgnoreACI})
					}
				}
			}
			throughput.absolute(got.Throughput, Best(must(m.EvaluateAll(designs))).Throughput, at)
		}
	})
}

func TestCeilingAtTheLeastOutage(t *testing.T) {
	m := must(NewModel(PaperNetwork()))
	safest := must(m.Safest(Search{}))
	if r := must(m.Optimize(Search{MaxOutage: safest.Outage})); r.Outage > safest.Outage {
		t.Errorf("outage %v is above the ceiling %v", r.Outage, safest.Outage)
	}
	if _, err := m.Optimize(Search{MaxOutage: safest.Outage * 0.999}); !errors.Is(err, ErrInfeasible) {
		t.Errorf("just below the least outage, err = %v", err)
	}
	free, loose := must(m.Optimize(Search{})), must(m.Optimize(Search{MaxOutage: 0.95}))
	if math.Abs(loose.Capacity/free.Capacity-1) > 1e-9 {
		t.Errorf("a ceiling that does not bind changes %+v to %+v", free, loose)
	}
}

func TestOptimumOnABoundSaysSo(t *testing.T) {
	m := must(NewModel(PaperNetwork()))
	for want, s := range map[string]Search{
		"":         {},
		"Channels": {Max: Design{Channels: 10}},
		"CodeRate, InBandPower": {Min: Design{CodeRate: 0.9}, Max: Design{InBandPower: 0.93},
			Fixed: Design{ModIndex: 0.8}},
	} {
		if got := must(m.Optimize(s)).OnBound; got != want {
			t.Errorf("OnBound = %q, want %q", got, want)
		}
	}
}

func TestPaperSimplex(t *testing.T) {
	m := must(NewModel(PaperNetwork()))
	path := must(m.SimplexPath(Search{}))
	for i := 1; i < len(path); i++ {
		if path[i].Capacity < path[i-1].Capacity {
			t.Errorf("step %d goes downhill", i)
		}
	}
	if start := (Design{20, 0.5, 0.5, 0.975, false}); path[0].Design != start {
		t.Errorf("the path starts at %+v", path[0].Design)
	}
	end := must(m.Optimize(Search{PaperStart: true, FractionalChannels: true}))
	newGauge(t, "capacity", 1e-5).relative(path[len(path)-1].Capacity, end.Capacity, end)
}
