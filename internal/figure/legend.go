package figure

import (
	"slices"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/hopbook/hopbook/internal/figure/scene"
)

const (
	sampleWidth vg.Length = 24 // of the line before an entry's name
	sampleGap   vg.Length = 5
	columnGap   vg.Length = 12
)

// legend has an entry for each name, in the order of first use.
type legend []legendEntry

type legendEntry struct {
	name   string
	size   vg.Point       // of the name
	styles map[Kind]style // of the series that have this name
}

// legendPlace is where the legends of a figure stand.
type legendPlace int

const (
	inside legendPlace = iota // each in its frame
	above                     // each over its frame
	shared                    // one over all the panels
)

func newLegend(width vg.Length, charts ...*layout) (l legend) {
	place := map[string]int{}
	for _, c := range charts {
		for i, s := range c.Series {
			if !s.Kind.IsData() || s.Name == "" {
				continue
			}
			if _, ok := place[s.Name]; !ok {
				name := c.writer.wrap(s.Name, legendSize, width-sampleWidth-sampleGap)
				place[s.Name] = len(l)
				l = append(l, legendEntry{name, c.writer.measure(name, legendSize), map[Kind]style{}})
			}
			l[place[s.Name]].styles[s.Kind] = c.styles[i]
		}
	}
	return l
}

// canShareLegend reports whether one legend would be true of all the charts.
func canShareLegend(charts []*layout) bool {
	type key struct {
		name string
		kind Kind
	}
	numbers := map[key]int{}
	for _, c := range charts {
		if c.Heat != nil {
			return false
		}
		for i, s := range c.Series {
			if !s.Kind.IsData() || s.Name == "" {
				continue
			}
			if n, ok := numbers[key{s.Name, s.Kind}]; ok && n != c.styles[i].number {
				return false
			}
			numbers[key{s.Name, s.Kind}] = c.styles[i].number
		}
	}
	return len(numbers) > 0
}

// arrange returns the box of each entry in so many columns, from a top left
// corner at the origin, and the size of the whole.
func (l legend) arrange(columns int) (boxes []vg.Rectangle, size vg.Point) {
	widths, heights := make([]vg.Length, columns), make([]vg.Length, (len(l)+columns-1)/columns)
	for i, e := range l {
		widths[i%columns] = max(widths[i%columns], sampleWidth+sampleGap+e.size.X)
		heights[i/columns] = max(heights[i/columns], e.size.Y+1.5)
	}
	var x vg.Length
	for i := range l {
		if i%columns == 0 {
			x, size.Y = 0, size.Y+heights[i/columns]
		}
		boxes = append(boxes, box(vg.Point{X: x, Y: -size.Y}, vg.Point{X: widths[i%columns], Y: heights[i/columns]}))
		size.X = max(size.X, x+widths[i%columns])
		x += widths[i%columns] + columnGap
	}
	return boxes, size
}

// mostColumns returns how many columns give the fewest rows within width.
func (l legend) mostColumns(width vg.Length) int {
	for columns := min(len(l), int(width/sampleWidth)); columns > 1; columns-- {
		if _, size := l.arrange(columns); size.X <= width {
			rows := (len(l) + columns - 1) / columns
			if even := (len(l) + rows - 1) / rows; even < columns {
				if _, size := l.arrange(even); size.X <= width {
					return even
				}
			}
			return columns
		}
	}
	return 1
}

// clearPlace returns where in frame a box of that size covers nothing: in a
// corner if it can be, else along an edge.
func clearPlace(size vg.Point, frame vg.Rectangle, space *scene.Space) (vg.Rectangle, bool) {
	const inset, clearance = 7, 4
	inner := scene.Grow(frame, -inset)
	play := inner.Size().Sub(size)
	if play.X < 0 || play.Y < 0 {
		return vg.Rectangle{}, false
	}
	ends, between := []vg.Length{1, 0}, []vg.Length{0.5, 0.6, 0.4, 0.7, 0.3, 0.8, 0.2, 0.9, 0.1}
	for _, shares := range [...][2][]vg.Length{{ends, ends}, {between, ends}, {ends, between}} {
		for _, y := range shares[1] {
			for _, x := range shares[0] {
				r := box(inner.Min.Add(vg.Point{X: x * play.X, Y: y * play.Y}), size)
				if space.Taken(scene.Grow(r, clearance), 1) == 0 {
					return r, true
				}
			}
		}
	}
	return vg.Rectangle{}, false
}

// legendInside draws l in the frame, if some arrangement finds a clear place.
func (p *painter) legendInside(l legend, space *scene.Space) bool {
	for columns := 1; columns <= min(len(l), 4); columns++ {
		_, size := l.arrange(columns)
		if r, ok := clearPlace(size, p.frame, space); ok {
			p.fill(paper, scene.Grow(r, 2))
			if l.hasMarkers() { // set them apart from the data's
				p.SetLineStyle(legendLine)
				p.Stroke(scene.Grow(r, 2.5).Path())
			}
			p.legend(l, columns, vg.Point{X: r.Min.X, Y: r.Max.Y})
			return true
		}
	}
	return len(l) == 0
}

func (l legend) hasMarkers() bool {
	return slices.ContainsFunc(l, func(e legendEntry) bool {
		return e.styles[Points].marker != nil || e.styles[ErrorBars].marker != nil
	})
}

// legend draws l. Its samples look as the series do, over a heat map or not.
func (p *painter) legend(l legend, columns int, topLeft vg.Point) {
	boxes, _ := l.arrange(columns)
	literal := p.recorder.Literal
	for i, e := range l {
		r := boxes[i].Add(topLeft)
		left := vg.Point{X: r.Min.X, Y: (r.Min.Y + r.Max.Y) / 2}
		p.recorder.Literal = literal
		p.sample(e.styles, left)
		p.recorder.Literal = false
		p.write(e.name, legendSize, left.Add(vg.Point{X: sampleWidth + sampleGap}), text.XLeft, text.YCenter, 0)
	}
}

func (p *painter) sample(styles map[Kind]style, left vg.Point) {
	const half = 4.5
	middle, right := left.Add(vg.Point{X: sampleWidth / 2}), left.Add(vg.Point{X: sampleWidth})
	up := vg.Point{Y: half}
	if st, ok := styles[Band]; ok {
		p.fill(translucent(st.color, bandOpacity), vg.Rectangle{Min: left.Sub(up), Max: right.Add(up)})
	}
	if st, ok := styles[Bars]; ok {
		p.fill(st.color, vg.Rectangle{Min: middle.Sub(up), Max: right.Add(up)})
	}
	if st, ok := styles[Line]; ok {
		p.stroke(st.line(), []vg.Point{left, right})
	}
	if st, ok := styles[ErrorBars]; ok {
		low, high := middle.Sub(up), middle.Add(up)
		p.stroke(draw.LineStyle{Color: st.color, Width: 0.9}, []vg.Point{low, high}, errorCap(low), errorCap(high))
		p.mark(st.glyph(1), false, middle)
	}
	if st, ok := styles[Points]; ok {
		p.mark(st.glyph(1), false, middle)
	}
}
