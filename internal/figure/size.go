package figure

import (
	"fmt"

	"gonum.org/v1/plot/vg"

	"github.com/hopbook/hopbook/internal/host"
)

func (f Figure) columns() int {
	switch n := len(f.Panels); {
	case f.Columns > 0:
		return min(f.Columns, n)
	case n == 4:
		return 2
	default:
		return min(n, 3)
	}
}

// panelSize returns the size of each panel. The defaults suit a text column of
// about seven inches, at which the labels are a little smaller than the prose.
func (f Figure) panelSize(columns int, options host.FigureOptions) (vg.Point, error) {
	rows := (len(f.Panels) + columns - 1) / columns
	width, aspect := 6*vg.Inch, vg.Length(0.62)
	if columns > 1 {
		width, aspect = 7.5*vg.Inch+vg.Length(columns-2)*vg.Inch/2, 0.88
	}
	for _, p := range f.Panels {
		if p.Chart != nil && p.Chart.EqualAspect {
			if aspect = 0.95; columns == 1 {
				width = 5 * vg.Inch
			}
		} else if p.Chart != nil && p.Chart.Heat != nil {
			aspect = max(aspect, 0.7)
		}
	}
	if options.Width != 0 {
		width = vg.Length(options.Width) * vg.Inch
	}
	size := vg.Point{X: (width+gutter)/vg.Length(columns) - gutter}
	size.Y = max(size.X*aspect, 2*vg.Inch)
	height := (size.Y+gutter)*vg.Length(rows) - gutter
	if options.Height != 0 {
		height = vg.Length(options.Height) * vg.Inch
		size.Y = (height+gutter)/vg.Length(rows) - gutter
	}
	if !(min(size.X, size.Y) >= vg.Inch/2 && max(width, height) <= largestSide) {
		return size, fmt.Errorf("a figure of %.3g by %.3g inches cannot be drawn: "+
			"a panel needs half an inch each way, and the whole may have %v",
			width/vg.Inch, height/vg.Inch, largestSide/vg.Inch)
	}
	return size, nil
}
