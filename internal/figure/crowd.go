package figure

import (
	"image/color"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/hopbook/hopbook/internal/figure/scene"
)

// thinnedScatter leaves out each marker of a crowd that would all but coincide
// with another, which bounds the file.
type thinnedScatter struct{ *plotter.Scatter }

func (t thinnedScatter) Plot(c draw.Canvas, p *plot.Plot) {
	s := *t.Scatter
	if len(s.XYs) > crowd && s.GlyphStyleFunc == nil && isOpaque(s.Color) {
		atX, atY := p.Transforms(&c)
		seen := map[vg.Point]bool{}
		s.XYs = nil
		for _, xy := range t.XYs {
			at := vg.Point{X: atX(xy.X), Y: atY(xy.Y)}
			if cell := snap(at, len(t.XYs)); c.Contains(at) && !seen[cell] {
				seen[cell], s.XYs = true, append(s.XYs, xy)
			}
		}
	}
	s.Plot(c, p)
}

func isOpaque(c color.Color) bool {
	if c == nil { // black
		return true
	}
	_, _, _, alpha := c.RGBA()
	return alpha == 0xffff
}

// thinnedLine thins a long line before gonum copies it many times over.
type thinnedLine struct{ *plotter.Line }

func (t thinnedLine) Plot(c draw.Canvas, p *plot.Plot) {
	if len(t.XYs) <= crowd || t.FillColor != nil || t.StepStyle != plotter.NoStep {
		t.Line.Plot(c, p)
		return
	}
	atX, atY := p.Transforms(&c)
	line := make([]vg.Point, len(t.XYs))
	for i, xy := range t.XYs {
		line[i] = vg.Point{X: atX(xy.X), Y: atY(xy.Y)}
	}
	c.StrokeLines(t.LineStyle, c.ClipLinesXY(scene.Thin(line))...)
}

// outermostBoxes returns those of a plot's glyph boxes that can decide its
// padding: of a run of one size, the furthest each way. gonum would make a box
// for every point four times in each drawing.
func outermostBoxes(p *plot.Plot) (kept []plot.GlyphBox) {
	const left, right, bottom, top, sides = 0, 1, 2, 3, 4
	for _, each := range *plottersOf(p) {
		boxer, ok := each.(plot.GlyphBoxer)
		if !ok {
			continue
		}
		for _, b := range boxer.GlyphBoxes(p) {
			if size := b.Size(); size.X > 0 && !(b.X >= 0 && b.X <= 1) || size.Y > 0 && !(b.Y >= 0 && b.Y <= 1) {
				continue
			}
			if len(kept) == 0 || kept[len(kept)-1].Rectangle != b.Rectangle {
				kept = append(kept, b, b, b, b)
			}
			run := kept[len(kept)-sides:]
			for side, further := range [sides]bool{left: b.X < run[left].X, right: b.X > run[right].X,
				bottom: b.Y < run[bottom].Y, top: b.Y > run[top].Y} {
				if further {
					run[side] = b
				}
			}
		}
	}
	return kept
}
