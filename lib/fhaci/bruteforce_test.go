package fhaci

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"
)

// The oracle of this file is the paper's formulas written out plainly, and
// integrated by brute force: no tables, interpolation or recurrences.

// directG adds weight × β₀^ℓ G_ℓ of (13) to each g[ℓ], for y = β₀Ω.
func directG(g []float64, weight, m, y float64, d Design, duty float64) {
	pc, pa, psi := duty/d.Channels, 2*duty*(d.Channels-1)/(d.Channels*d.Channels), d.InBandPower
	if d.IgnoreACI {
		pa, psi = 0, 1
	}
	g[0] += weight * (1 - pc - pa)
	for _, hit := range [][2]float64{{pc, psi}, {pa, (1 - psi) / 2}} {
		x := hit[1] * y / m
		term := weight * hit[0] * math.Pow(1+x, -m)
		for l := range g {
			g[l] += term
			term *= (m + float64(l)) / float64(l+1) * x / (1 + x)
		}
	}
}

// directSuccess is (9), for z = β₀/Γ and each interferer's β₀^ℓ G_ℓ.
func directSuccess(m0 int, z float64, interferers [][]float64) (sum float64) {
	h := make([]float64, m0)
	h[0] = 1
	for _, g := range interferers {
		next := make([]float64, m0)
		for k := range m0 {
			for l := range k + 1 {
				next[k] += g[l] * h[k-l]
			}
		}
		h = next
	}
	for j := range m0 {
		for k := range j + 1 {
			sum += math.Exp(float64(j-k)*math.Log(z)-z-lgamma(float64(j-k+1))) * h[k]
		}
	}
	return sum
}

func directBeta0(d Design, m0 int, source float64) float64 {
	beta0 := math.Pow(10, must(ThresholddB(d.ModIndex, d.CodeRate))/10) * float64(m0) / source
	if d.IgnoreACI {
		return beta0
	}
	return beta0 / d.InBandPower
}

func directOutage(n Network, d Design) float64 {
	// Both shadows use the same even steps in decibels, so only their difference matters.
	steps, dz := 0, min(0.5, 1.2/n.ShadowdB/math.Sqrt(float64(n.SourceM)+3))
	if n.ShadowdB > 0 {
		steps = int(7.5 / dz)
	}
	weights, total := map[int]float64{}, 0.0
	for k := -steps; k <= steps; k++ {
		weights[k] = math.Exp(-math.Pow(float64(k)*dz, 2) / 2)
		total += weights[k]
	}
	gain := func(k int) float64 { return math.Pow(10, float64(k)*dz*n.ShadowdB/10) }

	const nodes = 400
	logR, dLogR := make([]float64, nodes), make([]float64, nodes)
	quad.Legendre{}.FixedLocations(logR, dLogR, math.Log(max(n.ExclusionRadius, 1e-6*n.Radius)), math.Log(n.Radius))
	beta0, mass := directBeta0(d, n.SourceM, math.Pow(n.LinkDistance, -n.PathLoss)), 0.0
	for i := range logR {
		mass += math.Exp(2*logR[i]) * dLogR[i]
	}
	placed := map[int][]float64{}
	for k := -2 * steps; k <= 2*steps; k++ {
		placed[k] = make([]float64, n.SourceM)
		for i := range logR {
			power := n.PowerRatio * gain(k) * math.Exp(-n.PathLoss*logR[i])
			directG(placed[k], math.Exp(2*logR[i])*dLogR[i]/mass, n.InterfererM, beta0*power, d, n.DutyFactor)
		}
	}
	success := 0.0
	for source := -steps; source <= steps; source++ {
		g := make([]float64, n.SourceM)
		for k := -steps; k <= steps; k++ {
			for l, v := range placed[k-source] {
				g[l] += weights[k] / total * v
			}
		}
		all := make([][]float64, n.Interferers)
		for i := range all {
			all[i] = g
		}
		success += weights[source] / total * directSuccess(n.SourceM, beta0/gain(source)/math.Pow(10, n.SNRdB/10), all)
	}
	return 1 - success
}

func directLayoutOutage(env Environment, l Layout, d Design) float64 {
	power := func(n Node) float64 {
		return math.Pow(10, (n.PowerdB-l.Source.PowerdB+n.ShadowdB)/10) * math.Pow(n.X*n.X+n.Y*n.Y, -env.PathLoss/2)
	}
	m0 := int(l.Source.M)
	beta0 := directBeta0(d, m0, power(l.Source))
	var all [][]float64
	for _, n := range l.Interferers {
		g := make([]float64, m0)
		directG(g, 1, n.M, beta0*power(n), d, env.DutyFactor)
		all = append(all, g)
	}
	return 1 - directSuccess(m0, beta0/math.Pow(10, env.SNRdB/10), all)
}

func TestNetworkAgainstQuadrature(t *testing.T) {
	outage := newGauge(t, "outage", 1e-8)
	eachCase(30, 1, func(r dice) {
		n, d := r.network(), r.design()
		outage.absolute(must(must(NewModel(n)).Evaluate(d)).Outage, directOutage(n, d), []any{n, d})
	})
}

