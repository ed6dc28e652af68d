package figure

import (
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// placeInCategories gives each series of bars or boxes its share of a
// category's width. Stacked bars have one share between them.
func (c *Chart) placeInCategories() {
	const filled = 0.76 // of a category's width
	slots, count, stackSlot := map[int]int{}, 0, -1
	for i, s := range c.Series {
		switch {
		case s.Kind == Bars && c.Stacked && stackSlot >= 0:
			slots[i] = stackSlot
		case s.Kind == Bars:
			slots[i], stackSlot = count, count
			count++
		case s.Kind == Boxes:
			slots[i] = count
			count++
		}
	}
	for i, slot := range slots {
		s := &c.Series[i]
		s.width = filled / float64(count)
		s.shift = (float64(slot) - float64(count-1)/2) * s.width
	}
}

// stackBars stands each bar on those before it; negative ones hang below 0.
func (c *Chart) stackBars() {
	type stack struct {
		x        float64
		negative bool
	}
	ends := map[stack]float64{}
	for i := range c.Series {
		s := &c.Series[i]
		if s.Kind != Bars {
			continue
		}
		for k, y := range s.Y {
			on := stack{s.X[k], y < 0}
			s.feet = append(s.feet, ends[on])
			s.High = append(s.High, ends[on]+y)
			if !math.IsNaN(position(y, false)) {
				ends[on] += y
			}
		}
	}
}

// level returns the height of y. On a log axis, 0 is at the foot of the frame.
func (p *painter) level(y float64) vg.Length {
	if p.y.log && y <= 0 {
		return p.Min.Y
	}
	return p.atY(position(y, p.y.log))
}

func corners(left, right, bottom, top vg.Length) []vg.Point {
	return []vg.Point{{X: left, Y: bottom}, {X: right, Y: bottom}, {X: right, Y: top}, {X: left, Y: top}}
}

func (p *painter) bars(s Series, st style) {
	for i, x := range s.X {
		if _, ok := p.at(x, s.Y[i]); !ok {
			continue
		}
		foot := 0.0
		if s.feet != nil {
			foot = s.feet[i]
		}
		left, right := p.atX(x+s.shift-0.46*s.width), p.atX(x+s.shift+0.46*s.width)
		p.FillPolygon(st.color, p.ClipPolygonXY(corners(left, right, p.level(foot), p.level(foot+s.Y[i]))))
	}
}

func (p *painter) boxes(s Series, st style) {
	const widest = 22 // points, each side of the middle
	var outliers Series
	for i, b := range s.Boxes {
		x := s.X[i] + s.shift
		middle := p.atX(x)
		half := min(p.atX(x+0.4*s.width)-middle, widest)
		line := func(style draw.LineStyle, points ...vg.Point) { p.stroke(style, p.clip(points)...) }
		rule := func(style draw.LineStyle, y float64, half vg.Length) {
			line(style, vg.Point{X: middle - half, Y: p.level(y)}, vg.Point{X: middle + half, Y: p.level(y)})
		}
		thin := draw.LineStyle{Color: st.color, Width: 0.9}
		body := corners(middle-half, middle+half, p.level(b.Q1), p.level(b.Q3))
		p.FillPolygon(translucent(st.color, areaOpacity), p.ClipPolygonXY(body))
		line(thin, append(body, body[0])...)
		for _, whisker := range [...][2]float64{{b.Q1, b.Low}, {b.Q3, b.High}} {
			line(thin, vg.Point{X: middle, Y: p.level(whisker[0])}, vg.Point{X: middle, Y: p.level(whisker[1])})
			rule(thin, whisker[1], half/2)
		}
		rule(draw.LineStyle{Color: st.color, Width: 2}, b.Median, half)
		for _, y := range b.Outliers {
			outliers.X, outliers.Y = append(outliers.X, x), append(outliers.Y, y)
		}
	}
	p.points(outliers, st)
}

// boxDatasets returns a dataset for each part of the boxes of s.
func boxDatasets(s Series, whole dataset) []dataset {
	whole.columns = [columnCount][]float64{}
	kinds := []string{"lower whisker", "first quartile", "median", "third quartile", "upper whisker", "outlier"}
	sets := make([]dataset, len(kinds))
	for k, kind := range kinds {
		sets[k] = whole
		sets[k].kind = kind
	}
	for i, b := range s.Boxes {
		for k, y := range [...]float64{b.Low, b.Q1, b.Median, b.Q3, b.High} {
			sets[k].add(xColumn, s.X[i], y)
		}
		for _, y := range b.Outliers {
			sets[len(sets)-1].add(xColumn, s.X[i], y)
		}
	}
	return sets
}
