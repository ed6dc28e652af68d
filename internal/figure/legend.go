package figure

import (
	"slices"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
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
	for _, kind := range [...]Kind{Histogram, Boxes} {
		if st, ok := styles[kind]; ok {
			swatch := corners(middle.X, right.X, left.Y-half, left.Y+half)
			p.FillPolygon(translucent(st.color, areaOpacity), swatch)
			if kind == Boxes {
				st.dashes = nil
			}
			p.stroke(st.outline(), append(swatch, swatch[0]))
		}
	}
	for _, kind := range [...]Kind{Line, Steps} {
		if st, ok := styles[kind]; ok {
			p.stroke(st.line(), []vg.Point{left, right})
		}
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
