package fhaci

import "math"

// A search is mostly exponentials and logarithms. These take a third of the time
// of package math's, by table look-up and a short Taylor series (the method of Tang,
// ACM TOMS 15, 1989, and 16, 1990).

const octave = 128 // table points from 1 to 2

type logPoint struct{ at, inverse, log float64 }

var powersOfTwo, logPoints = func() (powers [octave]uint64, logs [octave]logPoint) {
	for i := range octave {
		powers[i] = math.Float64bits(math.Exp2(float64(i) / octave))
		at := 1 + (float64(i)+0.5)/octave
		logs[i] = logPoint{at, 1 / at, math.Log(at)}
	}
	return powers, logs
}()

// exp returns eˣ, with a relative error below 10⁻¹⁵.
func exp(x float64) float64 {
	if !(x > -700 && x < 700) {
		return math.Exp(x)
	}
	const (
		rounder = 0x1.8p52 // adding it leaves the nearest integer in the low bits
		ln2High = 0x1.62e42ffp-1
	)
	shifted := x*(octave/math.Ln2) + rounder
	k, n := int32(math.Float64bits(shifted)), shifted-rounder
	r := x - n*(ln2High/octave) - n*((math.Ln2-ln2High)/octave)
	scale := math.Float64frombits(powersOfTwo[k&(octave-1)] + uint64(k>>7)<<52)
	r2 := r * r
	return scale + scale*(r+r2*(1./2+r*(1./6))+r2*r2*(1./24+r*(1./120)))
}

// log returns ln x, with an error below 10⁻¹⁵ of the larger of 1 and the result.
func log(x float64) float64 {
	if !(x > 1e-300 && x < 1e300) {
		return math.Log(x)
	}
	bits := math.Float64bits(x)
	p := &logPoints[bits>>45&(octave-1)]
	r := (math.Float64frombits(bits&(1<<52-1)|1023<<52) - p.at) * p.inverse
	r2 := r * r
	return float64(int(bits>>52)-1023)*math.Ln2 + p.log + (r + r2*(r*(1./3)-1./2) + r2*r2*(r*(1./5)-1./4-r2*(1./6)))
}

// log1p returns ln(1 + x), with a relative error below 2×10⁻¹⁴.
func log1p(x float64) float64 {
	if math.Abs(x) > 1./64 {
		return log(1 + x)
	}
	x2 := x * x
	x4 := x2 * x2
	return x + (x2*(x*(1./3)-1./2) + x4*(x*(1./5)-1./4+x2*(x*(1./7)-1./6)+x4*(x*(1./9)-1./8)))
}

// sinPi returns sin πt for |t| ≤ ½, with a relative error below 10⁻¹⁵. It sums
// Taylor's series at a third of the angle.
func sinPi(t float64) float64 {
	x := t * (math.Pi / 3)
	y := x * x
	y2 := y * y
	s := x + x*y*(y*(1./120)-1./6+y2*(y*(1./362880)-1./5040+y2*(y*(1./6227020800)-1./39916800)))
	return s * (3 - 4*s*s)
}

// boundedExp is eˣ, kept far from overflow and from slow subnormal numbers.
func boundedExp(x float64) float64 { return exp(clamp(x, -300, 300)) }
