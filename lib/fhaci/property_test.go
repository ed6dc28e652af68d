package fhaci

import (
	"errors"
	"math"
	"reflect"
	"runtime"
	"slices"
	"testing"

	"github.com/hopbook/hopbook/internal/progress"
)

func TestOutageIsMonotone(t *testing.T) {
	harder := map[string]func(*Network, *Design){
		"a higher rate":    func(_ *Network, d *Design) { d.CodeRate += 0.03 },
		"a lower index":    func(_ *Network, d *Design) { d.ModIndex -= 0.03 },
		"more splatter":    func(_ *Network, d *Design) { d.InBandPower -= 0.02 },
		"fewer channels":   func(_ *Network, d *Design) { d.Channels = max(1, d.Channels*0.7) },
		"more interferers": func(n *Network, _ *Design) { n.Interferers++ },
		"more noise":       func(n *Network, _ *Design) { n.SNRdB-- },
		"a longer link":    func(n *Network, _ *Design) { n.LinkDistance *= 1.1 },
		"louder others":    func(n *Network, _ *Design) { n.PowerRatio *= 1.5 },
		"a smaller zone":   func(n *Network, _ *Design) { n.ExclusionRadius /= 2 },
	}
	eachCase(60, 8, func(r dice) {
		n, d := r.network(), r.design()
		before := must(must(NewModel(n)).Evaluate(d)).Outage
		for name, change := range harder {
			n, d := n, d
			change(&n, &d)
			if after := must(must(NewModel(n)).Evaluate(d)).Outage; after < before-1e-9 {
				t.Errorf("%s lowers the outage from %v to %v, at %+v %+v", name, before, after, n, d)
			}
		}
	})
}

func TestConditionalOutageRisesWithTheThreshold(t *testing.T) {
	eachCase(100, 9, func(r dice) {
		s := Snapshot{SourcePower: 1, SourceM: int(r.spread(1, 60)), SNRdB: 10, DutyFactor: 1,
			Channels: r.spread(1, 50), InBandPower: r.oneOf(0.9, 1)}
		for range r.IntN(20) {
			s.Powers, s.M = append(s.Powers, r.oneOf(0, r.spread(1e-6, 1e3), 1e300)),
				append(s.M, r.extreme(nakagamiDomain))
		}
		last := 0.0
		for s.ThresholddB = -300; s.ThresholddB <= 300; s.ThresholddB += 2 + math.Abs(s.ThresholddB)/2 {
			outage := must(ConditionalOutage(s))
			if !(outage >= max(0, last-1e-13) && outage <= 1) {
				t.Fatalf("outage %v follows %v, at %+v", outage, last, s)
			}
			last = outage
		}
	})
}

func TestUnitOfLengthDoesNotMatter(t *testing.T) {
	outage := newGauge(t, "outage", 1e-8)
	eachCase(40, 10, func(r dice) {
		n, d, k := r.network(), r.design(), r.spread(1e-3, 1e4)
		want := must(must(NewModel(n)).Evaluate(d)).Outage
		n.Radius, n.ExclusionRadius, n.LinkDistance = k*n.Radius, k*n.ExclusionRadius, k*n.LinkDistance
		n.SNRdB += 10 * n.PathLoss * math.Log10(k)
		outage.absolute(must(must(NewModel(n)).Evaluate(d)).Outage, want, []any{n, d})
	})
}

func TestWholeDomainIsFinite(t *testing.T) {
	sane := func(r Result, at any) {
		if !(r.Outage >= 0 && r.Outage <= 1 && r.Capacity >= 0 && r.Bandwidth > 0) ||
			math.IsInf(r.Capacity+r.ThresholddB, 0) {
			t.Errorf("%+v at %+v", r, at)
		}
	}
	eachCase(60, 11, func(r dice) {
		radius := r.extreme(lengthDomain)
		n := Network{
			radius, radius * r.oneOf(0, 0.1, 1-1e-15), int(r.extreme(interferersDomain)), r.extreme(lengthDomain),
			r.extreme(pathLossDomain), r.extreme(decibelDomain), r.extreme(shadowDomain), int(r.oneOf(1, 2, 7, 30)),
			r.extreme(nakagamiDomain), r.extreme(shareDomain), r.extreme(ratioDomain),
		}
		d := Design{r.extreme(channelsDomain), r.extreme(codeRateDomain), r.extreme(modIndexDomain),
			r.extreme(inBandDomain), false}
		m := must(NewModel(n))
		sane(must(m.Evaluate(d)), n)
		if best, err := m.Optimize(Search{MaxOutage: r.oneOf(0, 0.2)}); err == nil {
			sane(best, n)
		} else if !errors.Is(err, ErrInfeasible) {
			t.Errorf("%v at %+v", err, n)
		}
		n.ShadowdB = 0
		if outage, err := ClosedFormOutage(n, d); err == nil && !(outage >= 0 && outage <= 1) {
			t.Errorf("the closed form gives %v at %+v %+v", outage, n, d)
		}
	})
}

func TestSameOnAnyNumberOfCores(t *testing.T) {
	work := func(cores int, backward bool) []any {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(cores))
		m, drawn := must(NewModel(PaperNetwork())), must(NewProcessModel(PaperNetwork(), Poisson(), 600, 1))
		large := must(NewLayoutModel(Environment{3, 10, 1, 0}, dice{newRand(1, 0)}.layout(3*batchNodes)))
		g := PaperGrid(0.9, 0.96)
		g.Channels = []float64{3, 30, 300}
		jobs := []func() any{
			func() any { return must(m.SearchGrid(g)) },
			func() any { return must(m.OptimizeAll([]Search{{}, {MaxOutage: 0.3}, {PaperStart: true}})) },
			func() any { return must(m.Simulate(printedDesign, 20_000, 1)) },
			func() any { return must(m.EvaluateAll([]Design{printedDesign, {2, 0.001, 1, 0.5, false}})) },
			func() any { return must(drawn.Evaluate(printedDesign)) },
			func() any { return must(large.Optimize(Search{})) },
			func() any { return must(drawn.Simulate(printedDesign, 20_000, 1)) },
			func() any { return must(OptimizeNetworks([]Network{PaperNetwork()}, Search{})) },
		}
		results := make([]any, len(jobs))
		for i := range jobs {
			if backward {
				i = len(jobs) - 1 - i
			}
			results[i] = jobs[i]()
		}
		return results
	}
	if one, many := work(1, false), work(7, true); !reflect.DeepEqual(one, many) {
		t.Errorf("one core gives\n%v\nand seven give\n%v", one, many)
	}
}

func TestSweepsReportProgress(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	defer progress.Listen(func(int, int) {})
	var got [][2]int
	progress.Listen(func(done, total int) { got = append(got, [2]int{done, total}) })
	must(must(NewModel(PaperNetwork())).OptimizeAll(make([]Search, 2)))
	if want := [][2]int{{1, 2}, {2, 2}}; !slices.Equal(got, want) {
		t.Errorf("progress = %v, want %v", got, want)
	}
}
