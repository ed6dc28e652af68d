package fhaci

import (
	"math"
	"math/cmplx"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"
)

// textbookSpectrum is the M-ary formula at M = 2, before its terms are gathered.
func textbookSpectrum(h, f float64) float64 {
	c, above, below := math.Cos(math.Pi*h), sinc(f+h/2), sinc(f-h/2)
	b := func(a float64) float64 {
		return (math.Cos(2*math.Pi*f-a) - c*math.Cos(a)) / (1 + c*c - 2*c*math.Cos(2*math.Pi*f))
	}
	return (above*above + below*below + b(-math.Pi*h)*above*above + b(math.Pi*h)*below*below + 2*b(0)*above*below) / 2
}

func TestSpectrumAgainstTextbook(t *testing.T) {
	density := newGauge(t, "density", 1e-9)
	eachCase(500, 4, func(r dice) {
		h := r.between(0.05, 0.95)
		f := r.oneOf(r.between(-5, 5), h/2, 0)
		density.absolute(must(Spectrum(h, f)), textbookSpectrum(h, f), []float64{h, f})
		density.absolute(must(Spectrum(1, f)), math.Pow(sinc(f+0.5)+sinc(f-0.5), 2)/4, f)
	})
}

// The oracle is the textbook spectrum, integrated on panels far finer than its peaks.
func TestBandHoldsItsShare(t *testing.T) {
	share := newGauge(t, "share", 1e-9)
	eachCase(40, 5, func(r dice) {
		h, psi := r.between(0.05, 0.95), r.oneOf(r.between(0.1, 0.9), 1-r.spread(1e-4, 0.1))
		const panels = 1000
		step, sum := must(Bandwidth(h, psi))/2/panels, 0.0
		for i := range panels {
			sum += quad.Fixed(func(f float64) float64 { return textbookSpectrum(h, f) }, float64(i)*step,
				float64(i+1)*step, 8, nil, 0)
		}
		share.absolute(2*sum, psi, h)
	})
}

func TestBandwidthIsContinuousAtOne(t *testing.T) {
	width := newGauge(t, "bandwidth", 1e-5)
	for _, psi := range []float64{0.2, 0.6, 0.9, 0.99, 0.999} {
		for _, h := range []float64{1 - 1e-7, 1 - 1e-12, math.Nextafter(1, 0)} {
			width.relative(must(Bandwidth(h, psi)), must(Bandwidth(1, psi)), []float64{h, psi})
		}
	}
}

// The oracle is the definition, sampled, with I₀ from its integral (DLMF 10.32.1).
func TestInformationRateAgainstSampling(t *testing.T) {
	i0 := func(x float64) (mean float64) {
		for k := range 16 {
			mean += math.Cosh(x*math.Cos(math.Pi*(float64(k)+0.5)/32)) / 16
		}
		return mean
	}
	score := newGauge(t, "standard errors", 4.5)
	eachCase(4, 6, func(r dice) {
		h, snrdB := r.between(0.2, 1), r.between(-3, 8)
		amplitude, rho := math.Pow(10, snrdB/20), sinc(h)
		noise := func() complex128 { return complex(r.NormFloat64()/math.Sqrt2, r.NormFloat64()/math.Sqrt2) }
		const n = 40_000
		sum, squares := 0.0, 0.0
		for range n {
			y1 := complex(amplitude, 0) + noise()
			y2 := complex(rho, 0)*y1 + complex(math.Sqrt(1-rho*rho), 0)*noise()
			bits := 1 - math.Log2(1+i0(2*amplitude*cmplx.Abs(y2))/i0(2*amplitude*cmplx.Abs(y1)))
			sum, squares = sum+bits/n, squares+bits*bits/n
		}
		score.scaled(must(InformationRate(h, snrdB)), sum, math.Sqrt((squares-sum*sum)/n), []float64{h, snrdB})
	})
}

// The oracle is the information rate itself, with one Newton step to the root.
func TestThresholdInvertsTheRate(t *testing.T) {
	usual, flat := newGauge(t, "threshold", 1e-4), newGauge(t, "threshold at the ends", 1e-3)
	eachCase(150, 7, func(r dice) {
		h, rate := r.extreme(modIndexDomain), r.oneOf(r.extreme(codeRateDomain), r.between(0.01, 0.99))
		dB := must(ThresholddB(h, rate))
		at := must(InformationRate(h, dB))
		slope := (must(InformationRate(h, dB+0.01)) - at) / 0.01
		threshold := usual
		if rate < 0.01 || rate > 0.99 {
			threshold = flat
		}
		threshold.absolute(dB, dB+(rate-at)/slope, []float64{h, rate})
	})
}

// The oracle counts every pair of channels.
func TestCollisionsAgainstCounting(t *testing.T) {
	chance := newGauge(t, "chance", 1e-15)
	for l := 1; l < 12; l++ {
		var apart [12]float64
		for pair := range l * l {
			apart[max(pair/l-pair%l, pair%l-pair/l)] += 0.5 / float64(l*l)
		}
		co, adjacent, err := Collisions(float64(l), 0.5)
		if err != nil {
			t.Fatal(err)
		}
		chance.absolute(co, apart[0], l)
		chance.absolute(adjacent, apart[1], l)
	}
	if co, adjacent, _ := Collisions(1.5, 1); co+adjacent > 1 {
		t.Errorf("at L = 1.5 the chances add up to %v", co+adjacent)
	}
}
