package figure

import (
	"image/color"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/hopbook/hopbook/internal/figure/scene"
)

// placeLegends draws each legend in its frame, and reports whether all found
// room. Legends of one size take the same place if they can.
func placeLegends(drawings []drawing) bool {
	drawings = slices.DeleteFunc(slices.Clone(drawings), func(d drawing) bool { return len(d.legend) == 0 })
	differs := func(d drawing) bool {
		return d.painter.frame != drawings[0].painter.frame ||
			!slices.EqualFunc(d.legend, drawings[0].legend, func(a, b legendEntry) bool { return a.size == b.size })
	}
	if len(drawings) > 1 && !slices.ContainsFunc(drawings, differs) && placeAlike(drawings) {
		return true
	}
	for i := range drawings {
		if !placeAlike(drawings[i : i+1]) {
			return false
		}
	}
	return true
}

// placeAlike draws legends of one size at one place, if some arrangement finds
// a place that is clear in every frame.
func placeAlike(drawings []drawing) bool {
	const mostColumns = 4
	first, spaces := drawings[0], make([]*scene.Space, len(drawings))
	for i, d := range drawings {
		spaces[i] = d.space
	}
	for columns := 1; columns <= min(len(first.legend), mostColumns); columns++ {
		_, size := first.legend.arrange(columns)
		r, ok := clearPlace(size, first.painter.frame, spaces...)
		if !ok {
			continue
		}
		for _, d := range drawings {
			legendBox(d.painter.Canvas, r, paper, d.legend.hasMarkers())
			d.painter.legend(d.legend, columns, vg.Point{X: r.Min.X, Y: r.Max.Y})
		}
		return true
	}
	return false
}

// legendBox clears the grid from behind a legend. An outline keeps the legend's
// markers from passing for data.
func legendBox(c draw.Canvas, r vg.Rectangle, background color.Color, outlined bool) {
	path := scene.Grow(r, 3).Path()
	c.SetColor(background)
	c.Fill(path)
	if outlined {
		c.SetLineStyle(legendLine)
		c.Stroke(path)
	}
}

// clearPlace returns where in frame a box of that size covers nothing: in a
// corner if it can be, else along an edge.
func clearPlace(size vg.Point, frame vg.Rectangle, spaces ...*scene.Space) (vg.Rectangle, bool) {
	const clearance = 4
	inset := vg.Point{X: 9, Y: 7}
	play := frame.Size().Sub(inset.Scale(2)).Sub(size)
	if play.X < 0 || play.Y < 0 {
		return vg.Rectangle{}, false
	}
	ends, between := []vg.Length{1, 0}, []vg.Length{0.5, 0.6, 0.4, 0.7, 0.3, 0.8, 0.2, 0.9, 0.1}
	for _, shares := range [...][2][]vg.Length{{ends, ends}, {between, ends}, {ends, between}} {
		for _, y := range shares[1] {
			for _, x := range shares[0] {
				r := box(frame.Min.Add(inset).Add(vg.Point{X: x * play.X, Y: y * play.Y}), size)
				isTaken := func(s *scene.Space) bool { return s.Taken(scene.Grow(r, clearance), 1) > 0 }
				if !slices.ContainsFunc(spaces, isTaken) {
					return r, true
				}
			}
		}
	}
	return vg.Rectangle{}, false
}
