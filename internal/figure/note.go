package figure

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/hopbook/hopbook/internal/figure/scene"
)

// note is a text to write beside one of some places, the earlier the better.
type note struct {
	text     string
	places   []vg.Point
	distance vg.Length
}

// marks draws the chart's stars, and returns the texts that belong to points.
func (p *painter) marks(c *Chart, styles []style) (notes []note) {
	var (
		places []vg.Point
		colors []color.NRGBA
	)
	add := func(x, y float64, c color.NRGBA) []vg.Point {
		at, ok := p.at(x, y)
		if !ok || !p.Contains(at) {
			return nil
		}
		places, colors = append(places, at), append(colors, c)
		return []vg.Point{at}
	}
	plain := ink
	if p.overHeat() {
		plain = paper
	}
	for i, s := range c.Series {
		for _, k := range s.Marked {
			add(s.X[k], s.Y[k], styles[i].color)
		}
		switch s.Kind {
		case Mark:
			notes = append(notes, note{s.Name, add(s.X[0], s.Y[0], plain), starRadius + 2})
		case Note:
			if at, ok := p.at(s.X[0], s.Y[0]); ok {
				notes = append(notes, note{s.Name, []vg.Point{at}, markerRadius + 1.5})
			}
		}
	}
	// All the rims go first, so that none hides a neighbouring star.
	glyph := draw.GlyphStyle{Radius: starRadius, Shape: star}
	p.rims(glyph, places)
	for i, at := range places {
		glyph.Color = colors[i]
		p.DrawGlyphNoClip(glyph, at)
	}
	return notes
}

// sides are where a note may stand from its place, the earlier the better.
var sides = [...]vg.Point{{X: 1, Y: 1}, {X: -1, Y: 1}, {X: 1}, {X: -1}, {Y: 1}, {Y: -1}, {X: 1, Y: -1}, {X: -1, Y: -1}}

// spot is a box for a note's text.
type spot struct {
	vg.Rectangle
	cost int // how much it covers
}

// bestSpot returns the box of that size beside n's places that covers least.
func (p *painter) bestSpot(n note, size vg.Point, space *scene.Space) spot {
	best, inner := spot{cost: math.MaxInt}, scene.Grow(p.frame, -3)
	for _, at := range n.places {
		for _, side := range sides {
			if best.cost == 0 || !p.Contains(at) {
				break
			}
			gap := n.distance
			if side.X != 0 && side.Y != 0 && len(n.places) == 1 {
				gap *= 0.75
			}
			corner := vg.Point{X: at.X + side.X*gap + (side.X-1)*size.X/2, Y: at.Y + side.Y*gap + (side.Y-1)*size.Y/2}
			r := box(corner, size)
			// Straight above or beside its place, it may slide to stay in the frame.
			if side.X == 0 {
				r = r.Add(vg.Point{X: max(0, inner.Min.X-r.Min.X) - max(0, r.Max.X-inner.Max.X)})
			} else if side.Y == 0 {
				r = r.Add(vg.Point{Y: max(0, inner.Min.Y-r.Min.Y) - max(0, r.Max.Y-inner.Max.Y)})
			}
			cost := space.Taken(scene.Grow(r, -1), best.cost)
			if !contains(scene.Grow(inner, 1), r) {
				cost += 1000 + int(overhang(p.frame, r))
			}
			if cost < best.cost {
				best = spot{r, cost}
			}
		}
	}
	return best
}

// note writes n where it covers least, and takes that space. With no room beside
// its point, it stands further off, at the end of a line.
func (p *painter) note(n note, space *scene.Space) {
	label := p.writer.wrap(n.text, tickSize, p.Size().X*0.6)
	size := p.writer.measure(label, tickSize)
	best := p.bestSpot(n, size, space)
	if label == "" || best.cost == math.MaxInt {
		return
	}
	for _, further := range [...]vg.Length{8, 14, 20, 28} {
		if best.cost == 0 || len(n.places) > 1 {
			break
		}
		if far := p.bestSpot(note{places: n.places, distance: n.distance + further}, size, space); far.cost == 0 {
			best = far
			p.leader(n.places[0], n.distance-1, scene.Grow(far.Rectangle, 1.5), space)
		}
	}
	if p.overHeat() || best.cost > 0 {
		p.fill(translucent(paper, 0xd0), vg.Rectangle{Min: best.Min.Sub(vg.Point{X: 1.5}),
			Max: best.Max.Add(vg.Point{X: 1.5})})
	}
	p.write(label, tickSize, best.Min, text.XLeft, text.YBottom, 0)
	space.Take(best.Rectangle)
}

// leader draws a line to the nearest point of r, starting gap away from at.
func (p *painter) leader(at vg.Point, gap vg.Length, r vg.Rectangle, space *scene.Space) {
	to := vg.Point{X: max(r.Min.X, min(at.X, r.Max.X)), Y: max(r.Min.Y, min(at.Y, r.Max.Y))}
	d := to.Sub(at)
	from := at.Add(d.Scale(gap / vg.Length(math.Hypot(d.X.Points(), d.Y.Points()))))
	style := frameLine
	if p.overHeat() {
		style.Color = paper
	}
	first := p.recorder.Next()
	p.stroke(style, []vg.Point{from, to})
	space.Add(p.recorder.Items[first:])
}

// overhang returns how far r sticks out of frame.
func overhang(frame, r vg.Rectangle) vg.Length {
	return max(0, frame.Min.X-r.Min.X, r.Max.X-frame.Max.X) + max(0, frame.Min.Y-r.Min.Y, r.Max.Y-frame.Max.Y)
}
