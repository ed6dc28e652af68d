package fhaci

import (
	"encoding/json"
	"math"
	"os"
	"testing"
)

// The oracle of this file is testdata/values.json, an independent calculation with SciPy.

type referenceCase struct {
	Network          Network
	Design           Design
	Outage, Capacity float64
}

type referenceValues struct {
	Bandwidth []struct{ H, Psi, Value float64 }
	Rate      []struct {
		H, Value float64
		SNRdB    float64 `json:"snr_db"`
	} `json:"information_rate"`
	Threshold   []struct{ H, Rate, Value float64 } `json:"threshold_db"`
	Conditional []struct {
		SourcePower                      float64 `json:"source_power"`
		SourceM                          int     `json:"source_m"`
		InBand                           float64 `json:"in_band"`
		SNRdB                            float64 `json:"snr_db"`
		Powers, M                        []float64
		Channels, Threshold, Duty, Value float64
	} `json:"conditional_outage"`
	Points, Table1, Figure1, Figure2, Figure3 []referenceCase
}

func readJSON[T any](t *testing.T, file string) (v T) {
	t.Helper()
	if err := json.Unmarshal(must(os.ReadFile(file)), &v); err != nil {
		t.Fatal(err)
	}
	return v
}

func reference(t *testing.T) referenceValues {
	t.Helper()
	v := readJSON[referenceValues](t, "testdata/values.json")
	for _, n := range []int{len(v.Bandwidth), len(v.Rate), len(v.Threshold), len(v.Conditional),
		len(v.Points), len(v.Table1), len(v.Figure1), len(v.Figure2), len(v.Figure3)} {
		if n == 0 {
			t.Fatal("a section of the reference is empty")
		}
	}
	return v
}

func TestReferenceWaveform(t *testing.T) {
	v := reference(t)
	width, rate, threshold := newGauge(t, "bandwidth", 1e-6), newGauge(t, "rate", 1e-7), newGauge(t, "threshold", 1e-4)
	for _, c := range v.Bandwidth {
		width.relative(must(Bandwidth(c.H, c.Psi)), c.Value, c)
		width.relative(1/must(SpectralEfficiency(c.H, c.Psi)), c.Value, c)
	}
	for _, c := range v.Rate {
		rate.absolute(must(InformationRate(c.H, c.SNRdB)), c.Value, c)
	}
	for _, c := range v.Threshold {
		threshold.absolute(must(ThresholddB(c.H, c.Rate)), c.Value, c)
	}
}

func TestReferenceConditionalOutage(t *testing.T) {
	outage := newGauge(t, "outage", 1e-7)
	for _, c := range reference(t).Conditional {
		outage.absolute(must(ConditionalOutage(Snapshot{
			SourcePower: c.SourcePower, SourceM: c.SourceM, Powers: c.Powers, M: c.M, SNRdB: c.SNRdB,
			DutyFactor: c.Duty, Channels: c.Channels, InBandPower: c.InBand, ThresholddB: 10 * math.Log10(c.Threshold),
		})), c.Value, c)
	}
}

func TestReferencePoints(t *testing.T) {
	outage, capacity := newGauge(t, "outage", 1e-5), newGauge(t, "capacity", 1e-4)
	for _, c := range reference(t).Points {
		r := must(must(NewModel(c.Network)).Evaluate(c.Design))
		outage.absolute(r.Outage, c.Outage, c)
		capacity.scaled(r.Capacity, c.Capacity, max(c.Capacity, 1e-5), c)
		if c.Network.ShadowdB == 0 {
			outage.absolute(must(ClosedFormOutage(c.Network, c.Design)), c.Outage, c)
		}
	}
}

// optimumChecker returns a function that holds an optimum to the reference's. The
// peaks are flat, so a design has more room than its capacity.
func optimumChecker(t *testing.T) func(Result, referenceCase) {
	capacity := newGauge(t, "capacity", 2e-4)
	var fields [4]*gauge
	for i, tolerance := range (vector{1, 0.01, 0.01, 0.002}) {
		fields[i] = newGauge(t, fieldNames[i], tolerance)
	}
	return func(got Result, want referenceCase) {
		t.Helper()
		capacity.relative(got.Capacity, want.Capacity, want)
		scale := vector{max(1, want.Design.Channels/100), 1, 1, 1}
		for i, g := range fields {
			g.scaled(got.vector()[i], want.Design.vector()[i], scale[i], want)
		}
	}
}

func TestReferenceOptima(t *testing.T) {
	v, checkOptimum := reference(t), optimumChecker(t)
	check := func(c referenceCase, s Search) { checkOptimum(must(must(NewModel(c.Network)).Optimize(s)), c) }
	for _, c := range v.Table1 {
		check(c, Search{})
	}
	for _, c := range v.Figure2 {
		check(c, Search{Fixed: Design{InBandPower: c.Design.InBandPower}, FractionalChannels: true})
	}
	for _, c := range v.Figure3 {
		check(c, Search{FractionalChannels: true})
	}
}

func TestReferenceGrid(t *testing.T) {
	capacity := newGauge(t, "capacity", 1e-4)
	for _, c := range reference(t).Figure1 {
		g := PaperGrid(c.Design.InBandPower)
		g.Channels, g.IgnoreACI = []float64{c.Design.Channels}, c.Design.IgnoreACI
		best := must(must(NewModel(c.Network)).SearchGrid(g))[0]
		capacity.relative(best.Capacity, c.Capacity, c)
		if best.Design != c.Design {
			t.Errorf("the search chose %+v, want %+v", best.Design, c.Design)
		}
	}
}
