package figure

import (
	"errors"
	"fmt"

	"gonum.org/v1/plot/vg"

	"github.com/hopbook/hopbook/internal/figure/encode"
	"github.com/hopbook/hopbook/internal/figure/scene"
	"github.com/hopbook/hopbook/internal/host"
	"github.com/hopbook/hopbook/internal/output"
)

const (
	mostPanels  = 64
	largestSide = 50 * vg.Inch
)

// CheckLabel reports whether text can be set as a label.
func CheckLabel(text string) error { return scene.CheckLabel(text) }

// Render draws f. It changes none of f's charts and plots.
func Render(f Figure, options host.FigureOptions) (*output.Figure, error) {
	if len(f.Panels) == 0 || len(f.Panels) > mostPanels {
		return nil, fmt.Errorf("a figure must have from 1 to %d panels, not %d", mostPanels, len(f.Panels))
	}
	typesetter := scene.NewTypesetter()
	panels, err := prepare(f, writer{typesetter})
	if err != nil {
		return nil, err
	}
	contents := make([]content, len(panels))
	for i, p := range panels {
		contents[i] = p.content
	}
	numberRows(contents)
	columns := f.columns()
	size, err := f.panelSize(columns, options)
	if err != nil {
		return nil, err
	}
	blank := sheet{size: size, columns: columns, grow: options.Height == 0}
	if f.ShareY {
		blank = blank.labelRowsOnce(panels)
	}
	wide, err := drawPanels(panels, blank)
	if err = errors.Join(typesetter.Err, err); err != nil {
		return nil, err
	}
	whole := wide.tile()

	out := &output.Figure{SVG: encode.SVG(whole), CSV: asCSV(contents), Alt: describe(contents)}
	for _, panel := range forPhone(panels, wide) {
		out.Panels = append(out.Panels, encode.SVG(panel))
	}
	if options.PDF {
		if out.PDF, err = encode.PDF(whole); err != nil {
			return nil, err
		}
	}
	if options.Room.Width > 0 {
		if out.Print, err = f.forPrint(panels, wide, options); err != nil {
			return nil, err
		}
	}
	if options.PNG {
		if out.PNG, err = encode.PNG(whole); err != nil {
			return nil, err
		}
	}
	return out, nil
}
