package fhaci

import (
	"cmp"
	"errors"
	"math"
	"slices"
)

// A Harm is what one interferer costs the link.
type Harm struct {
	Interferer    int     // index in the layout's Interferers
	RelativedB    float64 // its mean received power over the source's
	OutageWithout float64 // the outage probability if it alone fell silent
}

// RankInterferers returns the interferers of a model of one layout, starting with
// the one whose silence would lower the design's outage most. Those that are equal
// to 12 decimals come in order of received power. It takes about as long as a few
// evaluations.
func (m *Model) RankInterferers(d Design) ([]Harm, error) {
	e, ok := m.field.(*ensemble)
	if !ok || len(e.links) != 1 {
		return nil, errors.New("interferers can be ranked only in a model of a single layout")
	}
	if err := d.check(); err != nil {
		return nil, err
	}
	l, hop := e.links[0], m.hopping(d, exactDistances)
	gain := math.Exp(logThreshold(d.ModIndex, d.CodeRate)) * float64(l.sourceM)
	buffer := make(counts, l.sourceM)

	// Leaving one out joins the product of those before it to that of those after.
	// Dividing the whole product by its factor would be unstable.
	before := make([]counts, len(l.interferers))
	product := make(counts, l.sourceM)
	product.setPoisson(gain * l.noise / hop.inBand)
	for i, x := range l.interferers {
		before[i] = slices.Clone(product)
		product.multiply(x.counts(buffer, hop, gain, hop.leak()))
	}
	harms := make([]Harm, len(l.interferers))
	product.setPoisson(0)
	for i, x := range slices.Backward(l.interferers) {
		harms[i] = Harm{i, math.Log(x.power()) / nepersPerdB, 1 - before[i].sumBelow(product)}
		product.multiply(x.counts(buffer, hop, gain, hop.leak()))
	}
	slices.SortStableFunc(harms, func(a, b Harm) int {
		return cmp.Or(
			cmp.Compare(math.Round(a.OutageWithout*1e12), math.Round(b.OutageWithout*1e12)),
			cmp.Compare(b.RelativedB, a.RelativedB),
		)
	})
	return harms, nil
}
