package report

import (
	"fmt"

	"github.com/hopbook/hopbook/internal/figure"
	"github.com/hopbook/hopbook/internal/stats"
)

// Regression is a straight line fitted by ordinary least squares.
type Regression struct {
	Intercept, Slope float64
	SlopeError       float64 // the standard error of Slope
	RSquared         float64
	Count, Missing   int // the points used, and those left out

	_ struct{} // so that fields can be added
}

// String gives the line and how well it fits.
func (r Regression) String() string {
	return fmt.Sprintf("intercept %s, slope %s (SE %s), R² %s, n = %d, %d missing", Number(r.Intercept, defaultSize),
		Number(r.Slope, defaultSize), Number(r.SlopeError, 2), Number(r.RSquared, 3), r.Count, r.Missing)
}

// Regress fits y = Intercept + Slope x, leaving out the points with a value
// that is NaN or infinite. It is the line that [Chart.FitLine] draws.
func Regress(x, y []float64) Regression {
	line, err := stats.FitLine(x, column("Regress", "y", y, x))
	check("Regress", err)
	return Regression{
		Intercept: line.Intercept, Slope: line.Slope, SlopeError: line.SlopeError(), RSquared: line.RSquared,
		Count: line.Count, Missing: len(x) - line.Count,
	}
}

// FitLine draws the least-squares line through the latest series, in its
// colour, with the 95% confidence band for the mean of y. The line is fitted to
// the values, and so is a curve on a log axis.
func (c *Chart) FitLine() *Chart {
	const confidence, pieces = 0.95, 60
	s := c.latestPoints("FitLine", "fitted")
	line, err := stats.FitLine(s.X, s.Y)
	check("FitLine", err)
	fit := &figure.Series{Kind: figure.Band}
	for i := range pieces + 1 {
		x := line.MinX + (line.MaxX-line.MinX)*float64(i)/pieces
		y, margin := line.At(x), line.Margin(x, confidence)
		fit.X, fit.Y = append(fit.X, x), append(fit.Y, y)
		fit.Low, fit.High = append(fit.Low, y-margin), append(fit.High, y+margin)
	}
	s.Fit, s.LeftOut = fit, len(s.X)-line.Count
	return c
}
