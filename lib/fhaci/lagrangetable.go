package fhaci

import (
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"gonum.org/v1/gonum/floats"
)

// taps is the number of lattice points that an interpolation uses.
const taps = 10

// A stencil interpolates at one position from the lattice points first, first+1...
type stencil struct {
	first  int
	weight [taps]float64
}

// stencilScale[i] is 1/(i! (taps − 1 − i)!).
var stencilScale = [taps]float64{
	1. / 362880, 1. / 40320, 1. / 10080, 1. / 4320, 1. / 2880,
	1. / 2880, 1. / 4320, 1. / 10080, 1. / 40320, 1. / 362880,
}

// newStencil returns Lagrange's weights at position x, in lattice steps.
func newStencil(x float64) stencil {
	floor := math.Floor(x)
	s := stencil{first: int(floor) - (taps/2 - 1)}
	t := x - floor + (taps/2 - 1)
	left, right := 1.0, 1.0
	for i := range taps {
		s.weight[i] = left * stencilScale[i]
		left *= t - float64(i)
	}
	for i := taps - 1; i >= 0; i-- {
		s.weight[i] *= right
		right *= float64(i) - t
	}
	return s
}

// A span is consecutive rows of a table, one after another.
type span struct {
	first, end, width int
	values            []float64
}

func (s *span) rows(first, end int) []float64 {
	return s.values[(first-s.first)*s.width : (end-s.first)*s.width]
}

// interpolate sets dst to the row at the stencil's position, plus shift steps.
func (s *span) interpolate(dst []float64, at *stencil, shift int) {
	rows := s.rows(at.first+shift, at.first+shift+taps)
	if len(dst) == 4 { // the usual m₀
		var s0, s1, s2, s3 float64
		rows := (*[4 * taps]float64)(rows)
		for i := 0; i < taps; i += 2 {
			v, w := at.weight[i], at.weight[i+1]
			r := (*[8]float64)(rows[4*i:])
			s0, s1, s2, s3 = s0+(v*r[0]+w*r[4]), s1+(v*r[1]+w*r[5]), s2+(v*r[2]+w*r[6]), s3+(v*r[3]+w*r[7])
		}
		dst[0], dst[1], dst[2], dst[3] = s0, s1, s2, s3
		return
	}
	if len(dst) > 12 {
		clear(dst)
		for i, w := range &at.weight {
			floats.AddScaled(dst, w, rows[i*s.width:][:s.width])
		}
		return
	}
	for k := range dst {
		sum := 0.0
		for i, w := range &at.weight {
			sum += w * rows[i*s.width+k]
		}
		dst[k] = sum
	}
}

// A table is a vector function on the integers, computed where it is first needed.
type table struct {
	width int
	fill  func(*span) // computes rows, each from its index alone

	growing sync.Mutex
	known   atomic.Pointer[span]
}

// cover returns a span that holds the rows from first to end−1.
func (t *table) cover(first, end int) *span {
	if s := t.known.Load(); s != nil && s.first <= first && end <= s.end {
		return s
	}
	t.growing.Lock()
	defer t.growing.Unlock()
	old := t.known.Load()
	if old == nil {
		old = &span{first: first, end: first}
	}
	const slack = 64 // spare rows, so that a search does not grow the table at each step
	grown := &span{first: old.first, end: old.end, width: t.width}
	if first < old.first {
		grown.first = first - slack
	}
	if end > old.end {
		grown.end = end + slack
	}
	grown.values = make([]float64, (grown.end-grown.first)*t.width)
	copy(grown.rows(old.first, old.end), old.values)
	for _, gap := range [][2]int{{grown.first, old.first}, {old.end, grown.end}} {
		if gap[0] < gap[1] {
			t.fill(&span{gap[0], gap[1], t.width, grown.rows(gap[0], gap[1])})
		}
	}
	t.known.Store(grown)
	return grown
}

// A kernel weighs the lattice points first, first+1... to give a weighted mean of a
// function at several positions.
type kernel struct {
	first   int
	weights []float64
}

// newKernel takes positions in lattice steps, which need not be whole.
func newKernel(positions, weights []float64) kernel {
	first := newStencil(slices.Min(positions)).first
	k := kernel{first, make([]float64, newStencil(slices.Max(positions)).first+taps-first)}
	total := floats.Sum(weights)
	for i, x := range positions {
		s := newStencil(x)
		for j, w := range s.weight {
			k.weights[s.first-first+j] += w * weights[i] / total
		}
	}
	return k
}

func (k kernel) end() int { return k.first + len(k.weights) }

// moved returns the kernel for positions that lie further on by the stencil's.
func (k kernel) moved(by *stencil) kernel {
	moved := kernel{k.first + by.first, make([]float64, len(k.weights)+taps-1)}
	for i, w := range &by.weight {
		floats.AddScaled(moved.weights[i:][:len(k.weights)], w, k.weights)
	}
	return moved
}

// convolve sets dst to the kernel's mean of the rows, shift steps further on.
func (s *span) convolve(dst []float64, k kernel, shift int) {
	rows := s.rows(k.first+shift, k.end()+shift)
	switch len(dst) {
	case 1:
		dst[0] = floats.Dot(k.weights, rows)
	case 4: // the usual m₀
		var s0, s1, s2, s3 float64
		for i, w := range k.weights {
			r := (*[4]float64)(rows[4*i:])
			s0, s1, s2, s3 = s0+w*r[0], s1+w*r[1], s2+w*r[2], s3+w*r[3]
		}
		dst[0], dst[1], dst[2], dst[3] = s0, s1, s2, s3
	default:
		clear(dst)
		for i, w := range k.weights {
			if w != 0 {
				floats.AddScaled(dst, w, rows[i*s.width:][:s.width])
			}
		}
	}
}

// averaged returns the table whose row j is the weighted mean of t at the
// positions j + offsets[i].
func (t *table) averaged(offsets, weights []float64) *table {
	mean := newKernel(offsets, weights)
	return &table{width: t.width, fill: func(out *span) {
		in := t.cover(out.first+mean.first, out.end+mean.end())
		batch := 1 + 1024/t.width // rows, few enough to stay in the processor's cache
		for first := out.first; first < out.end; first += batch {
			end := min(first+batch, out.end)
			for k, w := range mean.weights {
				if w != 0 {
					floats.AddScaled(out.rows(first, end), w, in.rows(first+mean.first+k, end+mean.first+k))
				}
			}
		}
	}}
}
