package fhaci

import (
	"math"
	"sync"
	"sync/atomic"
)

// Interpolated returns a model of the same surroundings that is quicker to search
// many times, where an evaluation is slow: with many nodes, or a large SourceM. Its
// searches share one table of the outage, filled as they go, and interpolate in it.
//
// Every Result is still that of [Model.Evaluate], and meets its ceiling. But an
// optimum is no longer settled to the last digits: its capacity may be about 0.1%
// short. Where the table proves too coarse, the search is repeated without it. It is
// not used for a [Model.FullSpectrum], nor with IgnoreACI.
func (m *Model) Interpolated() *Model {
	quick := *m
	// The outage turns from 0 to 1 over about 1/√m₀ in ln β.
	betaStep := min(seedLogBeta, 0.8/math.Sqrt(float64(m.field.steadiest())))
	quick.table = &outageTable{field: m.field, duty: m.duty, betaStep: betaStep}
	return &quick
}

// An outageTable holds the hardness on a lattice in ln(L − 2), logit ψ and ln β,
// where it is smooth. L − 2 keeps the lattice off the kink of [Collisions] at L = 2.
type outageTable struct {
	field    field
	duty     float64
	betaStep float64

	mu     sync.Mutex              `keep:"memo"`
	lines  map[[2]int]*outageLine  `keep:"memo"`
	blocks map[block][]*outageLine `keep:"memo"`
}

// A block is the square of lines that one interpolation reads.
type block struct{ firstL, firstPsi, points int }

const (
	tableChannelStep = 0.6
	tableInBandStep  = 0.8
	tableTaps        = 6    // lattice points along each axis, for a climb; the coarse grid takes 2
	tableTolerance   = 3e-4 // in hardness, at an optimum
	tableSlack       = 3e-6 // in hardness, by which an optimum may stay inside its ceiling
)

// An outageLine is the table at one L and ψ.
type outageLine struct {
	first  int
	values []atomic.Uint64 // the bits of each hardness, or 0 until it is needed

	mu    sync.Mutex
	exact curve
}

// covers reports whether the table, which may be nil, serves a law of hopping.
func (t *outageTable) covers(hop hopping) bool {
	return t != nil && hop.spread == nil && hop.adjacent > 0 && t.duty/hop.co > 2.5
}

// curve interpolates with a polynomial through so many points along each axis.
func (t *outageTable) curve(hop hopping, points int) curve {
	firstL, byL := lagrange(log(t.duty/hop.co-2)/tableChannelStep, points)
	firstPsi, byPsi := lagrange(warp(inBand, hop.inBand)/tableInBandStep, points)
	lines := t.block(block{firstL, firstPsi, points})
	return func(logBeta float64) float64 {
		first, byBeta := lagrange(logBeta/t.betaStep, points)
		sum := 0.0
		for i := range points {
			for j, line := range lines[i*points:][:points] {
				sum += byL[i] * byPsi[j] * line.weigh(first, byBeta[:points], t.betaStep)
			}
		}
		return exp(-exp(sum))
	}
}

// block returns a block's lines, by L and then by ψ.
func (t *outageTable) block(b block) []*outageLine {
	t.mu.Lock()
	defer t.mu.Unlock()
	if lines, ok := t.blocks[b]; ok {
		return lines
	}
	if t.blocks == nil {
		t.lines, t.blocks = map[[2]int]*outageLine{}, map[block][]*outageLine{}
	}
	var lines []*outageLine
	for i := b.firstL; i < b.firstL+b.points; i++ {
		for j := b.firstPsi; j < b.firstPsi+b.points; j++ {
			key := [2]int{i, j}
			if t.lines[key] == nil {
				t.lines[key] = t.newLine(i, j)
			}
			lines = append(lines, t.lines[key])
		}
	}
	t.blocks[b] = lines
	return lines
}

func (t *outageTable) newLine(i, j int) *outageLine {
	d := Design{
		Channels:    2 + math.Exp(float64(i)*tableChannelStep),
		InBandPower: unwarp(inBand, float64(j)*tableInBandStep),
	}
	first := int(firstSample*seedLogBeta/t.betaStep) - tableTaps
	end := int(endSample*seedLogBeta/t.betaStep) + tableTaps
	exact := t.field.curve(newHopping(d, t.duty))
	return &outageLine{first: first, values: make([]atomic.Uint64, end-first), exact: exact}
}

// weigh returns the weighted sum of the hardness at the lattice points first, first+1...
func (l *outageLine) weigh(first int, weights []float64, betaStep float64) (sum float64) {
	values := l.values[first-l.first:][:len(weights)]
	for k, w := range weights {
		bits := values[k].Load()
		if bits == 0 {
			l.mu.Lock()
			bits = math.Float64bits(hardness(l.exact(float64(first+k) * betaStep)))
			l.mu.Unlock()
			values[k].Store(bits)
		}
		sum += w * math.Float64frombits(bits)
	}
	return sum
}

// lagrange returns the first of the whole numbers around x, and the weight of each
// in the polynomial through them. points is even, and at most tableTaps.
func lagrange(x float64, points int) (first int, weights [tableTaps]float64) {
	first = int(math.Floor(x)) - (points/2 - 1)
	t := x - float64(first)
	for i := range points {
		top, bottom := 1.0, 1
		for k := range points {
			if k != i {
				top *= t - float64(k)
				bottom *= i - k
			}
		}
		weights[i] = top / float64(bottom)
	}
	return first, weights
}

// searchCurve returns the curve that a search steers by.
func (m *Model) searchCurve(hop hopping, points int) curve {
	if m.table.covers(hop) {
		return m.table.curve(hop, points)
	}
	return m.field.curve(hop)
}

// resolution returns the relative gain in capacity that is too small to search for.
func (m *Model) resolution() float64 {
	if m.table != nil {
		return 1e-4
	}
	return 0
}

// misledBy reports whether the table is too far off at an optimum that was found in it.
func (m *Model) misledBy(r Result) bool {
	hop := newHopping(r.Design, m.duty)
	if m.fullSpectrum || !m.table.covers(hop) {
		return false
	}
	success := m.table.curve(hop, tableTaps)(r.ThresholddB * nepersPerdB)
	return math.Abs(hardness(success)-hardness(1-r.Outage)) > tableTolerance
}
