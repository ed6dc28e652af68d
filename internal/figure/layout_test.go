package figure

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/hopbook/hopbook/internal/figure/scene"
)

func labels(ticks []plot.Tick) string {
	var texts []string
	for _, t := range ticks {
		if !t.IsMinor() {
			texts = append(texts, t.Label)
		}
	}
	return strings.Join(texts, " ")
}

func TestTicks(t *testing.T) {
	for want, ticks := range map[string][]plot.Tick{
		"0.0 0.1 0.2 0.3":            linearTicks(0, 0.3, 3),
		"−10 0 10":                   linearTicks(-12, 12, 3),
		"0 1×10⁶ 2×10⁶":              linearTicks(0, 2e6, 2),
		"1000.01 1000.02":            linearTicks(1000.005, 1000.025, 2),
		"2019 2020 2021":             scale{low: 2019, high: 2021, whole: true}.ticks(8),
		"1.20×10⁶ 1.25×10⁶ 1.30×10⁶": linearTicks(1.2e6, 1.3e6, 2),
		"0.01 0.1 1 10 100":          logTicks(-2, 2, 5),
		"1 2 5 10 20":                logTicks(0, 1.4, 5),
		"10⁻²⁰ 10⁻¹⁰ 10⁰":            logTicks(-20, 0, 2),
		"2.0 2.5 3.0 3.5 4.0":        logTicks(math.Log10(2), math.Log10(4), 4),
	} {
		if got := labels(ticks); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestSeriesDifferInColourAndDash(t *testing.T) {
	for i := range 30 {
		for j := range i {
			a, b := nthStyle(i, false), nthStyle(j, false)
			color, dash := a.color == b.color, slices.Equal(a.dashes, b.dashes)
			if color && dash || i < len(dashes) && (color || dash) {
				t.Errorf("styles %d and %d are alike", j, i)
			}
		}
	}
}

func TestNamesKeepTheirStyle(t *testing.T) {
	got := assignStyles([]Panel{
		{Chart: &Chart{Series: []Series{{Name: "a"}, {}, {Name: "b"}}}},
		{Chart: &Chart{Series: []Series{{Name: "b"}, {Name: "c", Style: 1}, {Name: "a", Kind: Points}}}},
	})
	if want := "[[1 0 2] [2 0 1]]"; fmt.Sprint(got) != want {
		t.Errorf("got %v, want %v", got, want)
	}
}

func drawChart(t *testing.T, c *Chart) (*layout, *scene.Scene) {
	t.Helper()
	panels, err := prepare(Figure{Panels: []Panel{{Chart: c}}}, writer{scene.NewTypesetter()})
	if err != nil {
		t.Fatal(err)
	}
	s, err := drawPanels(panels, sheet{size: vg.Point{X: 270, Y: 230}, columns: 1, grow: true})
	if err != nil {
		t.Fatal(err)
	}
	return panels[0].chart, s.tile()
}

func TestTextIsInThePictureAndClearOfCurves(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for trial := range 100 {
		c := &Chart{Title: "A title", X: Axis{Label: "across"},
			Y: Axis{Label: strings.Repeat("upward ", random.IntN(12))}}
		size := math.Pow10(random.IntN(16) - 8)
		for n := range 1 + random.IntN(8) {
			s, y := Series{Name: strings.Repeat("name ", 1+random.IntN(5)) + fmt.Sprint(n)}, 0.0
			for x := range 30 {
				y += random.NormFloat64()
				s.X, s.Y = append(s.X, float64(x)*size), append(s.Y, y*size)
			}
			c.Series = append(c.Series, s)
		}
		_, picture := drawChart(t, c)
		curves := scene.NewSpace(picture.Size, slices.DeleteFunc(slices.Clone(picture.Items),
			func(item scene.Item) bool { return item.Width != lineWidth }))
		for _, item := range picture.Items {
			if text := item.Text; text != nil && text.Angle == 0 {
				r := box(text.Origin(scene.Run{}), vg.Point{X: text.Width, Y: 0.7 * legendSize})
				if !contains(vg.Rectangle{Max: picture.Size}, r) || curves.Taken(r, 1) > 0 {
					t.Fatalf("trial %d: %q at %v is cut off or crossed", trial, text.Runs[0].Text, r)
				}
			}
		}
	}
}

func TestNoteWithNoRoomStandsOff(t *testing.T) {
	coil := Series{}
	for a := 0.0; a < 60; a += 0.1 {
		coil.X, coil.Y = append(coil.X, a/60*math.Cos(a)), append(coil.Y, a/60*math.Sin(a))
	}
	wide := Axis{Fixed: true, Min: -6, Max: 6}
	_, picture := drawChart(t, &Chart{X: wide, Y: wide,
		Series: []Series{coil, {Kind: Mark, Name: "Centre", X: []float64{0}, Y: []float64{0}}}})
	n := len(picture.Items)
	leader, text := picture.Items[n-2], picture.Items[n-1].Text
	if len(leader.Path) != 2 || leader.Width != frameLine.Width {
		t.Errorf("the note has no leader, but %+v", leader)
	}
	curves := scene.NewSpace(picture.Size, slices.DeleteFunc(picture.Items,
		func(item scene.Item) bool { return item.Width != lineWidth }))
	if curves.Taken(box(text.Origin(scene.Run{}), vg.Point{X: text.Width, Y: 0.7 * tickSize}), 1) > 0 {
		t.Error("the note covers the curve")
	}
}

func TestOutermostBoxesPadAsAllWould(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for trial := range 20 {
		p := plot.New()
		for range 3 {
			s := &plotter.Scatter{GlyphStyle: draw.GlyphStyle{Radius: vg.Length(1 + random.IntN(20))}}
			for range 50 {
				s.XYs = append(s.XYs, plotter.XY{X: random.NormFloat64(), Y: random.NormFloat64()})
			}
			p.Add(s)
		}
		p.X.Max = 1
		c := draw.Canvas{Rectangle: vg.Rectangle{Max: vg.Point{X: 300, Y: 200}}}
		want := p.DataCanvas(c).Rectangle
		*plottersOf(p) = []plot.Plotter{&watcher{boxes: outermostBoxes(p)}}
		if got := p.DataCanvas(c).Rectangle; got != want {
			t.Errorf("trial %d: the data stands in %v, want %v", trial, got, want)
		}
	}
}

func TestEqualAspect(t *testing.T) {
	for _, x := range []Axis{{}, {Fixed: true, Min: 0, Max: 2}} {
		l, _ := drawChart(t, &Chart{X: x, EqualAspect: true,
			Series: []Series{{Kind: Points, X: []float64{0, 1}, Y: []float64{0, 5}}}})
		s, err := l.surround(vg.Point{X: 300, Y: 200}, margins{}, inside)
		if across, up := s.atX(1)-s.atX(0), s.atY(1)-s.atY(0); err != nil || math.Abs(float64(across/up)-1) > 1e-9 {
			t.Errorf("a unit is %v across and %v up: %v", across, up, err)
		}
	}
}

func TestHeatMapPutsEachValueInItsPlace(t *testing.T) {
	// The x values fall, so z[0] belongs on the right.
	_, picture := drawChart(t, &Chart{Heat: &Heat{X: []float64{2, 1}, Y: []float64{1, 2},
		Z: [][]float64{{0, 1}, {0.5, math.NaN()}}}})
	img := picture.Items[0].Image
	if _, _, _, alpha := img.At(0, 0).RGBA(); alpha != 0 || img.At(1, 0) != shade(1) || img.At(1, 1) != shade(0) ||
		img.At(0, 1) != shade(0.5) {
		t.Errorf("got %v", img)
	}
}
