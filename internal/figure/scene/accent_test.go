package scene

import (
	"math"
	"testing"

	"gonum.org/v1/plot/font"
)

func TestAnAccentIsCentredOverItsLetter(t *testing.T) {
	line := NewTypesetter().set(`$\hat\Omega$`, font.Font{Typeface: "Liberation", Variant: "Serif", Size: 10})
	if len(line.Runs) != 2 {
		t.Fatalf("got %d runs, want a letter and its accent", len(line.Runs))
	}
	letter, accent := line.Runs[0], line.Runs[1]
	if off := accent.X + accent.Width/2 - letter.Width/2; math.Abs(float64(off)) > 0.01 || accent.Rise <= 0 ||
		line.Width != letter.Width {
		t.Errorf("the accent is %v off centre and %v up, in a line %v wide", off, accent.Rise, line.Width)
	}
}
