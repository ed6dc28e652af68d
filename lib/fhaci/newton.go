package fhaci

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// settle moves x to the nearby minimum. A simplex compares costs, so it finds a
// flat minimum to half the digits at best, and where it stops turns on rounding.
// Newton's method finds the zero of the gradient. The simplex takes over at a kink
// or a cliff.
func (b box) settle(cost func([]float64) float64, x []float64) {
	for range 3 {
		if hessian := b.newton(cost, x); hessian != nil {
			if !b.rough {
				b.polish(cost, x, hessian)
			}
			return
		}
		b.explore(cost, x, 0.1, 1e-11)
	}
}

// polish takes one more Newton step from the minimum. Its differences are wide and of
// the fourth order, so rounding barely shows in them: the result is the same to about
// 10⁻¹¹ on any processor, which a check of recorded results needs.
func (b box) polish(cost func([]float64) float64, x []float64, hessian *mat.SymDense) {
	gradient, y := make([]float64, len(x)), slices.Clone(x)
	var free []int
	for k := range x {
		delta := min(0.02*b.scale[k], (x[k]-b.min[k])/2, (b.max[k]-x[k])/2)
		if delta < 3e-4*b.scale[k] {
			continue
		}
		at := func(steps float64) float64 {
			y[k] = x[k] + steps*delta
			return cost(y)
		}
		gradient[k] = (8*(at(1)-at(-1)) - (at(2) - at(-2))) / (12 * delta)
		y[k], free = x[k], append(free, k)
	}
	// A longer step means that a kink lies among those points.
	step := make([]float64, len(x))
	solved := b.solve(step, gradient, hessian, free)
	if solved && floats.Norm(step, math.Inf(1)) < 2e-6 {
		floats.Add(x, step)
	}
}

// newton is the projected Newton method (Bertsekas, SIAM J. Control Optim. 20,
// 1982) with finite differences. It returns its last Hessian if it converged.
func (b box) newton(cost func([]float64) float64, x []float64) *mat.SymDense {
	f, trial := cost(x), make([]float64, len(x))
	for range 40 {
		gradient, hessian := b.differentiate(cost, x)
		step := b.newtonStep(x, gradient, hessian)
		if step == nil {
			return nil
		}
		// The gain from so short a step is lost in rounding, so take it on trust.
		last := floats.Norm(step, math.Inf(1)) < 1e-5
		for t := 1.0; ; t /= 3 {
			if t < 1e-4 {
				return nil
			}
			for k := range x {
				trial[k] = clamp(x[k]+t*step[k], b.min[k], b.max[k])
			}
			if last {
				copy(x, trial)
				return hessian
			}
			if next := cost(trial); next < f {
				f = next
				copy(x, trial)
				break
			}
		}
	}
	return nil
}

// newtonStep returns the step to the minimum of the local quadratic, or nil if
// there is none. Coordinates that press against a bound go to it and no further.
func (b box) newtonStep(x, gradient []float64, hessian *mat.SymDense) []float64 {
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
	if !b.solve(step, gradient, hessian, free) {
		return nil
	}
	return step
}

// solve sets the free coordinates of step to Newton's, and reports whether it could.
func (b box) solve(step, gradient []float64, hessian *mat.SymDense, free []int) bool {
	if len(free) == 0 {
		return true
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
			return false
		}
		for i, k := range free {
			curvature.SetSym(i, i, curvature.At(i, i)+damping/(b.scale[k]*b.scale[k]))
		}
	}
	if factor.SolveVecTo(downhill, downhill) != nil {
		return false
	}
	shorten := 1.0
	for i, k := range free {
		shorten = max(shorten, math.Abs(downhill.AtVec(i))/(4*b.scale[k]))
	}
	for i, k := range free {
		step[k] = downhill.AtVec(i) / shorten
	}
	return true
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
