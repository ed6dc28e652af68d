package fhaci

import (
	"math"
	"testing"
)

// score returns how many standard errors an estimate lies from the chance p.
func score(e Estimate, p float64) float64 {
	n := float64(e.Trials)
	return (e.Outage - p) / math.Sqrt((p*(1-p)+2/n)/n) // the 2/n allows for rare events
}

// The analysis takes adjacent collisions as independent. In truth they share the
// source's channel, which has one neighbour at the band's edge and two elsewhere.
// edgeAwareOutage is the analysis of each case, weighted by its chance.
func edgeAwareOutage(m *Model, d Design) float64 {
	hop, logBeta := newHopping(d, m.duty), logThreshold(d.ModIndex, d.CodeRate)
	if hop.adjacent == 0 {
		return 1 - m.field.curve(hop)(logBeta)
	}
	edge, inner := hop, hop
	edge.adjacent, inner.adjacent = hop.co, min(2*hop.co, m.duty-hop.co)
	return 1 - 2/d.Channels*m.field.curve(edge)(logBeta) - (1-2/d.Channels)*m.field.curve(inner)(logBeta)
}

func TestSimulatorHoldsTheAnalysis(t *testing.T) {
	each, edges := newGauge(t, "standard errors", 4.5), newGauge(t, "edge effect", 0.02)
	cases, sum, squares, covered := 0.0, 0.0, 0.0, 0.0
	eachCase(100, 16, func(r dice) {
		m, at := r.model()
		d := r.design()
		e, exact := must(m.Simulate(d, 20_000, r.Uint64())), edgeAwareOutage(m, d)
		each.absolute(score(e, exact), 0, []any{d, at})
		edges.absolute(must(m.Evaluate(d)).Outage, exact, []any{d, at})
		if exact > 0.005 && exact < 0.995 {
			z := score(e, exact)
			cases, sum, squares = cases+1, sum+z, squares+z*z
			if e.Low <= exact && exact <= e.High {
				covered++
			}
		}
	})
	mean, deviation := sum/cases, math.Sqrt(squares/cases)
	t.Logf("%v scores: mean %.2f, deviation %.2f; the intervals cover %.3f", cases, mean, deviation, covered/cases)
	slack := 3.5 / math.Sqrt(cases)
	if math.Abs(mean) > slack || math.Abs(deviation-1) > slack/math.Sqrt2 || math.Abs(covered/cases-0.95) > slack*0.22 {
		t.Error("the scores are not standard normal")
	}
}

func TestSimulatorHoldsThePaperNetwork(t *testing.T) {
	m := must(NewModel(PaperNetwork()))
	outage := must(m.Evaluate(printedDesign)).Outage
	newGauge(t, "standard errors", 3).absolute(score(must(m.Simulate(printedDesign, 500_000, 1)), outage), 0, nil)
}

func TestSeedsGiveDifferentCounts(t *testing.T) {
	m := must(NewModel(PaperNetwork()))
	a := must(m.Simulate(printedDesign, 50_001, 1))
	if a.Trials != 50_001 || a == must(m.Simulate(printedDesign, 50_001, 2)) {
		t.Errorf("both seeds give %+v", a)
	}
}

// The oracle is Newcombe, Statistics in Medicine 17 (1998), Table I, method 3.
func TestWilsonInterval(t *testing.T) {
	end := newGauge(t, "end", 5e-5)
	for _, c := range []Estimate{{263, 81, 0, 0.2553, 0.3662}, {20, 0, 0, 0, 0.1611}, {29, 1, 0, 0.0061, 0.1718}} {
		got := newEstimate(c.Outages, c.Trials)
		end.absolute(got.Low, c.Low, c)
		end.absolute(got.High, c.High, c)
	}
}
