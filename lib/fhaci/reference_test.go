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

func reference(t *testing.T) (v referenceValues) {
	t.Helper()
	if err := json.Unmarshal(must(os.ReadFile("testdata/values.json")), &v); err != nil {
		t.Fatal(err)
	}
	for _, n := range []int{len(v.Bandwidth), len(v.Rate), len(v.Threshold), len(v.Conditional),
		len(v.Points), len(v.Table1), len(v.Figure1), len(v.Figure2), len(v.Figure3)} {
		if n == 0 {
			t.Fatal("a section of the reference is empty")
		}
	}
	return v
}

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

func TestReferenceOptima(t *testing.T) {
	v := reference(t)
	capacity := newGauge(t, "capacity", 2e-4)
	var fields [4]*gauge
	for i, tolerance := range (vector{1, 0.01, 0.01, 0.002}) {
		fields[i] = newGauge(t, fieldNames[i], tolerance)
	}
	check := func(c referenceCase, s Search) {
		r := must(must(NewModel(c.Network)).Optimize(s))
		capacity.relative(r.Capacity, c.Capacity, c)
		for i, g := range fields {
			g.absolute(r.vector()[i], c.Design.vector()[i], c)
		}
	}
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
		capacity.relative(must(must(NewModel(c.Network)).SearchGrid(g))[0].Capacity, c.Capacity, c)
	}
}
