package scene

import (
	"math"

	"gonum.org/v1/plot/vg"
)

// Thin keeps, of the points of a long line that follow each other within one
// narrow column, the first, lowest, highest and last. That draws the same
// picture, spikes included. It works in place.
func Thin(line []vg.Point) []vg.Point {
	return thin(line, func(i int) (vg.Point, bool) { return line[i], true })
}

func thinPath(p vg.Path) vg.Path {
	return thin(p, func(i int) (vg.Point, bool) { return p[i].Pos, p[i].Type == vg.LineComp })
}

// thin is given each step's end, and whether the step is straight.
func thin[Step any](steps []Step, end func(i int) (vg.Point, bool)) []Step {
	const long, perPoint = 1000, 4
	if len(steps) < long {
		return steps
	}
	column := func(p vg.Point) float64 { return math.Floor(float64(p.X) * perPoint) }
	kept := steps[:0]
	for i := 0; i < len(steps); i++ {
		start, straight := end(i)
		first, low, high, lowest, highest := i, i, i, start.Y, start.Y
		for straight && i+1 < len(steps) {
			next, ok := end(i + 1)
			if !ok || column(next) != column(start) {
				break
			}
			if i++; next.Y < lowest {
				low, lowest = i, next.Y
			} else if next.Y > highest {
				high, highest = i, next.Y
			}
		}
		previous := -1
		for _, k := range [...]int{first, min(low, high), max(low, high), i} {
			if k != previous {
				kept = append(kept, steps[k])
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
