package figure

import (
	"cmp"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// rasterized returns h to be drawn as an image, where that gives the same
// picture: far smaller than a shape for each cell, and with no seams.
func rasterized(h *plotter.HeatMap, p *plot.Plot) *plotter.HeatMap {
	columns, rows := h.GridXYZ.Dims()
	left, right, bottom, top := h.DataRange()
	fits := func(a plot.Axis, low, high float64, n int, at func(int) float64) bool {
		for i := range n {
			if pitch := (high - low) / float64(n); !(math.Abs(at(i)-low-(float64(i)+0.5)*pitch) < pitch/100) {
				return false
			}
		}
		return a.Scale == plot.LinearScale{} && a.Min <= low && high <= a.Max
	}
	if !fits(p.X, left, right, columns, h.GridXYZ.X) || !fits(p.Y, bottom, top, rows, h.GridXYZ.Y) {
		return h
	}
	image := *h
	image.Rasterized = true
	return &image
}

// orderedContour draws contours in a fixed order. gonum's is that of a map.
type orderedContour struct{ *plotter.Contour }

func (o orderedContour) Plot(c draw.Canvas, p *plot.Plot) {
	held := &heldStrokes{Canvas: c.Canvas}
	o.Contour.Plot(draw.Canvas{Canvas: held, Rectangle: c.Rectangle}, p)
	slices.SortStableFunc(held.strokes, func(a, b stroke) int {
		return slices.CompareFunc(a.path, b.path, func(p, q vg.PathComp) int {
			return cmp.Or(cmp.Compare(p.Pos.X, q.Pos.X), cmp.Compare(p.Pos.Y, q.Pos.Y))
		})
	})
	for _, s := range held.strokes {
		c.SetLineStyle(s.style)
		c.Stroke(s.path)
	}
}

type stroke struct {
	style draw.LineStyle
	path  vg.Path
}

// heldStrokes is a canvas that keeps its strokes back.
type heldStrokes struct {
	vg.Canvas
	style   draw.LineStyle
	strokes []stroke
}

func (h *heldStrokes) SetColor(c color.Color)   { h.style.Color = c }
func (h *heldStrokes) SetLineWidth(w vg.Length) { h.style.Width = w }
func (h *heldStrokes) Stroke(p vg.Path)         { h.strokes = append(h.strokes, stroke{h.style, p}) }

func (h *heldStrokes) SetLineDash(dashes []vg.Length, offset vg.Length) {
	h.style.Dashes, h.style.DashOffs = dashes, offset
}
