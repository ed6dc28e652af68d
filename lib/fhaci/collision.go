package fhaci

import "cmp"

// Collisions returns the chances that an interferer with the given duty factor D
// transmits on the source's channel, and on one next to it:
//
//	p_c = D/L,   p_a = 2D(L − 1)/L².   (2)
//
// Between L = 1 and 2 those would add up to more than D. There every other
// channel counts as adjacent, p_a = D − p_c, which agrees with (2) at both ends.
func Collisions(channels, dutyFactor float64) (coChannel, adjacent float64, err error) {
	err = cmp.Or(channelsDomain.check("Channels", channels), shareDomain.check("DutyFactor", dutyFactor))
	if err != nil {
		return 0, 0, err
	}
	hop := newHopping(Design{Channels: channels}, dutyFactor)
	return hop.co, hop.adjacent, nil
}

// hopping is the law (4) of the share of an interferer's power that lands in the
// source's channel.
type hopping struct {
	co, adjacent float64 // p_c and p_a
	inBand       float64 // ψ

	// With the full spectrum, adjacent is the chance of any other channel, and
	// spread shares that out among the distances. Otherwise spread is nil.
	spread *spreadLaw
}

func newHopping(d Design, duty float64) hopping {
	l := d.Channels
	hop := hopping{co: duty / l, adjacent: duty * (l - 1) / l * min(1, 2/l), inBand: d.InBandPower}
	if d.IgnoreACI || d.InBandPower == 1 {
		hop.adjacent, hop.inBand = 0, 1
	}
	return hop
}

// spreads reports whether interferers leak by the full spectrum, which makes the
// law of their splatter depend on the modulation index.
func (m *Model) spreads(ignoreACI bool) bool { return m.fullSpectrum && !ignoreACI }

// hopping returns a design's law in this model. With the full spectrum, listed is
// how many distances it gives one by one.
func (m *Model) hopping(d Design, listed int) hopping {
	hop := newHopping(d, m.duty)
	if m.spreads(d.IgnoreACI) && d.Channels > 1 {
		hop.spread = newSpreadLaw(newLeakage(d.ModIndex, d.InBandPower).splatters(d.Channels, m.duty, listed))
		hop.adjacent = hop.spread.tails[0].moments[0]
	}
	return hop
}

// coChannelOnly returns the law without its splatter, under which success can only be likelier.
func (h hopping) coChannelOnly() hopping { return hopping{co: h.co, inBand: h.inBand} }

// leak returns K_s/ψ: an adjacent interferer's power relative to a co-channel one's.
func (h hopping) leak() float64 { return (1 - h.inBand) / (2 * h.inBand) }
