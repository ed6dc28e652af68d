package fhaci

import (
	"slices"
	"sync"

	"gonum.org/v1/gonum/integrate/quad"
)

// A rule is a Gauss-Legendre rule on [0, 1], with ascending nodes.
type rule struct{ nodes, weights []float64 }

var (
	legendre4  = legendre(4)
	legendre12 = legendre(12)
	legendre32 = legendre(32)
	legendre48 = legendre(48)
	legendre96 = legendre(96)
)

func legendre(n int) func() rule {
	return sync.OnceValue(func() rule {
		r := rule{make([]float64, n), make([]float64, n)}
		quad.Legendre{}.FixedLocations(r.nodes, r.weights, 0, 1)
		slices.Sort(r.nodes) // the weights are symmetric
		return r
	})
}
