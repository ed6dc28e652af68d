package fhaci

import (
	"math"
	"sync"
)

// An annulus is the field of a Network.
//
// With s = ln(ψβ₀), an interferer's count depends on its power Ω only through
// s + ln Ω. Averaging it over position and shadowing, (19) and (25), is therefore a
// convolution in s. One table of it serves every L, β, ψ and source shadowing.
type annulus struct {
	Network
	mean *table  `keep:"memo"` // row j: an interferer's mean counts where s + logRim = j·step
	step float64 // of the table

	sigma  float64 // shadowing, in nepers
	pitch  float64 // of the trapezoid rule over shadowing
	stride int     // pitch in table steps; 0 if it is less than one
}

// How many standard deviations of shadowing are covered. The interferers' tail
// counts once for each of them, so it must reach further.
const (
	sourceReach     = 7
	interfererReach = 9
)

func newAnnulus(n Network) *annulus {
	a := &annulus{Network: n, sigma: n.ShadowdB * nepersPerdB}
	// Every function of s here is smoothed by the source's fading, whose transform
	// Γ(m₀ + iω)/Γ(m₀) is below 10⁻¹⁰ beyond this ω. The trapezoid rule needs one
	// point a period, and interpolation four.
	omega := 6.8*math.Sqrt(float64(n.SourceM)) + 10
	a.step = 2 * math.Pi / omega / 4
	a.pitch = 2 * math.Pi * a.sigma / math.Hypot(omega*a.sigma, 6.8)
	if a.pitch >= a.step {
		a.stride = int(math.Ceil(a.pitch / a.step))
		a.step = a.pitch / float64(a.stride)
	}

	a.mean = a.rimTable().averaged(a.positions())
	return a
}

// A rimKey is all that the table of an interferer at the rim depends on.
type rimKey struct {
	sigma, interfererM float64
	sourceM            int
}

// lastRim keeps the latest such table, which the networks of a sweep mostly share.
var lastRim struct {
	sync.Mutex
	key   rimKey
	table *table
}

// rimTable returns the counts of an interferer at the rim, averaged over its shadowing.
func (a *annulus) rimTable() *table {
	lastRim.Lock()
	defer lastRim.Unlock()
	key := rimKey{a.sigma, a.InterfererM, a.SourceM}
	if key == lastRim.key {
		return lastRim.table
	}
	m, step := a.InterfererM, a.step
	rim := &table{width: a.SourceM, fill: func(out *span) {
		for j := out.first; j < out.end; j++ {
			counts(out.rows(j, j+1)).setFaded(m, boundedExp(float64(j)*step)/m)
		}
	}}
	if a.sigma > 0 {
		rim = rim.averaged(a.shadows())
	}
	lastRim.key, lastRim.table = key, rim
	return rim
}

func (a *annulus) steadiest() int { return a.SourceM }

// positions returns a quadrature rule for an interferer's gain over one at the
// rim, w = α ln(r_net/r), in table steps. Its density (18) is proportional to e^(−2w/α).
func (a *annulus) positions() (offsets, weights []float64) {
	// Leave out a disc so small that it holds an interferer once in 10¹² networks.
	inner := max(a.ExclusionRadius, a.Radius*1e-6/math.Sqrt(float64(a.Interferers+1)))
	length := a.PathLoss * math.Log1p((a.Radius-inner)/inner) / a.step
	rule := legendre12()
	panels := math.Ceil(length / 8)
	for p := range int(panels) {
		for i, x := range rule.nodes {
			w := (float64(p) + x) * length / panels
			offsets = append(offsets, w)
			weights = append(weights, rule.weights[i]*math.Exp(-2*w*a.step/a.PathLoss))
		}
	}
	return offsets, weights
}

// shadows returns the trapezoid rule for an interferer's shadowing, in table steps.
func (a *annulus) shadows() (offsets, weights []float64) {
	spacing, dz := float64(a.stride), a.pitch/a.sigma
	if a.stride == 0 {
		dz = faintPitch
		spacing = dz * a.sigma / a.step
	}
	n := int(interfererReach / dz)
	for k := -n; k <= n; k++ {
		z := float64(k) * dz
		offsets = append(offsets, float64(k)*spacing)
		weights = append(weights, math.Exp(-z*z/2))
	}
	return offsets, weights
}
