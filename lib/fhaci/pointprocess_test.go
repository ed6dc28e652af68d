package fhaci

import (
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

func TestBinomialLayoutsAverageToTheNetwork(t *testing.T) {
	score, density := newGauge(t, "standard errors", 4), newGauge(t, "density", 1e-12)
	eachCase(8, 17, func(r dice) {
		n, d := r.network(), r.design()
		want, drawn := must(NewModel(n)), must(NewProcessModel(n, Binomial(), 2000, r.Uint64()))
		got := must(drawn.Evaluate(d))
		score.scaled(got.Outage, must(want.Evaluate(d)).Outage, got.OutageError+1e-5, []any{n, d})
		density.relative(drawn.Density(), want.Density(), n)
	})
}

// The oracle is the exact outage for each number of interferers, weighted by its chance.
func TestPoissonLayouts(t *testing.T) {
	n, d := PaperNetwork(), Design{2, 0.3, 0.8, 0.96, false}
	n.Interferers, n.ShadowdB = 3, 0
	got, want := must(must(NewProcessModel(n, Poisson(), 20_000, 1)).Evaluate(d)), 0.0
	for n.Interferers = range 30 {
		want += distuv.Poisson{Lambda: 3}.Prob(float64(n.Interferers)) * must(must(NewModel(n)).Evaluate(d)).Outage
	}
	newGauge(t, "standard errors", 3.5).scaled(got.Outage, want, got.OutageError, nil)
}

func TestProcessesKeepToTheAnnulus(t *testing.T) {
	n := PaperNetwork()
	processes := []Process{Binomial(), Poisson(), HardCore(0.3), HardCore(0), Clustered(3, 0.5), Clustered(99, 0)}
	for i, p := range processes {
		layouts := must(Draw(n, p, 20, 1))
		for _, l := range layouts {
			for _, node := range l.Interferers {
				if r := node.distance(); r < n.ExclusionRadius || r > n.Radius {
					t.Errorf("process %d puts a node at distance %v", i, r)
				}
			}
		}
		if !reflect.DeepEqual(layouts, must(Draw(n, p, 20, 1))) || reflect.DeepEqual(layouts, must(Draw(n, p, 20, 2))) {
			t.Errorf("process %d does not follow its seed", i)
		}
	}
}

func TestHardCoreKeepsItsGuard(t *testing.T) {
	closest := math.Inf(1)
	for _, l := range must(Draw(PaperNetwork(), HardCore(0.3), 50, 1)) {
		nodes := slices.Concat(l.Interferers, []Node{l.Source})
		for i, a := range nodes {
			for _, b := range nodes[:i] {
				closest = min(closest, math.Hypot(a.X-b.X, a.Y-b.Y))
			}
		}
	}
	if closest < 0.3 || closest > 0.301 {
		t.Errorf("the closest pair is %v apart, want just over 0.3", closest)
	}
}

func TestClustersHaveTheirSpread(t *testing.T) {
	n := PaperNetwork()
	n.Radius, n.Interferers = 1000, 4000
	var xs [2][]float64
	for i, node := range must(Draw(n, Clustered(2, 0.5), 1, 1))[0].Interferers {
		xs[i%2] = append(xs[i%2], node.X)
	}
	spread := newGauge(t, "spread", 0.05)
	spread.relative(stat.StdDev(xs[0], nil), 0.5, 0)
	spread.relative(stat.StdDev(xs[1], nil), 0.5, 1)
}

func TestOwnProcessMayFail(t *testing.T) {
	full := errors.New("full")
	_, err := NewProcessModel(PaperNetwork(), func(Network, *rand.Rand) ([]Point, error) { return nil, full }, 1, 1)
	if !errors.Is(err, full) {
		t.Errorf("err = %v", err)
	}
}

// The oracle is the layout without each interferer in turn.
func TestRankInterferers(t *testing.T) {
	outage := newGauge(t, "outage", 1e-12)
	eachCase(30, 18, func(r dice) {
		env, l, d := r.environment(), r.layout(r.IntN(15)), r.design()
		harms := must(must(NewLayoutModel(env, l)).RankInterferers(d))
		if len(harms) != len(l.Interferers) {
			t.Fatalf("%d of %d interferers are ranked", len(harms), len(l.Interferers))
		}
		for i, h := range harms {
			rest := Layout{l.Source, slices.Delete(slices.Clone(l.Interferers), h.Interferer, h.Interferer+1)}
			outage.absolute(h.OutageWithout, directLayoutOutage(env, rest, d), h)
			if i > 0 && h.OutageWithout < harms[i-1].OutageWithout-1e-12 {
				t.Errorf("%+v comes after %+v", h, harms[i-1])
			}
		}
	})
}
