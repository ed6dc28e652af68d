package scene

import (
	"math"

	"gonum.org/v1/plot/vg"
)

// Space knows which parts of a scene have been drawn on, to within a cell.
type Space struct {
	columns, rows int
	taken         []bool
	low, high     []int // for each column, the rows that the current outline spans
}

const cell = 2 // points

// NewSpace returns the space in a scene of that size that items take.
func NewSpace(size vg.Point, items []Item) *Space {
	s := &Space{columns: int(size.X/cell) + 1, rows: int(size.Y/cell) + 1}
	s.taken = make([]bool, s.columns*s.rows)
	s.low, s.high = make([]int, s.columns), make([]int, s.columns)
	s.Add(items)
	return s
}

// Add marks what items cover as drawn on.
func (s *Space) Add(items []Item) {
	for _, item := range items {
		switch {
		case item.Text != nil:
			for _, run := range item.Text.Runs {
				m := item.Text.frame(run)
				s.Take(span(m.shift, m.apply(vg.Point{X: run.Width, Y: run.Face.Font.Size * 0.75})))
			}
		case item.Image != nil:
			s.Take(item.Frame)
		default:
			s.takePath(item.Path, item.Width == 0)
		}
	}
}

func span(a, b vg.Point) vg.Rectangle {
	return vg.Rectangle{Min: vg.Point{X: min(a.X, b.X), Y: min(a.Y, b.Y)},
		Max: vg.Point{X: max(a.X, b.X), Y: max(a.Y, b.Y)}}
}

// Grow returns r with a margin all round.
func Grow(r vg.Rectangle, margin vg.Length) vg.Rectangle {
	d := vg.Point{X: margin, Y: margin}
	return vg.Rectangle{Min: r.Min.Sub(d), Max: r.Max.Add(d)}
}

func (s *Space) locate(p vg.Point) (column, row int) {
	return max(0, min(int(p.X/cell), s.columns-1)), max(0, min(int(p.Y/cell), s.rows-1))
}

// takePath follows each outline and, if it is filled, takes in each column all
// that lies between its lowest and its highest point.
func (s *Space) takePath(path vg.Path, filled bool) {
	var start, at vg.Point
	left, right := s.columns, -1
	lineTo := func(to vg.Point) {
		d := to.Sub(at)
		steps := math.Ceil(float64(max(d.X, -d.X, d.Y, -d.Y, 1)) / cell)
		for i := 0.0; i <= steps; i++ {
			c, r := s.locate(at.Add(d.Scale(vg.Length(i / steps))))
			s.taken[r*s.columns+c] = true
			if s.high[c] == 0 || r < s.low[c] {
				s.low[c] = r
			}
			s.high[c], left, right = max(s.high[c], r+1), min(left, c), max(right, c)
		}
		at = to
	}
	finish := func() {
		for c := left; c <= right; c++ {
			for r := s.low[c]; filled && r < s.high[c]; r++ {
				s.taken[r*s.columns+c] = true
			}
			s.high[c] = 0
		}
		left, right = s.columns, -1
	}
	for _, c := range path {
		switch c.Type {
		case vg.MoveComp:
			finish()
			start, at = c.Pos, c.Pos
		case vg.ArcComp:
			s.Take(Grow(span(c.Pos, c.Pos), c.Radius))
		case vg.CloseComp:
			lineTo(start)
		default:
			lineTo(c.Pos)
		}
	}
	finish()
}

// Take marks r as drawn on.
func (s *Space) Take(r vg.Rectangle) {
	left, bottom := s.locate(r.Min)
	right, top := s.locate(r.Max)
	for row := bottom; row <= top; row++ {
		for column := left; column <= right; column++ {
			s.taken[row*s.columns+column] = true
		}
	}
}

// Taken returns how many cells of r are drawn on, counting up to limit.
func (s *Space) Taken(r vg.Rectangle, limit int) (n int) {
	left, bottom := s.locate(r.Min)
	right, top := s.locate(r.Max)
	for row := bottom; row <= top; row++ {
		for column := left; column <= right; column++ {
			if s.taken[row*s.columns+column] {
				if n++; n >= limit {
					return n
				}
			}
		}
	}
	return n
}
