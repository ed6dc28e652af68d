package fhaci

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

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

// success returns 1 − ε of (9) at the threshold β.
func (l *link) success(hop hopping, beta float64) float64 {
	gain, m0 := beta*float64(l.sourceM), l.sourceM
	if m0 <= 4 {
		total := l.firstFour(hop, gain)
		return min(floats.Sum(total[:m0]), 1)
	}
	buffer := make(counts, 3*m0)
	total, next, one := buffer[:m0], buffer[m0:2*m0], buffer[2*m0:]
	total.setPoisson(gain * l.noise / hop.inBand)
	leak := hop.leak()
	for _, x := range l.interferers {
		if total[0] < negligible {
			return 0
		}
		factor := x.counts(one, hop, gain, leak)
		floats.ScaleTo(next, factor[0], total)
		for k := 1; k < len(factor); k++ {
			floats.AddScaled(next[k:], factor[k], total[:m0-k])
		}
		total, next = next, total
	}
	return min(floats.Sum(total), 1)
}

// firstFour returns the chances of a total count of 0 to 3 at ψβ₀ = gain. It is the
// loop of success unrolled, for the usual m₀: a search spends nearly all its time here.
func (l *link) firstFour(hop hopping, gain float64) (total [4]float64) {
	counts(total[:]).setPoisson(gain * l.noise / hop.inBand)
	t0, t1, t2, t3 := total[0], total[1], total[2], total[3]
	silent, leak := max(0, 1-hop.co-hop.adjacent), hop.leak()
	for _, x := range l.interferers {
		if t0 < negligible {
			return [4]float64{}
		}
		y := gain * x.scale
		coBase, adjacentBase := 1/(1+y), 1/(1+y*leak)
		co, adjacent := coBase, adjacentBase
		if x.m != 1 {
			co, adjacent = noCount(x.m, y), noCount(x.m, y*leak)
		}
		co, adjacent = co*hop.co, adjacent*hop.adjacent
		coRatio, adjacentRatio := y*coBase, y*leak*adjacentBase
		g0 := silent + co + adjacent
		co, adjacent = co*coRatio, adjacent*adjacentRatio
		g1 := (co + adjacent) * x.m
		co, adjacent = co*coRatio, adjacent*adjacentRatio
		g2 := (co + adjacent) * (x.m * (x.m + 1) * (1. / 2))
		g3 := (co*coRatio + adjacent*adjacentRatio) * (x.m * (x.m + 1) * (x.m + 2) * (1. / 6))
		t0, t1, t2, t3 = t0*g0, t1*g0+t0*g1, t2*g0+t1*g1+t0*g2, t3*g0+t2*g1+t1*g2+t0*g3
	}
	return [4]float64{t0, t1, t2, t3}
}

// counts returns β₀^ℓ G_ℓ of (13) at ψβ₀ = gain, in buffer, less any tail that is
// lost in rounding.
func (x interferer) counts(buffer counts, hop hopping, gain, leak float64) counts {
	y := gain * x.scale
	co, coRatio := hop.co*noCount(x.m, y), y/(1+y)
	adjacent, adjacentRatio := hop.adjacent*noCount(x.m, y*leak), y*leak/(1+y*leak)
	buffer[0] = max(0, 1-hop.co-hop.adjacent) + co + adjacent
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
		return math.Exp(-m * math.Log1p(y))
	}
	t := m * y * (1 - y*(1./2-y*(1./3-y*(1./4-y*(1./5-y*(1./6))))))
	return 1 - t*(1-t*(1./2-t*(1./6-t*(1./24-t*(1./120)))))
}
