package scene

import (
	"math"

	"gonum.org/v1/plot/vg"
)

// farthest bounds coordinates, well within the range of fixed-point rasterizers.
const farthest = 1e5

func isNear(p vg.Point) bool { return math.Abs(float64(p.X))+math.Abs(float64(p.Y)) < farthest }

// transform is an affine map.
type transform struct {
	xx, xy, yx, yy float64
	shift          vg.Point
}

func (m transform) apply(p vg.Point) vg.Point {
	x, y := float64(p.X), float64(p.Y)
	return vg.Point{X: vg.Length(m.xx*x + m.xy*y), Y: vg.Length(m.yx*x + m.yy*y)}.Add(m.shift)
}

// concat makes m apply n first.
func (m *transform) concat(n transform) {
	*m = transform{
		xx: m.xx*n.xx + m.xy*n.yx, xy: m.xx*n.xy + m.xy*n.yy,
		yx: m.yx*n.xx + m.yy*n.yx, yy: m.yx*n.xy + m.yy*n.yy,
		shift: m.apply(n.shift),
	}
}

func (m transform) scale() vg.Length { return vg.Length(math.Sqrt(math.Abs(m.xx*m.yy - m.xy*m.yx))) }

// flatten returns p under m, in the form that [Item] promises.
func flatten(p vg.Path, m transform) vg.Path {
	if c, ok := asCircle(p); ok && m.xx == m.yy && m.xy == -m.yx {
		c.Pos, c.Radius, c.Start, c.Angle = m.apply(c.Pos), c.Radius*m.scale(), 0, 2*math.Pi
		if !isNear(c.Pos) || !(c.Radius > 0 && c.Radius < farthest) {
			return nil
		}
		return vg.Path{c}
	}
	b := builder{transform: m, path: make(vg.Path, 0, len(p))}
	for _, c := range p {
		switch c.Type {
		case vg.MoveComp:
			b.drawing = false
			b.lineTo(c.Pos)
		case vg.LineComp:
			b.lineTo(c.Pos)
		case vg.ArcComp:
			b.arc(c)
		case vg.CurveComp:
			first, second := c.Control[0], c.Control[len(c.Control)-1]
			if len(c.Control) == 1 { // raise a quadratic's degree
				first, second = b.at.Add(first.Scale(2)).Scale(1.0/3), c.Pos.Add(first.Scale(2)).Scale(1.0/3)
			}
			b.curveTo(first, second, c.Pos)
		case vg.CloseComp:
			if b.drawing {
				b.path.Close()
			}
			b.drawing = false
		}
	}
	if len(b.path) < 2 {
		return nil
	}
	return straighten(thinPath(b.path))
}

// asCircle recognises the path of gonum's round markers.
func asCircle(p vg.Path) (vg.PathComp, bool) {
	if len(p) == 3 && p[0].Type == vg.MoveComp && p[2].Type == vg.CloseComp &&
		p[1].Type == vg.ArcComp && math.Abs(p[1].Angle) >= 2*math.Pi {
		return p[1], true
	}
	return vg.PathComp{}, false
}

type builder struct {
	transform transform
	path      vg.Path
	at        vg.Point // before the transform
	drawing   bool
}

func (b *builder) lineTo(p vg.Point) {
	b.at, p = p, b.transform.apply(p)
	near := isNear(p)
	if near && b.drawing {
		b.path.Line(p)
	} else if near {
		b.path.Move(p)
	}
	b.drawing = near
}

func (b *builder) curveTo(first, second, end vg.Point) {
	p, q, r := b.transform.apply(first), b.transform.apply(second), b.transform.apply(end)
	if b.drawing = b.drawing && isNear(p) && isNear(q) && isNear(r); !b.drawing {
		b.lineTo(end)
		return
	}
	b.at = end
	b.path.CubeTo(p, q, r)
}

// arc adds a cubic for each quarter turn, with handles of 4/3 tan(θ/4) radii.
func (b *builder) arc(c vg.PathComp) {
	on := func(angle float64) (p, tangent vg.Point) {
		sin, cos := math.Sincos(angle)
		radial := vg.Point{X: vg.Length(cos), Y: vg.Length(sin)}.Scale(c.Radius)
		return c.Pos.Add(radial), vg.Point{X: -radial.Y, Y: radial.X}
	}
	sweep := max(-2*math.Pi, min(c.Angle, 2*math.Pi))
	pieces := math.Ceil(math.Abs(sweep) / (math.Pi / 2))
	handle := vg.Length(4.0 / 3 * math.Tan(sweep/pieces/4))
	from, leaving := on(c.Start)
	b.lineTo(from)
	for i := 1.0; i <= pieces; i++ {
		to, arriving := on(c.Start + sweep*i/pieces)
		b.curveTo(from.Add(leaving.Scale(handle)), to.Sub(arriving.Scale(handle)), to)
		from, leaving = to, arriving
	}
}

// CircleAsCurves returns a whole circle of an [Item] as four cubics.
func CircleAsCurves(circle vg.PathComp) vg.Path {
	b := builder{transform: transform{xx: 1, yy: 1}}
	b.arc(circle)
	b.path.Close()
	return b.path
}

// shape is equal for paths that can be drawn as one. Two filled outlines that
// wind opposite ways cannot: their overlap would be a hole.
type shape struct {
	mergeable, clockwise bool
	radius               vg.Length
}

func shapeOf(item Item) shape {
	p := item.Path
	if item.Width > 0 {
		return shape{mergeable: true}
	}
	if p[0].Type == vg.ArcComp {
		return shape{mergeable: true, radius: p[0].Radius}
	}
	var area vg.Length // twice over, by the shoelace formula
	for i := 1; i < len(p) && p[i].Type != vg.CloseComp || i < len(p)-1; i++ {
		if p[i].Type != vg.LineComp {
			return shape{}
		}
		a, b := p[i-1].Pos.Sub(p[0].Pos), p[i].Pos.Sub(p[0].Pos)
		area += a.X*b.Y - a.Y*b.X
	}
	return shape{mergeable: true, clockwise: area < 0}
}
