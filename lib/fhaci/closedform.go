package fhaci

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/mathext"
)

// ClosedFormOutage returns the outage probability of an unshadowed network from
// the closed form (19)-(20), with no quadrature. It is a second route to the value
// of [Model.Evaluate].
//
// As printed, (19) lacks a factor ψ^(2/α) on its co-channel bracket and K_s^(2/α)
// on its adjacent one. The hypergeometric function of (20) is evaluated as the
// incomplete beta function that it equals (DLMF 8.17.7), which stays accurate for
// large m.
func ClosedFormOutage(n Network, d Design) (float64, error) {
	if err := cmp.Or(n.check(), d.check()); err != nil {
		return 0, err
	}
	// The limits keep the differences between the annulus's two edges, and between
	// logarithms of gamma functions, from cancelling.
	switch {
	case n.ShadowdB != 0:
		return 0, badField("ShadowdB", "must be 0 for the closed form, not %v", n.ShadowdB)
	case n.ExclusionRadius > 0.9999*n.Radius:
		return 0, badField("ExclusionRadius",
			"must be at most 0.9999 of Radius for the closed form, not %v", n.ExclusionRadius)
	case n.InterfererM > 1000:
		return 0, badField("InterfererM", "must be at most 1000 for the closed form, not %v", n.InterfererM)
	}
	hop := newHopping(d, n.DutyFactor)
	s := logThreshold(d.ModIndex, d.CodeRate) + math.Log(float64(n.SourceM)) - n.logSource()
	co := closedFormCounts(n, s)
	adjacent := closedFormCounts(n, s+math.Log(hop.leak()))
	crowd := newCrowd(n, hop)
	return 1 - crowd.success(co, adjacent, boundedExp(s-n.SNRdB*nepersPerdB)/hop.inBand), nil
}

// closedFormCounts returns an interferer's mean counts at χβ₀ = eˢ, in setFaded's
// form. With δ = 2/α, y = χβ₀Ω/m and p = y/(1 + y), entry ℓ ≥ 1 is
//
//	δ y_net^δ Γ(ℓ − δ) Γ(m + δ) / (ℓ! Γ(m)) · [I_p(ℓ − δ, m + δ)] / (1 − r_ex²/r_net²),
//
// with the bracket taken between the two edges. Entry 0 follows by parts.
func closedFormCounts(n Network, s float64) counts {
	m, delta := n.InterfererM, 2/n.PathLoss
	hole := n.ExclusionRadius / n.Radius
	logOuter := clamp(s+n.logRim()-math.Log(m), -300, 300)
	outer, inner := math.Exp(logOuter), math.Exp(min(logOuter-n.PathLoss*math.Log(hole), 700))

	c := make(counts, max(n.SourceM, 2))
	for l := 1; l < len(c); l++ {
		a, b := float64(l)-delta, m+delta
		scale := math.Exp(delta*logOuter + lgamma(a) + lgamma(b) - lgamma(float64(l+1)) - lgamma(m))
		belowOuter, aboveOuter := betaTails(a, b, outer)
		belowInner, aboveInner := betaTails(a, b, inner)
		between := belowInner - belowOuter
		if belowOuter > 0.5 {
			between = aboveOuter - aboveInner
		}
		c[l] = delta * scale * between / (1 - hole*hole)
	}
	some := func(y float64) float64 { return -math.Expm1(-m * math.Log1p(y)) }
	c[0] = (some(outer)-hole*hole*some(inner))/(1-hole*hole) + c[1]/delta
	return c[:n.SourceM]
}

// betaTails returns I_p(a, b) at p = y/(1 + y), and its complement.
func betaTails(a, b, y float64) (below, above float64) {
	if y < (a+1)/(b+1) {
		below = mathext.RegIncBeta(a, b, y/(1+y))
		return below, 1 - below
	}
	above = mathext.RegIncBeta(b, a, 1/(1+y))
	return 1 - above, above
}

func lgamma(x float64) float64 {
	v, _ := math.Lgamma(x)
	return v
}
