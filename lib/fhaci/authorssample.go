package fhaci

import "math"

// sampleNetworks is the size of the authors' sample.
const sampleNetworks = 100

// AuthorsSample returns the 100 fixed layouts, with their one draw of the shadowing,
// over which the paper's authors averaged in the programs that they published
// (github.com/wvu-wcrl/PCS, folder projects/outage, commit 91eb6b8). It draws them
// again from MATLAB's default random stream, and scales them to the network.
//
// That commit holds the sample for Radius 4, ExclusionRadius 0.25 and 50
// Interferers; any other network follows the same recipe. Its shadowed jobs ran at
// a ShadowdB of 8^¼. The sample records only distances, so every node lies on the x axis.
func AuthorsSample(n Network) ([]Layout, error) {
	if err := n.check(); err != nil {
		return nil, err
	}
	// A draw inside the exclusion zone is dropped, so a thin ring takes many.
	hole := n.ExclusionRadius / n.Radius
	if draws := sampleNetworks * float64(n.Interferers) / (1 - hole*hole); draws > maxDrawn {
		return nil, badField("Interferers", "of %d in this ring take %.3g draws, which exceeds the limit of %d",
			n.Interferers, draws, maxDrawn)
	}
	positions, shadows := newMATLABStream(), newMATLABStream()
	radius := func() float64 {
		for {
			r := n.Radius * math.Sqrt(positions.uniform())
			positions.uniform() // the angle
			if r > n.ExclusionRadius {
				return r
			}
		}
	}

	layouts := make([]Layout, sampleNetworks)
	powerdB := 10 * math.Log10(n.PowerRatio)
	for i := range layouts {
		layouts[i].Source = Node{X: n.LinkDistance, M: float64(n.SourceM), ShadowdB: n.ShadowdB * shadows.normal()}
		layouts[i].Interferers = make([]Node, n.Interferers)
		for k := range n.Interferers {
			layouts[i].Interferers[k] = Node{X: radius(), M: n.InterfererM, PowerdB: powerdB}
		}
	}
	// MATLAB fills a matrix by columns: first every network's first interferer.
	for k := range n.Interferers {
		for i := range layouts {
			layouts[i].Interferers[k].ShadowdB = n.ShadowdB * shadows.normal()
		}
	}
	return layouts, nil
}
