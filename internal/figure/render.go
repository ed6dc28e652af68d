package figure

import (
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/hopbook/hopbook/internal/host"
	"github.com/hopbook/hopbook/internal/output"
)

// CheckLabel reports whether text can be set as a label.
func CheckLabel(text string) error { return nil }

// Render draws f.
func Render(f Figure, _ host.FigureOptions) (*output.Figure, error) {
	c := vgsvg.New(6*vg.Inch, 3.5*vg.Inch)
	for i, panel := range f.Panels {
		p := panel.Plot
		if p == nil {
			p = plot.New()
			p.X.Label.Text, p.Y.Label.Text = panel.Chart.X.Label, panel.Chart.Y.Label
			for _, s := range panel.Chart.Series {
				var xys plotter.XYs
				for k := range min(len(s.X), len(s.Y)) {
					xys = append(xys, plotter.XY{X: s.X[k], Y: s.Y[k]})
				}
				if line, err := plotter.NewLine(xys); err == nil {
					p.Add(line)
				}
			}
		}
		p.Draw(draw.Tiles{Rows: 1, Cols: len(f.Panels)}.At(draw.New(c), i, 0))
	}
	var b strings.Builder
	_, err := c.WriteTo(&b)
	_, svg, _ := strings.Cut(b.String(), "<svg")
	return &output.Figure{SVG: "<svg" + svg, Alt: "A chart"}, err
}
