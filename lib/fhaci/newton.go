package fhaci

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// settle moves x to the nearby minimum. A simplex compares costs, so it finds a
// flat minimum to half the digits at best, and where it stops turns on rounding.
// Newton's method finds the zero of the gradient, which is the same to about 10⁻⁸
// from any start and on any processor. The simplex takes over at a kink or a cliff.
func (b box) settle(cost func([]float64) float64, x []float64) {
	for range 3 {
		if b.newton(cost, x) {
			return
		}
		b.explore(cost, x, 0.1, 1e-11)
	}
}

// newton is the projected Newton method (Bertsekas, SIAM J. Control Optim. 20,
// 1982) with finite differences. It reports whether it converged.
func (b box) newton(cost func([]float64) float64, x []float64) bool {
	f, trial := cost(x), make([]float64, len(x))
	for range 40 {
		step := b.newtonStep(cost, x)
		if step == nil {
			return false
		}
		// The gain from so short a step is lost in rounding, so take it on trust.
		last := floats.Norm(step, math.Inf(1)) < 1e-5
		for t := 1.0; ; t /= 3 {
			if t < 1e-4 {
				return false
			}
			for k := range x {
				trial[k] = clamp(x[k]+t*step[k], b.min[k], b.max[k])
			}
			if last {
				copy(x, trial)
				return true
			}
			if next := cost(trial); next < f {
				f = next
				copy(x, trial)
				break
			}
		}
	}
	return false
}

// newtonStep returns the step to the minimum of the local quadratic, or nil if
// there is none. Coordinates that press against a bound go to it and no further.
func (b box) newtonStep(cost func([]float64) float64, x []float64) []float64 {
	gradient, hessian := b.differentiate(cost, x)
	step := make([]float64, len(x))
	var free []int
	for k, g := range gradient {
		switch near := 1e-6 * b.scale[k]; {
		case g > 0 && x[k]-b.min[k] < near:
			step[k] = -near
		case g < 0 && b.max[k]-x[k] < near:
			step[k] = near
		default:
			free = append(free, k)
		}
	}
	if len(free) == 0 {
		return step
	}
	downhill, curvature := mat.NewVecDense(len(free), nil), mat.NewSymDense(len(free), nil)
	curvature.SubsetSym(hessian, free)
	for i, k := range free {
		downhill.SetVec(i, -gradient[k])
	}
	// Where the surface is not convex, add to the diagonal until it is.
	var factor mat.Cholesky
	for damping := 1e-6; !factor.Factorize(curvature); damping *= 4 {
		if damping > 1e6 {
			return nil
		}
		for i, k := range free {
			curvature.SetSym(i, i, curvature.At(i, i)+damping/(b.scale[k]*b.scale[k]))
		}
	}
	if factor.SolveVecTo(downhill, downhill) != nil {
		return nil
	}
	shorten := 1.0
	for i, k := range free {
		shorten = max(shorten, math.Abs(downhill.AtVec(i))/(4*b.scale[k]))
	}
	for i, k := range free {
		step[k] = downhill.AtVec(i) / shorten
	}
	return step
}

// differentiate returns the gradient and the Hessian at x, from points in the box.
func (b box) differentiate(cost func([]float64) float64, x []float64) ([]float64, *mat.SymDense) {
	n := len(x)
	centre, delta := make([]float64, n), make([]float64, n)
	for k := range x {
		delta[k] = min(3e-4*b.scale[k], (b.max[k]-b.min[k])/2)
		centre[k] = clamp(x[k], b.min[k]+delta[k], b.max[k]-delta[k])
	}
	y := slices.Clone(centre)
	f := cost(y)
	gradient, ahead, hessian := make([]float64, n), make([]float64, n), mat.NewSymDense(n, nil)
	for k := range n {
		y[k] = centre[k] - delta[k]
		behind := cost(y)
		y[k] = centre[k] + delta[k]
		ahead[k] = cost(y)
		gradient[k] = (ahead[k] - behind) / (2 * delta[k])
		hessian.SetSym(k, k, (ahead[k]-2*f+behind)/(delta[k]*delta[k]))
		for j := k - 1; j >= 0; j-- {
			y[j] += delta[j]
			hessian.SetSym(j, k, (cost(y)-ahead[j]-ahead[k]+f)/(delta[j]*delta[k]))
			y[j] = centre[j]
		}
		y[k] = centre[k]
	}
	for k := range n {
		for j := range n {
			gradient[k] += hessian.At(k, j) * (x[j] - centre[j])
		}
	}
	return gradient, hessian
}
