package figure

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// reach returns what the chart's axes have to show, or why there is nothing.
func (c *Chart) reach() (x, y reach, err error) {
	x, y = newReach(), newReach()
	if c.Heat != nil {
		if x.cells, y.cells, err = c.Heat.extents(c.X.Log, c.Y.Log); err != nil {
			return x, y, err
		}
	}
	if n := len(c.Categories); n > 0 {
		x.cells.join(extent{-0.6, float64(n) - 0.4})
	}
	drawn := c.Heat != nil
	for _, s := range c.Series {
		drawn = c.addReach(s, &x, &y) || drawn
	}
	if !drawn {
		return x, y, c.whyEmpty()
	}
	return x, y, nil
}

// addReach reports whether s has a point that the axes can place.
func (c *Chart) addReach(s Series, x, y *reach) (drawn bool) {
	switch s.Kind {
	case HLine:
		y.padded.add(position(s.Y[0], c.Y.Log))
		return false
	case VLine:
		x.padded.add(position(s.X[0], c.X.Log))
		return false
	}
	across, joined := &x.padded, s.Kind == Line || s.Kind == Steps
	if (joined || s.Kind == Band) && !turnsBack(s.X) {
		across = &x.flush
	}
	if s.Fit != nil {
		c.addReach(*s.Fit, x, y)
	}
	for _, edge := range s.edges {
		across.add(position(edge, c.X.Log))
	}
	for i, u := range s.X {
		for _, values := range [...][]float64{s.Y, s.Low, s.High} {
			if values == nil || math.IsNaN(position(u, c.X.Log)+position(values[i], c.Y.Log)) {
				continue
			}
			drawn = true
			up := &y.padded
			if values[i] == 0 && (s.Kind == Histogram || s.Kind == Bars && c.Stacked) {
				up = &y.flush
			}
			// What a fixed range cuts off should not stretch the other axis.
			for _, offset := range [...]float64{-s.Radius, s.Radius} {
				if c.Y.admits(values[i]) || s.Kind != Points {
					across.add(position(u+offset, c.X.Log))
				}
				if c.X.admits(u) || i > 0 && joined && !c.X.beyond(u, s.X[i-1]) && !c.X.admits(s.X[i-1]) {
					up.add(position(values[i]+offset, c.Y.Log))
				}
				if s.Radius == 0 {
					break
				}
			}
		}
	}
	if (s.Kind == Bars || s.Kind == Histogram) && drawn {
		y.flush.add(position(0, c.Y.Log))
	}
	return drawn
}

// countsAcross reports whether the x values of all the data are whole numbers.
func (c *Chart) countsAcross() bool {
	fractional := func(v float64) bool { return math.Abs(v-math.Trunc(v)) > 0 }
	if c.EqualAspect || c.Heat != nil && slices.ContainsFunc(c.Heat.X, fractional) {
		return false
	}
	return !slices.ContainsFunc(c.Series, func(s Series) bool {
		return s.Kind.IsData() && slices.ContainsFunc(s.X, fractional)
	})
}

// turnsBack reports whether x both rises and falls, as on a path, whose bends
// should not touch the frame.
func turnsBack(x []float64) bool {
	var rises, falls bool
	for i := 1; i < len(x); i++ {
		rises, falls = rises || x[i] > x[i-1], falls || x[i] < x[i-1]
	}
	return rises && falls
}

func (a Axis) admits(v float64) bool { return !a.Fixed || v >= a.Min && v <= a.Max }

// beyond reports whether u and v lie outside the range on the same side.
func (a Axis) beyond(u, v float64) bool { return max(u, v) < a.Min || min(u, v) > a.Max }

func (c *Chart) whyEmpty() error {
	points, finite := 0, false
	for _, s := range c.Series {
		points += s.LeftOut
		isFinite := func(v float64) bool { return !math.IsNaN(position(v, false)) }
		finite = finite || slices.ContainsFunc(s.Values, isFinite)
		for i := range s.X {
			for _, values := range [...][]float64{s.Y, s.Low} {
				if values != nil {
					finite = finite || !math.IsNaN(position(s.X[i], false)+position(values[i], false))
				}
			}
			if s.Kind != VLine {
				points++
			}
		}
	}
	switch {
	case finite:
		return errors.New("the chart has nothing to draw: a log axis needs values above 0, and there are none")
	case points > 0:
		return fmt.Errorf("the chart has nothing to draw: each of its %d points is NaN or infinite", points)
	case len(c.Series) > 0:
		return errors.New("the chart has nothing to draw: its series are empty")
	}
	return errors.New("the chart has nothing to draw: add a series, with Line or Points")
}
