package scene

import (
	"math"

	"gonum.org/v1/plot/vg"
)

// thin keeps, of the points of a long line that follow each other within one
// narrow column, the first, lowest, highest and last. That draws the same
// picture, spikes included.
func thin(p vg.Path) vg.Path {
	const long, perPoint = 1000, 4
	if len(p) < long {
		return p
	}
	column := func(i int) float64 { return math.Floor(float64(p[i].Pos.X) * perPoint) }
	var kept vg.Path
	for i := 0; i < len(p); i++ {
		first, low, high := i, i, i
		for p[first].Type == vg.LineComp && i+1 < len(p) && p[i+1].Type == vg.LineComp && column(i+1) == column(first) {
			if i++; p[i].Pos.Y < p[low].Pos.Y {
				low = i
			} else if p[i].Pos.Y > p[high].Pos.Y {
				high = i
			}
		}
		previous := -1
		for _, k := range [...]int{first, min(low, high), max(low, high), i} {
			if k != previous {
				kept = append(kept, p[k])
			}
			previous = k
		}
	}
	return kept
}

// straighten drops, in place, the points of a line that lie within a hair of the
// chord past them. It keeps the cone of directions, from the last point kept,
// that pass near enough to all since (sleeve fitting), so its time is linear.
func straighten(p vg.Path) vg.Path {
	const (
		long = 16
		hair = 0.03 // points: an eighth of a dot at 300 dpi
	)
	if len(p) < long {
		return p
	}
	var (
		kept             = p[:1]
		from, axis       vg.Point
		low, high, reach float64 // the cone, as tangents about axis; and how far it has come
		open             bool    // the last point kept may yet be replaced
	)
	for _, c := range p[1:] {
		last := &kept[len(kept)-1]
		if open && c.Type == vg.LineComp {
			d := c.Pos.Sub(from)
			along, aside := float64(d.Dot(axis)), float64(axis.X*d.Y-axis.Y*d.X)
			if along >= reach && aside >= low*along && aside <= high*along {
				low, high, reach = max(low, (aside-hair)/along), min(high, (aside+hair)/along), along
				last.Pos = c.Pos
				continue
			}
		}
		from, axis = last.Pos, c.Pos.Sub(last.Pos)
		reach = math.Hypot(float64(axis.X), float64(axis.Y))
		if open = c.Type == vg.LineComp && reach > 0; open {
			axis, low, high = axis.Scale(vg.Length(1/reach)), -hair/reach, hair/reach
		}
		kept = append(kept, c)
	}
	return kept
}
