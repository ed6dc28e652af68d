package report

import (
	"math"

	"github.com/hopbook/hopbook/internal/figure"
)

// Chart is a pair of axes and what is drawn on them. Its methods copy their
// data, and return the chart so that calls can be chained.
//
// Each series gets the next colour, dash and marker. Series of one name share a
// style and a legend entry, across panels too; the name "" has no entry. A
// point that is NaN or infinite, or not positive on a log axis, leaves a gap.
type Chart struct {
	chart figure.Chart
}

// NewChart returns an empty chart with the given axis labels.
func NewChart(xLabel, yLabel string) *Chart {
	c := new(Chart)
	c.chart.X.Label = label("NewChart", xLabel)
	c.chart.Y.Label = label("NewChart", yLabel)
	return c
}

// Title sets the text above the chart, which tells panels apart.
func (c *Chart) Title(text string) *Chart {
	c.chart.Title = label("Title", text)
	return c
}

// LogX makes the horizontal axis logarithmic.
func (c *Chart) LogX() *Chart {
	c.chart.X.Log = true
	c.checkAxes("LogX")
	return c
}

// LogY makes the vertical axis logarithmic.
func (c *Chart) LogY() *Chart {
	c.chart.Y.Log = true
	c.checkAxes("LogY")
	return c
}

// XRange fixes the ends of the horizontal axis. An infinite end is left to
// follow the data.
func (c *Chart) XRange(low, high float64) *Chart { return c.fix("XRange", &c.chart.X, low, high) }

// YRange fixes the ends of the vertical axis. An infinite end is left to
// follow the data.
func (c *Chart) YRange(low, high float64) *Chart { return c.fix("YRange", &c.chart.Y, low, high) }

func (c *Chart) fix(called string, axis *figure.Axis, low, high float64) *Chart {
	require(low < high, called, "the low end, %v, must be below the high end, %v", low, high)
	axis.Fixed, axis.Min, axis.Max = true, low, high
	c.checkAxes(called)
	return c
}

// EqualAspect gives a unit the same length on both axes, as on a map.
func (c *Chart) EqualAspect() *Chart {
	c.chart.EqualAspect = true
	c.checkAxes("EqualAspect")
	return c
}

// checkAxes refuses settings that contradict each other, whichever came last.
func (c *Chart) checkAxes(called string) {
	for _, axis := range []figure.Axis{c.chart.X, c.chart.Y} {
		if !axis.Log {
			continue
		}
		require(!c.chart.EqualAspect, called, "a chart cannot have both an equal aspect and a log axis")
		require(!axis.Fixed || axis.Max > 0 && (axis.Min > 0 || math.IsInf(axis.Min, -1)), called,
			"the range of a log axis must be above 0, not %v to %v", axis.Min, axis.Max)
	}
	x, categories := c.chart.X, c.chart.Categories != nil
	require(!x.Log || !categories, called, "bars cannot stand on a logarithmic x axis, nor can boxes")
	require(!x.Time || !x.Log && !categories && !c.chart.EqualAspect, called,
		"a time axis cannot be logarithmic, hold bars or boxes, or have an equal aspect")
}

// label returns text once it is known to be typesettable.
func label(called, text string) string {
	check(called, figure.CheckLabel(text))
	return text
}
