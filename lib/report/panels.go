package report

import (
	"gonum.org/v1/plot"

	"github.com/hopbook/hopbook/internal/figure"
)

// Figure is several charts shown as one figure.
type Figure struct {
	figure figure.Figure
}

// Panels returns a figure of charts side by side. Each argument is a [*Chart],
// a *plot.Plot, or a slice of either. More than three wrap into rows.
func Panels(charts ...any) *Figure {
	f := new(Figure)
	for _, chart := range charts {
		f.add("Panels", chart)
	}
	return f
}

// Add adds a panel: a [*Chart], a *plot.Plot, or a slice of either.
func (f *Figure) Add(chart any) *Figure {
	f.add("Add", chart)
	return f
}

func (f *Figure) add(called string, chart any) {
	switch chart := chart.(type) {
	case *Chart:
		require(chart != nil, called, "the chart is nil")
		f.figure.Panels = append(f.figure.Panels, figure.Panel{Chart: &chart.chart})
	case *plot.Plot:
		require(chart != nil, called, "the plot is nil")
		f.figure.Panels = append(f.figure.Panels, figure.Panel{Plot: chart})
	case []*Chart:
		for _, c := range chart {
			f.add(called, c)
		}
	case []*plot.Plot:
		for _, p := range chart {
			f.add(called, p)
		}
	default:
		require(false, called, "a panel must be a *report.Chart or a *plot.Plot, not %T", chart)
	}
}

// ShareY gives all panels the same vertical range, so that heights compare.
func (f *Figure) ShareY() *Figure {
	f.figure.ShareY = true
	return f
}

// Columns sets how many panels stand in a row.
func (f *Figure) Columns(n int) *Figure {
	require(n >= 1, "Columns", "there must be at least 1 column, not %d", n)
	f.figure.Columns = n
	return f
}
