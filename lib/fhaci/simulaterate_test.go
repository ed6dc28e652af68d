package fhaci

import "testing"

// With no filter to speak of, the oracle is the information rate's integral.
func TestUnfilteredLinkReachesTheInformationRate(t *testing.T) {
	rate := newGauge(t, "rate", 0.012)
	for _, c := range [][2]float64{{1, 3.7}, {0.8, 8}, {0.5, 0}, {0.3, 12}} {
		h, snrdB := c[0], c[1]
		rate.absolute(filteredLink{h, 16, 1 / fromdB(snrdB)}.rate(60_000, 1), must(InformationRate(h, snrdB)), c)
	}
}

// The oracle is an independent simulation of 400,000 symbols for each design.
func TestRateReachedAgainstReference(t *testing.T) {
	rate := newGauge(t, "rate", 0.015)
	for want, d := range map[float64]Design{
		0.91:   printedDesign,
		0.40:   {CodeRate: 0.747, ModIndex: 0.3, InBandPower: 0.9},
		0.0003: {CodeRate: 0.013, ModIndex: 0.02, InBandPower: 0.584},
	} {
		got := must(SimulateRate(d, 100_000, 1))
		t.Log(got)
		rate.absolute(got, want, d)
		if holds := bandwidth(d.ModIndex, d.InBandPower) >= 1; holds != (got > d.CodeRate/1.5) {
			t.Errorf("%+v reaches %v", d, got)
		}
	}
}

func TestWideChannelsReachTheirCodeRate(t *testing.T) {
	shortfall := newGauge(t, "rate", 0.02)
	eachCase(15, 35, func(r dice) {
		d := Design{CodeRate: r.oneOf(r.between(0.05, 0.99), 0.99), ModIndex: r.between(0.3, 1)}
		least := max(0.9, leastInBand(d.ModIndex))
		d.InBandPower = r.oneOf(least, r.between(least, 0.999))
		shortfall.absolute(min(must(SimulateRate(d, 20_000, 1)), d.CodeRate), d.CodeRate, d)
	})
}

func TestSimulateRateChecksItsArguments(t *testing.T) {
	wantField(t, failure(SimulateRate(printedDesign, 10, 1)), "symbols")
	wantField(t, failure(SimulateRate(Design{}, 10_000, 1)), "CodeRate")
	wantField(t, failure(SimulateRate(Design{CodeRate: 0.5, ModIndex: 0.001, InBandPower: 0.1}, 10_000, 1)),
		"InBandPower")
}
