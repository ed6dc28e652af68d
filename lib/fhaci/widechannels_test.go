package fhaci

import (
	"errors"
	"testing"
)

func quietModel() *Model {
	n := PaperNetwork()
	n.SNRdB = 20
	return must(NewModel(n))
}

func TestLeastInBandFallsAndGivesUnitWidth(t *testing.T) {
	before := 1.0
	for _, h := range append(fractions(2, 199, 200), 0.9999, 1-1e-9, 1) {
		psi := leastInBand(h)
		if width := bandwidth(h, psi); psi > before+1e-9 || width < 1 || width > 1.0001 {
			t.Errorf("at h = %v, ψ = %v after %v, and the width is %v", h, psi, before, width)
		}
		before = psi
	}
}

func TestWideChannelsLeaveOutTheFalseOptimum(t *testing.T) {
	m := quietModel()
	wide := m.WideChannels()
	if r := must(m.Optimize(Search{})); r.ModIndex != 0.3 || r.InBandPower != 0.9 {
		t.Errorf("without the restriction the optimum is %+v, want the corner", r)
	}
	inner := must(m.Optimize(Search{Min: Design{ModIndex: 0.7}}))
	capacity := newGauge(t, "capacity", 1e-9)
	loose := Search{Min: Design{CodeRate: 0.01, ModIndex: 0.01, InBandPower: 0.3}}
	for _, s := range []Search{{}, {PaperStart: true}, loose} {
		capacity.relative(must(wide.Optimize(s)).Capacity, inner.Capacity, s)
	}
	grid := PaperGrid(0.9, 0.96)
	grid.Channels = []float64{30, 80}
	for _, r := range append(must(wide.SearchGrid(grid)), must(wide.SimplexPath(Search{}))...) {
		if r.Bandwidth < 1 {
			t.Errorf("%+v has a narrow channel", r)
		}
	}
}

func TestWideChannelsNameTheirBound(t *testing.T) {
	r := must(quietModel().WideChannels().Optimize(Search{Fixed: Design{ModIndex: 0.35}}))
	if r.OnBound != "Bandwidth" || r.Bandwidth < 1 {
		t.Errorf("the optimum is %+v, want one on the bound of its width", r)
	}
}

func TestNoWideChannelIsInfeasible(t *testing.T) {
	m := quietModel().WideChannels()
	narrow := Search{Max: Design{ModIndex: 0.4, InBandPower: 0.95}}
	for _, err := range []error{
		failure(m.Optimize(narrow)), failure(m.Safest(narrow)), failure(m.SimplexPath(narrow)),
		failure(m.SearchGrid(Grid{[]float64{10}, []float64{0.5}, []float64{0.3}, []float64{0.9}, false})),
	} {
		if !errors.Is(err, ErrInfeasible) {
			t.Errorf("err = %v, want ErrInfeasible", err)
		}
	}
}

func TestWideChannelsBeatTheGrid(t *testing.T) {
	shortfall := newGauge(t, "throughput", 1e-6)
	eachCase(30, 34, func(r dice) {
		n, s := r.network(), r.search()
		n.SNRdB = r.between(15, 70)
		n.Interferers = int(r.oneOf(0, 1, float64(n.Interferers), float64(n.Interferers)))
		s.MaxOutage = r.oneOf(0, r.spread(0.003, 0.9))
		checkOptimum(t, shortfall, must(NewModel(n)).WideChannels(), s, n)
	})
}
