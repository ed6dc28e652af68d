package figure

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/hopbook/hopbook/internal/stats"
)

const mostBins, mostChosenBins = 10_000, 100

// bins is a row of equal bins along an axis. Each includes its left edge.
type bins struct {
	width float64
	shift float64 // 0.5 centres the bins on whole numbers
}

// number returns which bin holds a position, counted from the one at 0.
func (b bins) number(position float64) float64 {
	n := math.Round(position/b.width + b.shift)
	if position < b.edge(n) {
		n--
	}
	return n
}

// edge returns the left edge of bin n, in decimal, so that 3 × 0.1 is 0.3.
func (b bins) edge(n float64) float64 {
	edge, _ := strconv.ParseFloat(strconv.FormatFloat((n-b.shift)*b.width, 'g', 15, 64), 64)
	return edge + 0 // not -0
}

// chooseBins returns bins of a round width near the narrower of Sturges's,
// range/(log₂ n + 1), and Freedman and Diaconis's, 2 IQR/∛n.
func chooseBins(sorted []float64) bins {
	n, span := float64(len(sorted)), sorted[len(sorted)-1]-sorted[0]
	width := span / (math.Log2(n) + 1)
	if iqr := stats.Quantile(0.75, sorted) - stats.Quantile(0.25, sorted); iqr > 0 {
		width = max(min(width, 2*iqr/math.Cbrt(n)), span/mostChosenBins)
	}
	if all := (extent{sorted[0], sorted[len(sorted)-1]}); all.tooNarrow() {
		width = all.widened(false).high - all.high
	}
	width = roundStep(width).size()
	fractional := func(v float64) bool { return v != math.Trunc(v) }
	if width <= 1 && !slices.ContainsFunc(sorted, fractional) {
		return bins{width: 1, shift: 0.5}
	}
	return bins{width: width}
}

// countHistograms fills in the bins of c's histograms, which all share them.
func (c *Chart) countHistograms() error {
	var all []float64
	positions := make([][]float64, len(c.Series))
	for i, s := range c.Series {
		for _, v := range s.Values {
			if at := position(v, c.X.Log); math.IsNaN(at) {
				c.Series[i].LeftOut++
			} else {
				positions[i] = append(positions[i], at)
			}
		}
		slices.Sort(positions[i])
		all = append(all, positions[i]...)
	}
	if len(all) == 0 {
		return nil
	}
	slices.Sort(all)
	low, high := all[0], all[len(all)-1]
	if max(-low, high) > largest {
		return fmt.Errorf("the histogram would run from %g to %g, too far to draw; scale the values", low, high)
	}
	b := bins{width: c.BinWidth}
	if b.width == 0 {
		b = chooseBins(all)
	}
	first := b.number(low)
	count := b.number(high) - first + 1
	if !(count <= mostBins) || b.edge(first) == b.edge(first+1) {
		return fmt.Errorf("bins of width %g are too narrow for values from %g to %g; raise BinWidth",
			b.width, low, high)
	}
	for i, sorted := range positions {
		s := &c.Series[i]
		if len(sorted) == 0 {
			continue
		}
		s.edges = []float64{value(b.edge(first), c.X.Log)}
		for n := first; n < first+count; n++ {
			inside, _ := slices.BinarySearch(sorted, b.edge(n+1))
			sorted = sorted[inside:]
			s.X = append(s.X, value(b.edge(n+0.5), c.X.Log))
			s.Y = append(s.Y, float64(inside))
			s.edges = append(s.edges, value(b.edge(n+1), c.X.Log))
		}
	}
	return nil
}

// histogram draws see-through bars under a firm outline, so that several can overlap.
func (p *painter) histogram(s Series, st style) {
	across := func(i int) vg.Length { return p.atX(position(s.edges[i], p.x.log)) }
	foot := p.level(0)
	var outline []vg.Point // of a run of bins that hold anything
	for i, count := range s.Y {
		if count == 0 {
			continue
		}
		left, right, top := across(i), across(i+1), p.level(count)
		if outline == nil {
			outline = []vg.Point{{X: left, Y: foot}}
		} else if len(s.Y) <= mostChosenBins {
			wall := []vg.Point{{X: left, Y: foot}, {X: left, Y: top}}
			p.StrokeLines(draw.LineStyle{Color: st.color, Width: 0.3}, p.clip(wall)...)
		}
		outline = append(outline, vg.Point{X: left, Y: top}, vg.Point{X: right, Y: top})
		if i+1 == len(s.Y) || s.Y[i+1] == 0 {
			outline = append(outline, vg.Point{X: right, Y: foot})
			p.FillPolygon(translucent(st.color, areaOpacity), p.ClipPolygonXY(outline))
			p.stroke(st.outline(), p.clip(outline)...)
			outline = nil
		}
	}
}
