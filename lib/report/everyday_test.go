package report

import (
	"bytes"
	"image"
	"image/color"
	"image/png"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"

	"github.com/hopbook/hopbook/internal/figure"
	"github.com/hopbook/hopbook/internal/host"
)

func normal(n int, mean, deviation float64) []float64 {
	random := rand.New(rand.NewPCG(uint64(n), math.Float64bits(mean)))
	values := make([]float64, n)
	for i := range values {
		values[i] = mean + deviation*random.NormFloat64()
	}
	return values
}

func date(year int, month time.Month, day int) time.Time {
	return time.Date(year, month, day, 0, 0, 0, 0, time.UTC)
}

func datedPlot(marker plot.Ticker) *plot.Plot {
	p, x := plot.New(), Seconds(date(2017, 1, 1), date(2020, 4, 1))
	p.X.Tick.Marker = marker
	p.Add(valueOf(plotter.NewLine(plotter.XYs{{X: x[0], Y: 1}, {X: x[1], Y: 2}})))
	return p
}

func TestCSVOfEverydayCharts(t *testing.T) {
	tokyo := time.FixedZone("", 9*3600)
	for _, c := range []struct {
		chart *Chart
		want  string
	}{
		{chart().Histogram("", []float64{0.3, 0.1, 0.29, nan, 0.2}).BinWidth(0.1),
			"histogram,0.15,1,0.1,0.2 histogram,0.25,2,0.2,0.3 histogram,0.35,1,0.3,0.4"},
		{chart().Histogram("a", []float64{1, 1, 3}).Histogram("b", []float64{2}),
			"a,1,2,0.5,1.5 a,2,0,1.5,2.5 a,3,1,2.5,3.5 b,1,0,0.5,1.5 b,2,1,1.5,2.5 b,3,0,2.5,3.5"},
		{chart().Boxes("", slices.Repeat([]string{"g"}, 7), []float64{4, 1, 3, nan, 2, 5, 20}),
			"lower whisker,g,1 first quartile,g,2.25 median,g,3.5 " +
				"third quartile,g,4.75 upper whisker,g,5 outlier,g,20"},
		{chart().Stacked().Bars("a", []string{"p"}, []float64{1}).Bars("b", []string{"p"}, []float64{2}),
			"a,p,1 b,p,2"},
		{chart().StepLine("", two, two), "steps,1,1 steps,2,2"},
		{chart().TimeLine("a", []time.Time{date(1958, 3, 1), {}}, two), "a,1958-03-01,1 a,NaN,2"},
		{chart().TimeLine("a", []time.Time{time.Date(2020, 1, 1, 0, 0, 0, 25e7, tokyo)}, two[:1]),
			"a,2020-01-01T00:00:00.25+09:00,1"},
	} {
		_, rows, _ := strings.Cut(strings.TrimSpace(drawn(t, c.chart).CSV), "\n")
		if got := strings.ReplaceAll(rows, "\n", " "); got != c.want {
			t.Errorf("got  %s\nwant %s", got, c.want)
		}
	}
}

func TestHistogramCountsEachValueOnce(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 40 {
		size := math.Pow10(random.IntN(20) - 10)
		values := normal(1+random.IntN(300), size*float64(random.IntN(2000)-1000), size*float64(random.IntN(3)))
		table := savedTable(t, drawn(t, chart().Histogram("", values)).CSV)
		counts, low, high := valueOf(table.Numbers("y")), valueOf(table.Numbers("low")), valueOf(table.Numbers("high"))
		total := 0
		for i, count := range counts {
			inside := len(slices.DeleteFunc(slices.Clone(values),
				func(v float64) bool { return v < low[i] || v >= high[i] }))
			total += inside
			if inside != int(count) {
				t.Fatalf("%v to %v holds %d values, not %v", low[i], high[i], inside, count)
			}
		}
		if total != len(values) {
			t.Fatalf("%d of %d values are in a bin", total, len(values))
		}
	}
}

func TestStacksReachTheirSums(t *testing.T) {
	p := []string{"p"}
	c := chart().Stacked().Bars("", p, []float64{40}).Bars("", p, []float64{-20}).Bars("", p, []float64{40})
	if texts := checkSVG(t, drawn(t, c).SVG); !slices.Contains(texts, "80") || !slices.Contains(texts, "−20") {
		t.Errorf("the labels are %q", texts)
	}
}

// Anscombe's first set, whose line is 3.0001 + 0.5001 x, with a standard error
// of 0.1179 for the slope and of 1.1247 for the intercept.
func TestFittedLine(t *testing.T) {
	x := []float64{10, 8, 13, 9, 11, 14, 6, 4, 12, 7, 5, nan, 3}
	y := []float64{8.04, 6.95, 7.58, 8.81, 8.33, 9.96, 7.24, 4.26, 10.84, 4.82, 5.68, 1, nan}
	r, c := Regress(x, y), chart().Points("", x, y).FitLine()
	fit := c.chart.Series[0].Fit
	// At x = 4, with t = 2.2622 and s = 1.2366: t s √(1/11 + 25/110).
	got := []float64{r.Intercept, r.Slope, r.SlopeError, r.RSquared, float64(r.Missing), fit.X[0],
		fit.High[0] - fit.Y[0]}
	for i, want := range []float64{3.0001, 0.5001, 0.1179, 0.6665, 2, 4, 1.5779} {
		if math.Abs(got[i]-want) > 1e-4 {
			t.Errorf("value %d is %v, want %v", i, got[i], want)
		}
	}
	if alt := drawn(t, c).Alt; !strings.HasSuffix(alt, "2 missing values are left out.") {
		t.Errorf("the description is %q", alt)
	}
}

