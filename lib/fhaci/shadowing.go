package fhaci

import "math"

// faintPitch is the trapezoid rule's step, in standard deviations, for shadowing
// too faint to use the table's own points.
const faintPitch = 0.8

func (a *annulus) success(hop hopping, logBeta float64) (p, stdErr float64) {
	return a.curve(hop)(logBeta), 0
}

// curve averages (16) over the source's shadowing, which is (24).
func (a *annulus) curve(hop hopping) curve {
	buffer := make(counts, 2*a.SourceM)
	c := &annulusCurve{
		annulus: a, crowd: newCrowd(a.Network, hop),
		co: buffer[:a.SourceM], adjacent: buffer[a.SourceM:],
		origin:   math.Log(float64(a.SourceM)) - a.logSource() + a.logRim(),
		logNoise: -a.SNRdB*nepersPerdB - math.Log(hop.inBand) - a.logRim(),
	}
	if hop.spread != nil {
		c.spread = a.spreadKernel(hop.spread.splatters)
	} else if hop.adjacent > 0 {
		c.leak = math.Log(hop.leak()) / a.step
	}
	switch {
	case a.sigma == 0:
		return func(logBeta float64) float64 { return c.given(c.origin + logBeta) }
	case a.stride == 0:
		return c.faintlyShadowed
	}
	c.neighbour = newStencil(c.leak)
	return c.shadowed
}

// spreadKernel returns the kernel that averages the table over a law of splatter.
func (a *annulus) spreadKernel(law []splatter) *kernel {
	offsets, chances := make([]float64, len(law)), make([]float64, len(law))
	for i, s := range law {
		offsets[i], chances[i] = log(s.leak)/a.step, s.chance
	}
	return new(newKernel(offsets, chances))
}

// An annulusCurve works in the table's variable x = ln(ψβ₀) + logRim.
type annulusCurve struct {
	*annulus
	crowd        crowd
	co, adjacent counts
	origin       float64 // x at β = 1, unshadowed
	logNoise     float64 // the logarithm of the noise's mean count at x = 0
	leak         float64 // from x to the x of an adjacent interferer, in table steps

	neighbour stencil // interpolates at leak
	spread    *kernel // takes the place of leak and neighbour with the full spectrum; else nil

	first int       // the trapezoid point that known starts at
	known []float64 // the chance of success at consecutive trapezoid points
}

// given returns the chance of success for a known source power.
func (c *annulusCurve) given(x float64) float64 {
	co := newStencil(x / c.step)
	c.mean.cover(co.first, co.first+taps).interpolate(c.co, &co, 0)
	if c.spread != nil {
		others := c.spread.moved(&co)
		c.mean.cover(others.first, others.end()).convolve(c.adjacent, others, 0)
	} else {
		adjacent := newStencil(x/c.step + c.leak)
		c.mean.cover(adjacent.first, adjacent.first+taps).interpolate(c.adjacent, &adjacent, 0)
	}
	return c.crowd.success(c.co, c.adjacent, boundedExp(x+c.logNoise))
}

func (c *annulusCurve) faintlyShadowed(logBeta float64) float64 {
	sum, total := 0.0, 0.0
	for k := -9; k <= 9; k++ {
		z := float64(k) * faintPitch
		w := exp(-z * z / 2)
		sum += w * c.given(c.origin+logBeta+z*c.sigma)
		total += w
	}
	return sum / total
}

// shadowed uses the trapezoid rule, which converges geometrically wherever its
// points lie. They are put on the table's, so that all thresholds share them and
// only the Gaussian weights move.
func (c *annulusCurve) shadowed(logBeta float64) float64 {
	dz := c.pitch / c.sigma
	centre := (c.origin + logBeta) / c.pitch
	first, end := int(math.Ceil(centre-sourceReach/dz)), int(math.Ceil(centre+sourceReach/dz))
	c.extend(first, end)

	z := (float64(first) - centre) * dz
	weight, ratio, decay := exp(-z*z/2), exp(-z*dz-dz*dz/2), exp(-dz*dz)
	sum, total := 0.0, 0.0
	for _, p := range c.known[first-c.first : end-c.first] {
		sum += weight * p
		total += weight
		weight *= ratio
		ratio *= decay
	}
	return sum / total
}

// extend makes known hold the trapezoid points from first to end−1.
func (c *annulusCurve) extend(first, end int) {
	if c.known == nil {
		c.first = first
	}
	if first < c.first {
		c.known = append(c.appendPoints(make([]float64, 0, c.first-first+cap(c.known)), first, c.first), c.known...)
		c.first = first
	}
	if known := c.first + len(c.known); end > known {
		c.known = c.appendPoints(c.known, known, end)
	}
}

func (c *annulusCurve) appendPoints(dst []float64, first, end int) []float64 {
	dst = append(dst, make([]float64, end-first)...)
	points := dst[len(dst)-(end-first):]
	below, above := c.neighbour.first, c.neighbour.first+taps
	if c.spread != nil {
		below, above = c.spread.first, c.spread.end()
	}
	rows := c.mean.cover(first*c.stride+min(0, below), end*c.stride+max(0, above))
	noise, growth := boundedExp(float64(first*c.stride)*c.step+c.logNoise), exp(c.pitch)
	for i := range points {
		j := (first + i) * c.stride
		if c.spread != nil {
			rows.convolve(c.adjacent, *c.spread, j)
		} else {
			rows.interpolate(c.adjacent, &c.neighbour, j)
		}
		p := c.crowd.success(rows.rows(j, j+1), c.adjacent, noise)
		if p < 1e-16 {
			break // the rest are smaller still
		}
		points[i] = p
		noise *= growth
	}
	return dst
}
