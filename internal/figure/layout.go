package figure

import (
	"errors"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"

	"github.com/hopbook/hopbook/internal/figure/scene"
)

// layout is a chart with its ranges and styles settled.
type layout struct {
	*Chart
	x, y, z scale
	styles  []style
	writer  writer
	content content
}

// margins is the room around a frame. Panels share theirs, so that frames align.
type margins struct {
	left, right, bottom, top vg.Length
}

func (m *margins) join(other margins) {
	*m = margins{max(m.left, other.left), max(m.right, other.right), max(m.bottom, other.bottom), max(m.top, other.top)}
}

const (
	border     vg.Length = 3 // around a panel
	leastFrame vg.Length = 24
	headGap    vg.Length = 5 // under a title, or a legend above the frame
)

var errTooSmall = errors.New("the figure is too small for its labels and legend; " +
	"raise fig-width or fig-height, or shorten them")

// surround is all that stands around a frame.
type surround struct {
	plane
	across, up, bar axis
	title           string
	legend          legend
	legendColumns   int
	legendSize      vg.Point // if it stands above the frame
}

// surround lays out the chart in a panel of that size, with those margins.
func (l *layout) surround(size vg.Point, m margins, place legendPlace) (s surround, err error) {
	s.plane = plane{l.x, l.y, vg.Rectangle{Min: vg.Point{X: m.left, Y: m.bottom},
		Max: size.Sub(vg.Point{X: m.right, Y: m.top})}}
	if min(s.frame.Size().X, s.frame.Size().Y) < leastFrame {
		return s, errTooSmall
	}
	if l.EqualAspect {
		if s.equalize(); min(s.frame.Size().X, s.frame.Size().Y) < 1 {
			return s, errors.New("at an equal aspect the fixed ranges leave no room to draw; make them more alike")
		}
	}
	w, inner := l.writer, s.frame.Size()
	if s.up = w.verticalAxis(l.Y.Label, s.y, inner.Y); l.Categories != nil {
		s.across = w.categoryAxis(l.X.Label, l.Categories, s.x, inner.X)
	} else {
		s.across = w.horizontalAxis(l.X.Label, s.x, inner.X)
	}
	if l.Heat != nil {
		s.bar = w.verticalAxis(l.Heat.Label, l.z, inner.Y)
	}
	width := size.X - m.left - m.right
	s.title = w.wrap(l.Title, labelSize, width)
	if place != shared {
		s.legend = newLegend(size.X-m.right-border, l)
	}
	// On a map, a legend's markers would pass for data.
	if (place == above || l.Heat != nil || l.EqualAspect) && len(s.legend) > 0 {
		s.legendColumns = s.legend.mostColumns(size.X - m.right - border)
		_, s.legendSize = s.legend.arrange(s.legendColumns)
		s.legendSize.Y += headGap
	}
	return s, nil
}

// needs returns the margins that s takes.
func (l *layout) needs(s surround) margins {
	m := margins{
		left:   border + s.up.depth,
		right:  border + max(s.across.overhang, starRadius),
		bottom: border + s.across.depth,
		top:    border + max(s.legendSize.Y, tickSize/2),
	}
	if s.title != "" {
		m.top = border + l.writer.measure(s.title, labelSize).Y + s.legendSize.Y + headGap
	}
	if l.Heat != nil {
		m.right = border + barGap + barWidth + s.bar.depth
	}
	return m
}

// draw draws the chart's panel, but for a legend that is to stand in the frame.
func (l *layout) draw(size vg.Point, s surround) drawing {
	p := newPainter(size, s.plane, l.writer)
	recorder := p.recorder
	recorder.Frames = hoverFrames(l.content, s.plane)
	if l.Heat != nil {
		p.heat(l.Heat, l.z)
		p.colorBar(l.z, s.bar)
	} else {
		p.grid(s.across, s.up, l.Categories != nil)
	}
	p.axes(s.across, s.up)
	top := vg.Point{X: p.Center().X, Y: p.Max.Y + s.legendSize.Y}
	p.write(s.title, labelSize, top.Add(vg.Point{Y: headGap}), text.XCenter, text.YBottom, 0)

	recorder.Literal = l.Heat != nil
	first := recorder.Next()
	notes := p.series(l.Chart, l.styles)
	space := scene.NewSpace(size, recorder.Items[first:])
	for _, n := range notes {
		p.note(n, space)
	}
	if s.legendColumns > 0 {
		top.X = max(border, min(top.X-s.legendSize.X/2, size.X-border-s.legendSize.X))
		p.legend(s.legend, s.legendColumns, top)
		s.legend = nil
	}
	return drawing{p, s.legend, space}
}

// drawing is a panel that lacks only its legend.
type drawing struct {
	painter *painter
	legend  legend
	space   *scene.Space
}
