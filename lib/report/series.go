package report

import (
	"math"
	"slices"

	"github.com/hopbook/hopbook/internal/figure"
)

// Line joins the points (x[i], y[i]) in order.
func (c *Chart) Line(name string, x, y []float64) *Chart {
	return c.add("Line", figure.Series{Kind: figure.Line, Name: name, X: slices.Clone(x), Y: column("Line", "y", y, x)})
}

// StepLine draws a line that stays at y[i] from x[i] until x[i+1].
func (c *Chart) StepLine(name string, x, y []float64) *Chart {
	y = column("StepLine", "y", y, x)
	return c.add("StepLine", figure.Series{Kind: figure.Steps, Name: name, X: slices.Clone(x), Y: y})
}

// Curve draws a line through (x[i], f(x[i])).
func (c *Chart) Curve(name string, x []float64, f func(x float64) float64) *Chart {
	require(f != nil, "Curve", "the function is nil")
	y := make([]float64, len(x))
	for i := range x {
		y[i] = f(x[i])
	}
	return c.add("Curve", figure.Series{Kind: figure.Line, Name: name, X: slices.Clone(x), Y: y})
}

// Points draws a marker at each (x[i], y[i]).
func (c *Chart) Points(name string, x, y []float64) *Chart {
	y = column("Points", "y", y, x)
	return c.add("Points", figure.Series{Kind: figure.Points, Name: name, X: slices.Clone(x), Y: y})
}

// ErrorBars draws a marker at each (x[i], y[i]), on a bar from low[i] to
// high[i]. Those are the ends of the interval, not distances from y[i].
func (c *Chart) ErrorBars(name string, x, y, low, high []float64) *Chart {
	s := interval("ErrorBars", x, low, high)
	s.Kind, s.Name, s.Y = figure.ErrorBars, name, column("ErrorBars", "y", y, x)
	return c.add("ErrorBars", s)
}

// Band shades the area between low and high.
func (c *Chart) Band(name string, x, low, high []float64) *Chart {
	s := interval("Band", x, low, high)
	s.Kind, s.Name = figure.Band, name
	return c.add("Band", s)
}

// Bars draws a bar from 0 to each value, over the name of its category. The
// bars of several calls stand side by side, unless the chart is [Chart.Stacked].
func (c *Chart) Bars(name string, categories []string, values []float64) *Chart {
	require(len(categories) == len(values), "Bars", "there are %d categories but %d values",
		len(categories), len(values))
	x := c.places("Bars", categories)
	return c.add("Bars", figure.Series{Kind: figure.Bars, Name: name, X: x, Y: slices.Clone(values)})
}

// Stacked stands the bars of each category on one another, in the order of the
// calls of [Chart.Bars]. Negative values make a stack of their own below 0.
func (c *Chart) Stacked() *Chart {
	c.chart.Stacked = true
	return c
}

// places returns the x of each category, and adds those that are new to the chart.
func (c *Chart) places(called string, categories []string) []float64 {
	place := map[string]int{}
	for i, category := range c.chart.Categories {
		place[category] = i
	}
	x, seen := make([]float64, len(categories)), map[string]bool{}
	for i, category := range categories {
		require(!seen[category], called, "the category %q is given twice", category)
		seen[category] = true
		if _, ok := place[category]; !ok {
			place[category] = len(place)
			c.chart.Categories = append(c.chart.Categories, label(called, category))
		}
		x[i] = float64(place[category])
	}
	c.checkAxes(called)
	return x
}

// HeatMap colours the cell around (x[i], y[j]) by z[i][j], beneath the other
// series, and adds a colour bar labelled zLabel. A chart has at most one.
func (c *Chart) HeatMap(zLabel string, x, y []float64, z [][]float64) *Chart {
	require(c.chart.Heat == nil, "HeatMap", "the chart has a heat map already")
	require(isGrid(x), "HeatMap", "x must hold finite values that rise or fall strictly")
	require(isGrid(y), "HeatMap", "y must hold finite values that rise or fall strictly")
	require(len(z) == len(x), "HeatMap", "x has %d values but z has %d rows; z[i][j] belongs to x[i], y[j]",
		len(x), len(z))
	heat := &figure.Heat{Label: label("HeatMap", zLabel), X: slices.Clone(x), Y: slices.Clone(y)}
	for i, row := range z {
		require(len(row) == len(y), "HeatMap", "y has %d values but z[%d] has %d", len(y), i, len(row))
		heat.Z = append(heat.Z, slices.Clone(row))
	}
	c.chart.Heat = heat
	return c
}

