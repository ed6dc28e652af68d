package fhaci

import (
	"cmp"
	"math"
	"sync"
)

// ThresholddB returns β = C⁻¹(R), in decibels: the SINR at which the
// [InformationRate] equals the code rate. The error is below 10⁻⁴ dB for rates
// from 0.01 to 0.99, and 10⁻³ dB beyond, where the information rate is nearly flat.
func ThresholddB(modIndex, codeRate float64) (float64, error) {
	err := cmp.Or(modIndexDomain.check("ModIndex", modIndex), codeRateDomain.check("CodeRate", codeRate))
	if err != nil {
		return 0, err
	}
	return logThreshold(modIndex, codeRate) / nepersPerdB, nil
}

// A search needs thousands of thresholds, and each is a root of a double integral.
// But v = ln(β(1 − ρ)) is a gentle function of u = ln h and y = ln(−ln(1 − R)), so
// it is interpolated on Chebyshev points, in patches computed when first needed.
var (
	patchIndices = [...]float64{1e-3, 0.01, 0.07, 0.3, 1}
	patchRates   = [...]float64{1e-4, 0.01, 0.3, 0.99, 0.9999}
	patches      [len(patchIndices) - 1][len(patchRates) - 1]patch
)

const patchOrder = 13

type nodes = [patchOrder]float64

type patch struct {
	once sync.Once
	u    axis
	v    [patchOrder]nodes // by y, then u
}

func rateScale(rate float64) float64 { return math.Log(-math.Log1p(-rate)) }

// logThreshold returns ln β.
func logThreshold(h, rate float64) float64 {
	at := locateRate(rate)
	section := newSection(h, at.column)
	return dot(&at.basis, &section)
}

// logThresholds returns ln β for each index and rate, at little more than a dot product each.
func logThresholds(indices, rates []float64) [][]float64 {
	located := make([]ratePoint, len(rates))
	for k, rate := range rates {
		located[k] = locateRate(rate)
	}
	all := make([][]float64, len(indices))
	parallel(len(indices), func(i int) {
		all[i] = make([]float64, len(rates))
		var section nodes
		for k := range located {
			if k == 0 || located[k].column != located[k-1].column {
				section = newSection(indices[i], located[k].column)
			}
			all[i][k] = dot(&located[k].basis, &section)
		}
	})
	return all
}

// A ratePoint is a code rate's place among the patches.
type ratePoint struct {
	column int
	basis  nodes
}

func locateRate(rate float64) ratePoint {
	j := interval(patchRates[:], rate)
	return ratePoint{j, rateAxes()[j].basis(rateScale(rate))}
}

var rateAxes = sync.OnceValue(func() []axis {
	axes := make([]axis, len(patchRates)-1)
	for j := range axes {
		axes[j] = chebyshev(rateScale(patchRates[j]), rateScale(patchRates[j+1]))
	}
	return axes
})

// newSection returns ln β at one index, at the rates of a column's nodes.
func newSection(h float64, column int) (section nodes) {
	i := interval(patchIndices[:], h)
	p := &patches[i][column]
	p.once.Do(func() {
		p.u = chebyshev(math.Log(patchIndices[i]), math.Log(patchIndices[i+1]))
		parallel(patchOrder, func(k int) {
			for n, v := range invertRate(math.Exp(p.u.at[k]), &rateAxes()[column].at) {
				p.v[n][k] = v
			}
		})
	})
	basis, logGap := p.u.basis(log(h)), log(1-sinc(h))
	for n := range section {
		section[n] = dot(&basis, &p.v[n]) - logGap
	}
	return section
}

// interval returns the interval that holds x. An edge belongs to the side of ½, so
// that the default bounds of a search need the fewest patches.
func interval(edges []float64, x float64) int {
	i := 0
	for i < len(edges)-2 && (x > edges[i+1] || x == edges[i+1] && x < 0.5) {
		i++
	}
	return i
}

// invertRate returns v at each of the ascending targets of y. It marches by secant
// steps to points near the targets, and interpolates among those, which takes
// about one integral a target.
func invertRate(h float64, targets *nodes) (v nodes) {
	forward := func(v float64) float64 { return hardness(equivocation(h, math.Exp(v)/(1-sinc(h)))) }
	var nearY, nearV nodes
	lastV, slope := max(targets[0], -4), 1.0
	lastY := forward(lastV)
	for k, target := range targets {
		for range 20 {
			step := (target - lastY) / slope
			y := forward(lastV + step)
			if math.Abs(step) > 1e-6 {
				slope = (y - lastY) / step
			}
			lastV, lastY = lastV+step, y
			if math.Abs(y-target) < 0.2*(targets[1]-targets[0]) {
				break
			}
		}
		nearV[k], nearY[k] = lastV, lastY
	}
	near := newAxis(nearY)
	for k, target := range targets {
		basis := near.basis(target)
		v[k] = dot(&basis, &nearV)
	}
	return v
}

// An axis interpolates by the barycentric formula (Berrut and Trefethen, SIAM
// Review 46, 2004).
type axis struct{ at, weight nodes }

func newAxis(at nodes) axis {
	a := axis{at: at}
	for i := range at {
		a.weight[i] = 1
		for k := range at {
			if k != i {
				a.weight[i] /= at[i] - at[k]
			}
		}
	}
	return a
}

// chebyshev returns an axis that includes both ends, so that patches meet.
func chebyshev(from, to float64) axis {
	var at nodes
	for i := range at {
		at[i] = from + (to-from)*(1-math.Cos(math.Pi*float64(i)/(patchOrder-1)))/2
	}
	return newAxis(at)
}

// basis returns the weight of each node's value in the value at x.
func (a *axis) basis(x float64) (b nodes) {
	total := 0.0
	for i, node := range &a.at {
		if math.Abs(x-node) < 1e-100 {
			b = nodes{}
			b[i] = 1
			return b
		}
		b[i] = a.weight[i] / (x - node)
		total += b[i]
	}
	scale := 1 / total
	for i := range b {
		b[i] *= scale
	}
	return b
}

func dot(a, b *nodes) (sum float64) {
	for i := range a {
		sum += a[i] * b[i]
	}
	return sum
}
