package fhaci

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/optimize"
)

// A box bounds a minimization.
type box struct {
	min, max []float64
	scale    []float64 // a fair first step along each coordinate

	rough bool // the minimum only starts another search, so its last digits do not matter
}

// explore moves x downhill with a simplex, size times the box's scale if that fits, until the
// costs at its corners are within about tolerance of each other.
func (b box) explore(cost func([]float64) float64, x []float64, size, tolerance float64) {
	steps := make([]float64, len(x))
	for k := range steps {
		steps[k] = min(size*b.scale[k], (b.max[k]-b.min[k])/2)
	}
	b.simplex(cost, x, steps, tolerance, func([]float64) {})
}

// simplex runs gonum's Nelder-Mead with the classic coefficients (Lagarias et al.,
// SIAM J. Optim. 9, 1998) from x and one step along each axis. It leaves the best
// corner in x, and shows it to visit after each iteration.
func (b box) simplex(cost func([]float64) float64, x, steps []float64, tolerance float64, visit func([]float64)) {
	watch := &simplexWatch{tolerance: tolerance, window: 2*len(x) + 2, visit: visit}
	inside := make([]float64, len(x))
	// Outside the box the cost rises with the distance, which keeps the simplex
	// from collapsing against a bound.
	bounded := func(y []float64) float64 {
		outside := 0.0
		for k := range y {
			inside[k] = clamp(y[k], b.min[k], b.max[k])
			outside += math.Abs(y[k]-inside[k]) / b.scale[k]
		}
		f := cost(inside) + outside*outside/100
		watch.costs = append(watch.costs, f)
		return f
	}
	method := &optimize.NelderMead{Reflection: 1, Expansion: 2, Contraction: 0.5, Shrink: 0.5}
	for k := -1; k < len(x); k++ {
		corner := slices.Clone(x)
		if k >= 0 {
			corner[k] += steps[k]
			if corner[k] > b.max[k] {
				corner[k] = x[k] - steps[k]
			}
		}
		method.InitialVertices = append(method.InitialVertices, corner)
		method.InitialValues = append(method.InitialValues, bounded(corner))
	}
	settings := &optimize.Settings{
		InitValues: &optimize.Location{F: method.InitialValues[0]},
		Converger:  watch, FuncEvaluations: 2000,
	}
	// Minimize fails only on a cost that is not finite; x then stays where it is.
	if result, err := optimize.Minimize(optimize.Problem{Func: bounded}, x, settings, method); err == nil {
		for k := range x {
			x[k] = clamp(result.X[k], b.min[k], b.max[k])
		}
	}
}

// simplexWatch stops a simplex when its latest trials all cost about the same.
type simplexWatch struct {
	tolerance float64
	window    int
	costs     []float64
	visit     func([]float64)
}

func (*simplexWatch) Init(int) {}

func (w *simplexWatch) Converged(best *optimize.Location) optimize.Status {
	w.visit(best.X)
	if n := len(w.costs); n >= w.window && slices.Max(w.costs[n-w.window:])-best.F < w.tolerance {
		return optimize.FunctionConvergence
	}
	return optimize.NotTerminated
}

// SimplexPath returns the best corner after each iteration of the paper's own
// search: Nelder-Mead over (L, R, h, ψ) from (20, 0.5, 0.5, 0.975), with steps of
// 1, 0.025, 0.025 and 0.005 to the other corners. It keeps to the search's bounds
// and fixed values. Channels is fractional, and MaxOutage must not be set.
func (m *Model) SimplexPath(s Search) ([]Result, error) {
	if s.MaxOutage != 0 {
		return nil, badField("MaxOutage", "must be 0 for the paper's simplex, not %v", s.MaxOutage)
	}
	s.FractionalChannels = true
	p, err := m.newProblem(s)
	if err != nil {
		return nil, err
	}
	var path []Result
	p.paperSimplex(func(v vector) { path = append(path, p.result(v)) })
	return path, nil
}

// paperSimplex runs the paper's search, in its unwarped coordinates.
func (p problem) paperSimplex(visit func(vector)) vector {
	start, steps := vector{20, 0.5, 0.5, 0.975}, vector{1, 0.025, 0.025, 0.005}
	p.ceiling = 1 // the paper has none
	c := p.newClimber(start)
	var b box
	var x []float64
	for _, i := range c.free {
		b.min, b.max, b.scale = append(b.min, p.lo[i]), append(b.max, p.hi[i]), append(b.scale, steps[i])
		x = append(x, clamp(start[i], p.lo[i], p.hi[i]))
	}
	point := func(x []float64) vector {
		v := p.lo
		for k, i := range c.free {
			v[i] = clamp(x[k], p.lo[i], p.hi[i])
		}
		v[inBand] = max(v[inBand], p.inBandFloor(v[modIndex]))
		return v
	}
	if len(x) == 0 {
		visit(p.lo)
		return p.lo
	}
	cost := func(x []float64) float64 { return c.cost(c.coordinates(point(x))) }
	b.simplex(cost, x, b.scale, 1e-7, func(x []float64) { visit(point(x)) })
	return point(x)
}