func TestWrongEverydayCalls(t *testing.T) {
	for want, call := range map[string]func(){
		"FitLine: a line and its errors take 3": func() { chart().Points("", two, two).FitLine() },
		"FitLine: only a line or points":        func() { chart().Histogram("", two).FitLine() },
		"Regress: no line can be fitted":        func() { Regress([]float64{1, 1, 1}, []float64{1, 2, 3}) },
		"Boxes: there are 1 names":              func() { chart().Boxes("", []string{"a"}, two) },
		"LogX: a time axis cannot":              func() { chart().TimeX().LogX() },
		"raise BinWidth":                        func() { Show(chart().Histogram("", two).BinWidth(1e-9)) },
		"each of its 1 points is NaN":           func() { Show(chart().Histogram("", []float64{nan})) },
		"report.Seconds gives":                  func() { Show(chart().TimeX().Line("", []float64{0, 1e18}, two)) },
		"a picture must have":                   func() { Show(image.Black) },
		"the image is nil":                      func() { Show((*image.RGBA)(nil)) },
	} {
		if got := failure(call); !strings.Contains(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestTimeTicks(t *testing.T) {
	span := func(from, to time.Time) *Chart { return NewChart("", "").TimeLine("", []time.Time{from, to}, two) }
	start, india := date(2023, 12, 31), time.FixedZone("", 5*3600+1800)
	inDays := plot.New()
	inDays.X.Min, inDays.X.Max = 0, 100
	inDays.X.Tick.Marker = plot.TimeTicks{Format: "Jan",
		Time: func(d float64) time.Time { return start.AddDate(0, 0, int(d)) }}
	for want, v := range map[string]any{
		"1960|1970|1980|1990|2000|2010|2020":              span(date(1958, 3, 1), date(2024, 6, 1)),
		"Jan|2024|Feb|Mar|Apr|May":                        span(start, date(2024, 5, 20)),
		"31 Dec|2023|1 Jan|2024|2 Jan|3 Jan|4 Jan|5 Jan":  span(start, date(2024, 1, 5)),
		"06:00|31 Dec 2023|09:00|12:00|15:00|18:00|21:00": span(start.In(india), start.Add(18*time.Hour)),
		"2017|2018|2019|2020":                             datedPlot(&plot.TimeTicks{Format: "2006"}),
		"2017-01-01|2018-01-01|2019-01-01|2020-01-01":     datedPlot(plot.TimeTicks{Format: time.DateOnly}),
		"Jan|Feb|Mar|Apr":                                 inDays,
	} {
		got := strings.Join(checkSVG(t, drawn(t, v).SVG), "|")
		if rest, ok := strings.CutPrefix(got, want+"|"); !ok || !strings.HasPrefix(rest, "1.0") && rest[0] < 0x80 {
			t.Errorf("got %s, want %s and then the y axis", got, want)
		}
	}
}

func TestPictureKeepsItsPixels(t *testing.T) {
	img := image.NewRGBA(image.Rect(10, 10, 74, 42))
	img.Set(10, 41, color.White)
	f := valueOf(figure.RenderPicture(img, host.FigureOptions{Width: 2, PNG: true, PDF: true}))
	checkSVG(t, f.SVG)
	back := valueOf(png.Decode(bytes.NewReader(f.PNG)))
	if r, _, _, _ := back.At(0, 31).RGBA(); r != 0xffff || back.Bounds().Dx() != 64 || len(f.PDF) == 0 {
		t.Errorf("the PNG is %v, with %v at its corner", back.Bounds(), back.At(0, 31))
	}
	if !strings.Contains(f.SVG, `width="192" height="96"`) {
		t.Errorf("the SVG starts %.120s", f.SVG)
	}
}

func TestNumber(t *testing.T) {
	for _, c := range []struct {
		v      float64
		digits int
		want   string
	}{
		{4201.754, 3, "4,200"}, {4201.754, 6, "4,201.75"}, {0.5, 3, "0.500"}, {0.001234, 2, "0.0012"},
		{9.996, 3, "10.0"},
		{-1.234e-7, 2, "−1.2 × 10⁻⁷"}, {999_999, 3, "1.00 × 10⁶"}, {1234567, 7, "1,234,567"},
		{1234567.8, 0, "1,234,568"},
		{-0.2, 0, "0"}, {0, 3, "0"}, {6e23, 1, "6 × 10²³"}, {1.5e20, 0, "1.5 × 10²⁰"}, {-inf, 2, "−∞"}, {nan, 2, "NaN"},
	} {
		if got := strings.ReplaceAll(Number(c.v, c.digits), "\u00a0", " "); got != c.want {
			t.Errorf("Number(%v, %d) is %s, want %s", c.v, c.digits, got, c.want)
		}
	}
}
