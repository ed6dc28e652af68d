package figure

import (
	"image/color"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/hopbook/hopbook/internal/figure/scene"
)

// painter draws one chart.
type painter struct {
	draw.Canvas // clips to the frame
	plane
	recorder *scene.Recorder
	writer   writer
	crowded  bool // with markers, among which a few more need a rim to be seen
}

func newPainter(size vg.Point, on plane, w writer) *painter {
	recorder := scene.NewRecorder(size)
	return &painter{Canvas: draw.Canvas{Canvas: recorder, Rectangle: on.frame}, plane: on, recorder: recorder,
		writer: w}
}

// writer measures and draws a chart's text.
type writer struct{ *scene.Typesetter }

func (w writer) style(size vg.Length) text.Style {
	return text.Style{Color: ink, Font: font.Font{Typeface: "Liberation", Variant: "Serif", Size: size},
		Handler: w.Typesetter}
}

func (w writer) measure(label string, size vg.Length) vg.Point {
	if label == "" {
		return vg.Point{}
	}
	return w.Measure(label, w.style(size).Font)
}

func (w writer) wrap(label string, size, width vg.Length) string {
	return w.Wrap(label, w.style(size).Font, width)
}

// write draws label, turned by angle, with the point of its box that align
// names at the point at. gonum's box sits a little above the text that it holds.
func (p *painter) write(
	label string, size vg.Length, at vg.Point, x text.XAlignment, y text.YAlignment, angle float64,
) {
	if label == "" {
		return
	}
	style := p.writer.style(size)
	lift := 0.107 * size / p.writer.measure(label, size).Y
	style.XAlign, style.YAlign, style.Rotation = x, y+text.YAlignment(lift), angle
	p.FillText(style, at, label)
}

// overHeat reports whether what is drawn now lies over a heat map.
func (p *painter) overHeat() bool { return p.recorder.Literal }

// stroke draws lines, which over a heat map get an edge to set them off.
func (p *painter) stroke(style draw.LineStyle, lines ...[]vg.Point) {
	if p.overHeat() {
		p.StrokeLines(draw.LineStyle{Color: heatEdge, Width: style.Width + 1.1}, lines...)
	}
	p.StrokeLines(style, lines...)
}

// mark draws markers, on a rim of the paper's colour if asked to.
func (p *painter) mark(glyph draw.GlyphStyle, rim bool, points ...vg.Point) {
	if rim || p.overHeat() {
		p.rims(glyph, points)
	}
	for _, at := range points {
		p.DrawGlyphNoClip(glyph, at)
	}
}

func (p *painter) rims(glyph draw.GlyphStyle, points []vg.Point) {
	if glyph.Color, glyph.Radius = paper, glyph.Radius*1.35; p.overHeat() {
		glyph.Color = heatEdge
	}
	for _, at := range points {
		p.DrawGlyphNoClip(glyph, at)
	}
}

func (p *painter) fill(c color.Color, r vg.Rectangle) {
	p.SetColor(c)
	p.Fill(r.Path())
}

func box(corner, size vg.Point) vg.Rectangle { return vg.Rectangle{Min: corner, Max: corner.Add(size)} }

func contains(outer, inner vg.Rectangle) bool {
	return inner.Min.X >= outer.Min.X && inner.Min.Y >= outer.Min.Y &&
		inner.Max.X <= outer.Max.X && inner.Max.Y <= outer.Max.Y
}

func translucent(c color.NRGBA, alpha uint8) color.NRGBA {
	c.A = alpha
	return c
}
