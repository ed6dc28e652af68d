package figure

import (
	"cmp"
	"errors"
	"fmt"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/hopbook/hopbook/internal/figure/scene"
)

// plainPlot is a copy of an author's gonum plot, made safe to draw, and with
// our typesetter in place of gonum's.
type plainPlot struct {
	plot    plot.Plot
	content content
	literal bool            // its colours stand for values, or its background is its own
	empty   bool            // its axes would stand there with nothing on them
	boxes   []plot.GlyphBox // once it has been drawn
}

func newPlainPlot(original *plot.Plot, typesetter *scene.Typesetter) (_ *plainPlot, err error) {
	defer blameGonum(&err)
	if original.X.Scale == nil || original.Y.Scale == nil {
		return nil, errors.New("the plot has no axes; make it with plot.New()")
	}
	p := &plainPlot{plot: *original}
	c := &p.plot
	c.TextHandler = typesetter
	for _, style := range []*text.Style{&c.Title.TextStyle, &c.Legend.TextStyle, &c.X.Label.TextStyle,
		&c.Y.Label.TextStyle, &c.X.Tick.Label, &c.Y.Tick.Label} {
		style.Handler = typesetter
	}
	if c.BackgroundColor != nil && color.NRGBAModel.Convert(c.BackgroundColor) != paper {
		_, _, _, alpha := c.BackgroundColor.RGBA()
		p.literal = alpha > 0
	} else {
		c.BackgroundColor = nil
	}
	loosen(c)
	if err := mendAxis("x", &c.X); err != nil {
		return nil, err
	}

	p.content = content{title: plain(c.Title.Text), xLabel: plain(c.X.Label.Text), yLabel: plain(c.Y.Label.Text)}
	plotters := plottersOf(c)
	*plotters = slices.Clone(*plotters)
	names := legendNames(&c.Legend)
	curves := nothing()
	p.empty = true
	for i, each := range *plotters {
		name := plain(names(each))
		switch v := each.(type) {
		case *plotter.Function:
			line := sample(v, c.X)
			for _, at := range line.XYs {
				if !math.IsNaN(position(at.Y, isLog(c.Y.Scale))) {
					curves.add(at.Y)
				}
			}
			each = line
		case *plotter.Labels:
			labels := *v
			labels.TextStyle = slices.Clone(v.TextStyle)
			for k := range labels.TextStyle {
				labels.TextStyle[k].Handler = typesetter
			}
			each = &labels
		}
		p.empty = p.empty && drawsNoData(each)
		p.content.sets = append(p.content.sets, datasets(name, each, c)...)
		switch v := each.(type) {
		case *plotter.HeatMap:
			each = rasterized(v, c)
		case *plotter.Contour:
			each = orderedContour{v}
		case *plotter.Scatter:
			each = thinnedScatter{v}
		case *plotter.Line:
			each = thinnedLine{v}
		}
		(*plotters)[i] = each
	}
	// An end that nothing has set follows the functions. gonum would show -1 to 1.
	if math.IsInf(c.Y.Min, 1) {
		c.Y.Min = curves.low
	}
	if math.IsInf(c.Y.Max, -1) {
		c.Y.Max = curves.high
	}
	return p, mendAxis("y", &c.Y)
}

func drawsNoData(p plot.Plotter) bool {
	noPoint := func(points plotter.XYs) bool {
		return !slices.ContainsFunc(points, func(at plotter.XY) bool { return plotter.CheckFloats(at.X, at.Y) == nil })
	}
	switch p := p.(type) {
	case *plotter.Line:
		return noPoint(p.XYs)
	case *plotter.Scatter:
		return noPoint(p.XYs)
	}
	_, isGrid := p.(*plotter.Grid)
	return isGrid
}

// loosen widens the spaces that the author left at gonum's defaults, at which
// a title touches the data and a subscript the legend's next line.
func loosen(p *plot.Plot) {
	const stockTick = 8
	p.Title.Padding = cmp.Or(p.Title.Padding, 2*headGap)
	p.Legend.Padding = cmp.Or(p.Legend.Padding, 3.5)
	for _, a := range [...]*plot.Axis{&p.X, &p.Y} {
		a.Label.Padding = cmp.Or(a.Label.Padding, labelGap)
		if a.Tick.Length == stockTick {
			a.Tick.Length = tickLength + 1
		}
	}
}

// blameGonum turns a panic while drawing into an error.
func blameGonum(err *error) {
	if r := recover(); r != nil {
		*err = fmt.Errorf("the plot cannot be drawn: %v", r)
	}
}

// sample evaluates f once, for both the picture and the CSV.
func sample(f *plotter.Function, x plot.Axis) *plotter.Line {
	low, high := f.XMin, f.XMax
	if low == 0 && high == 0 {
		low, high = x.Min, x.Max
	}
	line := &plotter.Line{XYs: make(plotter.XYs, f.Samples), LineStyle: f.LineStyle}
	for i := range line.XYs {
		at := low + (high-low)*float64(i)/float64(max(f.Samples-1, 1))
		line.XYs[i] = plotter.XY{X: at, Y: f.F(at)}
	}
	return line
}

func isLog(n plot.Normalizer) bool {
	switch n := n.(type) {
	case plot.LogScale, *plot.LogScale, gappedLog:
		return true
	case plot.InvertedScale:
		return isLog(n.Normalizer)
	}
	return false
}

// gappedLog is plot.LogScale with a gap where that panics.
type gappedLog struct{}

func (gappedLog) Normalize(low, high, v float64) float64 {
	return (position(v, true) - math.Log10(low)) / (math.Log10(high) - math.Log10(low))
}

// mendAxis refuses a range on which gonum would hang or panic, and replaces its
// stock tickers, which do so on some others.
func mendAxis(name string, a *plot.Axis) error {
	log := isLog(a.Scale)
	if math.IsInf(a.Min, 1) && math.IsInf(a.Max, -1) { // nothing has set it
		if a.Min, a.Max = -1, 1; log {
			a.Min, a.Max = 1, 10
		}
	}
	for _, end := range []*float64{&a.Min, &a.Max} {
		if math.IsInf(*end, 0) && (*end > 0) == (end == &a.Min) { // only the other end was set
			*end = 0
		}
	}
	e := extent{position(min(a.Min, a.Max), log), position(max(a.Min, a.Max), log)}
	switch {
	case log && min(a.Min, a.Max) <= 0:
		return fmt.Errorf("the %s axis is logarithmic but reaches down to %v; set its Min above 0",
			name, min(a.Min, a.Max))
	case !(max(-e.low, e.high) <= largest):
		return fmt.Errorf("the %s axis runs from %v to %v, which cannot be drawn; "+
			"set its Min and Max, or use a report.Chart, which leaves gaps", name, a.Min, a.Max)
	}
	if a.Min, a.Max = min(a.Min, a.Max), max(a.Min, a.Max); e != e.widened(log) {
		e = e.widened(log)
		a.Min, a.Max = value(e.low, log), value(e.high, log)
	}
	if _, inverted := a.Scale.(plot.InvertedScale); log && inverted {
		a.Scale = plot.InvertedScale{Normalizer: gappedLog{}}
	} else if log {
		a.Scale = gappedLog{}
	}
	switch a.Tick.Marker.(type) {
	case plot.DefaultTicks, plot.LogTicks, nil:
		a.Tick.Marker = ticker{log}
	default:
		a.Tick.Marker = withCalendar(a.Tick.Marker)
	}
	return nil
}

// value is the inverse of position.
func value(position float64, log bool) float64 {
	if log {
		return math.Pow(10, position)
	}
	return position
}

// ticker gives a plain plot the ticks of a chart.
type ticker struct{ log bool }

func (t ticker) Ticks(low, high float64) []plot.Tick {
	ticks := scale{log: t.log, low: position(low, t.log), high: position(high, t.log)}.ticks(5)
	for i := range ticks {
		ticks[i].Value = max(low, min(value(ticks[i].Value, t.log), high))
	}
	return ticks
}

// vertical returns the y axis in a chart's terms.
func (p *plainPlot) vertical() (Axis, reach) {
	log, r := isLog(p.plot.Y.Scale), newReach()
	r.flush = extent{position(p.plot.Y.Min, log), position(p.plot.Y.Max, log)}
	return Axis{Log: log}, r
}

func (p *plainPlot) setVertical(s scale) {
	p.plot.Y.Min, p.plot.Y.Max = value(s.low, s.log), value(s.high, s.log)
}

// draw returns the plot's panel. A legend left at its default place goes where
// it covers nothing or, failing that, beside the data.
func (p *plainPlot) draw(size vg.Point) (_ *scene.Scene, err error) {
	defer blameGonum(&err)
	if p.boxes == nil {
		p.boxes = outermostBoxes(&p.plot)
	}
	data, err := p.drawData(size, 0)
	if err != nil {
		return nil, err
	}
	legend, place := p.plot.Legend, data.frame
	need := legend.Rectangle(draw.Canvas{}).Size()
	if need.Y > 0 && !legend.Top && !legend.Left && legend.XOffs == 0 && legend.YOffs == 0 {
		need.Y += 3 // gonum's measure leaves no room for a superscript
		if r, ok := clearPlace(need, data.frame, scene.NewSpace(size, data.items)); ok {
			place = r
			data.recorder.Literal = p.literal
			legendBox(draw.Canvas{Canvas: data.recorder}, r, cmp.Or[color.Color](p.plot.BackgroundColor, paper), true)
		} else if need.X < data.frame.Size().X/2 {
			if data, err = p.drawData(size, need.X+barGap); err != nil {
				return nil, err
			}
			place = box(vg.Point{X: size.X - border - need.X, Y: data.frame.Max.Y - need.Y}, need)
		}
	}
	data.recorder.Literal = p.literal
	legend.Draw(draw.Canvas{Canvas: data.recorder, Rectangle: place})
	if p.empty {
		style, frame := legend.TextStyle, draw.Canvas{Canvas: data.recorder, Rectangle: data.frame}
		style.XAlign, style.YAlign = draw.XCenter, draw.YCenter
		frame.FillText(style, frame.Center(), "No points to draw")
	}
	x, knownX := plainScale(p.plot.X)
	y, knownY := plainScale(p.plot.Y)
	if knownX && knownY {
		data.recorder.Frames = hoverFrames(p.content, plane{x, y, data.frame})
	}
	return &data.recorder.Scene, nil
}

// drawData draws all but the legend, and leaves a margin on the right.
func (p *plainPlot) drawData(size vg.Point, margin vg.Length) (*watcher, error) {
	recorder := scene.NewRecorder(size)
	recorder.Literal = p.literal
	whole := draw.NewCanvas(recorder, size.X, size.Y)
	c, data := p.plot, &watcher{plotters: *plottersOf(&p.plot), boxes: p.boxes, recorder: recorder}
	if c.BackgroundColor != nil {
		whole.SetColor(c.BackgroundColor)
		whole.Fill(whole.Path())
	}
	c.Legend = plot.NewLegend()
	*plottersOf(&c) = []plot.Plotter{data}
	c.Draw(draw.Crop(whole, border, -border-margin, border, -border))
	if data.frame.Size().X <= 0 || data.frame.Size().Y <= 0 {
		return nil, errTooSmall
	}
	return data, nil
}
