package conformance

import (
	"fmt"
	"strconv"
	"strings"
	"testing"
)

// BenchmarkLoop gives the time of one pass of a loop, as the cell measures it:
// the median over bursts of 500 passes, which other work hardly disturbs.
func BenchmarkLoop(b *testing.B) {
	const cell = `func square(x float64) float64 { return x * x }
func loop(n int) (s float64) {
	xs, f := make([]float64, 1024), []func(float64) float64{square}[n>>30]
	counts, ys := map[int]int{}, []float64{}
	var times []time.Duration
	for range n/500 + 1 {
		start := time.Now()
		for i := 1; i <= 500; i++ { %s }
		times = append(times, time.Since(start))
	}
	slices.Sort(times)
	fmt.Println(times[len(times)/2].Nanoseconds())
	return s + xs[0] + f(0) + float64(len(counts)+len(ys))
}
loop(%d)`
	for _, loop := range [][2]string{
		{"arithmetic", "x := float64(i); s += 1 / (x * x)"},
		{"slice", "xs[i&1023] += 2"},
		{"library", "s += math.Sin(float64(i))"},
		{"call", "s += square(float64(i))"},
		{"value", "s += f(float64(i))"},
		{"append", "ys = append(ys, 1)"},
		{"map", "counts[i&255]++"},
	} {
		for _, engineName := range []string{"yaegi", "go"} {
			b.Run(loop[0]+"/"+engineName, func(b *testing.B) {
				cells, err := run(b, engineName, fmt.Sprintf(cell, loop[1], b.N))
				if err != nil {
					b.Fatal(err)
				}
				elapsed, err := strconv.ParseFloat(strings.Fields(printed(cells...))[0], 64)
				if err != nil {
					b.Fatal(err)
				}
				b.ReportMetric(elapsed/500, "ns/op")
			})
		}
	}
}
