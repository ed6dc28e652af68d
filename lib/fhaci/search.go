package fhaci

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strings"
)

// A Search says which designs [Model.Optimize] may choose from. The zero Search
// frees all four numbers within the default bounds, with whole Channels.
type Search struct {
	// Fixed holds each of its nonzero fields at that value, whatever the bounds.
	// Its IgnoreACI applies to the whole search; as splatter then costs nothing,
	// InBandPower is held too, by default at the customary 0.99.
	Fixed Design

	// Min and Max are the bounds. Their zero fields take the defaults: Channels
	// from 1 to 1000, CodeRate from 0.05 to 0.99, ModIndex from 0.3 to 1 and
	// InBandPower from 0.9 to 0.999. Even these hold channels narrower than the
	// symbol rate, where the model fails: [Model.WideChannels] leaves those out.
	Min, Max Design

	// FractionalChannels lets Channels be any real number.
	FractionalChannels bool

	// MaxOutage is a ceiling on the outage probability, from 10⁻⁶ to 1; 0 sets none.
	MaxOutage float64

	// PaperStart starts from the paper's simplex at (20, 0.5, 0.5, 0.975), not from
	// the best points of a coarse grid. It may end on a lesser peak.
	PaperStart bool
}

// ErrInfeasible is wrapped by the error of a search in which no design meets
// MaxOutage, or none gets through as often as once in a million hops, or none has
// the wide channel that [Model.WideChannels] asks for.
var ErrInfeasible = errors.New("no design is feasible")

// leastSuccess is the chance of success below which the model's own error would
// steer a search.
const leastSuccess = 1e-6

// Optimize returns the design with the highest capacity, or with no interferers,
// the highest throughput.
//
// The surface has several peaks. A coarse grid finds those that may be highest,
// gonum's Nelder-Mead simplex climbs each, and Newton's method settles the last
// digits. For whole Channels, the rest are optimized again at both neighbours of
// the fractional optimum.
//
// With little noise the best design may have a Bandwidth below 1, and would not
// work. To leave such designs out, search in [Model.WideChannels].
func (m *Model) Optimize(s Search) (Result, error) {
	p, err := m.newProblem(s)
	if err != nil {
		return Result{}, err
	}
	if err := p.checkFeasible(); err != nil {
		return Result{}, err
	}
	var starts []vector
	if s.PaperStart {
		starts = []vector{p.paperSimplex(func(vector) {})}
	} else {
		starts = p.seeds()
	}
	best := p.highest(starts)
	if m.misledBy(best) {
		exact := *m
		exact.table = nil
		return exact.Optimize(s)
	}
	best.OnBound = p.onBound(best.vector())
	return best, nil
}

// Safest returns the design with the least outage that a search allows, whatever
// its MaxOutage: the most channels, the lowest code rate, and the highest
// modulation index and in-band power. A ceiling is feasible if this design meets it.
func (m *Model) Safest(s Search) (Result, error) {
	p, err := m.newProblem(s)
	if err != nil {
		return Result{}, err
	}
	r := p.result(p.safest())
	r.OnBound = p.onBound(r.vector())
	return r, nil
}

// A problem is a checked Search in one model. A held number has equal bounds.
type problem struct {
	model     *Model
	lo, hi    vector
	ignoreACI bool
	whole     bool    // Channels
	ceiling   float64 // 1 for none

	indexRaised bool // the least index is not the search's, but the least with a wide channel
}

var (
	defaultMin = vector{1, 0.05, 0.3, 0.9}
	defaultMax = vector{1000, 0.99, 1, 0.999}
)

func (m *Model) newProblem(s Search) (problem, error) {
	p := problem{model: m, ignoreACI: s.Fixed.IgnoreACI, ceiling: cmp.Or(s.MaxOutage, 1)}
	if err := (domain{min: 1e-6, max: 1}).check("MaxOutage", p.ceiling); err != nil {
		return p, err
	}
	if p.ignoreACI {
		s.Fixed.InBandPower = cmp.Or(s.Fixed.InBandPower, 0.99)
	}
	for i, name := range fieldNames {
		if fixed := s.Fixed.vector()[i]; fixed != 0 {
			if err := fieldDomains[i].check("Fixed."+name, fixed); err != nil {
				return p, err
			}
			p.lo[i], p.hi[i] = fixed, fixed
			continue
		}
		lo, hi := cmp.Or(s.Min.vector()[i], defaultMin[i]), cmp.Or(s.Max.vector()[i], defaultMax[i])
		if err := cmp.Or(fieldDomains[i].check("Min."+name, lo), fieldDomains[i].check("Max."+name, hi)); err != nil {
			return p, err
		}
		if lo > hi {
			return p, badField("Min."+name, "must be at most Max.%s (%v), not %v", name, hi, lo)
		}
		p.lo[i], p.hi[i] = lo, hi
	}
	p.whole = !s.FractionalChannels && s.Fixed.Channels == 0
	if p.whole {
		lo, hi := p.lo[channels], p.hi[channels]
		p.lo[channels], p.hi[channels] = math.Ceil(lo), math.Floor(hi)
		if p.lo[channels] > p.hi[channels] {
			return p, badField("Min.Channels", "and Max.Channels (%v and %v) hold no whole number", lo, hi)
		}
	}
	if m.wideOnly {
		err := p.leaveOutNarrow()
		return p, err
	}
	return p, nil
}

func (p problem) result(v vector) Result { return p.model.evaluate(v.design(p.ignoreACI)) }

// safest returns the corner of least outage. Below ψ = ⅓ a neighbouring channel
// gets more power than the chosen one, so the fewest channels may be safest.
func (p problem) safest() vector {
	most := vector{p.hi[channels], p.lo[codeRate], p.hi[modIndex], p.hi[inBand]}
	fewest := most
	fewest[channels] = p.lo[channels]
	if most[inBand] < 1./3 && p.result(fewest).Outage < p.result(most).Outage {
		return fewest
	}
	return most
}

func (p problem) checkFeasible() error {
	r := p.result(p.safest())
	at := fmt.Sprintf("(L, R, h, ψ) = (%v, %v, %v, %v)", r.Channels, r.CodeRate, r.ModIndex, r.InBandPower)
	switch {
	case r.Outage > 1-leastSuccess:
		return fmt.Errorf("%w: even at %s the link is all but always in outage", ErrInfeasible, at)
	case r.Outage > p.ceiling:
		return fmt.Errorf("%w: MaxOutage is %v, but the least outage within the bounds is %.4g, at %s",
			ErrInfeasible, p.ceiling, r.Outage, at)
	}
	return nil
}

func (p problem) onBound(v vector) string {
	var names []string
	for i, name := range fieldNames {
		raised := i == modIndex && p.indexRaised
		onMin := v[i] == p.lo[i] && !raised
		if p.lo[i] < p.hi[i] && (onMin || v[i] == p.hi[i]) {
			names = append(names, name)
		}
	}
	if p.model.wideOnly && bandwidth(v[modIndex], v[inBand]) < 1+1e-7 {
		names = append(names, "Bandwidth")
	}
	return strings.Join(names, ", ")
}
