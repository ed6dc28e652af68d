package fhaci_test

import (
	"errors"
	"fmt"
	"math/rand/v2"

	"github.com/hopbook/hopbook/lib/fhaci"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func describe(r fhaci.Result) {
	fmt.Printf("L=%.0f R=%.2f h=%.2f ψ=%.3f: outage %.3f, capacity %.5f\n",
		r.Channels, r.CodeRate, r.ModIndex, r.InBandPower, r.Outage, r.Capacity)
}

func Example() {
	model := must(fhaci.NewModel(fhaci.Network{
		Radius: 2, ExclusionRadius: 0.25, Interferers: 50, LinkDistance: 1,
		PathLoss: 3, SNRdB: 10, SourceM: 4, InterfererM: 1, DutyFactor: 1, PowerRatio: 1,
	}))
	describe(must(model.Evaluate(fhaci.Design{Channels: 40, CodeRate: 0.5, ModIndex: 0.6, InBandPower: 0.99})))
	describe(must(model.Optimize(fhaci.Search{})))
	// Output:
	// L=40 R=0.50 h=0.60 ψ=0.990: outage 0.568, capacity 0.01699
	// L=42 R=0.66 h=0.81 ψ=0.960: outage 0.634, capacity 0.02145
}

func ExampleBandwidth() {
	fmt.Printf("MSK needs %.4f symbol rates for 99%% of its power\n", must(fhaci.Bandwidth(0.5, 0.99)))
	// Output:
	// MSK needs 1.1818 symbol rates for 99% of its power
}

func ExampleSpectrum() {
	fmt.Printf("MSK has a density of %.4f at the carrier\n", must(fhaci.Spectrum(0.5, 0)))
	// Output:
	// MSK has a density of 1.6211 at the carrier
}

func ExampleCollisions() {
	co, adjacent, _ := fhaci.Collisions(10, 0.5)
	fmt.Printf("co-channel %.2f, adjacent %.2f\n", co, adjacent)
	// Output:
	// co-channel 0.05, adjacent 0.09
}

func ExampleClosedFormOutage() {
	network := fhaci.PaperNetwork()
	network.ShadowdB = 0
	design := fhaci.Design{Channels: 40, CodeRate: 0.5, ModIndex: 0.6, InBandPower: 0.99}
	fmt.Printf("%.3f\n", must(fhaci.ClosedFormOutage(network, design)))
	// Output:
	// 0.568
}

func ExampleThresholddB() {
	threshold := must(fhaci.ThresholddB(1, 0.5))
	fmt.Printf("%.3f dB supports %.3f bits a symbol\n", threshold, must(fhaci.InformationRate(1, threshold)))
	// Output:
	// 3.705 dB supports 0.500 bits a symbol
}

func ExampleConditionalOutage() {
	outage := must(fhaci.ConditionalOutage(fhaci.Snapshot{
		SourcePower: 1, SourceM: 4, Powers: []float64{8, 0.5}, M: []float64{1, 2.5},
		SNRdB: 10, DutyFactor: 1, Channels: 10, InBandPower: 0.96, ThresholddB: 3.7,
	}))
	fmt.Printf("%.4f\n", outage)
	// Output:
	// 0.2137
}

func ExampleModel_Optimize_ceiling() {
	model := must(fhaci.NewModel(fhaci.PaperNetwork()))
	describe(must(model.Optimize(fhaci.Search{MaxOutage: 0.3})))
	if _, err := model.Optimize(fhaci.Search{MaxOutage: 0.01}); errors.Is(err, fhaci.ErrInfeasible) {
		describe(must(model.Safest(fhaci.Search{})))
	}
	// Output:
	// L=142 R=0.26 h=0.81 ψ=0.962: outage 0.300, capacity 0.00482
	// L=1000 R=0.05 h=1.00 ψ=0.999: outage 0.073, capacity 0.00005
}

// With little noise, the unrestricted optimum has too narrow a channel to work.
func ExampleModel_WideChannels() {
	network := fhaci.PaperNetwork()
	network.SNRdB = 20
	model := must(fhaci.NewModel(network))
	for _, m := range []*fhaci.Model{model, model.WideChannels()} {
		best := must(m.Optimize(fhaci.Search{}))
		reached := must(fhaci.SimulateRate(best.Design, 50_000, 1))
		fmt.Printf("width %.2f: the code needs %.2f bits, and gets %.1f\n", best.Bandwidth, best.CodeRate, reached)
	}
	// Output:
	// width 0.46: the code needs 0.78 bits, and gets 0.4
	// width 1.10: the code needs 0.86 bits, and gets 1.0
}

func ExampleModel_OptimizeAll() {
	var searches []fhaci.Search
	for _, psi := range []float64{0.93, 0.96, 0.99} {
		searches = append(searches, fhaci.Search{Fixed: fhaci.Design{InBandPower: psi}})
	}
	for _, r := range must(must(fhaci.NewModel(fhaci.PaperNetwork())).OptimizeAll(searches)) {
		describe(r)
	}
	// Output:
	// L=27 R=0.77 h=0.90 ψ=0.930: outage 0.797, capacity 0.02261
	// L=25 R=0.77 h=0.81 ψ=0.960: outage 0.796, capacity 0.02337
	// L=23 R=0.73 h=0.58 ψ=0.990: outage 0.801, capacity 0.02050
}

func ExampleModel_SearchGrid() {
	model := must(fhaci.NewModel(fhaci.PaperNetwork()))
	describe(fhaci.Best(must(model.SearchGrid(fhaci.PaperGrid(0.96, 0.99)))))
	// Output:
	// L=25 R=0.77 h=0.81 ψ=0.960: outage 0.797, capacity 0.02337
}

func ExampleModel_Simulate() {
	model := must(fhaci.NewModel(fhaci.PaperNetwork()))
	design := fhaci.Design{Channels: 38, CodeRate: 0.64, ModIndex: 0.81, InBandPower: 0.96}
	counted := must(model.Simulate(design, 100_000, 1))
	fmt.Printf("analysis %.3f, simulation %.3f to %.3f\n", must(model.Evaluate(design)).Outage,
		counted.Low, counted.High)
	// Output:
	// analysis 0.669, simulation 0.666 to 0.672
}

func ExampleNewLayoutModel() {
	model := must(fhaci.NewLayoutModel(fhaci.Environment{PathLoss: 3, SNRdB: 10, DutyFactor: 1}, fhaci.Layout{
		Source:      fhaci.Node{X: 1, M: 4},
		Interferers: []fhaci.Node{{X: -2, Y: 1, M: 1}, {Y: 0.5, M: 1}, {X: 1, Y: 1, M: 2.5, PowerdB: 3}},
	}))
	best := must(model.Optimize(fhaci.Search{MaxOutage: 0.1}))
	describe(best)
	worst := must(model.RankInterferers(best.Design))[0]
	fmt.Printf("without interferer %d: outage %.3f\n", worst.Interferer, worst.OutageWithout)
	// Output:
	// L=24 R=0.44 h=0.77 ψ=0.969: outage 0.100, capacity 0.00283
	// without interferer 1: outage 0.050
}

// A process of one's own: vehicles on a road that passes the receiver.
func ExampleNewProcessModel() {
	road := func(n fhaci.Network, rng *rand.Rand) ([]fhaci.Point, error) {
		points := make([]fhaci.Point, n.Interferers)
		for i := range points {
			points[i] = fhaci.Point{X: n.Radius * (2*rng.Float64() - 1), Y: 0.5}
		}
		return points, nil
	}
	for _, process := range []fhaci.Process{fhaci.HardCore(0.3), road} {
		model := must(fhaci.NewProcessModel(fhaci.PaperNetwork(), process, 200, 1))
		describe(must(model.Optimize(fhaci.Search{})))
	}
	// Output:
	// L=25 R=0.77 h=0.79 ψ=0.963: outage 0.795, capacity 0.02338
	// L=32 R=0.78 h=0.77 ψ=0.967: outage 0.788, capacity 0.01888
}

func ExampleFieldError() {
	network := fhaci.PaperNetwork()
	network.PathLoss = 2
	_, err := fhaci.NewModel(network)
	fmt.Println(err)
	// Output:
	// PathLoss must be above 2 and at most 12, not 2
}
