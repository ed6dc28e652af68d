package figure

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/hopbook/hopbook/internal/figure/scene"
)

const (
	bandOpacity = 0x40
	areaOpacity = 0x58 // of histograms and boxes

	few, crowd = 60, 2000 // points
)

func (s style) line() draw.LineStyle {
	return draw.LineStyle{Color: s.color, Width: lineWidth, Dashes: s.dashes}
}

func (s style) outline() draw.LineStyle {
	return draw.LineStyle{Color: s.color, Width: 1.1, Dashes: s.dashes}
}

// glyph returns the marker for one of n points: the more, the smaller.
func (s style) glyph(n int) draw.GlyphStyle {
	g := draw.GlyphStyle{Color: s.color, Radius: markerRadius, Shape: s.marker}
	switch {
	case n > crowd:
		g.Radius, g.Shape = 0.9, draw.CircleGlyph{}
	case n > 300:
		g.Radius = 1.5
	case n > few:
		g.Radius = 2.1
	}
	return g
}

// line draws the stretches between gaps, and a dot for a point between two.
func (p *painter) line(s Series, st style) {
	var lines [][]vg.Point
	var alone []vg.Point
	run := make([]vg.Point, 0, len(s.X))
	for i := 0; i <= len(s.X); i++ {
		if i < len(s.X) {
			if at, ok := p.at(s.X[i], s.Y[i]); ok {
				run = append(run, at)
				continue
			}
		}
		if len(run) > 0 && !slices.ContainsFunc(run, func(at vg.Point) bool { return at != run[0] }) {
			if p.Contains(run[0]) {
				alone = append(alone, run[0])
			}
		} else if len(run) > 0 {
			lines = append(lines, p.clip(scene.Thin(run))...)
		}
		run = run[len(run):]
	}
	p.stroke(st.line(), lines...)
	p.mark(draw.GlyphStyle{Color: st.color, Radius: lineWidth, Shape: draw.CircleGlyph{}}, false, alone...)
}

// clip returns the parts of line inside the frame. gonum's clipping reserves
// the whole line's length at each edge, so it is given only what needs it.
func (p *painter) clip(line []vg.Point) [][]vg.Point {
	if slices.ContainsFunc(line, func(at vg.Point) bool { return !p.Contains(at) }) {
		return p.ClipLinesXY(line)
	}
	return [][]vg.Point{line}
}

// points draws markers. Those of a crowd go to the nearest place on a fine grid,
// once each and row by row, which bounds the file and shortens its numbers.
func (p *painter) points(s Series, st style) {
	var points []vg.Point
	seen := map[vg.Point]bool{}
	for i := range s.X {
		at, ok := p.at(s.X[i], s.Y[i])
		if !ok || !p.Contains(at) {
			continue
		}
		if len(s.X) > crowd {
			at = snap(at, len(s.X))
		}
		if !seen[at] {
			seen[at], points = true, append(points, at)
		}
	}
	slices.SortFunc(points, func(a, b vg.Point) int { return cmp.Or(cmp.Compare(a.Y, b.Y), cmp.Compare(a.X, b.X)) })
	p.mark(st.glyph(len(s.X)), len(s.X) <= few && p.crowded, points...)
}

// snap returns the place nearest to at on the grid for a crowd of n points.
func snap(at vg.Point, n int) vg.Point {
	pitch := 0.5
	if n > 10*crowd {
		pitch = 1
	}
	round := func(v vg.Length) vg.Length { return vg.Length(pitch * math.Round(v.Points()/pitch)) }
	return vg.Point{X: round(at.X), Y: round(at.Y)}
}

// ends returns the interval at point i. On a log axis, one that reaches down to
// 0 runs off the foot of the frame.
func (p *painter) ends(s Series, i int) (low, high vg.Point, ok bool) {
	low, lowOK := p.at(s.X[i], s.Low[i])
	high, highOK := p.at(s.X[i], s.High[i])
	if p.y.log && s.Low[i] <= 0 {
		low, lowOK = vg.Point{X: high.X, Y: min(high.Y, p.Min.Y) - 1}, true
	}
	return low, high, lowOK && highOK
}

func (p *painter) errorBars(s Series, st style) {
	var lines [][]vg.Point
	for i := range s.X {
		if low, high, ok := p.ends(s, i); ok {
			lines = append(lines, p.clip([]vg.Point{low, high})...)
			for _, end := range [...]vg.Point{low, high} {
				if p.Contains(end) {
					lines = append(lines, errorCap(end))
				}
			}
		}
	}
	p.stroke(draw.LineStyle{Color: st.color, Width: 0.9}, lines...)
	p.points(s, st)
}

