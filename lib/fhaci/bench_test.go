package fhaci

import (
	"fmt"
	"math"
	"testing"
)

// BenchmarkPaper computes Figures 1-3 and Table I under both readings of the
// shadowing. Run it with -benchtime 1x to include the table of thresholds.
func BenchmarkPaper(b *testing.B) {
	fadings := [][2]int{{1, 1}, {4, 4}, {4, 1}}
	for b.Loop() {
		var table, distances []Network
		for _, sigma := range []float64{0, math.Sqrt(8), 8} {
			n := PaperNetwork()
			n.ShadowdB = sigma
			for _, radius := range []float64{2, 4} {
				for _, m := range fadings {
					row := n
					row.Radius, row.SourceM, row.InterfererM = radius, m[0], float64(m[1])
					table = append(table, row)
				}
			}
			if sigma == 0 {
				continue
			}
			neglected := PaperGrid(0.99)
			neglected.IgnoreACI = true
			model := must(NewModel(n))
			for _, g := range []Grid{PaperGrid(0.96), PaperGrid(0.99), neglected} {
				must(model.SearchGrid(g))
			}
			var searches []Search
			for _, psi := range fractions(180, 198, 200) {
				searches = append(searches, Search{Fixed: Design{InBandPower: psi}, FractionalChannels: true})
			}
			for _, row := range table[len(table)-6:][:3] {
				must(must(NewModel(row)).OptimizeAll(searches))
			}
			for _, n.PathLoss = range []float64{3, 3.5, 4} {
				for _, r := range fractions(4, 20, 20) {
					n.Radius = 1 / r
					distances = append(distances, n)
				}
			}
		}
		must(OptimizeNetworks(table, Search{}))
		must(OptimizeNetworks(distances, Search{FractionalChannels: true}))
	}
}

func BenchmarkEvaluate(b *testing.B) {
	for _, interferers := range []int{50, 50_000} {
		b.Run(fmt.Sprint("M=", interferers), func(b *testing.B) {
			n, d := PaperNetwork(), printedDesign
			n.Interferers, d.Channels = interferers, 0.76*float64(interferers)
			m := must(NewModel(n))
			must(m.Evaluate(d))
			for b.Loop() {
				must(m.Evaluate(d))
			}
		})
	}
}

func BenchmarkOptimize(b *testing.B) {
	for _, ceiling := range []float64{0, 0.1} {
		b.Run(fmt.Sprint("MaxOutage=", ceiling), func(b *testing.B) {
			for b.Loop() {
				must(must(NewModel(PaperNetwork())).Optimize(Search{MaxOutage: ceiling}))
			}
		})
	}
}

func BenchmarkOptimizeFullSpectrum(b *testing.B) {
	for b.Loop() {
		must(must(NewModel(PaperNetwork())).FullSpectrum().Optimize(Search{}))
	}
}

// At 20 dB a narrow channel would win, so the restriction has work to do.
func BenchmarkOptimizeWideChannels(b *testing.B) {
	for b.Loop() {
		must(quietModel().WideChannels().Optimize(Search{}))
	}
}

func BenchmarkAuthorsSample(b *testing.B) {
	for b.Loop() {
		must(authorsCase{2, math.Pow(8, 0.25), 4, 1}.model().Optimize(Search{}))
	}
}

func BenchmarkSimulateRate(b *testing.B) {
	for b.Loop() {
		must(SimulateRate(printedDesign, 1<<16, 1))
	}
}

func BenchmarkSimulate(b *testing.B) {
	const trials = 1 << 18
	m := must(NewModel(PaperNetwork()))
	for b.Loop() {
		must(m.Simulate(printedDesign, trials, 1))
	}
	b.ReportMetric(float64(b.N)*trials/b.Elapsed().Seconds(), "trials/s")
}

// BenchmarkTenThousandNodes ranks the interferers of one layout and finds its best design.
func BenchmarkTenThousandNodes(b *testing.B) {
	for _, fading := range []struct {
		source             int
		interferer, radius float64
	}{{4, 1, 20}, {4, 2.5, 20}, {50, 1, 20}, {50, 2.5, 20}} {
		b.Run(fmt.Sprintf("m0=%d,m=%v,r=%v", fading.source, fading.interferer, fading.radius), func(b *testing.B) {
			n := PaperNetwork()
			n.Interferers, n.Radius, n.SourceM, n.InterfererM = 10_000, fading.radius, fading.source, fading.interferer
			for b.Loop() {
				m := must(NewProcessModel(n, Binomial(), 1, 1))
				must(m.RankInterferers(printedDesign))
				must(m.Optimize(Search{}))
			}
		})
	}
}

// BenchmarkCostlySearch finds the best design under a ceiling where each evaluation is slow.
func BenchmarkCostlySearch(b *testing.B) {
	steady := PaperNetwork()
	steady.SourceM = 50
	for name, build := range map[string]func() *Model{
		"m0=50":       func() *Model { return must(NewModel(steady)) },
		"200 layouts": func() *Model { return must(NewProcessModel(PaperNetwork(), Poisson(), 200, 1)) },
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				must(build().Optimize(Search{MaxOutage: 0.2}))
			}
		})
		b.Run(name+",interpolated,ten ceilings", func(b *testing.B) {
			var searches []Search
			for _, ceiling := range fractions(2, 11, 20) {
				searches = append(searches, Search{MaxOutage: ceiling})
			}
			for b.Loop() {
				must(build().WideChannels().Interpolated().OptimizeAll(searches))
			}
		})
	}
}

// BenchmarkInformationRate times the integral behind the table of thresholds.
func BenchmarkInformationRate(b *testing.B) {
	for b.Loop() {
		for _, h := range []float64{0.02, 0.1, 0.5, 0.9} {
			for _, rate := range []float64{0.02, 0.3, 0.9} {
				must(InformationRate(h, must(ThresholddB(h, rate))))
			}
		}
	}
}
