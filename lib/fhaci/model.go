package fhaci

import "math"

// A Model gives the performance of any design in one set of surroundings. Make
// one with [NewModel], [NewLayoutModel] or [NewProcessModel]. It is safe for
// concurrent use.
type Model struct {
	field   field
	duty    float64
	density float64

	fullSpectrum bool         // an interferer leaks into every channel
	wideOnly     bool         // searches keep to Bandwidth ≥ 1
	table        *outageTable // searches interpolate in it, unless it is nil
}

// A field is the source and its interferers, as the receiver hears them.
type field interface {
	// curve returns 1 − ε under one hopping scheme.
	curve(hopping) curve
	// success is like curve at one threshold, with a standard error.
	success(hop hopping, logBeta float64) (p, stdErr float64)
	// trial returns a function that simulates one hop and gives its SINR.
	trial(*hopSimulator) func() float64
	// steadiest returns the highest m₀ of a source.
	steadiest() int
}

// A curve gives the chance of success against ln β, and never rises. It may
// keep work between calls, so it belongs to one goroutine.
type curve func(logBeta float64) float64

// NewModel returns the model of a network: outage averaged over the interferers'
// positions and all shadowing, by (15)-(25), to within 10⁻⁸. The cost of an
// evaluation does not grow with the number of interferers.
func NewModel(n Network) (*Model, error) {
	if err := n.check(); err != nil {
		return nil, err
	}
	return &Model{field: newAnnulus(n), duty: n.DutyFactor, density: float64(n.Interferers) / n.area()}, nil
}

// Density returns λ, the mean number of interferers per unit area.
func (m *Model) Density() float64 { return m.density }

// Evaluate returns a design's outage probability and its transmission capacity,
//
//	τ′ = λ R D η(h, ψ) (1 − ε) / L.   (28)
func (m *Model) Evaluate(d Design) (Result, error) {
	if err := d.check(); err != nil {
		return Result{}, err
	}
	return m.evaluate(d), nil
}

func (m *Model) evaluate(d Design) Result {
	logBeta := logThreshold(d.ModIndex, d.CodeRate)
	width := bandwidth(d.ModIndex, d.InBandPower)
	success, stdErr := m.field.success(m.hopping(d, exactDistances), logBeta)
	throughput := d.CodeRate * m.duty * success / (width * d.Channels)
	return Result{
		Design:      d,
		Outage:      1 - success,
		Capacity:    m.density * throughput,
		Throughput:  throughput,
		ThresholddB: logBeta / nepersPerdB,
		Bandwidth:   width,
		OutageError: stdErr,
	}
}

// hardness maps a chance of success p to ln(−ln p), which is nearly linear in
// ln β and ln L, and so suits interpolation and constraints.
func hardness(p float64) float64 { return log(-math.Log(clamp(p, 1e-300, 1-1e-15))) }
