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
