package fhaci

import (
	"cmp"
	"math"
	"strconv"
)

// EvaluateAll evaluates the designs on all cores, and returns the results in order.
func (m *Model) EvaluateAll(designs []Design) ([]Result, error) {
	return sweepEach("designs", designs, m.Evaluate)
}

// OptimizeAll runs the searches on all cores, and returns the results in order.
func (m *Model) OptimizeAll(searches []Search) ([]Result, error) {
	return sweepEach("searches", searches, m.Optimize)
}

// OptimizeNetworks runs one search in each network, on all cores, and returns the
// results in order.
func OptimizeNetworks(networks []Network, s Search) ([]Result, error) {
	return sweepEach("networks", networks, func(n Network) (Result, error) {
		m, err := NewModel(n)
		if err != nil {
			return Result{}, err
		}
		return m.Optimize(s)
	})
}

// Best returns the first of the results with the highest capacity, or with the
// highest throughput among equals. It returns the zero Result if there are none.
func Best(results []Result) Result {
	var best Result
	for i, r := range results {
		if i == 0 || cmp.Or(cmp.Compare(r.Capacity, best.Capacity), cmp.Compare(r.Throughput, best.Throughput)) > 0 {
			best = r
		}
	}
	return best
}

// Steps returns from, from+step, ... up to and including to. The values are
// rounded to 13 digits of the larger end, so that steps of 0.1 reach 0.3 exactly.
// It returns nil unless that is from one to ten million values.
func Steps(from, to, step float64) []float64 {
	last := math.Floor((to-from)/step + 1e-9)
	if !(last >= 0 && last < 1e7) || math.IsInf(step, 0) {
		return nil
	}
	decimals := 12 - int(math.Floor(math.Log10(max(math.Abs(from), math.Abs(to), 1e-300))))
	values := make([]float64, int(last)+1)
	for i := range values {
		values[i], _ = strconv.ParseFloat(strconv.FormatFloat(from+float64(i)*step, 'f', max(decimals, 0), 64), 64)
		if values[i] == 0 {
			values[i] = 0 // not −0
		}
	}
	return values
}
