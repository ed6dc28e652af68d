package report_test

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/hopbook/hopbook/lib/report"
)

// Outside a report, Show prints a figure's description and a table's CSV.
func ExampleChart() {
	c := report.NewChart("Time $t$", "Level")
	for _, rate := range []float64{1, 2} {
		pulse := func(t float64) float64 { return t * math.Exp(-rate*t) }
		c.Curve(fmt.Sprint("rate ", rate), report.Steps(0, 5, 0.05), pulse).MarkMax()
	}
	report.Show(c)
	// Output: [figure: Chart of Level against Time t, showing rate 1; rate 2.]
}

func ExampleChart_HeatMap() {
	x, y := []float64{1, 2, 3}, []float64{10, 20}
	z := [][]float64{{1, 2}, {4, 9}, {3, 5}}
	report.Show(report.NewChart("Rate", "Channels").HeatMap("Capacity", x, y, z).Mark("Best", 2, 20))
	// Output: [figure: Heat map of Capacity over Rate and Channels.]
}

func ExamplePanels() {
	x := report.Steps(1, 10, 0.5)
	left := report.NewChart("x", "y").Title("Root").Curve("", x, math.Sqrt)
	right := report.NewChart("x", "y").Title("Logarithm").Curve("", x, math.Log)
	report.Show(report.Panels(left, right).ShareY())
	// Output: [figure: 2 panels. Root: Chart of y against x. Logarithm: Chart of y against x.]
}

func ExampleTable() {
	t := report.NewTable("Fading", "$L$", "Outage").Format("", "%d", "%.2f")
	t.Row("Rayleigh", 31, 0.6512)
	t.Row("Mixed", 36, nil)
	report.Show(t)
	// Output:
	// Fading,L,Outage
	// Rayleigh,31,0.6512
	// Mixed,36,
}

func ExampleClaims() {
	bounds := report.Claims("Approximations")
	bounds.Near("22/7 gives two decimals", 22.0/7, math.Pi, 0.005)
	bounds.NearPercent("3 is within 1%", 3, math.Pi, 1)
	// Output:
	// 22/7 gives two decimals: holds
	// 3 is within 1%: does not hold
}

func ExampleSteps() {
	fmt.Println(report.Steps(0, 0.3, 0.1))
	// Output: [0 0.1 0.2 0.3]
}

func ExampleShow_matrix() {
	report.Show(mat.NewDense(2, 2, []float64{1, 2, 3, 4}))
	// Output:
	// ⎡1  2⎤
	// ⎣3  4⎦
}
