package figure

import (
	"math"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"

	"github.com/hopbook/hopbook/internal/figure/scene"
)

// note is a text to write beside one of some places, the earlier the better.
type note struct {
	text     string
	places   []vg.Point
	distance vg.Length
}

// sides are where a note may stand from its place, the earlier the better.
var sides = [...]vg.Point{{X: 1, Y: 1}, {X: -1, Y: 1}, {X: 1}, {X: -1}, {Y: 1}, {Y: -1}, {X: 1, Y: -1}, {X: -1, Y: -1}}

// note writes n where it covers least, and takes that space.
func (p *painter) note(n note, space *scene.Space) {
	label := p.writer.wrap(n.text, tickSize, p.Size().X*0.6)
	size := p.writer.measure(label, tickSize)
	var best vg.Rectangle
	least := math.MaxInt
	for _, at := range n.places {
		for _, side := range sides {
			if least == 0 || !p.Contains(at) {
				break
			}
			gap := n.distance
			if side.X != 0 && side.Y != 0 && len(n.places) == 1 {
				gap *= 0.75
			}
			r := box(vg.Point{X: at.X + side.X*gap + (side.X-1)*size.X/2, Y: at.Y + side.Y*gap + (side.Y-1)*size.Y/2}, size)
			cost := space.Taken(scene.Grow(r, -1), least)
			if !contains(scene.Grow(p.frame, -1), r) {
				cost += 1000 + int(overhang(p.frame, r))
			}
			if cost < least {
				best, least = r, cost
			}
		}
	}
	if label == "" || least == math.MaxInt {
		return
	}
	if p.overHeat() || least > 0 {
		p.fill(translucent(paper, 0xd0), vg.Rectangle{Min: best.Min.Sub(vg.Point{X: 1.5}), Max: best.Max.Add(vg.Point{X: 1.5})})
	}
	p.write(label, tickSize, best.Min, text.XLeft, text.YBottom, 0)
	space.Take(best)
}

// overhang returns how far r sticks out of frame.
func overhang(frame, r vg.Rectangle) vg.Length {
	return max(0, frame.Min.X-r.Min.X, r.Max.X-frame.Max.X) + max(0, frame.Min.Y-r.Min.Y, r.Max.Y-frame.Max.Y)
}
