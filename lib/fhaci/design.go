package fhaci

import "cmp"

// A Design is what the engineer chooses: θ = (L, R, h, ψ).
type Design struct {
	// Channels is L, at least 1. Fractional values give the smooth surface that
	// a search needs.
	Channels float64
	// CodeRate is R, from 0.0001 to 0.9999.
	CodeRate float64
	// ModIndex is the CPFSK modulation index h, from 0.001 to 1.
	ModIndex float64
	// InBandPower is ψ, the share of a signal's power that its channel holds,
	// from 0.01 to 0.999999. No finite channel holds all of it.
	InBandPower float64
	// IgnoreACI computes the outage as if no power left its channel, while
	// InBandPower still sets the bandwidth.
	IgnoreACI bool
}

// A Result is a design and its performance.
type Result struct {
	Design
	Outage      float64 // ε, the chance that the SINR is at or below the threshold
	Capacity    float64 // τ′ of (28), in bps/Hz per unit area
	Throughput  float64 // of one link, in bps/Hz of the whole band: Capacity over the density
	ThresholddB float64 // β, the SINR that the code needs
	Bandwidth   float64 // 1/η, the width of a channel in symbol rates

	// OutageError is the standard error of Outage, were the model's layouts an
	// independent sample. It is 0 for a Network and for a single layout.
	OutageError float64

	// OnBound names the fields of Design that Optimize or Safest left on a bound
	// of the search, separated by ", ". A held field is never among them. In
	// [Model.WideChannels], "Bandwidth" follows if the channel is as narrow as allowed.
	OnBound string
}

// A vector is a Design's numbers, indexed by the constants below.
type vector [4]float64

const (
	channels = iota
	codeRate
	modIndex
	inBand
)

var (
	fieldNames   = [4]string{"Channels", "CodeRate", "ModIndex", "InBandPower"}
	fieldDomains = [4]*domain{&channelsDomain, &codeRateDomain, &modIndexDomain, &inBandDomain}
)

func (d Design) vector() vector { return vector{d.Channels, d.CodeRate, d.ModIndex, d.InBandPower} }

func (v vector) design(ignoreACI bool) Design {
	return Design{v[channels], v[codeRate], v[modIndex], v[inBand], ignoreACI}
}

func (d Design) check() (err error) {
	for i, v := range d.vector() {
		err = cmp.Or(err, fieldDomains[i].check(fieldNames[i], v))
	}
	return err
}
