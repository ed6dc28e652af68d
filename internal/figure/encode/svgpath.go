package encode

import (
	"math"
	"strconv"

	"gonum.org/v1/plot/vg"
)

// hundredths is a length in hundredths of a point. Whole numbers let relative
// steps add up without drift.
type hundredths int

func round(v vg.Length) hundredths { return hundredths(math.Round(float64(v) * 100)) }

func (h hundredths) appendTo(b []byte) []byte {
	if h < 0 {
		b, h = append(b, '-'), -h
	}
	if h == 0 || h >= 100 {
		b = strconv.AppendInt(b, int64(h/100), 10)
	}
	if h%100 != 0 {
		b = append(b, '.', '0'+byte(h/10%10))
	}
	if h%10 != 0 {
		b = append(b, '0'+byte(h%10))
	}
	return b
}

func number(v vg.Length) string { return string(round(v).appendTo(nil)) }

// pathWriter writes the d attribute of a path, in relative steps.
type pathWriter struct {
	data    []byte
	command byte
	x, y    hundredths
}

func (w *pathWriter) write(command byte, values ...hundredths) {
	apart := command == w.command && command != 'm' && command != 'z'
	if !apart {
		w.data, w.command = append(w.data, command), command
	}
	for _, v := range values {
		if apart && v >= 0 {
			w.data = append(w.data, ' ')
		}
		w.data, apart = v.appendTo(w.data), true
	}
}

func pathData(path vg.Path, height vg.Length, dots bool) string {
	var (
		w              pathWriter
		startX, startY hundredths
	)
	step := func(p vg.Point) (dx, dy hundredths) { return round(p.X) - w.x, round(height-p.Y) - w.y }
	for _, c := range path {
		dx, dy := step(c.Pos)
		switch {
		case c.Type == vg.MoveComp:
			w.write('m', dx, dy)
			startX, startY = w.x+dx, w.y+dy
		case c.Type == vg.CloseComp:
			w.write('z')
			dx, dy = startX-w.x, startY-w.y
		case c.Type == vg.ArcComp && dots:
			w.write('m', dx, dy)
			w.write('h', 0)
		case c.Type == vg.ArcComp:
			const set = 100 // a flag of 1
			r := round(c.Radius)
			dx += r
			w.write('m', dx, dy)
			w.write('a', r, r, 0, set, 0, -2*r, 0, r, r, 0, set, 0, 2*r, 0)
		case c.Type == vg.CurveComp:
			x1, y1 := step(c.Control[0])
			x2, y2 := step(c.Control[1])
			w.write('c', x1, y1, x2, y2, dx, dy)
		case dy == 0:
			w.write('h', dx)
		case dx == 0:
			w.write('v', dy)
		default:
			w.write('l', dx, dy)
		}
		w.x, w.y = w.x+dx, w.y+dy
	}
	return string(w.data)
}
