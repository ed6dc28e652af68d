// Package stats holds the statistics that tables and charts share. It leaves
// the sums to gonum, and adds the handling of missing values.
package stats

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// Sorted returns the values that are not NaN, in rising order.
func Sorted(values []float64) []float64 {
	sorted := slices.DeleteFunc(slices.Clone(values), math.IsNaN)
	slices.Sort(sorted)
	return sorted
}

// Quantile interpolates linearly between the sorted values at rank p(n-1),
// counted from 0. This is Hyndman and Fan's definition 7, the default of R,
// NumPy and spreadsheets. stat.Quantile has only their 1 and 4, by which the
// median of 1, 2, 3, 4 is 2. It is NaN if there are no values.
func Quantile(p float64, sorted []float64) float64 {
	if len(sorted) == 0 {
		return math.NaN()
	}
	rank, share := math.Modf(p * float64(len(sorted)-1))
	below := sorted[int(rank)]
	if share == 0 || math.IsInf(below, 0) {
		return below
	}
	return below + float64(share*(sorted[int(rank)+1]-below)) // the conversion forbids a fused multiply-add
}

// Box is Tukey's summary of a sample. Low and High, the ends of the whiskers,
// are the furthest values within 1.5 times Q3 - Q1 of the box.
type Box struct {
	Low, Q1, Median, Q3, High float64
	Outliers                  []float64
}

// NewBox summarises one or more sorted, finite values.
func NewBox(sorted []float64) Box {
	b := Box{Q1: Quantile(0.25, sorted), Median: Quantile(0.5, sorted), Q3: Quantile(0.75, sorted)}
	b.Low, b.High = b.Q1, b.Q3
	reach := 1.5 * (b.Q3 - b.Q1)
	for _, v := range sorted {
		if v < b.Q1-reach || v > b.Q3+reach {
			b.Outliers = append(b.Outliers, v)
		} else {
			b.Low, b.High = min(b.Low, v), max(b.High, v)
		}
	}
	return b
}

// Line is a straight line fitted by ordinary least squares.
type Line struct {
	Intercept, Slope, RSquared float64
	Count                      int     // of the points used
	MinX, MaxX                 float64 // of those points

	meanX, squaresX float64 // Σ(x - meanX)²
	variance        float64 // of the residuals, on Count - 2 degrees of freedom
}

// FitLine fits the points whose x and y are both finite.
func FitLine(allX, allY []float64) (Line, error) {
	var x, y []float64
	for i := range allX {
		if isFinite(allX[i]) && isFinite(allY[i]) {
			x, y = append(x, allX[i]), append(y, allY[i])
		}
	}
	if len(x) < 3 {
		return Line{}, fmt.Errorf("a line and its errors take 3 points or more that are finite, and there are %d",
			len(x))
	}
	l := Line{Count: len(x), MinX: slices.Min(x), MaxX: slices.Max(x), meanX: stat.Mean(x, nil)}
	if l.MinX == l.MaxX {
		return Line{}, errors.New("no line can be fitted, since all the points have the same x")
	}
	l.Intercept, l.Slope = stat.LinearRegression(x, y, nil, false)
	l.RSquared = stat.RSquared(x, y, nil, l.Intercept, l.Slope)
	l.squaresX = stat.Variance(x, nil) * float64(len(x)-1)
	for i := range x {
		residual := y[i] - l.At(x[i])
		l.variance += residual * residual / float64(len(x)-2)
	}
	return l, nil
}

// At returns the line's height at x.
func (l Line) At(x float64) float64 { return l.Intercept + l.Slope*x }

// SlopeError returns the standard error of the slope, s/√Σ(x - x̄)².
func (l Line) SlopeError() float64 { return math.Sqrt(l.variance / l.squaresX) }

// Margin returns half the width of the confidence interval for the mean of y at
// x: t s √(1/n + (x - x̄)²/Σ(x - x̄)²), with Student's t on n - 2 degrees of
// freedom. It assumes independent normal errors of one variance.
func (l Line) Margin(x, confidence float64) float64 {
	n := float64(l.Count)
	t := distuv.StudentsT{Sigma: 1, Nu: n - 2}.Quantile((1 + confidence) / 2)
	return t * math.Sqrt(l.variance*(1/n+(x-l.meanX)*(x-l.meanX)/l.squaresX))
}

func isFinite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }
