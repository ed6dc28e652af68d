package fhaci

import "gonum.org/v1/gonum/floats"

// A link is a source and its interferers, with powers relative to the source's.
type link struct {
	sourceM     int
	noise       float64
	interferers []interferer
}

// An interferer's received power is gamma distributed, with shape m and mean m·scale.
type interferer struct{ scale, m float64 }

func (x interferer) power() float64 { return x.scale * x.m }

func newLink(sourceM int, logSNR float64, room int) link {
	return link{sourceM, boundedExp(-logSNR), make([]interferer, 0, room)}
}

func (l *link) add(logPower, m float64) {
	l.interferers = append(l.interferers, interferer{boundedExp(logPower) / m, m})
}

// batchNodes is about how many interferers one core takes at a time: enough to pay
// for waking it.
const batchNodes = 2500

// success returns 1 − ε of (9) at the threshold β.
func (l *link) success(hop hopping, beta float64) float64 {
	gain := beta * float64(l.sourceM)
	noise := gain * l.noise / hop.inBand
	if l.sourceM <= 4 && len(l.interferers) <= batchNodes && hop.spread == nil { // the usual case allocates nothing
		var few [4]float64
		total := counts(few[:l.sourceM])
		total.setPoisson(noise)
		total.includeFew(l.interferers, hop, gain)
		return total.sum()
	}
	total := make(counts, l.sourceM)
	total.setPoisson(noise)
	if len(l.interferers) <= batchNodes {
		total.include(l.interferers, hop, gain)
	} else {
		for _, part := range l.batches(hop, gain) {
			total.multiply(part)
		}
	}
	return total.sum()
}

// batches returns the counts of each batch of interferers, found on all cores.
func (l *link) batches(hop hopping, gain float64) []counts {
	parts := make([]counts, (len(l.interferers)-1)/batchNodes+1)
	parallel(len(parts), func(i int) {
		parts[i] = make(counts, l.sourceM)
		parts[i][0] = 1
		parts[i].include(l.interferers[i*len(l.interferers)/len(parts):(i+1)*len(l.interferers)/len(parts)], hop, gain)
	})
	return parts
}

// include adds the counts of some interferers to c, at ψβ₀ = gain.
func (c counts) include(interferers []interferer, hop hopping, gain float64) {
	if len(c) <= 4 && hop.spread == nil {
		c.includeFew(interferers, hop, gain)
		return
	}
	buffer := make(counts, 2*len(c))
	one, old, leak := buffer[:len(c)], buffer[len(c):], hop.leak()
	for _, x := range interferers {
		switch {
		case c[0] < negligible:
			clear(c)
			return
		case hop.spread != nil:
			c.multiply(x.spreadCounts(one, hop, gain))
		case x.m == 1:
			c.includeRayleigh(hop, gain*x.scale, leak)
		default:
			factor := x.counts(one, hop, gain, leak)
			copy(old, c)
			floats.Scale(factor[0], c)
			for k := 1; k < len(factor); k++ {
				floats.AddScaled(c[k:], factor[k], old[:len(c)-k])
			}
		}
	}
}

// includeFew is include for m₀ ≤ 4, with splatter in the adjacent channels only.
func (c counts) includeFew(interferers []interferer, hop hopping, gain float64) {
	if len(c) == 1 {
		c[0] *= chanceOfNone(interferers, hop, gain)
		return
	}
	c.includeFirstFour(interferers, hop, gain)
}

// includeRayleigh adds the counts of an interferer with m = 1 and a mean count of y
// on the source's channel. Those are geometric, so the product is a recursive filter.
func (c counts) includeRayleigh(hop hopping, y, leak float64) {
	coBase, adjacentBase := 1/(1+y), 1/(1+y*leak)
	coRatio, adjacentRatio := y*coBase, y*leak*adjacentBase
	silent, coWeight, adjacentWeight := clamp(1-hop.co-hop.adjacent, 0, 1), hop.co*coBase, hop.adjacent*adjacentBase
	co, adjacent := 0.0, 0.0
	for k, p := range c {
		co, adjacent = p+coRatio*co, p+adjacentRatio*adjacent
		c[k] = silent*p + coWeight*co + adjacentWeight*adjacent
	}
}

