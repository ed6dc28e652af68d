package report

import (
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/palette"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg/draw"

	"github.com/hopbook/hopbook/internal/host"
)

func plotOf(plotters ...plot.Plotter) *plot.Plot {
	p := plot.New()
	p.Add(plotters...)
	return p
}

func lineOf(y ...float64) *plotter.Line {
	line := &plotter.Line{LineStyle: plotter.DefaultLineStyle}
	for i, v := range y {
		line.XYs = append(line.XYs, plotter.XY{X: float64(i), Y: v})
	}
	return line
}

func TestPlainPlotGivesItsPoints(t *testing.T) {
	line, square := lineOf(3, 4), plotter.NewFunction(func(x float64) float64 { return x * x })
	square.Samples = 3
	bars, err := plotter.NewBarChart(plotter.Values{5}, 10)
	must(err)
	p := plotOf(plotter.NewGrid(), line, square, bars)
	p.Legend.Add("Measured", line)
	p.X.Label.Text = "t"
	before := *p
	const want = "series,t,y\nMeasured,0,3\nMeasured,1,4\nline,0,0\nline,0.5,0.25\nline,1,1\nbars,0,5\n"
	f := drawn(t, p)
	if f.CSV != want {
		t.Errorf("got\n%swant\n%s", f.CSV, want)
	}
	if !slices.Contains(checkSVG(t, f.SVG), "Measured") {
		t.Error("the legend is missing")
	}
	if p.Y.Min != before.Y.Min || p.X.Tick.Marker != before.X.Tick.Marker || drawn(t, p).SVG != f.SVG {
		t.Error("drawing changed the plot")
	}
}

func TestNominalAxesNameTheirRows(t *testing.T) {
	bars, err := plotter.NewBarChart(plotter.Values{5, 6, 7}, 10)
	must(err)
	p := plotOf(bars)
	p.NominalX("=a", `$\beta$`)
	if got, want := drawn(t, p).CSV, "series,x,y\nbars,'=a,5\nbars,β,6\nbars,2,7\n"; got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
	bars.Horizontal = true
	p = plotOf(bars)
	p.NominalY("a", "b", "c")
	if got, want := drawn(t, p).CSV, "series,x,y\nbars,5,a\nbars,6,b\nbars,7,c\n"; got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

func TestFunctionKeepsAnEndThatWasSet(t *testing.T) {
	p := plotOf(plotter.NewFunction(func(x float64) float64 { return 100 * x }))
	p.Y.Min = 0
	if texts := checkSVG(t, drawn(t, p).SVG); !slices.Contains(texts, "100") || slices.Contains(texts, "−100") {
		t.Errorf("the ticks are %q", texts)
	}
}

func cloud(n int) *plot.Plot {
	random, points := rand.New(rand.NewPCG(1, 2)), make(plotter.XYs, n)
	for i := range points {
		points[i] = plotter.XY{X: random.Float64(), Y: random.Float64()}
	}
	s, err := plotter.NewScatter(points)
	must(err)
	p := plotOf(s)
	p.Legend.Add("Cloud", s)
	return p
}

func TestLegendWithNoRoomStandsBesideTheData(t *testing.T) {
	svg := drawn(t, cloud(1000)).SVG
	at := func(text string) float64 {
		match := regexp.MustCompile(`<text x="([\d.]+)"[^>]*>` + text + "<").FindStringSubmatch(svg)
		x, err := strconv.ParseFloat(match[1], 64)
		must(err)
		return x
	}
	end := at("0.8") + (at("0.8")-at("0.2"))/3
	if textWidth := 30.0; at("Cloud")-textWidth < end {
		t.Errorf("the legend's text ends at %v, and the data at %v", at("Cloud"), end)
	}
}

func TestCoincidingMarkersAreDrawnOnce(t *testing.T) {
	s := &plotter.Scatter{XYs: slices.Repeat(plotter.XYs{{X: 1, Y: 1}, {X: 2, Y: 2}}, 5000),
		GlyphStyle: plotter.DefaultGlyphStyle}
	if f := drawn(t, plotOf(s)); len(f.SVG) > 10_000 || strings.Count(f.CSV, "\n") != 10_001 {
		t.Errorf("the SVG has %d bytes and the CSV %d lines", len(f.SVG), strings.Count(f.CSV, "\n"))
	}
}

type eggCrate struct{ saddle }

func (eggCrate) Z(i, j int) float64 { return math.Round(4*math.Sin(float64(i))) * math.Cos(float64(j)) }

func TestGridPlotsRepeatAndStaySmall(t *testing.T) {
	contours := func() *plot.Plot { return plotOf(plotter.NewContour(eggCrate{}, []float64{-2, 0, 1}, nil)) }
	first := drawn(t, contours()).SVG
	for range 10 {
		if drawn(t, contours()).SVG != first {
			t.Fatal("the contours differ between drawings")
		}
	}
	heat := plotOf(plotter.NewHeatMap(saddle{}, palette.Heat(12, 1)))
	if svg := drawn(t, heat).SVG; strings.Count(svg, "<image") != 1 {
		t.Error("an even heat map is not one image")
	}
}

type broken struct{}

func (broken) Plot(draw.Canvas, *plot.Plot) { panic("out of ink") }

func TestPlainPlotFaults(t *testing.T) {
	logarithmic := func(p *plot.Plot) *plot.Plot {
		p.Y.Scale, p.Y.Tick.Marker = plot.LogScale{}, plot.LogTicks{}
		return p
	}
	for want, p := range map[string]*plot.Plot{
		"make it with plot.New()": {},
		"y axis runs from NaN":    plotOf(lineOf(1, nan)),
		"to +Inf":                 plotOf(lineOf(1, inf)),
		"set its Min above 0":     logarithmic(plotOf(lineOf(0, 1))),
		"out of ink":              plotOf(broken{}),
	} {
		if _, err := render(p, host.FigureOptions{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	cut, gapped := logarithmic(plotOf(lineOf(0, 1, 10))), plotOf(lineOf(1, 2, nan, 2, 1))
	cut.Y.Min, gapped.Y.Min, gapped.Y.Max = 0.1, 0, 3
	for _, p := range []*plot.Plot{
		plotOf(), plotOf(lineOf()), plotOf(lineOf(1e20)), plotOf(lineOf(1, 1+1e-15)),
		plotOf(plotter.NewFunction(math.Log)), logarithmic(plotOf(lineOf(2, 2))), cut, gapped,
	} {
		if len(checkSVG(t, drawn(t, p).SVG)) < 4 {
			t.Errorf("the plot of %v to %v has no ticks", p.Y.Min, p.Y.Max)
		}
	}
}

func TestAnEmptyPlotSaysSo(t *testing.T) {
	for i, c := range []struct {
		plot  *plot.Plot
		empty bool
	}{
		{plotOf(), true},
		{plotOf(plotter.NewGrid(), lineOf(), &plotter.Scatter{}), true},
		{plotOf(plotter.NewFunction(func(float64) float64 { return nan })), true},
		{plotOf(lineOf(), lineOf(1, 2)), false},
	} {
		if got := slices.Contains(checkSVG(t, drawn(t, c.plot).SVG), "No points to draw"); got != c.empty {
			t.Errorf("plot %d says that it is empty: %v", i, got)
		}
	}
}
