// Package pendulum models a point mass that swings on a rigid rod, without friction.
package pendulum

import "math"

// Gravity is the standard acceleration of free fall, in m/s².
const Gravity = 9.80665

// SmallAnglePeriod returns 2π√(L/g), the period in seconds that a pendulum of
// that length in metres has in the limit of small swings.
func SmallAnglePeriod(length float64) float64 {
	return 2 * math.Pi * math.Sqrt(length/Gravity)
}

// Period returns the exact period in seconds, for an amplitude in radians with
// 0 ≤ θ < π. It is T₀ / M(1, cos(θ/2)), where M is the arithmetic-geometric mean.
func Period(length, amplitude float64) float64 {
	a, b := 1.0, math.Cos(amplitude/2)
	for math.Abs(a-b) > 1e-15 {
		a, b = (a+b)/2, math.Sqrt(a*b)
	}
	return SmallAnglePeriod(length) / a
}
