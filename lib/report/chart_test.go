package report

import (
	"bytes"
	"image/png"
	"math"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot"

	"github.com/hopbook/hopbook/internal/host"
)

var (
	nan, inf = math.NaN(), math.Inf(1)
	two      = []float64{1, 2}
)

func chart() *Chart { return NewChart("x", "y") }

func TestWrongCallsNameTheirCause(t *testing.T) {
	for want, call := range map[string]func(){
		"Line: x has 2 values but y has 0":        func() { chart().Line("", two, nil) },
		"Curve: the function is nil":              func() { chart().Curve("", two, nil) },
		"ErrorBars: low[1], 2, is above high[1]":  func() { chart().ErrorBars("", two, two, two, []float64{1, 1}) },
		`Bars: the category "a" is given twice`:   func() { chart().Bars("", []string{"a", "a"}, two) },
		"HeatMap: x must hold finite values":      func() { chart().HeatMap("", []float64{1, 3, 2}, two, nil) },
		"HeatMap: y has 2 values but z[1] has 0":  func() { chart().HeatMap("", two, two, [][]float64{two, nil}) },
		"MarkMax: the chart has no series":        func() { chart().MarkMax() },
		"XRange: the low end, NaN":                func() { chart().XRange(nan, 1) },
		"LogY: the range of a log axis":           func() { chart().YRange(0, 1).LogY() },
		"EqualAspect: a chart cannot have both":   func() { chart().LogX().EqualAspect() },
		"Circle: the radius must be finite":       func() { chart().Circle("", 0, 0, -1) },
		"Panels: a panel must be a *report.Chart": func() { Panels(3) },
		"cannot show the value: the plot is nil":  func() { Show((*plot.Plot)(nil)) },
		"Title: the label":                        func() { chart().Title(strings.Repeat("a", 1001)) },
		"from 1 to 64 panels, not 0":              func() { Show(Panels()) },
		"add a series":                            func() { Show(*chart()) },
		"its series are empty":                    func() { Show(chart().Line("a", nil, nil)) },
		"each of its 2 points is NaN or infinite": func() { Show(chart().Line("", two, []float64{nan, inf})) },
		"a log axis needs values above 0":         func() { Show(chart().LogY().Line("", two, []float64{0, -1})) },
		"too far to draw":                         func() { Show(chart().Line("", two, []float64{-1e308, 1e308})) },
		"panel 2: the chart has nothing":          func() { Show([]*Chart{humps(1), chart()}) },
		"must all have a log y axis":              func() { Show(Panels(humps(1), humps(1).LogY()).ShareY()) },
		"Steps: steps of 1 do not lead from 2":    func() { Steps(2, 1, 1) },
	} {
		if got := failure(call); !strings.Contains(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestCSVHoldsEveryPoint(t *testing.T) {
	y := []float64{0.1 + 1e-16, nan}
	a := chart().Title("A").Line("=cmd()", two, y).HLine("limit", -3)
	y[0] = 7 // the chart has its own copy
	b := chart().ErrorBars("a, b", two[:1], two[:1], []float64{0.5}, []float64{1e7}).Bars("", []string{"k"}, two[1:])
	const want = `panel,series,x,y,low,high
A,'=cmd(),1,0.1000000000000001,,
A,'=cmd(),2,NaN,,
A,limit,,-3,,
2,"a, b",1,1,0.5,10000000
2,bars,k,2,,
`
	if got := drawn(t, Panels(a, b)).CSV; got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

func TestTextStaysText(t *testing.T) {
	for _, name := range []string{`</text><script>alert(1)</script>`, `a & "b" ]]> *c* | d`, `$x$ and $\nosuch$`, `\$`,
		"漢字"} {
		f := drawn(t, chart().Title(Literal(name)).Line("", two, two))
		if texts := checkSVG(t, f.SVG); !slices.Contains(texts, name) {
			t.Errorf("%q is not among %q", name, texts)
		}
	}
	checkSVG(t, drawn(t, chart().Line("a\x00b\xff\x1b", two, two)).SVG)
}

// curves returns how many stretches the first style's line has.
func curves(svg string) (n int) {
	for line := range strings.Lines(svg) {
		if _, d, ok := strings.Cut(line, `stroke-width="1.5" d=`); ok {
			n += strings.Count(d, "m")
		}
	}
	return n
}

func TestBadPointsLeaveGaps(t *testing.T) {
	for _, bad := range []float64{nan, inf, -inf, 0, -1} {
		c := chart().LogY().Line("", Steps(1, 5, 1), []float64{1, 2, bad, 2, 1})
		if n := curves(drawn(t, c).SVG); n != 2 {
			t.Errorf("a point at %v leaves %d stretches, want 2", bad, n)
		}
	}
}

func TestMarksPassOverBadPoints(t *testing.T) {
	c := chart().Line("", Steps(1, 5, 1), []float64{nan, 2, inf, 3, -1}).HLine("", 9).MarkMax().MarkMin()
	if got := c.chart.Series[0].Marked; !slices.Equal(got, []int{3, 4}) {
		t.Errorf("marked %v", got)
	}
}

func TestLargeFiguresStaySmall(t *testing.T) {
	for name, c := range map[string]*Chart{"map": nodes(10_000), "noise": noise(200_000)} {
		if size := len(drawn(t, c).SVG); size > 100_000 {
			t.Errorf("the %s takes %d bytes", name, size)
		}
	}
}

func TestPhonesGetNarrowPanels(t *testing.T) {
	for i, test := range []struct {
		v      any
		panels int
	}{{humps(2), 1}, {nodes(5), 1}, {Panels(humps(2), humps(2)), 2}, {Panels(humps(1), humps(1)).Columns(1), 2},
		{gallery["crowded"](), 3}} {
		f := drawn(t, test.v)
		if len(f.Panels) != test.panels {
			t.Errorf("figure %d has %d panels, want %d", i, len(f.Panels), test.panels)
		}
		for _, svg := range f.Panels {
			if !strings.Contains(svg, `figure" width="345.6"`) && !strings.Contains(svg, `figure" width="356"`) {
				t.Errorf("figure %d has the panel %.100s", i, svg)
			}
		}
	}
}

func TestNarrowFigureServesPhonesToo(t *testing.T) {
	if f := drawWith(t, humps(2), host.FigureOptions{Width: 4}); len(f.Panels) != 0 {
		t.Errorf("it has %d panels", len(f.Panels))
	}
}

func TestCrowdedPanelsShareALegend(t *testing.T) {
	wave := func() *Chart { return noise(500).Line("Noise", two, []float64{0, 1}).Style(2) }
	f := drawn(t, Panels(wave(), wave()))
	for i, svg := range append(f.Panels, f.SVG) {
		if n := strings.Count(svg, ">Noise<"); n != 1 {
			t.Errorf("picture %d names the series %d times", i, n)
		}
	}
	if f := drawn(t, Panels(wave(), wave().Style(3))); strings.Count(f.SVG, ">Noise<") != 2 {
		t.Error("one legend stands for a name with two styles")
	}
}

func TestSharedAxisIsLabelledOnceInARow(t *testing.T) {
	labelled := func(label string) *Chart { return NewChart("x", label).Line("", two, two) }
	f := drawn(t, Panels(labelled("Up"), labelled("Up"), labelled("Up"), labelled("Up")).ShareY())
	if n := strings.Count(f.SVG, ">Up<"); n != 2 || !strings.Contains(f.SVG, `viewBox="0 0 540 `) {
		t.Errorf("%d labels in two rows of %.150s", n, f.SVG)
	}
	if n := strings.Count(strings.Join(f.Panels, ""), ">Up<"); n != 4 {
		t.Errorf("%d labels on four panels that stand alone", n)
	}
	if svg := drawn(t, Panels(labelled("Up"), labelled("Other")).ShareY()).SVG; !strings.Contains(svg, ">Other<") {
		t.Error("a label of its own was dropped")
	}
}

func TestLegendsTakeOnePlace(t *testing.T) {
	// Alone, the first would have its legend top right, and the second top left.
	x := Steps(0, 4, 1)
	f := drawn(t, Panels(chart().Line("Key", x, []float64{0, 0, 9, 0, 0}),
		chart().Line("Key", x, []float64{0, 1, 1, 9, 9})))
	place := regexp.MustCompile(`<text x="[\d.]+" y="[\d.]+"[^>]*>Key<`)
	if a, b := place.FindString(f.Panels[0]), place.FindString(f.Panels[1]); a == "" || a != b {
		t.Errorf("the legends are at %s and %s", a, b)
	}
}

func TestSize(t *testing.T) {
	f := drawWith(t, gallery["crowded"](), host.FigureOptions{Width: 9, Height: 4})
	if !strings.Contains(f.SVG, `viewBox="0 0 648 288"`) {
		t.Errorf("9 by 4 inches gave %.150s", f.SVG)
	}
	for _, width := range []float64{0.1, 0.6, 1e9, -1, nan} {
		if _, err := render(humps(1), host.FigureOptions{Width: width}); err == nil {
			t.Errorf("a width of %v was drawn", width)
		}
	}
}

func TestPNGAndPDF(t *testing.T) {
	options := host.FigureOptions{Width: 3, Height: 2, PNG: true, PDF: true}
	titled := func(title string) *Chart { return chart().Title(title).Line("", two, two) }
	f := drawWith(t, titled("10⁻³ ∈ ψ"), options)
	if c, err := png.DecodeConfig(bytes.NewReader(f.PNG)); err != nil || c.Width != 900 || c.Height != 600 {
		t.Errorf("the PNG is %d by %d: %v", c.Width, c.Height, err)
	}
	if !reflect.DeepEqual(f, drawWith(t, titled("10⁻³ ∈ ψ"), options)) {
		t.Error("a second drawing differs")
	}
	for _, less := range []string{"10³ ∈ ψ", "10⁻³  ψ"} {
		if g := drawWith(t, titled(less), options); bytes.Equal(f.PNG, g.PNG) || bytes.Equal(f.PDF, g.PDF) {
			t.Errorf("the title looks like %q", less)
		}
	}
	for _, options := range []host.FigureOptions{{PNG: true}, {PDF: true}} {
		if _, err := render(titled("漢"), options); err == nil || !strings.Contains(err.Error(), "U+6F22") {
			t.Errorf("a missing glyph gave %v", err)
		}
	}
}

func TestSteps(t *testing.T) {
	for _, test := range [][2][]float64{
		{Steps(0, 0.3, 0.1), {0, 0.1, 0.2, 0.3}},
		{Steps(1, 0, -0.4), {1, 0.6, 0.2}},
		{Steps(2, 2, 1), {2}},
		{Steps(0, 1, 1.0/3), {0, 1.0 / 3, 2.0 / 3, 1}},
		{Steps(0, 1, 1.0/11)[11:], {1}},
		{Steps(0, math.Pi, math.Pi/25)[25:], {math.Pi}},
	} {
		if !slices.Equal(test[0], test[1]) {
			t.Errorf("got %v, want %v", test[0], test[1])
		}
	}
}
