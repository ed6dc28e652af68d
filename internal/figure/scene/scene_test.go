package scene

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"

	_ "gonum.org/v1/plot" // registers the fonts
)

func stroked(points []vg.Point) vg.Path {
	var p vg.Path
	p.Move(points[0])
	for _, at := range points[1:] {
		p.Line(at)
	}
	r := NewRecorder(vg.Point{X: 400, Y: 400})
	r.Stroke(p)
	return r.Items[0].Path
}

func distance(p vg.Point, path vg.Path) float64 {
	least := math.Inf(1)
	for i := 1; i < len(path); i++ {
		a, d := path[i-1].Pos, path[i].Pos.Sub(path[i-1].Pos)
		off := p.Sub(a).Sub(d.Scale(max(0, min(p.Sub(a).Dot(d)/max(d.Dot(d), 1e-30), 1))))
		least = min(least, math.Hypot(float64(off.X), float64(off.Y)))
	}
	return least
}

func TestShortenedLinesKeepTheirShape(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for name, test := range map[string]struct {
		points, most int
		within       float64
		at           func(u float64) (x, y float64)
	}{
		"circle": {900, 200, 0.031, func(u float64) (x, y float64) {
			return 100 * math.Cos(7*u), 100 * math.Sin(7*u)
		}},
		"retraced": {900, 12, 0.031, func(u float64) (x, y float64) { return 100 * math.Sin(20*u), 5 }},
		"noise":    {5000, 200, 0.3, func(u float64) (x, y float64) { return 10 * u, 50 * random.NormFloat64() }},
	} {
		points := make([]vg.Point, test.points)
		for i := range points {
			x, y := test.at(float64(i) / float64(len(points)))
			points[i] = vg.Point{X: vg.Length(x), Y: vg.Length(y)}
		}
		path := stroked(points)
		if len(path) > test.most {
			t.Errorf("the %s keeps %d points", name, len(path))
		}
		for _, p := range points {
			if d := distance(p, path); d > test.within {
				t.Fatalf("the %s passes %v from %v", name, d, p)
			}
		}
	}
}

func TestRecorderLeavesGaps(t *testing.T) {
	var types []int
	for _, c := range stroked([]vg.Point{{}, {X: 1}, {X: vg.Length(math.NaN())}, {X: 3}, {X: 4}}) {
		types = append(types, c.Type)
	}
	if want := []int{vg.MoveComp, vg.LineComp, vg.MoveComp, vg.LineComp}; !slices.Equal(types, want) {
		t.Errorf("got %v, want %v", types, want)
	}
}

var serif = font.Font{Typeface: "Liberation", Variant: "Serif", Size: 10}

func TestEveryCharacterHasAnOutline(t *testing.T) {
	text := Text{Line: NewTypesetter().set("10⁻³x₂ψ∈ℝ≲", serif)}
	var all string
	for _, run := range text.Runs {
		if outline, err := text.Outline(run); err != nil || len(outline) == 0 {
			t.Errorf("%q has no outline: %v", run.Text, err)
		}
		if all += run.Text; (run.Text == "−3") != (run.Rise > 0) || (run.Text == "2") != (run.Rise < 0) {
			t.Errorf("%q is raised by %v", run.Text, run.Rise)
		}
	}
	if all != "10−3x2ψ∈ℝ≲" {
		t.Errorf("the runs spell %q", all)
	}
}

func TestWrapKeepsMathsWhole(t *testing.T) {
	if got, want := NewTypesetter().Wrap("rate $a + b$ here", serif, 1), "rate\n$a + b$\nhere"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
