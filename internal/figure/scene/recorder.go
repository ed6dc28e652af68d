package scene

import (
	"image"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// Recorder is a vg.Canvas that adds to a Scene. It leaves a gap at each point
// that is not finite.
type Recorder struct {
	Scene
	Literal bool // for the items to come

	pen   pen
	saved []pen
	shape shape // of the last item, if more may be merged into it
}

type pen struct {
	transform  transform
	color      color.NRGBA
	width      vg.Length
	dashes     []vg.Length
	dashOffset vg.Length
}

// NewRecorder returns an empty canvas.
func NewRecorder(size vg.Point) *Recorder {
	r := &Recorder{Scene: Scene{Size: size}, pen: pen{transform: transform{xx: 1, yy: 1}}}
	vg.Initialize(r)
	return r
}

func (r *Recorder) SetLineWidth(w vg.Length) { r.pen.width = w }

func (r *Recorder) SetLineDash(pattern []vg.Length, offset vg.Length) {
	r.pen.dashes, r.pen.dashOffset = nil, 0
	const finest = 0.1 // a finer pattern looks solid, and takes for ever to draw
	bad := func(d vg.Length) bool { return !(d >= 0 && d < farthest) }
	if len(pattern) > 0 && !slices.ContainsFunc(pattern, bad) && slices.Max(pattern) >= finest {
		r.pen.dashes = slices.Clone(pattern)
		if !bad(offset) {
			r.pen.dashOffset = offset
		}
	}
}

func (r *Recorder) SetColor(c color.Color) {
	if c == nil {
		c = color.Black
	}
	// People write color.RGBA{255, 0, 0, 128} for a half-clear red, though its
	// channels should not exceed its alpha.
	if v, ok := c.(color.RGBA); ok && max(v.R, v.G, v.B) > v.A {
		c = color.NRGBA(v)
	}
	r.pen.color = color.NRGBAModel.Convert(c).(color.NRGBA)
}

func (r *Recorder) Rotate(angle float64) {
	sin, cos := math.Sincos(angle)
	r.pen.transform.concat(transform{xx: cos, xy: -sin, yx: sin, yy: cos})
}

func (r *Recorder) Translate(p vg.Point) { r.pen.transform.concat(transform{xx: 1, yy: 1, shift: p}) }
func (r *Recorder) Scale(x, y float64)   { r.pen.transform.concat(transform{xx: x, yy: y}) }
func (r *Recorder) Push()                { r.saved = append(r.saved, r.pen) }

func (r *Recorder) Pop() {
	last := len(r.saved) - 1
	r.pen, r.saved = r.saved[last], r.saved[:last]
}

func (r *Recorder) Stroke(p vg.Path) {
	if width := r.pen.width * r.pen.transform.scale(); width > 0 && width < farthest {
		r.addPath(Item{Path: flatten(p, r.pen.transform), Width: width, Dashes: r.pen.dashes,
			DashOffset: r.pen.dashOffset})
	}
}

func (r *Recorder) Fill(p vg.Path) { r.addPath(Item{Path: flatten(p, r.pen.transform)}) }

// addPath merges like paths, such as ticks and markers, which keeps files small.
func (r *Recorder) addPath(item Item) {
	const longest = 256 // rasterizers slow down on long paths
	if len(item.Path) == 0 {
		return
	}
	s := shapeOf(item)
	if s.mergeable && s == r.shape && r.pen.color.A == 0xff {
		last := &r.Items[len(r.Items)-1]
		if last.Color == r.pen.color && last.Literal == r.Literal && len(last.Path) < longest &&
			last.Width == item.Width && last.DashOffset == item.DashOffset && slices.Equal(last.Dashes, item.Dashes) {
			last.Path = append(last.Path, item.Path...)
			return
		}
	}
	r.add(item, s)
}

func (r *Recorder) add(item Item, s shape) {
	if r.pen.color.A > 0 || item.Image != nil {
		item.Color, item.Literal, r.shape = r.pen.color, r.Literal, s
		r.Items = append(r.Items, item)
	}
}

// FillString serves plotters that bring their own text handler.
func (r *Recorder) FillString(face font.Face, at vg.Point, text string) {
	var line Line
	line.add(text, face, 0, 0)
	r.addText(Text{Line: line, At: at})
}

func (r *Recorder) addText(t Text) {
	m := r.pen.transform
	t.At = m.apply(t.At)
	t.Angle += math.Atan2(m.yx, m.xx)
	if k := m.scale(); math.Abs(float64(k)-1) > 1e-9 {
		t.Runs, t.Width = slices.Clone(t.Runs), t.Width*k
		for i := range t.Runs {
			run := &t.Runs[i]
			run.Face.Font.Size, run.X, run.Rise, run.Width = run.Face.Font.Size*k, run.X*k, run.Rise*k, run.Width*k
		}
	}
	if len(t.Runs) > 0 && t.Runs[0].Face.Font.Size > 0 && isNear(t.At) {
		r.add(Item{Text: &t}, shape{})
	}
}

func (r *Recorder) DrawImage(frame vg.Rectangle, img image.Image) {
	a, b := r.pen.transform.apply(frame.Min), r.pen.transform.apply(frame.Max)
	if isNear(a) && isNear(b) && !img.Bounds().Empty() {
		r.add(Item{Image: img, Frame: span(a, b)}, shape{})
	}
}

// Next returns the index that the next item will have.
func (r *Recorder) Next() int {
	r.shape = shape{}
	return len(r.Items)
}
