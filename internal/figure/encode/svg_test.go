package encode

import (
	"image/color"
	"testing"

	"gonum.org/v1/plot/vg"

	"github.com/hopbook/hopbook/internal/figure/scene"
)

func TestPathData(t *testing.T) {
	var p vg.Path
	p.Move(vg.Point{X: 1, Y: 10})
	p.Line(vg.Point{X: 1.5, Y: 10})
	p.Line(vg.Point{X: 3.554, Y: 8})
	p.Line(vg.Point{X: 2, Y: 7})
	p.Close()
	p.Move(vg.Point{X: 1, Y: 9})
	p.Line(vg.Point{X: 1, Y: 0})
	if got, want := pathData(p, 10, false), "m1 0h.5l2.05 2-1.55 1zm0 1v9"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestPaintFollowsTheTheme(t *testing.T) {
	black, white := color.NRGBA{A: 255}, color.NRGBA{255, 255, 255, 255}
	for want, item := range map[string]scene.Item{
		` fill="currentColor"`:                   {Color: black},
		` fill="#000000"`:                        {Color: black, Literal: true},
		` fill="#ffffff" class="paper"`:          {Color: white},
		` fill="#ffffff"`:                        {Color: white, Literal: true},
		` fill="#000080" style="--dark:#7272b8"`: {Color: color.NRGBA{B: 128, A: 255}},
		` opacity=".2" fill="#e69f00"`:           {Color: color.NRGBA{0xe6, 0x9f, 0, 51}},
	} {
		var w svgWriter
		if w.paint("fill", item); w.String() != want {
			t.Errorf("got%s, want%s", w.String(), want)
		}
	}
}