// chanceOfNone is include for m₀ = 1: the chance that no interferer adds to the count.
func chanceOfNone(interferers []interferer, hop hopping, gain float64) float64 {
	silent, leak := max(0, 1-hop.co-hop.adjacent), hop.leak()
	none := 1.0
	for _, x := range interferers {
		if none < negligible {
			return 0
		}
		y := gain * x.scale
		if x.m == 1 {
			none *= silent + hop.co/(1+y) + hop.adjacent/(1+y*leak)
		} else {
			none *= silent + hop.co*noCount(x.m, y) + hop.adjacent*noCount(x.m, y*leak)
		}
	}
	return none
}

// includeFirstFour is include unrolled for the usual m₀: a search spends nearly all its time here.
func (c counts) includeFirstFour(interferers []interferer, hop hopping, gain float64) {
	var t [4]float64
	copy(t[:], c)
	t0, t1, t2, t3 := t[0], t[1], t[2], t[3]
	silent, leak := max(0, 1-hop.co-hop.adjacent), hop.leak()
	for _, x := range interferers {
		if t0 < negligible {
			clear(c)
			return
		}
		y := gain * x.scale
		coBase, adjacentBase := 1/(1+y), 1/(1+y*leak)
		coRatio, adjacentRatio := y*coBase, y*leak*adjacentBase
		co, adjacent := coBase, adjacentBase
		if x.m == 1 { // Rayleigh: the counts are geometric
			co, adjacent = co*hop.co, adjacent*hop.adjacent
			g0 := silent + co + adjacent
			co, adjacent = co*coRatio, adjacent*adjacentRatio
			g1 := co + adjacent
			co, adjacent = co*coRatio, adjacent*adjacentRatio
			g2, g3 := co+adjacent, co*coRatio+adjacent*adjacentRatio
			t0, t1, t2, t3 = t0*g0, t1*g0+t0*g1, t2*g0+(t1*g1+t0*g2), t3*g0+(t2*g1+t1*g2+t0*g3)
			continue
		}
		if whole := int(x.m); whole <= 8 && float64(whole) == x.m {
			for range whole - 1 {
				co, adjacent = co*coBase, adjacent*adjacentBase
			}
		} else {
			co, adjacent = noCount(x.m, y), noCount(x.m, y*leak)
		}
		co, adjacent = co*hop.co, adjacent*hop.adjacent
		g0 := silent + co + adjacent
		co, adjacent = co*coRatio, adjacent*adjacentRatio
		g1 := (co + adjacent) * x.m
		co, adjacent = co*coRatio, adjacent*adjacentRatio
		g2 := (co + adjacent) * (x.m * (x.m + 1) * (1. / 2))
		g3 := (co*coRatio + adjacent*adjacentRatio) * (x.m * (x.m + 1) * (x.m + 2) * (1. / 6))
		t0, t1, t2, t3 = t0*g0, t1*g0+t0*g1, t2*g0+t1*g1+t0*g2, t3*g0+t2*g1+t1*g2+t0*g3
	}
	t = [4]float64{t0, t1, t2, t3}
	copy(c, t[:])
}

// counts returns β₀^ℓ G_ℓ of (13) at ψβ₀ = gain, in buffer, less any tail that is
// lost in rounding.
func (x interferer) counts(buffer counts, hop hopping, gain, leak float64) counts {
	if hop.spread != nil {
		return x.spreadCounts(buffer, hop, gain)
	}
	y := gain * x.scale
	co, coRatio := hop.co*noCount(x.m, y), y/(1+y)
	adjacent, adjacentRatio := hop.adjacent*noCount(x.m, y*leak), y*leak/(1+y*leak)
	buffer[0] = clamp(1-hop.co-hop.adjacent, 0, 1) + co + adjacent
	for k := 1; k < len(buffer); k++ {
		factor := (x.m + float64(k-1)) / float64(k)
		co *= factor * coRatio
		adjacent *= factor * adjacentRatio
		if co+adjacent < 1e-19 && max(factor, 1)*max(coRatio, adjacentRatio) < 0.9 {
			return buffer[:k]
		}
		buffer[k] = co + adjacent
	}
	return buffer
}

// noCount returns (1 + y)⁻ᵐ. Most interferers of a large layout are faint, and for
// those Taylor's series of the logarithm and the exponential are exact to rounding.
func noCount(m, y float64) float64 {
	if m*y > 1./256 {
		return exp(-m * log1p(y))
	}
	t := m * y * (1 - y*(1./2-y*(1./3-y*(1./4-y*(1./5-y*(1./6))))))
	return 1 - t*(1-t*(1./2-t*(1./6-t*(1./24-t*(1./120)))))
}
