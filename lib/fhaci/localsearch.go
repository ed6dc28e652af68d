package fhaci

import (
	"math"
	"slices"
)

// warp maps a design's number to a coordinate in which the surface curves about
// equally everywhere, and unwarp maps it back.
func warp(i int, v float64) float64 {
	switch i {
	case channels:
		return math.Log(v)
	case codeRate:
		return math.Log(v / (1 - v))
	case modIndex:
		return math.Log(v + 0.05)
	}
	return math.Log(v / (1 - v))
}

func unwarp(i int, x float64) float64 {
	switch i {
	case channels:
		return math.Exp(x)
	case modIndex:
		return math.Exp(x) - 0.05
	}
	return 1 / (1 + math.Exp(-x))
}

// A climber seeks a local peak over a problem's free numbers, in warped coordinates.
//
// A ceiling is met by the augmented Lagrangian method (Nocedal and Wright, Numerical
// Optimization, 2nd ed., 17.4), so that the cost stays smooth at the optimum.
type climber struct {
	problem
	box
	free []int // the number that each coordinate stands for

	start   vector
	x       []float64 // where it stands
	promise float64   // about the most throughput that it can reach, once it has approached

	limit              float64 // the ceiling's hardness
	multiplier, weight float64

	// The costly parts of the latest points, which the points of a finite difference share.
	widths memo[float64]
	curves memo[curve]
}

// A memo holds a function's values at the last few designs.
type memo[T any] struct {
	keys   [8]vector
	values [8]T
	next   int // the entry to overwrite
}

// get returns the value at a key, which must not be the zero vector.
func (m *memo[T]) get(key vector, compute func() T) T {
	if i := slices.Index(m.keys[:], key); i >= 0 {
		return m.values[i]
	}
	value := compute()
	m.keys[m.next], m.values[m.next] = key, value
	m.next = (m.next + 1) % len(m.keys)
	return value
}

func (p problem) newClimber(start vector) *climber {
	// Aim just inside the ceiling, so that rounding does not cross it.
	c := &climber{problem: p, start: start, limit: hardness(1-p.ceiling) - 1e-8}
	for i := range p.lo {
		if p.lo[i] < p.hi[i] {
			c.free = append(c.free, i)
			c.min, c.max = append(c.min, warp(i, p.lo[i])), append(c.max, warp(i, p.hi[i]))
			c.scale = append(c.scale, seedSpacing[i]/2)
		}
	}
	c.x = c.coordinates(start)
	c.rough = p.whole && p.lo[channels] < p.hi[channels] && p.ceiling == 1
	if p.ceiling < 1 {
		slope := c.leverage(start)
		c.multiplier, c.weight = 0.3/slope, 30/(slope*slope)
	}
	return c
}

// coordinates returns the place of a design in the box. Where the least in-band
// power depends on the index, its range is stretched to fill the box's side.
func (c *climber) coordinates(v vector) []float64 {
	x := make([]float64, len(c.free))
	for k, i := range c.free {
		x[k] = warp(i, v[i])
		if i == inBand && c.model.wideOnly {
			floor := warp(i, c.inBandFloor(v[modIndex]))
			x[k] = c.max[k] - (c.max[k]-x[k])*(c.max[k]-c.min[k])/max(c.max[k]-floor, 1e-12)
		}
		x[k] = clamp(x[k], c.min[k], c.max[k])
	}
	return x
}

// point is the inverse of coordinates, and is exact on the bounds.
func (c *climber) point(x []float64) vector {
	v := c.lo
	for k, i := range c.free {
		at := x[k]
		if i == inBand && c.model.wideOnly {
			v[i] = c.inBandFloor(v[modIndex])
			at = c.max[k] - (c.max[k]-at)*(c.max[k]-warp(i, v[i]))/(c.max[k]-c.min[k])
		}
		if x[k] >= c.max[k] {
			v[i] = c.hi[i]
		} else if x[k] > c.min[k] {
			v[i] = clamp(unwarp(i, at), v[i], c.hi[i])
		}
	}
	return v
}

