package fhaci

import (
	"cmp"
	"math"
)

// Spectrum returns the power spectral density of binary CPFSK with unit power and
// modulation index h, at f symbol rates from the carrier:
//
//	S(f) = (πh sinc(f + h/2) sinc(f − h/2))² / (1 + c² − 2c cos 2πf),   c = cos πh.
//
// This is the M-ary formula of Proakis and Salehi (Digital Communications, 5th ed.,
// 3.4-61) with its terms for M = 2 gathered. At h = 1 half of the power is in two
// lines at f = ±½, and Spectrum returns the continuous part.
func Spectrum(modIndex, f float64) (float64, error) {
	if err := cmp.Or(modIndexDomain.check("ModIndex", modIndex), coordinateDomain.check("f", f)); err != nil {
		return 0, err
	}
	s := newSpectrum(modIndex)
	peak := math.Round(math.Abs(f)-s.firstPeak) + s.firstPeak
	return s.density(peak, math.Abs(f)-peak), nil
}

// A spectrum has a peak at each whole f for h ≤ ½, and half way between for h > ½.
// The peaks narrow without limit as h nears 0 or 1, so a frequency is kept as a
// peak and an offset from it.
type spectrum struct {
	h         float64
	firstPeak float64 // 0 or ½
	detuning  float64 // e, from h to the nearer of 0 and 1
	sin2      float64 // sin²(πe/2)
}

func newSpectrum(h float64) spectrum {
	s := spectrum{h: h, detuning: h}
	if h > 0.5 {
		s.firstPeak, s.detuning = 0.5, 1-h
	}
	sin := math.Sin(math.Pi * s.detuning / 2)
	s.sin2 = sin * sin
	return s
}

// density returns S(peak + t), for |t| ≤ ½.
func (s spectrum) density(peak, t float64) float64 {
	above, below := peak+s.h/2+t, peak-s.h/2+t
	sin := sinPi(t)
	if s.detuning == 0 {
		if below == 0 {
			return 0.25
		}
		amplitude := sin / (2 * math.Pi * above * below)
		return amplitude * amplitude
	}
	top, bottom := s.h*(sin*sin-s.sin2), math.Pi*above*below
	if 100*math.Abs(above) < s.detuning || 100*math.Abs(below) < s.detuning { // near a tone that is 0/0
		top, bottom = math.Pi*s.h*sinc(above)*sinc(below), 1
	}
	return top * top / (4 * bottom * bottom * (s.sin2*s.sin2 + (1-2*s.sin2)*sin*sin))
}

func sinc(x float64) float64 {
	if x == 0 {
		return 1
	}
	return math.Sin(math.Pi*x) / (math.Pi * x)
}

// lobe returns the number of nulls, at f = k ± h/2 for k ≥ 1, inside a band.
func lobe(h, width float64) int { return int((width+h)/2) + int(max(0, width-h)/2) }
