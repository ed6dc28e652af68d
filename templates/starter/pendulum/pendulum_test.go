package pendulum

import (
	"math"
	"testing"
)

func TestPeriodAtARightAngle(t *testing.T) {
	// There the elliptic integral has a closed form: T/T₀ = Γ(1/4)² / (2π^(3/2)).
	want := math.Pow(math.Gamma(0.25), 2) / (2 * math.Pow(math.Pi, 1.5))
	got := Period(1, math.Pi/2) / SmallAnglePeriod(1)
	if math.Abs(got-want) > 1e-12 {
		t.Errorf("the period is %v times the small-angle one, want %v", got, want)
	}
}
