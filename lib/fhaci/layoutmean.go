package fhaci

import (
	"math"
	"sync"

	"gonum.org/v1/gonum/stat"
)

// An ensemble is the field of a set of layouts.
type ensemble struct {
	links []link

	// Each search begins on the same coarse grid, so recent values are kept.
	mu     sync.Mutex                 `keep:"memo"`
	recent map[operatingPoint]float64 `keep:"memo"`
}

type operatingPoint struct {
	hopping
	logBeta float64
}

const maxRecent = 1 << 14

func (e *ensemble) steadiest() (m0 int) {
	for _, l := range e.links {
		m0 = max(m0, l.sourceM)
	}
	return m0
}

func (e *ensemble) success(hop hopping, logBeta float64) (p, stdErr float64) {
	beta := math.Exp(logBeta)
	each := make([]float64, len(e.links))
	batch := 1 + batchNodes/(1+len(e.links[0].interferers))
	parallel((len(each)-1)/batch+1, func(b int) {
		for i := b * batch; i < min((b+1)*batch, len(each)); i++ {
			each[i] = e.links[i].success(hop, beta)
		}
	})
	if len(each) == 1 {
		return each[0], 0
	}
	mean, variance := stat.MeanVariance(each, nil)
	return min(mean, 1), math.Sqrt(max(variance, 0) / float64(len(each)))
}

func (e *ensemble) curve(hop hopping) curve {
	if hop.spread != nil { // no other curve has this law
		return func(logBeta float64) float64 {
			p, _ := e.success(hop, logBeta)
			return p
		}
	}
	return func(logBeta float64) float64 {
		key := operatingPoint{hop, logBeta}
		e.mu.Lock()
		p, ok := e.recent[key]
		e.mu.Unlock()
		if ok {
			return p
		}
		p, _ = e.success(hop, logBeta)
		e.mu.Lock()
		defer e.mu.Unlock()
		if e.recent == nil || len(e.recent) >= maxRecent {
			e.recent = map[operatingPoint]float64{}
		}
		e.recent[key] = p
		return p
	}
}
