package report

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/hopbook/hopbook/internal/host"
)

// Whatever its numbers, a chart is drawn or refused in our own words.
func TestAnyNumbers(t *testing.T) {
	awkward := []float64{0, 1, -1, 1 + 1e-15, 1 + 1e-11, 0.1, 5e-324, 1e-300, 1e-17, 1e18, 1e299, -1e299,
		math.MaxFloat64, nan, inf, -inf}
	const charts = 1500
	succeeded := 0
	for seed := range uint64(charts) {
		random := rand.New(rand.NewPCG(seed, 0))
		number := func() float64 {
			if random.IntN(3) == 0 {
				return awkward[random.IntN(len(awkward))]
			}
			return random.NormFloat64() * math.Pow10(random.IntN(7)-3)
		}
		pair := func() []float64 { return []float64{number(), number()} }
		c := chart()
		steps := []func(){
			func() { c.Line("a", append(pair(), 1), append(pair(), 1)).MarkMax() },
			func() { c.Points("b", pair(), pair()) },
			func() { c.ErrorBars("c", pair(), pair(), pair(), pair()) },
			func() { c.Band("d", pair(), pair(), pair()) },
			func() { c.Bars("e", []string{"p", "q"}, pair()) },
			func() { c.HeatMap("f", pair(), pair(), [][]float64{pair(), pair()}) },
			func() { c.Mark("g", number(), number()).Note("h", number(), number()) },
			func() { c.HLine("i", number()).VLine("j", number()) },
			func() { c.Circle("k", number(), number(), number()) },
			func() { c.XRange(number(), number()) },
			func() { c.YRange(number(), number()) },
			func() { c.LogX() }, func() { c.LogY() }, func() { c.EqualAspect() },
		}
		message := failure(func() {
			for range 1 + random.IntN(4) {
				steps[random.IntN(len(steps))]()
			}
		})
		if message == "" {
			message = failure(func() {
				if f, err := render(c, host.FigureOptions{Width: 4}); err == nil {
					checkSVG(t, f.SVG)
					succeeded++
				}
			})
		}
		if strings.Contains(message, "runtime error") {
			t.Errorf("seed %d: %s in %+v", seed, message, c.chart)
		}
	}
	if succeeded < charts/4 {
		t.Errorf("only %d of %d charts were drawn", succeeded, charts)
	}
}
