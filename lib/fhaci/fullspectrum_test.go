package fhaci

import (
	"math"
	"slices"
	"testing"
)

// fullSpectrumValues is testdata/full-spectrum.json, an independent calculation with SciPy.
type fullSpectrumValues struct {
	Leakage []struct {
		H, Psi float64
		K      [5]float64
	}
	Points []referenceCase
	Optima []struct {
		referenceCase
		BestOf []string `json:"best_of"`
	}
}

func fullSpectrumReference(t *testing.T) fullSpectrumValues {
	t.Helper()
	v := readJSON[fullSpectrumValues](t, "testdata/full-spectrum.json")
	if len(v.Leakage) == 0 || len(v.Points) == 0 || len(v.Optima) == 0 {
		t.Fatal("a section of the reference is empty")
	}
	return v
}

func TestReferenceLeakage(t *testing.T) {
	share := newGauge(t, "share", 1e-8)
	for _, c := range fullSpectrumReference(t).Leakage {
		for i, want := range c.K {
			share.relative(newLeakage(c.H, c.Psi).share(float64(i+1)), want, c)
		}
	}
}

func TestReferenceFullSpectrumPoints(t *testing.T) {
	outage, capacity := newGauge(t, "outage", 1e-5), newGauge(t, "capacity", 1e-4)
	for _, c := range fullSpectrumReference(t).Points {
		r := must(must(NewModel(c.Network)).FullSpectrum().Evaluate(c.Design))
		outage.absolute(r.Outage, c.Outage, c)
		capacity.relative(r.Capacity, c.Capacity, c)
	}
}

func TestReferenceFullSpectrumOptima(t *testing.T) {
	check := optimumChecker(t)
	for _, c := range fullSpectrumReference(t).Optima {
		m := must(NewModel(c.Network)).FullSpectrum()
		if slices.Contains(c.BestOf, "wide") {
			check(must(m.Optimize(Search{Min: Design{CodeRate: 0.01, ModIndex: 0.02, InBandPower: 0.3}})),
				c.referenceCase)
		}
		if slices.Contains(c.BestOf, "default") {
			check(must(m.Optimize(Search{})), c.referenceCase)
		}
		if slices.Contains(c.BestOf, "inner") {
			check(must(m.WideChannels().Optimize(Search{})), c.referenceCase)
		}
	}
}

// At h = 1 the spectral lines may fall in any channel, or on the edge of the first.
func TestLeakageAddsUpToAllThePower(t *testing.T) {
	power := newGauge(t, "power", 1e-7)
	for _, h := range []float64{0.3, 0.5, 0.51, 0.999, 1 - 1e-12, 1} {
		for _, psi := range []float64{0.05, 0.3, 0.6, 0.8, 0.96, 0.9999} {
			l, sum := newLeakage(h, psi), psi
			for k := 1.0; (k-1)*l.width < 100; k++ {
				sum += 2 * l.share(k)
			}
			power.absolute(sum, 1, []float64{h, psi})
		}
	}
}

func TestSplatterChancesAddUpToTheDutyFactor(t *testing.T) {
	chance := newGauge(t, "chance", 1e-12)
	m := &Model{duty: 0.7, fullSpectrum: true}
	for _, l := range []float64{1, 1.001, 1.5, 2, 2.5, 38, 1025, 5000.5, 1e9} {
		hop := m.hopping(Design{Channels: l, ModIndex: 0.8, InBandPower: 0.96}, exactDistances)
		chance.absolute(hop.co+hop.adjacent, 0.7, l)
	}
}

// The oracle lists every distance.
func TestFarStrataAgainstEveryDistance(t *testing.T) {
	outage := newGauge(t, "outage", 1e-5)
	eachCase(12, 30, func(r dice) {
		n, d := r.network(), r.design()
		d.Channels, d.IgnoreACI = math.Floor(r.spread(2000, 30_000)), false
		d.ModIndex, d.InBandPower = r.spread(0.01, 1), r.between(0.3, 0.99)
		n.Interferers = int(d.Channels * r.between(0.05, 1))
		m := must(NewModel(n)).FullSpectrum()
		want := 1 - m.field.curve(m.hopping(d, math.MaxInt32))(logThreshold(d.ModIndex, d.CodeRate))
		outage.absolute(must(m.Evaluate(d)).Outage, want, []any{n, d})
	})
}

