package figure

import (
	"errors"
	"image"
	"image/color"
	"math"
	"slices"
	"sort"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
)

// ramp runs from dark violet to yellow with lightness rising evenly, so that it
// reads in grey and under colour blindness. These are points of viridis (CC0).
var ramp = [...]color.NRGBA{
	rgb(0x440154), rgb(0x472d7b), rgb(0x3b528b), rgb(0x2c728e), rgb(0x21918c), rgb(0x28ae80), rgb(0x5ec962),
	rgb(0xaddc30), rgb(0xfde725),
}

// shade returns the ramp's colour at share, from 0 to 1, in 256 steps.
func shade(share float64) color.NRGBA {
	at := math.Round(max(0, min(share, 1))*255) / 255 * float64(len(ramp)-1)
	i := min(int(at), len(ramp)-2)
	mix := func(a, b uint8) uint8 { return uint8(math.Round(float64(a) + (at-float64(i))*(float64(b)-float64(a)))) }
	a, b := ramp[i], ramp[i+1]
	return color.NRGBA{R: mix(a.R, b.R), G: mix(a.G, b.G), B: mix(a.B, b.B), A: 0xff}
}

// edges returns the bounds of the cells around centres, in rising order.
func edges(centres []float64, log bool) []float64 {
	at := make([]float64, len(centres))
	for i, v := range centres {
		at[i] = position(v, log)
	}
	slices.Sort(at)
	n := len(at)
	if n == 1 {
		return []float64{at[0] - 0.5, at[0] + 0.5}
	}
	bounds := []float64{at[0] - (at[1]-at[0])/2}
	for i := 1; i < n; i++ {
		bounds = append(bounds, at[i-1]/2+at[i]/2)
	}
	return append(bounds, at[n-1]+(at[n-1]-at[n-2])/2)
}

func (h *Heat) extents(logX, logY bool) (x, y extent, err error) {
	if logX && slices.Min(h.X) <= 0 || logY && slices.Min(h.Y) <= 0 {
		return x, y, errors.New("a heat map on a log axis needs its grid to be above 0")
	}
	across, up := edges(h.X, logX), edges(h.Y, logY)
	return extent{across[0], across[len(h.X)]}, extent{up[0], up[len(h.Y)]}, nil
}

// scale returns the range of the colour bar.
func (h *Heat) scale() (scale, error) {
	r := newReach()
	for _, row := range h.Z {
		for _, z := range row {
			r.cells.add(position(z, false))
		}
	}
	if r.cells.empty() {
		return scale{}, errors.New("the heat map has nothing to draw: each of its values is NaN or infinite")
	}
	return newScale("colour", Axis{}, r)
}

// pixels returns, for each pixel along an axis, the index of the centre whose
// cell it shows, and the part of the axis that they cover. An even grid that is
// shown whole needs just one pixel for a cell.
func pixels(centres []float64, s scale, length vg.Length) (indices []int, covered extent) {
	const perPoint = dotsPerInch / 72.0
	bounds, n := edges(centres, s.log), len(centres)
	covered = extent{max(bounds[0], s.low), min(bounds[n], s.high)}
	if !(covered.low < covered.high) {
		return nil, covered
	}
	span := covered.high - covered.low
	count := int(math.Ceil(length.Points() * perPoint * span / (s.high - s.low)))
	even := true
	for i, b := range bounds {
		even = even && math.Abs(b-covered.low-span*float64(i)/float64(n)) < span/float64(2*count)
	}
	if even {
		count = min(count, n)
	}
	for k := range count {
		i := sort.SearchFloat64s(bounds[1:n], covered.low+span*(float64(k)+0.5)/float64(count))
		if centres[0] > centres[n-1] {
			i = n - 1 - i
		}
		indices = append(indices, i)
	}
	return indices, covered
}

const dotsPerInch = 300

// heat draws h as an image, which is far smaller than a shape for each cell.
func (p *painter) heat(h *Heat, z scale) {
	columns, across := pixels(h.X, p.x, p.Size().X)
	rows, up := pixels(h.Y, p.y, p.Size().Y)
	img := image.NewNRGBA(image.Rect(0, 0, len(columns), len(rows)))
	for y, j := range rows {
		for x, i := range columns {
			if v := position(h.Z[i][j], false); !math.IsNaN(v) {
				img.SetNRGBA(x, len(rows)-1-y, shade(z.fraction(v)))
			}
		}
	}
	p.DrawImage(vg.Rectangle{
		Min: vg.Point{X: p.atX(across.low), Y: p.atY(up.low)},
		Max: vg.Point{X: p.atX(across.high), Y: p.atY(up.high)},
	}, img)
}

const barGap, barWidth vg.Length = 10, 11

// colorBar draws the key to a heat map, right of the frame.
func (p *painter) colorBar(z scale, a axis) {
	const steps = 256
	bar := plane{y: z, frame: box(vg.Point{X: p.Max.X + barGap, Y: p.Min.Y}, vg.Point{X: barWidth, Y: p.Size().Y})}
	img := image.NewNRGBA(image.Rect(0, 0, 1, steps))
	for y := range steps {
		img.SetNRGBA(0, y, shade(1-(float64(y)+0.5)/steps))
	}
	p.DrawImage(bar.frame, img)
	p.SetLineStyle(frameLine)
	p.Stroke(bar.frame.Path())
	right := bar.frame.Max.X
	for _, t := range a.ticks {
		if !t.IsMinor() {
			p.StrokeLine2(frameLine, right, bar.atY(t.Value), right+tickLength, bar.atY(t.Value))
			p.write(t.Label, tickSize, vg.Point{X: right + tickLength + tickGap, Y: bar.atY(t.Value)}, text.XLeft,
				text.YCenter, 0)
		}
	}
	p.write(a.label, labelSize, vg.Point{X: right + a.depth, Y: p.Center().Y}, text.XCenter, text.YBottom, math.Pi/2)
}