func TestEdgesAgainstQuadrature(t *testing.T) {
	outage := newGauge(t, "outage", 1e-8)
	for name, change := range map[string]func(*Network, *Design){
		"one channel":         func(n *Network, d *Design) { n.Interferers, d.Channels = 2, 1 },
		"one interferer":      func(n *Network, d *Design) { n.Interferers, d.Channels = 1, 1 },
		"no interferers":      func(n *Network, _ *Design) { n.Interferers = 0 },
		"no exclusion zone":   func(n *Network, _ *Design) { n.ExclusionRadius = 0 },
		"a thin ring":         func(n *Network, _ *Design) { n.ExclusionRadius = 1.999999 },
		"h = 1":               func(_ *Network, d *Design) { d.ModIndex = 1 },
		"fractional m":        func(n *Network, _ *Design) { n.InterfererM = 0.5 },
		"fractional L":        func(_ *Network, d *Design) { d.Channels = 17.3 },
		"steady interferer":   func(n *Network, _ *Design) { n.InterfererM = 1e4 },
		"M = 100,000":         func(n *Network, _ *Design) { n.Interferers, n.Radius, n.ShadowdB = 100_000, 100, 0 },
		"m0 = 50":             func(n *Network, _ *Design) { n.SourceM = 50 },
		"m0 = 50 and M = 3":   func(n *Network, d *Design) { n.SourceM, n.Interferers, d.Channels = 50, 3, 2 },
		"m0 = 120 and M = 50": func(n *Network, _ *Design) { n.SourceM, n.ShadowdB = 120, 1 },
		"m0 = 200":            func(n *Network, _ *Design) { n.SourceM, n.ShadowdB = 200, 0 },
		"deep shadow":         func(n *Network, _ *Design) { n.ShadowdB = 30 },
		"steep path loss":     func(n *Network, _ *Design) { n.PathLoss = 12 },
	} {
		n, d := PaperNetwork(), printedDesign
		n.ShadowdB = 3
		change(&n, &d)
		outage.absolute(must(must(NewModel(n)).Evaluate(d)).Outage, directOutage(n, d), name)
	}
}

func TestClosedFormAgainstTable(t *testing.T) {
	outage := newGauge(t, "outage", 1e-8)
	eachCase(200, 2, func(r dice) {
		n, d := r.network(), r.design()
		n.ShadowdB, n.SourceM = 0, int(r.spread(1, 60))
		if r.IntN(4) == 0 {
			n.Interferers, d.Channels = 1000*n.Interferers, 1000*d.Channels
		}
		outage.absolute(must(must(NewModel(n)).Evaluate(d)).Outage, must(ClosedFormOutage(n, d)), []any{n, d})
	})
}

// A large layout is multiplied out in batches.
func TestLargeLayoutAgainstFormula(t *testing.T) {
	outage := newGauge(t, "outage", 1e-11)
	eachCase(4, 21, func(r dice) {
		env, d, l := r.environment(), r.design(), r.layout(2*batchNodes+1)
		d.Channels, l.Source.M = 5000, r.oneOf(1, 3, 4, 20)
		outage.absolute(must(must(NewLayoutModel(env, l)).Evaluate(d)).Outage,
			directLayoutOutage(env, l, d), []any{env, d})
	})
}

func TestLayoutsAgainstFormula(t *testing.T) {
	outage := newGauge(t, "outage", 1e-12)
	eachCase(100, 3, func(r dice) {
		env, d, a, b := r.environment(), r.design(), r.layout(r.IntN(60)), r.layout(r.IntN(60))
		first, second := directLayoutOutage(env, a, d), directLayoutOutage(env, b, d)
		outage.absolute(must(must(NewLayoutModel(env, a)).Evaluate(d)).Outage, first, []any{env, d})
		both := must(must(NewLayoutModel(env, a, b)).Evaluate(d))
		outage.absolute(both.Outage, (first+second)/2, []any{env, d})
		outage.absolute(both.OutageError, math.Abs(first-second)/2, []any{env, d})
	})
}

// The oracle multiplies the copies in one by one.
func TestPowerOfCountsAgainstProduct(t *testing.T) {
	chance := newGauge(t, "chance", 1e-13)
	eachCase(200, 37, func(r dice) {
		m0, n, hit := int(r.spread(1, 201)), r.IntN(80), r.spread(1e-3, 1)
		one, spare, got, want := make(counts, m0), make(counts, m0), make(counts, m0), make(counts, m0)
		one.setFaded(r.spread(0.5, 50), r.spread(1e-3, 100))
		for k := range one {
			one[k] *= hit
		}
		factor := append(counts{1 - one[0]}, one[1:]...)
		want[0] = 1
		for range n {
			want.multiply(factor)
		}
		got.setPower(one, spare, n)
		for k := range got {
			chance.absolute(got[k], want[k], []int{m0, n, k})
		}
	})
}

// Networks share the table of an interferer at the rim, which must not show in a result.
func TestResultsDoNotDependOnEarlierNetworks(t *testing.T) {
	outage := func(n Network) float64 { return must(must(NewModel(n)).Evaluate(printedDesign)).Outage }
	n := PaperNetwork()
	want := outage(n)
	for name, change := range map[string]func(*Network){
		"Radius":      func(n *Network) { n.Radius = 50 },
		"ShadowdB":    func(n *Network) { n.ShadowdB = 7 },
		"SourceM":     func(n *Network) { n.SourceM = 3 },
		"InterfererM": func(n *Network) { n.InterfererM = 2 },
	} {
		outage(Network{2, 0, 5, 1, 4, 10, 1, 1, 1, 1, 1}) // shares nothing
		earlier := n
		change(&earlier)
		outage(earlier)
		if got := outage(n); got != want {
			t.Errorf("after a network with another %s, the outage is %v, want %v", name, got, want)
		}
	}
}
