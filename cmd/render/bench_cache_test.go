package main

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/hopbook/hopbook/internal/browsertest"
)

// Reports with a cell that takes about five seconds.
const (
	simulation = "```{go}\n" + `model := must(fhaci.NewModel(fhaci.PaperNetwork()))
best := must(model.Optimize(fhaci.Search{}))
` + "```\n\n```{go}\n" + `result := must(model.Simulate(best.Design, 5_000_000, 1)).High
` + "```\n"

	heavyLoop = "```{go}\n" + `rng, result := rand.New(rand.NewPCG(1, 2)), 0.0
for range 500_000_000 {
	result += rng.Float64() / 5e8
}
` + "```\n"

	// One cell makes a slice of 100 MB, and the next reads it.
	largeSlice = "```{go}\n" + `samples := make([]float64, 12_500_000)
floats.Span(samples, 0, 1)
for range 20 {
	floats.CumSum(samples, samples)
	floats.Scale(1/floats.Max(samples), samples)
}
` + "```\n\n```{go}\n" + `result := 0.0
for range 20 {
	result += stat.Entropy(samples)
}
` + "```\n"

	// Here no cell is slow enough for the slice to be worth keeping.
	largeSliceQuick = "```{go}\nsamples := floats.Span(make([]float64, 12_500_000), 0, 1)\n```\n\n" +
		"```{go}\nstat.Mean(samples, nil)\n```\n\n```{go}\nstat.Variance(samples, nil)\n```\n\n" +
		"```{go}\nresult := stat.Entropy(samples)\n```\n"

	labelledChart = "\n```{go}\n" + `report.NewChart("LABEL", "y").Line("", []float64{0, 1}, []float64{0, result})
` + "```\n"
)

// BenchmarkLabelEdit times the edit of an axis label below a slow cell, from the
// save until Chromium has drawn the page. In "go-alone" there is no slow cell,
// which gives the compiler's share.
func BenchmarkLabelEdit(b *testing.B) {
	for _, c := range []struct{ name, engine, cells string }{
		{"yaegi", "yaegi", simulation},
		{"go", "go", simulation},
		{"auto-heavy-loop", "auto", heavyLoop},
		{"go-alone", "go", "```{go}\nresult := 1.0\n```\n"},
	} {
		b.Run(c.name, func(b *testing.B) {
			p, edits := benchProject(b), 0
			edit := func() string {
				edits++
				// Go's build cache outlives the benchmark, and must not know the program.
				label := fmt.Sprintf("label%dof%d", edits, os.Getpid())
				p.write("reports/r.md", c.cells+strings.Replace(labelledChart, "LABEL", label, 1))
				return label
			}
			edit()
			p.run("--engine", c.engine)
			url, tab := benchServer(b, p, "--engine", c.engine), browsertest.New(b)
			err := chromedp.Do(tab, chromedp.Navigate(url+"r.html"), chromedp.WaitReady("main"))
			if err != nil {
				b.Fatal(err)
			}
			for b.Loop() {
				wait := chromedp.Evaluate[bool](fmt.Sprintf(untilDrawn, edit()), chromedp.EvalAwaitPromise)
				_, err := chromedp.Run(tab, wait)
				if err != nil {
					b.Fatal(err)
				}
			}
			reportMilliseconds(b)
		})
	}
}

// measureCold is like measure, with an empty cache for each run.
func measureCold(b *testing.B, p project, args ...string) {
	dir := b.TempDir()
	p.env = append(p.env, cacheAt(dir)...)
	empty := func() {
		err := os.RemoveAll(dir)
		if err != nil {
			b.Fatal(err)
		}
	}
	measure(b, p, empty, args...)
}

// BenchmarkColdCache shows what it costs to keep cells: it renders with an empty
// cache, and with none. If HOPBOOK_BASELINE is the path of another render, such as
// the last release, it times that one too.
func BenchmarkColdCache(b *testing.B) {
	for _, c := range []struct{ name, report string }{
		{"simulation", simulation + labelledChart},
		{"100MB", largeSlice + labelledChart},
		{"100MB-quick", largeSliceQuick + labelledChart},
	} {
		cold := func(b *testing.B, p project, args ...string) {
			p.write("reports/r.md", c.report)
			measureCold(b, p, args...)
		}
		b.Run(c.name+"/empty-cache", func(b *testing.B) { cold(b, benchProject(b)) })
		b.Run(c.name+"/no-cache", func(b *testing.B) { cold(b, benchProject(b), "--no-cache") })
		if baseline := os.Getenv("HOPBOOK_BASELINE"); baseline != "" {
			b.Run(c.name+"/baseline", func(b *testing.B) { cold(b, newProject(b, baseline)) })
		}
	}
}
