package figure

import (
	"errors"
	"slices"

	"gonum.org/v1/plot/vg"

	"github.com/hopbook/hopbook/internal/figure/scene"
)

const gutter vg.Length = 6 // between panels

// sheet is a grid of panels of one size.
type sheet struct {
	size    vg.Point // of a panel
	columns int
	grow    bool // legends and tall labels may add to the height
	apart   bool // each panel must make sense without the others
	// overlap is the room for a y label, where only the first of a row needs one.
	// Each other panel gives it up to its neighbour.
	overlap vg.Length

	panels []*scene.Scene
	legend *scene.Scene // over them all, or nil
}

func (s sheet) pitch() vg.Point { return s.size.Add(vg.Point{X: gutter - s.overlap, Y: gutter}) }

func (s sheet) width() vg.Length { return s.size.X + s.pitch().X*vg.Length(s.columns-1) }

// labelRowsOnce returns s at the same width with one y label to a row, if all
// the panels are charts with the same label.
func (s sheet) labelRowsOnce(panels []prepared) sheet {
	first := panels[0].chart
	differs := func(p prepared) bool { return p.chart == nil || p.chart.Y.Label != first.Y.Label }
	if s.columns == 1 || slices.ContainsFunc(panels, differs) {
		return s
	}
	s.overlap = first.writer.measure(first.Y.Label, labelSize).Y
	s.size.X += s.overlap * vg.Length(s.columns-1) / vg.Length(s.columns)
	return s
}

func (s sheet) rows(panels int) int { return (panels + s.columns - 1) / s.columns }

// drawPanels returns s with the panels drawn. Legends go inside the frames if
// all find room there, and else above them: as one, if that can be.
func drawPanels(panels []prepared, blank sheet) (sheet, error) {
	var charts []*layout
	for _, p := range panels {
		if p.chart != nil {
			charts = append(charts, p.chart)
		}
	}
	s, placed, err := blank.withCharts(charts, inside)
	if err == nil && !placed {
		place := above
		if !s.apart && len(charts) > 1 && len(charts) == len(panels) && canShareLegend(charts) {
			place = shared
		}
		s, _, err = blank.withCharts(charts, place)
	}
	if err != nil {
		return s, err
	}
	for i, p := range panels {
		if p.plain != nil {
			drawn, err := p.plain.draw(s.size)
			if err != nil {
				return s, inPanel(i, len(panels), err)
			}
			s.panels = slices.Insert(s.panels, i, drawn)
		}
	}
	return s, nil
}

// withCharts draws charts, and reports whether every legend found a place.
func (s sheet) withCharts(charts []*layout, place legendPlace) (_ sheet, placed bool, err error) {
	if place == shared {
		if s.legend, err = sharedLegend(charts, s.width()); err != nil {
			return s, false, err
		}
		if !s.grow {
			s.size.Y -= s.legend.Size.Y / vg.Length(s.rows(len(charts)))
		}
	}
	// Ticks depend on the frame, and the frame on the ticks' labels. Margins only
	// widen, so this soon settles.
	m := margins{left: 30, right: border, bottom: border, top: border}
	surrounds := make([]surround, len(charts))
	height := s.size.Y
	for settled := false; !settled; {
		before, size := m, s.size
		for i, l := range charts {
			if surrounds[i], err = l.surround(size, before, place); err != nil {
				return s, false, err
			}
			m.join(l.needs(surrounds[i]))
			if s.grow {
				s.size.Y = max(s.size.Y, height+surrounds[i].legendSize.Y+max(0, surrounds[i].across.depth-3*labelSize))
			}
		}
		if s.size.Y > largestSide {
			return s, false, errLongLegend
		}
		settled = m == before && size == s.size
	}
	drawings := make([]drawing, len(charts))
	for i, l := range charts {
		if s.overlap > 0 && i%s.columns > 0 {
			surrounds[i].up.label = ""
		}
		drawings[i] = l.draw(s.size, surrounds[i])
		s.panels = append(s.panels, &drawings[i].painter.recorder.Scene)
	}
	return s, placeLegends(drawings), nil
}

var errLongLegend = errors.New("the legend is too long to draw; give fewer series a name")

func sharedLegend(charts []*layout, width vg.Length) (*scene.Scene, error) {
	l := newLegend(width-2*border, charts...)
	columns := l.mostColumns(width - 2*border)
	_, size := l.arrange(columns)
	if size.Y > largestSide {
		return nil, errLongLegend
	}
	p := newPainter(vg.Point{X: width, Y: size.Y + 2*border}, plane{}, charts[0].writer)
	p.legend(l, columns, vg.Point{X: (width - size.X) / 2, Y: size.Y + border})
	return &p.recorder.Scene, nil
}

// tile returns the whole as one scene, row by row from the top.
func (s sheet) tile() *scene.Scene {
	if len(s.panels) == 1 {
		return s.panels[0]
	}
	rows, pitch := s.rows(len(s.panels)), s.pitch()
	whole := &scene.Scene{Size: vg.Point{X: s.width(), Y: pitch.Y*vg.Length(rows) - gutter}}
	if s.legend != nil {
		whole.Place(s.legend, vg.Point{Y: whole.Size.Y})
		whole.Size.Y += s.legend.Size.Y
	}
	for i, panel := range s.panels {
		whole.Place(panel, vg.Point{X: pitch.X * vg.Length(i%s.columns), Y: pitch.Y * vg.Length(rows-1-i/s.columns)})
	}
	return whole
}

// forPhone returns each panel alone, at a width that a phone shows with little
// shrinking; or nothing, if the whole figure will do there.
func forPhone(panels []prepared, wide sheet) []*scene.Scene {
	const (
		width    = 3.6 * vg.Inch // 346 px
		readable = 4.5 * vg.Inch // shrunk to that width, its smallest text has 11 px
	)
	switch {
	case len(panels) == 1 && wide.size.X <= readable:
		return nil
	case wide.legend == nil && wide.overlap == 0 && wide.size.X >= 0.9*width && wide.size.X <= readable:
		return wide.panels
	}
	size := vg.Point{X: width, Y: width * max(0.8, min(wide.size.Y/wide.size.X, 1.5))}
	narrow, err := drawPanels(panels, sheet{size: size, columns: 1, grow: true, apart: true})
	if err != nil { // its labels need the room that the author gave them
		return nil
	}
	return narrow.panels
}
