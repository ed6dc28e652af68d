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
}

func newHopping(d Design, duty float64) hopping {
	l := d.Channels
	hop := hopping{duty / l, duty * (l - 1) / l * min(1, 2/l), d.InBandPower}
	if d.IgnoreACI || d.InBandPower == 1 {
		hop.adjacent, hop.inBand = 0, 1
	}
	return hop
}

// leak returns K_s/ψ: an adjacent interferer's power relative to a co-channel one's.
func (h hopping) leak() float64 { return (1 - h.inBand) / (2 * h.inBand) }
