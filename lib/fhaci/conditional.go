package fhaci

import (
	"cmp"
	"math"
)

// A Snapshot is a link whose received powers are known but for fading and hopping.
type Snapshot struct {
	SourcePower float64   // Ω₀, relative to the source's at unit distance
	SourceM     int       // the source's Nakagami m₀
	Powers      []float64 // each interferer's Ω, on the same scale
	M           []float64 // each interferer's Nakagami m
	SNRdB       float64   // Γ
	DutyFactor  float64   // D
	Channels    float64   // L
	InBandPower float64   // ψ; 1 neglects adjacent-channel interference
	ThresholddB float64   // β
}

// ConditionalOutage returns the outage probability given the powers, (9)-(14). It
// is exact but for rounding, and takes time in proportion to the interferers.
func ConditionalOutage(s Snapshot) (float64, error) {
	if len(s.M) != len(s.Powers) {
		return 0, badField("M", "must have one entry for each of the %d Powers, not %d", len(s.Powers), len(s.M))
	}
	err := cmp.Or(
		domain{max: math.MaxFloat64, open: true}.check("SourcePower", s.SourcePower),
		sourceMDomain.check("SourceM", float64(s.SourceM)),
		domain{max: math.MaxFloat64}.checkEach("Powers", s.Powers),
		nakagamiDomain.checkEach("M", s.M),
		decibelDomain.check("SNRdB", s.SNRdB),
		shareDomain.check("DutyFactor", s.DutyFactor),
		channelsDomain.check("Channels", s.Channels),
		domain{min: inBandDomain.min, max: 1}.check("InBandPower", s.InBandPower),
		decibelDomain.check("ThresholddB", s.ThresholddB),
	)
	if err != nil {
		return 0, err
	}
	logSource := math.Log(s.SourcePower)
	l := newLink(s.SourceM, s.SNRdB*nepersPerdB+logSource, len(s.Powers))
	for i, power := range s.Powers {
		l.add(math.Log(power)-logSource, s.M[i])
	}
	hop := newHopping(Design{Channels: s.Channels, InBandPower: s.InBandPower}, s.DutyFactor)
	return 1 - l.success(hop, fromdB(s.ThresholddB)), nil
}

// A link is a source and its interferers, with powers relative to the source's.
type link struct {
	sourceM     int
	noise       float64
	interferers []interferer
}

type interferer struct{ power, m float64 }

func newLink(sourceM int, logSNR float64, room int) link {
	return link{sourceM, boundedExp(-logSNR), make([]interferer, 0, room)}
}

func (l *link) add(logPower, m float64) {
	l.interferers = append(l.interferers, interferer{boundedExp(logPower), m})
}

// success returns 1 − ε at the threshold β.
func (l *link) success(hop hopping, beta float64) float64 {
	var small [32]float64
	buffer := counts(small[:])
	if 2*l.sourceM > len(buffer) {
		buffer = make(counts, 2*l.sourceM)
	}
	total, one := buffer[:l.sourceM], buffer[l.sourceM:2*l.sourceM]
	scale, leak := beta*float64(l.sourceM), hop.leak()
	total.setPoisson(scale * l.noise / hop.inBand)
	for _, x := range l.interferers {
		if total[0] < negligible {
			return 0
		}
		total.multiply(x.counts(one, hop, scale, leak))
	}
	sum := 0.0
	for _, p := range total {
		sum += p
	}
	return min(sum, 1)
}

// counts returns β₀^ℓ G_ℓ of (13) at ψβ₀ = scale, in buffer, less any tail that is
// lost in rounding.
func (x interferer) counts(buffer counts, hop hopping, scale, leak float64) counts {
	y := scale * x.power / x.m
	co, coRatio := negativeBinomial(x.m, y)
	adjacent, adjacentRatio := negativeBinomial(x.m, y*leak)
	co *= hop.co
	adjacent *= hop.adjacent
	buffer[0] = max(0, 1-hop.co-hop.adjacent) + co + adjacent
	for k := 1; k < len(buffer); k++ {
		factor := (x.m + float64(k-1)) / float64(k)
		co *= factor * coRatio
		adjacent *= factor * adjacentRatio
		if co+adjacent < 1e-19 && factor*max(coRatio, adjacentRatio) < 1 {
			return buffer[:k]
		}
		buffer[k] = co + adjacent
	}
	return buffer
}

// negativeBinomial returns (1 + y)⁻ᵐ and y/(1 + y), sparing the logarithm for the
// usual values of m.
func negativeBinomial(m, y float64) (none, ratio float64) {
	r := 1 / (1 + y)
	switch m {
	case 1:
		return r, y * r
	case 2:
		return r * r, y * r
	case 3:
		return r * r * r, y * r
	case 4:
		return r * r * r * r, y * r
	}
	return math.Exp(-m * math.Log1p(y)), y * r
}