// measure returns Rη/L and the chance of success.
func (c *climber) measure(v vector) (rate, success float64) {
	width := c.widths.get(vector{modIndex: v[modIndex], inBand: v[inBand]}, func() float64 {
		return bandwidth(v[modIndex], v[inBand])
	})
	law := vector{channels: v[channels], inBand: v[inBand]} // what the law of hopping depends on
	if c.model.spreads(c.ignoreACI) {
		law[modIndex] = v[modIndex]
	}
	byThreshold := c.curves.get(law, func() curve {
		return c.model.searchCurve(c.model.hopping(v.design(c.ignoreACI), exactDistances), tableTaps)
	})
	return v[codeRate] / (width * v[channels]), byThreshold(logThreshold(v[modIndex], v[codeRate]))
}

// cost returns −ln τ′, less a constant, plus the ceiling's penalty.
func (c *climber) cost(x []float64) float64 {
	rate, success := c.measure(c.point(x))
	cost := -math.Log(rate) - math.Log(max(success, negligible))
	if c.weight > 0 {
		excess := max(0, hardness(success)-c.limit+c.multiplier/c.weight)
		cost += c.weight / 2 * excess * excess
	}
	return cost
}

// approach moves near the local peak. Under a ceiling, the least of the Lagrangian
// is a bound on the cost of any feasible design nearby.
func (c *climber) approach() {
	if len(c.free) > 0 {
		c.explore(c.cost, c.x, 1, 1e-3)
	}
	least := c.cost(c.x)
	if c.weight > 0 {
		least -= c.multiplier * c.multiplier / (2 * c.weight)
	}
	c.promise = c.model.duty * math.Exp(-least)
}

// ascend moves to the least of the cost, which under a ceiling is not yet the peak.
func (c *climber) ascend() {
	if len(c.free) == 0 {
		return
	}
	c.settle(c.cost, c.x)
	// At a raised least index the range of ψ shrinks to a point, which is a whole edge
	// of the box. The way up may start from either end of that edge.
	last := len(c.free) - 1
	if c.indexRaised && c.free[last] == inBand {
		for _, end := range []float64{c.min[last], c.max[last]} {
			if c.point(c.x)[modIndex] == c.lo[modIndex] {
				c.x[last] = end
				c.settle(c.cost, c.x)
			}
		}
	}
}

// finish returns the local optimum, once the climber has ascended. The problem must be feasible.
func (c *climber) finish() vector {
	x := c.x
	if len(x) == 0 || c.ceiling == 1 {
		return c.point(x)
	}
	if c.model.table == nil {
		c.meetCeiling(2e-9)
		return c.retreat(x, 1e-10)
	}
	// Move the ceiling by the table's error here, so that the true outage meets it.
	for _, tolerance := range []float64{100 * tableSlack, tableSlack / 2} {
		_, success := c.measure(c.point(x))
		excess := hardness(success) - hardness(1-c.result(c.point(x)).Outage)
		c.limit = hardness(1-c.ceiling) - tableSlack + excess
		c.meetCeiling(tolerance)
	}
	return c.retreat(x, 1e-6)
}

// meetCeiling updates the multiplier and ascends again, until the hardness is within
// tolerance of its limit, or the limit does not bind.
func (c *climber) meetCeiling(tolerance float64) {
	previous := math.Inf(1)
	for c.weight < 1e10 {
		_, success := c.measure(c.point(c.x))
		move := max(hardness(success)-c.limit, -c.multiplier/c.weight)
		if math.Abs(move) < tolerance {
			return
		}
		c.multiplier += c.weight * move
		if math.Abs(move) > previous/10 {
			c.weight *= 5
		}
		previous = math.Abs(move)
		c.ascend()
	}
}

// leverage returns about how far the hardness falls for each neper of capacity given
// up. It is small once the code rate is spent and noise sets a floor under the outage.
// A mild penalty would then let the simplex wander off into another basin.
func (c *climber) leverage(v vector) float64 {
	if v[codeRate] > c.lo[codeRate] || c.lo[channels] == c.hi[channels] {
		return 1
	}
	_, before := c.measure(v)
	v[channels] *= math.E
	_, after := c.measure(v)
	return clamp(hardness(before)-hardness(after), 0.003, 1)
}

// retreat returns the point nearest x, on the way to the safest design, that meets
// the ceiling. That is x itself unless the climb was cut short.
func (c *climber) retreat(x []float64, firstStep float64) vector {
	safest := c.safest()
	to, y := c.coordinates(safest), make([]float64, len(x))
	for t := 0.0; t < 1; t = max(2*t, firstStep) {
		for k := range y {
			y[k] = x[k] + t*(to[k]-x[k])
		}
		if v := c.point(y); c.result(v).Outage <= c.ceiling {
			return v
		}
	}
	return safest
}
