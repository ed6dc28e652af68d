package report

import (
	"math"
	"slices"
	"time"

	"github.com/hopbook/hopbook/internal/figure"
)

// TimeLine joins the points (t[i], y[i]) in order, on a time axis. The ticks
// follow the offset from UTC of the chart's first time.
func (c *Chart) TimeLine(name string, t []time.Time, y []float64) *Chart {
	require(len(t) == len(y), "TimeLine", "t has %d values but y has %d", len(t), len(y))
	first := slices.IndexFunc(t, func(t time.Time) bool { return !t.IsZero() })
	if first >= 0 && !c.chart.X.Time {
		_, c.chart.X.Offset = t[first].Zone()
	}
	c.chart.X.Time = true
	c.checkAxes("TimeLine")
	return c.add("TimeLine", figure.Series{Kind: figure.Line, Name: name, X: Seconds(t...), Y: slices.Clone(y)})
}

// TimeX makes the horizontal axis a time axis, with ticks on the calendar's
// boundaries. Its x values are those that [Seconds] gives.
func (c *Chart) TimeX() *Chart {
	c.chart.X.Time = true
	c.checkAxes("TimeX")
	return c
}

// Seconds returns the places of times on a time axis: the seconds since the
// start of 1970 in UTC. The zero time is missing, and gives NaN.
func Seconds(times ...time.Time) []float64 {
	seconds := make([]float64, len(times))
	for i, t := range times {
		seconds[i] = figure.Seconds(t)
		if t.IsZero() {
			seconds[i] = math.NaN()
		}
	}
	return seconds
}