// Style gives the latest series the nth colour, dash and marker, from 1.
func (c *Chart) Style(n int) *Chart {
	require(n >= 1, "Style", "styles count from 1, not %d", n)
	c.latest("Style").Style = n
	return c
}

// MarkMax singles out the highest point of the latest series.
func (c *Chart) MarkMax() *Chart { return c.markBest("MarkMax", 1) }

// MarkMin singles out the lowest point of the latest series.
func (c *Chart) MarkMin() *Chart { return c.markBest("MarkMin", -1) }

func (c *Chart) markBest(called string, sign float64) *Chart {
	s := c.latestPoints(called, "marked")
	best := -1
	for i, y := range s.Y {
		if isFinite(s.X[i]) && isFinite(y) && (best < 0 || sign*y > sign*s.Y[best]) {
			best = i
		}
	}
	if best >= 0 {
		s.Marked = append(s.Marked, best)
	}
	return c
}

// Mark singles out the point (x, y), and writes text, if any, beside it.
func (c *Chart) Mark(text string, x, y float64) *Chart {
	return c.add("Mark", figure.Series{Kind: figure.Mark, Name: text, X: []float64{x}, Y: []float64{y}})
}

// Note writes text beside (x, y), on the side that is clearest.
func (c *Chart) Note(text string, x, y float64) *Chart {
	return c.add("Note", figure.Series{Kind: figure.Note, Name: text, X: []float64{x}, Y: []float64{y}})
}

// HLine draws a horizontal reference line, and writes text, if any, beside it.
func (c *Chart) HLine(text string, y float64) *Chart {
	return c.add("HLine", figure.Series{Kind: figure.HLine, Name: text, Y: []float64{y}})
}

// VLine draws a vertical reference line, and writes text, if any, beside it.
func (c *Chart) VLine(text string, x float64) *Chart {
	return c.add("VLine", figure.Series{Kind: figure.VLine, Name: text, X: []float64{x}})
}

// Circle draws a reference circle around (x, y), and writes text, if any,
// beside it. It looks round on a chart with [Chart.EqualAspect].
func (c *Chart) Circle(text string, x, y, radius float64) *Chart {
	require(radius >= 0 && isFinite(radius), "Circle", "the radius must be finite and not negative, not %v", radius)
	s := figure.Series{Kind: figure.Circle, Name: text, X: []float64{x}, Y: []float64{y}, Radius: radius}
	return c.add("Circle", s)
}

func (c *Chart) add(called string, s figure.Series) *Chart {
	label(called, s.Name)
	c.chart.Series = append(c.chart.Series, s)
	return c
}

func (c *Chart) latest(called string) *figure.Series {
	i := len(c.chart.Series) - 1
	for i >= 0 && !c.chart.Series[i].Kind.IsData() {
		i--
	}
	require(i >= 0, called, "the chart has no series yet; add a Line or Points first")
	return &c.chart.Series[i]
}

// latestPoints returns the latest series, which must be of points that can be so treated.
func (c *Chart) latestPoints(called, treated string) *figure.Series {
	s := c.latest(called)
	kinds := []figure.Kind{figure.Line, figure.Steps, figure.Points, figure.ErrorBars}
	require(slices.Contains(kinds, s.Kind), called, "only a line or points can be %s", treated)
	return s
}

// column returns a copy of values, which must be as many as x.
func column(called, name string, values, x []float64) []float64 {
	require(len(values) == len(x), called, "x has %d values but %s has %d", len(x), name, len(values))
	return slices.Clone(values)
}

func interval(called string, x, low, high []float64) figure.Series {
	s := figure.Series{X: slices.Clone(x), Low: column(called, "low", low, x), High: column(called, "high", high, x)}
	for i := range x {
		if low[i] > high[i] {
			require(false, called, "low[%d], %v, is above high[%d], %v", i, low[i], i, high[i])
		}
	}
	return s
}

func isGrid(v []float64) bool {
	for i := range v {
		if !isFinite(v[i]) || i > 0 && (v[i] == v[i-1] || (v[i] > v[i-1]) != (v[1] > v[0])) {
			return false
		}
	}
	return len(v) > 0
}

func isFinite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }
