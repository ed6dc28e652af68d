package figure

import (
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
)

const (
	tickLength vg.Length = 3.5
	tickGap    vg.Length = 2.5 // between a tick and its label
	labelGap   vg.Length = 4   // between those labels and the axis's own
)

// axis is the ticks and texts along one side of a frame.
type axis struct {
	ticks    []plot.Tick
	label    string
	depth    vg.Length // the room that all this takes, out from the frame
	overhang vg.Length // and past the frame's far end
	upright  bool      // the ticks' labels are turned, as they would not fit
}

// widest returns the size of the largest label.
func (w writer) widest(ticks []plot.Tick) (size vg.Point) {
	for _, t := range ticks {
		if !t.IsMinor() {
			s := w.measure(t.Label, tickSize)
			size = vg.Point{X: max(size.X, s.X), Y: max(size.Y, s.Y)}
		}
	}
	return size
}

// crowded reports whether two neighbouring labels would touch.
func (w writer) crowded(ticks []plot.Tick, s scale, length vg.Length) bool {
	end := vg.Length(math.Inf(-1))
	for _, t := range ticks {
		if !t.IsMinor() {
			at, half := length*vg.Length(s.fraction(t.Value)), w.measure(t.Label, tickSize).X/2
			if at-half < end+tickSize*0.7 {
				return true
			}
			end = at + half
		}
	}
	return false
}

func (w writer) finish(a axis, label string, length, tickDepth vg.Length) axis {
	a.label = w.wrap(label, labelSize, length+2*labelSize)
	a.depth = tickLength + tickGap + tickDepth
	if label != "" {
		a.depth += labelGap + w.measure(a.label, labelSize).Y
	}
	return a
}

func (w writer) verticalAxis(label string, s scale, length vg.Length) axis {
	a := axis{ticks: s.ticks(max(3, length.Points()/36))}
	size := w.widest(a.ticks)
	return w.finish(a, label, length, size.X+1)
}

func (w writer) horizontalAxis(label string, s scale, length vg.Length) (a axis) {
	for count := max(4, length.Points()/48); ; count *= 0.8 {
		if a.ticks = s.ticks(count); count < 1.5 || !w.crowded(a.ticks, s, length) {
			break
		}
	}
	for _, t := range a.ticks {
		a.overhang = max(a.overhang, w.measure(t.Label, tickSize).X/2-length*vg.Length(1-s.fraction(t.Value)))
	}
	size := w.widest(a.ticks)
	return w.finish(a, label, length, size.Y-1)
}

// categoryAxis names the categories under their bars: wrapped, or else turned,
// or else only some of them.
func (w writer) categoryAxis(label string, categories []string, s scale, length vg.Length) (a axis) {
	pitch := length / vg.Length(s.high-s.low)
	every := int(max(1, min(math.Ceil(float64(tickSize*1.1/pitch)), float64(len(categories)))))
	name := func(width vg.Length) {
		a.ticks = nil
		for i := 0; i < len(categories); i += every {
			if at := float64(i); at >= s.low && at <= s.high {
				a.ticks = append(a.ticks, plot.Tick{Value: at, Label: w.wrap(categories[i], tickSize, width)})
			}
		}
	}
	name(pitch - tickSize)
	size := w.widest(a.ticks)
	if a.upright = w.crowded(a.ticks, s, length) || size.Y > 4*tickSize; a.upright {
		name(vg.Length(math.Inf(1)))
		size = w.widest(a.ticks)
		size.Y = size.X
	}
	return w.finish(a, label, length, size.Y)
}

func (p *painter) grid(x, y axis, categories bool) {
	for _, t := range x.ticks {
		if !t.IsMinor() && !categories {
			p.StrokeLine2(gridLine, p.atX(t.Value), p.Min.Y, p.atX(t.Value), p.Max.Y)
		}
	}
	for _, t := range y.ticks {
		if !t.IsMinor() {
			p.StrokeLine2(gridLine, p.Min.X, p.atY(t.Value), p.Max.X, p.atY(t.Value))
		}
	}
}

// axes draws the frame with its ticks, and then the texts.
func (p *painter) axes(x, y axis) {
	length := func(t plot.Tick) vg.Length {
		if t.IsMinor() {
			return tickLength / 2
		}
		return tickLength
	}
	p.SetLineStyle(frameLine)
	p.Stroke(p.frame.Path())
	for _, t := range x.ticks {
		p.StrokeLine2(frameLine, p.atX(t.Value), p.Min.Y, p.atX(t.Value), p.Min.Y-length(t))
	}
	for _, t := range y.ticks {
		p.StrokeLine2(frameLine, p.Min.X, p.atY(t.Value), p.Min.X-length(t), p.atY(t.Value))
	}
	for _, t := range x.ticks {
		at := vg.Point{X: p.atX(t.Value), Y: p.Min.Y - tickLength - tickGap}
		if x.upright {
			p.write(t.Label, tickSize, at, text.XRight, text.YCenter, math.Pi/2)
		} else {
			p.write(t.Label, tickSize, at.Add(vg.Point{Y: 1}), text.XCenter, text.YTop, 0)
		}
	}
	p.write(x.label, labelSize, vg.Point{X: p.Center().X, Y: p.Min.Y - x.depth}, text.XCenter, text.YBottom, 0)
	for _, t := range y.ticks {
		p.write(t.Label, tickSize, vg.Point{X: p.Min.X - tickLength - tickGap, Y: p.atY(t.Value)}, text.XRight,
			text.YCenter, 0)
	}
	p.write(y.label, labelSize, vg.Point{X: p.Min.X - y.depth, Y: p.Center().Y}, text.XCenter, text.YTop, math.Pi/2)
}
