// Package figure lays out charts and draws them with gonum/plot.
package figure

import (
	"gonum.org/v1/plot"

	"github.com/hopbook/hopbook/internal/stats"
)

// Figure is one or more panels.
type Figure struct {
	Panels  []Panel
	Columns int // 0 leaves the choice to Render
	ShareY  bool
}

// Panel is a Chart or a plain gonum plot; the other is nil.
type Panel struct {
	Chart *Chart
	Plot  *plot.Plot
}

// Chart is a pair of axes and what is drawn on them.
type Chart struct {
	Title       string
	X, Y        Axis
	EqualAspect bool
	Series      []Series
	Categories  []string // of Bars and Boxes, whose X values index it
	Stacked     bool     // Bars stand on each other
	BinWidth    float64  // of Histograms; 0 leaves the choice to Render
	Heat        *Heat
}

// Axis says how one coordinate is shown.
type Axis struct {
	Label    string
	Log      bool
	Fixed    bool // the range is Min to Max, whatever the data
	Min, Max float64
	Time     bool // the values are seconds since 1970
	Offset   int  // of the clocks that show them, in seconds ahead of UTC
}

// Kind is a way to draw a Series.
type Kind int

// The kinds up to Bars are data: they have a style and a legend entry. The rest
// annotate it, and have their name written beside them.
const (
	Line Kind = iota
	Steps
	Points
	ErrorBars
	Band
	Histogram
	Boxes
	Bars
	Mark
	Note
	HLine
	VLine
	Circle
)

// IsData reports whether k draws data rather than a remark on it.
func (k Kind) IsData() bool { return k <= Bars }

// Series is one thing drawn on a Chart. A coordinate that its Kind lacks is nil.
type Series struct {
	Kind      Kind
	Name      string
	X, Y      []float64
	Low, High []float64 // of ErrorBars and a Band; the extremes of Boxes
	Values    []float64 // that a Histogram counts
	Boxes     []stats.Box
	Fit       *Series // a line through the points, with its band
	LeftOut   int     // how many missing values the Boxes or the Fit did without
	Radius    float64 // of a Circle
	Style     int     // from 1; 0 leaves the choice to Render
	Marked    []int   // the points to single out

	// Render works these out, in a copy.
	edges        []float64 // of a Histogram's bins
	feet         []float64 // of stacked Bars
	shift, width float64   // of Bars and Boxes, from the middle of a category of width 1
}

// Heat is a value on a grid: Z[i][j] belongs to X[i], Y[j].
type Heat struct {
	Label string
	X, Y  []float64 // each strictly rising or falling
	Z     [][]float64
}
