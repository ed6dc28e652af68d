package fhaci

import (
	"math"
	"testing"
)

// The oracle of this file is testdata/authors-sample.json: an independent calculation,
// and four outages that the paper's authors stored (github.com/wvu-wcrl/PCS, commit 91eb6b8).

type authorsValues struct {
	FirstNormals []float64 `json:"first_normals"`
	LastNormal   float64   `json:"last_normal"`
	FirstRadii   []float64 `json:"first_radii_at_radius_4"`
	LastRadius   float64   `json:"last_radius_at_radius_4"`
	Job          struct {
		authorsCase
		Channels    float64
		ThresholddB []float64 `json:"threshold_db"`
		Outage      []float64
	} `json:"stored_job"`
	Table1 []struct {
		authorsCase
		AtPrinted    float64 `json:"capacity_at_printed_design"`
		Best         Design
		BestCapacity float64 `json:"best_capacity"`
	}
}

type authorsCase struct {
	Radius, Sigma float64
	SourceM       int     `json:"source_m"`
	InterfererM   float64 `json:"interferer_m"`
}

func (c authorsCase) model() *Model {
	n := PaperNetwork()
	n.Radius, n.ShadowdB, n.SourceM, n.InterfererM = c.Radius, c.Sigma, c.SourceM, c.InterfererM
	return must(NewLayoutModel(Environment{n.PathLoss, n.SNRdB, n.DutyFactor, n.area()}, must(AuthorsSample(n))...))
}

func TestAuthorsStreams(t *testing.T) {
	v := readJSON[authorsValues](t, "testdata/authors-sample.json")
	n := PaperNetwork()
	n.Radius, n.ShadowdB = 4, 1
	layouts := must(AuthorsSample(n))
	value := newGauge(t, "value", 1e-12)
	for i := range 5 {
		value.relative(layouts[i].Source.ShadowdB, v.FirstNormals[i], i)
	}
	for i := range 3 {
		value.relative(layouts[0].Interferers[i].distance(), v.FirstRadii[i], i)
	}
	last := layouts[99].Interferers[49]
	value.relative(last.ShadowdB, v.LastNormal, "the last normal")
	value.relative(last.distance(), v.LastRadius, "the last radius")
}

func TestAuthorsStoredJob(t *testing.T) {
	job := readJSON[authorsValues](t, "testdata/authors-sample.json").Job
	hop := newHopping(Design{Channels: job.Channels, IgnoreACI: true}, 1)
	outageAt := func(sigma float64, i int) float64 {
		job.Sigma = sigma
		return 1 - job.model().field.curve(hop)(job.ThresholddB[i]*nepersPerdB)
	}
	outage := newGauge(t, "outage", 2e-4)
	for i := range 4 {
		outage.relative(outageAt(math.Pow(8, 0.25), i), job.Outage[i], i)
		if got := outageAt(math.Sqrt(8), i); got < 5*job.Outage[i] {
			t.Errorf("σ = √8 gives %v, too near the stored %v to tell the two apart", got, job.Outage[i])
		}
	}
}

func TestAuthorsTable(t *testing.T) {
	printed := [12]vector{
		{36, 0.64, 0.81, 0.96}, {45, 0.64, 0.81, 0.96}, {40, 0.64, 0.81, 0.96},
		{34, 0.64, 0.81, 0.96}, {44, 0.66, 0.81, 0.96}, {38, 0.64, 0.81, 0.96},
		{13, 0.57, 0.85, 0.95}, {16, 0.54, 0.85, 0.95}, {15, 0.56, 0.85, 0.95},
		{12, 0.58, 0.85, 0.95}, {15, 0.54, 0.85, 0.95}, {14, 0.57, 0.85, 0.95},
	}
	table := readJSON[authorsValues](t, "testdata/authors-sample.json").Table1
	capacity, checkBest := newGauge(t, "capacity at the printed design", 1e-5), optimumChecker(t)
	for i, design := range printed {
		row := table[i]
		m := row.model()
		capacity.relative(must(m.Evaluate(design.design(false))).Capacity, row.AtPrinted, row)
		checkBest(must(m.Optimize(Search{})), referenceCase{Design: row.Best, Capacity: row.BestCapacity})
	}
}

func TestAuthorsSampleRefusesEndlessDraws(t *testing.T) {
	crowded, thin := PaperNetwork(), PaperNetwork()
	crowded.Interferers = 1e9
	thin.ExclusionRadius = thin.Radius * (1 - 1e-12)
	wantField(t, failure(AuthorsSample(crowded)), "Interferers")
	wantField(t, failure(AuthorsSample(thin)), "Interferers")
	spoil(t, PaperNetwork(), "", func(n Network) error { return failure(AuthorsSample(n)) })
}
