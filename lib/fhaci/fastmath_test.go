package fhaci

import (
	"math"
	"testing"
)

// The oracle is package math.
func TestElementaryFunctions(t *testing.T) {
	exps, logs := newGauge(t, "exp", 1e-15), newGauge(t, "log", 1e-15)
	log1ps, sines := newGauge(t, "log1p", 2e-14), newGauge(t, "sinPi", 1e-15)
	eachCase(10, 19, func(r dice) {
		for range 2000 {
			x := r.oneOf(r.between(-705, 705), r.between(-1, 1), r.spread(1e-20, 1))
			exps.relative(exp(x), math.Exp(x), x)
			x = r.oneOf(exp(x), r.between(0.5, 2))
			logs.scaled(log(x), math.Log(x), max(1, math.Abs(math.Log(x))), x)
			x = r.oneOf(r.spread(1e-30, 1e30), r.between(-0.05, 0.05), -r.spread(1e-20, 1))
			log1ps.relative(log1p(x)/math.Log1p(x), 1, x)
			x = r.oneOf(r.between(-0.5, 0.5), r.spread(1e-20, 0.5))
			sines.relative(sinPi(x)/math.Sin(math.Pi*x), 1, x)
		}
	})
	if exp(math.Inf(-1)) != 0 || exp(0) != 1 || !math.IsInf(log(0), -1) || !math.IsInf(log1p(-1), -1) || log1p(0) != 0 {
		t.Error("a value at an end is wrong")
	}
}
