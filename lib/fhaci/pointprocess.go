package fhaci

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"
)

// A Point is a position. The receiver is at the origin.
type Point struct{ X, Y float64 }

// A Process places the interferers of one layout of a network, whose source is at
// (LinkDistance, 0). It takes all of its randomness from rng. It is never called
// concurrently.
type Process func(n Network, rng *rand.Rand) ([]Point, error)

// Binomial returns the process that [NewModel] averages over exactly: each
// interferer independent and uniform in the annulus.
func Binomial() Process {
	return func(n Network, rng *rand.Rand) ([]Point, error) {
		return scatter(n, n.Interferers, rng), nil
	}
}

// Poisson returns the process like [Binomial] whose number of interferers is
// Poisson, with mean Interferers.
func Poisson() Process {
	return func(n Network, rng *rand.Rand) ([]Point, error) {
		if n.Interferers == 0 {
			return nil, nil
		}
		return scatter(n, int(distuv.Poisson{Lambda: float64(n.Interferers), Src: rng}.Rand()), rng), nil
	}
}

// maxTries is how often a position is drawn before the process gives up.
const maxTries = 10000

// HardCore returns the process in which no two transmitters, the source included,
// are closer than guard, as under carrier sensing. Interferers arrive one by one,
// each uniform in the space left (simple sequential inhibition).
func HardCore(guard float64) Process {
	return func(n Network, rng *rand.Rand) ([]Point, error) {
		if err := gapDomain.check("guard", guard); err != nil {
			return nil, err
		}
		taken := guardZones{guard, max(guard, n.Radius*1e-6), map[Point][]Point{}}
		taken.claim(Point{n.LinkDistance, 0})
		points := make([]Point, 0, n.Interferers)
		for tries := 0; len(points) < n.Interferers; tries++ {
			if tries == maxTries {
				return nil, badField("guard", "of %v leaves room for only %d of the %d interferers", guard,
					len(points), n.Interferers)
			}
			if p := uniform(n, rng); taken.claim(p) {
				points, tries = append(points, p), 0
			}
		}
		return points, nil
	}
}

// guardZones files points by square cells, so that a test looks only at neighbours.
type guardZones struct {
	guard, side float64
	cells       map[Point][]Point
}

// claim adds p unless it is within the guard distance of another point.
func (g guardZones) claim(p Point) bool {
	cell := Point{math.Floor(p.X / g.side), math.Floor(p.Y / g.side)}
	for i := range 9 {
		for _, q := range g.cells[Point{cell.X + float64(i%3-1), cell.Y + float64(i/3-1)}] {
			if math.Hypot(p.X-q.X, p.Y-q.Y) < g.guard {
				return false
			}
		}
	}
	g.cells[cell] = append(g.cells[cell], p)
	return true
}

// Clustered returns the process in which the interferers share out evenly among a
// number of uniformly placed centres. Each is Gaussian about its centre, with the
// deviation spread in each coordinate, and is drawn again if it falls outside the
// annulus (a Thomas process with fixed counts).
func Clustered(clusters int, spread float64) Process {
	return func(n Network, rng *rand.Rand) ([]Point, error) {
		err := cmp.Or(domain{min: 1, max: 1e9}.check("clusters", float64(clusters)), gapDomain.check("spread", spread))
		if err != nil {
			return nil, err
		}
		centres := scatter(n, min(clusters, n.Interferers), rng)
		points := make([]Point, 0, n.Interferers)
		for tries := 0; len(points) < n.Interferers; tries++ {
			if tries == maxTries {
				return nil, badField("spread", "of %v throws nearly every interferer out of the network", spread)
			}
			centre := centres[len(points)%len(centres)]
			p := Point{centre.X + spread*rng.NormFloat64(), centre.Y + spread*rng.NormFloat64()}
			if r := math.Hypot(p.X, p.Y); r >= n.ExclusionRadius && r <= n.Radius {
				points, tries = append(points, p), 0
			}
		}
		return points, nil
	}
}

func scatter(n Network, count int, rng *rand.Rand) []Point {
	points := make([]Point, count)
	for i := range points {
		points[i] = uniform(n, rng)
	}
	return points
}

func uniform(n Network, rng *rand.Rand) Point {
	r := math.Sqrt(n.Radius*n.Radius - rng.Float64()*n.area()/math.Pi)
	sin, cos := math.Sincos(2 * math.Pi * rng.Float64())
	return Point{r * cos, r * sin}
}

// maxDrawn bounds the nodes of one call of Draw, and so its memory.
const maxDrawn = 20_000_000

// Draw returns count layouts of a network, with positions from the process and
// everything else as the network says. The same seed gives the same layouts.
//
// The source's shadowing sways the outage most, so it is stratified: the layouts
// take one value from each of count equally likely intervals, in random order. A
// mean over them is unbiased, and varies less than one over independent layouts.
func Draw(n Network, process Process, count int, seed uint64) ([]Layout, error) {
	if err := cmp.Or(n.check(), domain{min: 1, max: maxDrawn}.check("count", float64(count))); err != nil {
		return nil, err
	}
	if process == nil {
		return nil, badField("process", "must not be nil")
	}
	if float64(count)*float64(n.Interferers+1) > maxDrawn {
		return nil, badField("count", "of %d layouts with %d Interferers each exceeds the limit of %d nodes", count,
			n.Interferers, maxDrawn)
	}
	rng := newRand(seed, 0)
	shadow := func(z float64) float64 { return clamp(n.ShadowdB*z, decibelDomain.min, decibelDomain.max) }
	layouts := make([]Layout, count)
	powerdB := 10 * math.Log10(n.PowerRatio)
	for i, stratum := range rng.Perm(count) {
		points, err := process(n, rng)
		if err != nil {
			return nil, fmt.Errorf("drawing a layout: %w", err)
		}
		z := distuv.UnitNormal.Quantile(clamp((float64(stratum)+rng.Float64())/float64(count), 1e-16, 1-1e-16))
		source := Node{X: n.LinkDistance, M: float64(n.SourceM), ShadowdB: shadow(z)}
		layouts[i] = Layout{source, make([]Node, len(points))}
		for k, p := range points {
			layouts[i].Interferers[k] = Node{p.X, p.Y, n.InterfererM, powerdB, shadow(rng.NormFloat64())}
		}
	}
	return layouts, nil
}

// NewProcessModel returns the [NewLayoutModel] of the layouts that [Draw] gives.
// Its outage is an estimate: see OutageError in [Result].
func NewProcessModel(n Network, process Process, count int, seed uint64) (*Model, error) {
	layouts, err := Draw(n, process, count, seed)
	if err != nil {
		return nil, err
	}
	return NewLayoutModel(Environment{n.PathLoss, n.SNRdB, n.DutyFactor, n.area()}, layouts...)
}
