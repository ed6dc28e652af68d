package fhaci

import "cmp"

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
