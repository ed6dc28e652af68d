package fhaci

import (
	"cmp"
	"math"
)

// A Network is a receiver at the centre of an annulus in which a fixed number of
// interferers lie independently and uniformly: a binomial point process. All
// lengths share one unit, the distance at which SNRdB is measured.
type Network struct {
	Radius          float64 // outer radius r_net
	ExclusionRadius float64 // inner radius r_ex, from 0 to below Radius
	Interferers     int     // M, from 0 to 10⁹
	LinkDistance    float64 // |X₀|, from the source to the receiver
	PathLoss        float64 // exponent α, above 2 and at most 12
	SNRdB           float64 // Γ, at unit distance with no fading or shadowing
	ShadowdB        float64 // standard deviation σ of log-normal shadowing, from 0 to 30
	SourceM         int     // the source's Nakagami m₀, from 1 (Rayleigh) to 200
	InterfererM     float64 // the interferers' Nakagami m, from 0.5 to 10⁶
	DutyFactor      float64 // D, the chance that a mobile transmits, above 0 and at most 1
	PowerRatio      float64 // an interferer's transmit power over the source's
}

// PaperNetwork returns the paper's running example: 50 interferers within radius
// 2, mixed fading (m₀ = 4, m = 1), and shadowing with a standard deviation of 8 dB.
func PaperNetwork() Network {
	return Network{
		Radius: 2, ExclusionRadius: 0.25, Interferers: 50, LinkDistance: 1,
		PathLoss: 3, SNRdB: 10, ShadowdB: 8, SourceM: 4, InterfererM: 1,
		DutyFactor: 1, PowerRatio: 1,
	}
}

func (n Network) area() float64 {
	return math.Pi * (n.Radius - n.ExclusionRadius) * (n.Radius + n.ExclusionRadius)
}

// logSource returns ln Ω₀, the source's received power without shadowing.
func (n Network) logSource() float64 { return -n.PathLoss * math.Log(n.LinkDistance) }

// logRim returns ln Ω of an unshadowed interferer at the outer radius.
func (n Network) logRim() float64 { return math.Log(n.PowerRatio) - n.PathLoss*math.Log(n.Radius) }

func (n Network) check() error {
	err := cmp.Or(
		lengthDomain.check("Radius", n.Radius),
		gapDomain.check("ExclusionRadius", n.ExclusionRadius),
		interferersDomain.check("Interferers", float64(n.Interferers)),
		lengthDomain.check("LinkDistance", n.LinkDistance),
		checkEnvironment(n.PathLoss, n.SNRdB, n.DutyFactor),
		shadowDomain.check("ShadowdB", n.ShadowdB),
		sourceMDomain.check("SourceM", float64(n.SourceM)),
		nakagamiDomain.check("InterfererM", n.InterfererM),
		ratioDomain.check("PowerRatio", n.PowerRatio),
	)
	if err == nil && n.ExclusionRadius >= n.Radius {
		return badField("ExclusionRadius", "must be less than Radius (%v), not %v", n.Radius, n.ExclusionRadius)
	}
	return err
}