// The oracle is (9) and (13), with a term for each distance.
func TestFullSpectrumLayoutsAgainstFormula(t *testing.T) {
	outage := newGauge(t, "outage", 1e-9)
	eachCase(40, 31, func(r dice) {
		env, d, l := r.environment(), r.design(), r.layout(1+r.IntN(30))
		d.IgnoreACI = false
		direct := func(interferers []Node) float64 {
			link := Layout{l.Source, interferers}.link(env)
			beta0, leaks := directBeta0(d, link.sourceM, 1), newLeakage(d.ModIndex, d.InBandPower)
			var all [][]float64
			for _, x := range link.interferers {
				g := make([]float64, link.sourceM)
				g[0] = 1 - env.DutyFactor
				hit := func(chance, share float64) { // one channel, always in use
					directG(g, env.DutyFactor*chance, x.m, beta0*share*x.power(),
						Design{Channels: 1, IgnoreACI: true}, 1)
				}
				hit(1/d.Channels, d.InBandPower)
				for k := 1.0; k < d.Channels; k++ {
					hit(2*(d.Channels-k)/(d.Channels*d.Channels), leaks.share(k))
				}
				all = append(all, g)
			}
			return 1 - directSuccess(link.sourceM, beta0*link.noise, all)
		}
		m := must(NewLayoutModel(env, l)).FullSpectrum()
		outage.absolute(must(m.Evaluate(d)).Outage, direct(l.Interferers), []any{env, d})
		worst := must(m.RankInterferers(d))[0]
		rest := slices.Delete(slices.Clone(l.Interferers), worst.Interferer, worst.Interferer+1)
		outage.absolute(worst.OutageWithout, direct(rest), []any{env, d})
	})
}

// Narrow channels make the far ones matter. Many of them make the band's edges matter little.
func TestSimulatorHoldsTheFullSpectrum(t *testing.T) {
	each, told := newGauge(t, "standard errors", 4.5), 0
	eachCase(20, 32, func(r dice) {
		m, at := r.model()
		d := Design{math.Floor(r.spread(100, 1e5)), r.between(0.05, 0.5), r.spread(0.05, 1), r.between(0.2, 0.9), false}
		if r.IntN(3) > 0 {
			d.Channels = 150
		}
		e := must(m.FullSpectrum().Simulate(d, 5000, r.Uint64()))
		each.absolute(score(e, must(m.FullSpectrum().Evaluate(d)).Outage), 0, []any{d, at})
		if math.Abs(score(e, must(m.Evaluate(d)).Outage)) > 4.5 {
			told++
		}
	})
	if told == 0 {
		t.Error("no case tells the full spectrum from the adjacent channels alone")
	}
}

func TestFullSpectrumOptimizeBeatsTheGrid(t *testing.T) {
	shortfall := newGauge(t, "throughput", 1e-6)
	eachCase(6, 33, func(r dice) {
		m, at := r.model()
		s := r.search()
		s.MaxOutage = r.oneOf(0, r.spread(0.02, 0.9))
		checkOptimum(t, shortfall, m.FullSpectrum(), s, at)
	})
}

func TestFullSpectrumLeavesOthersAlone(t *testing.T) {
	m := must(NewModel(PaperNetwork()))
	before := must(m.Evaluate(printedDesign))
	full := m.FullSpectrum()
	got := must(full.FullSpectrum().Evaluate(printedDesign))
	if got != must(full.Evaluate(printedDesign)) || got == before {
		t.Errorf("the full spectrum gives %+v, and the adjacent channels %+v", got, before)
	}
	if after := must(m.Evaluate(printedDesign)); after != before {
		t.Errorf("the first model went from %+v to %+v", before, after)
	}
	ideal := Search{Fixed: Design{IgnoreACI: true}}
	if got, want := must(full.Optimize(ideal)), must(m.Optimize(ideal)); got != want {
		t.Errorf("with IgnoreACI, the full spectrum gives %+v, want %+v", got, want)
	}
}
