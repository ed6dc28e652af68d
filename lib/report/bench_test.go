package report

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/hopbook/hopbook/internal/host"
)

func noise(n int) *Chart {
	random, y := rand.New(rand.NewPCG(1, 2)), make([]float64, n)
	for i := range y {
		y[i] = random.Float64()
	}
	return chart().Line("", Steps(1, float64(n), 1), y)
}

// With -benchtime 1x this includes what the first figure of a process pays.
func BenchmarkThreeCharts(b *testing.B) {
	for b.Loop() {
		for _, name := range []string{"lines", "log", "plain"} {
			drawn(b, gallery[name]())
		}
	}
}

func BenchmarkPoints(b *testing.B) {
	for _, n := range []int{1e3, 1e4, 1e5, 1e6} {
		for i, c := range []any{noise(n), nodes(n), plotOf(lineOf(noise(n).chart.Series[0].Y...)), cloud(n)} {
			b.Run(fmt.Sprintf("%s/%d", []string{"line", "map", "gonum-line", "gonum-scatter"}[i], n),
				func(b *testing.B) {
					for b.Loop() {
						drawn(b, c)
					}
				})
		}
	}
}

func BenchmarkPDF(b *testing.B) { benchmarkFormat(b, host.FigureOptions{PDF: true}) }
func BenchmarkPNG(b *testing.B) { benchmarkFormat(b, host.FigureOptions{PNG: true}) }

func benchmarkFormat(b *testing.B, options host.FigureOptions) {
	f := gallery["panels"]()
	for b.Loop() {
		drawWith(b, f, options)
	}
}