func errorCap(at vg.Point) []vg.Point {
	const half = 3
	return []vg.Point{{X: at.X - half, Y: at.Y}, {X: at.X + half, Y: at.Y}}
}

func (p *painter) band(s Series, st style) {
	var lower, upper []vg.Point
	for i := 0; i <= len(s.X); i++ {
		if i < len(s.X) {
			if low, high, ok := p.ends(s, i); ok {
				lower, upper = append(lower, low), append(upper, high)
				continue
			}
		}
		slices.Reverse(upper)
		p.FillPolygon(translucent(st.color, bandOpacity), p.ClipPolygonXY(append(lower, upper...)))
		lower, upper = lower[:0], upper[:0]
	}
}

// steps draws a line that holds each value until the next x.
func (p *painter) steps(s Series, st style) {
	var stairs Series
	for i := range s.X {
		if i > 0 {
			stairs.X, stairs.Y = append(stairs.X, s.X[i]), append(stairs.Y, s.Y[i-1])
		}
		stairs.X, stairs.Y = append(stairs.X, s.X[i]), append(stairs.Y, s.Y[i])
	}
	p.line(stairs, st)
}

// fittedLine draws a line on a rim, which sets it off from its own points.
func (p *painter) fittedLine(fit Series, st style) {
	var line []vg.Point
	for i := range fit.X {
		if at, ok := p.at(fit.X[i], fit.Y[i]); ok {
			line = append(line, at)
		}
	}
	lines := p.clip(scene.Thin(line))
	p.StrokeLines(draw.LineStyle{Color: paper, Width: lineWidth + 1.2}, lines...)
	p.stroke(draw.LineStyle{Color: st.color, Width: lineWidth}, lines...)
}

// reference draws a reference line or circle, and returns places on it for its text.
func (p *painter) reference(s Series) (places []vg.Point) {
	var line []vg.Point
	along := func(from, to vg.Point) {
		line = []vg.Point{from, to}
		for _, share := range [...]vg.Length{0.97, 0.03, 0.75, 0.25, 0.5} {
			places = append(places, from.Add(to.Sub(from).Scale(share)))
		}
	}
	switch s.Kind {
	case HLine:
		y := p.atY(position(s.Y[0], p.y.log))
		along(vg.Point{X: p.Min.X, Y: y}, vg.Point{X: p.Max.X, Y: y})
	case VLine:
		x := p.atX(position(s.X[0], p.x.log))
		along(vg.Point{X: x, Y: p.Min.Y}, vg.Point{X: x, Y: p.Max.Y})
	default:
		const sides = 120
		for i := range sides + 1 {
			sin, cos := math.Sincos(2*math.Pi*float64(i)/sides + math.Pi/4)
			at, _ := p.at(s.X[0]+s.Radius*cos, s.Y[0]+s.Radius*sin)
			if line = append(line, at); i%(sides/8) == 0 {
				places = append(places, at)
			}
		}
	}
	style := referenceLine
	if p.overHeat() {
		style.Color = paper
	}
	p.stroke(style, p.clip(line)...)
	return places
}

// series draws all of a chart's series, with the remarks on top, and returns
// the texts that are yet to be placed.
func (p *painter) series(c *Chart, styles []style) (notes []note) {
	hasBars := false
	for i, s := range c.Series {
		switch s.Kind {
		case Band:
			p.band(s, styles[i])
		case Histogram:
			p.histogram(s, styles[i])
		case Boxes:
			p.boxes(s, styles[i])
		case Bars:
			p.bars(s, styles[i])
			hasBars = true
		}
		if s.Fit != nil {
			p.band(*s.Fit, styles[i])
		}
	}
	if hasBars && !p.y.log {
		p.StrokeLines(frameLine, p.clip([]vg.Point{{X: p.Min.X, Y: p.atY(0)}, {X: p.Max.X, Y: p.atY(0)}})...)
	}
	for i, s := range c.Series {
		switch s.Kind {
		case Line:
			p.line(s, styles[i])
		case Steps:
			p.steps(s, styles[i])
		case Points:
			p.points(s, styles[i])
			p.crowded = p.crowded || len(s.X) > 5*few
		case ErrorBars:
			p.errorBars(s, styles[i])
		case HLine, VLine, Circle:
			notes = append(notes, note{s.Name, p.reference(s), 2.5})
		}
	}
	for i, s := range c.Series {
		if s.Fit != nil {
			p.fittedLine(*s.Fit, styles[i])
		}
	}
	return append(p.marks(c, styles), notes...) // those have less choice, so they go first
}
