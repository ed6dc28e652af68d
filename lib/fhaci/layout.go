package fhaci

import (
	"cmp"
	"errors"
	"fmt"
	"math"
)

// A Node is a transmitter. The receiver is at the origin.
type Node struct {
	X, Y     float64
	M        float64 // Nakagami m, at least 0.5; a whole number for a source
	PowerdB  float64 // transmit power; only its difference from the source's matters
	ShadowdB float64 // the shadowing ξ on its path: a known gain, not a deviation
}

// A Layout is one placing of a source and its interferers.
type Layout struct {
	Source      Node
	Interferers []Node
}

// An Environment is what layouts share. Its fields mean what those of [Network] do.
type Environment struct {
	PathLoss   float64
	SNRdB      float64
	DutyFactor float64
	// Area turns the number of interferers into a density. If it is 0, it is that
	// of the smallest disc about the receiver that holds every node.
	Area float64
}

// A NodeError reports which node has a value outside the model's domain.
type NodeError struct {
	Layout int // index of the layout
	Node   int // 0 for its source, and i+1 for Interferers[i]
	Err    *FieldError
}

func (e *NodeError) Error() string {
	if e.Node == 0 {
		return fmt.Sprintf("layouts[%d].Source: %v", e.Layout, e.Err)
	}
	return fmt.Sprintf("layouts[%d].Interferers[%d]: %v", e.Layout, e.Node-1, e.Err)
}

// Unwrap returns the FieldError.
func (e *NodeError) Unwrap() error { return e.Err }

// NewLayoutModel returns the model whose outage is the mean, over one or more
// layouts, of the conditional outage (9). An evaluation takes time in proportion to
// the number of nodes. A node that is out of range gets a [NodeError].
func NewLayoutModel(env Environment, layouts ...Layout) (*Model, error) {
	err := checkEnvironment(env.PathLoss, env.SNRdB, env.DutyFactor)
	if env.Area != 0 {
		err = cmp.Or(err, domain{min: 1e-40, max: 1e40}.check("Area", env.Area))
	}
	if err != nil {
		return nil, err
	}
	if len(layouts) == 0 {
		return nil, badField("layouts", "must hold at least one layout")
	}
	e := &ensemble{links: make([]link, len(layouts))}
	interferers, radius := 0, 0.0
	for i, layout := range layouts {
		if err := layout.check(i); err != nil {
			return nil, err
		}
		e.links[i] = layout.link(env)
		interferers += len(layout.Interferers)
		if env.Area == 0 {
			radius = max(radius, layout.radius())
		}
	}
	area := cmp.Or(env.Area, math.Pi*radius*radius)
	density := float64(interferers) / float64(len(layouts)) / area
	return &Model{field: e, duty: env.DutyFactor, density: density}, nil
}

func (l Layout) check(index int) error {
	node, err := 0, l.Source.check(sourceMDomain)
	for ; err == nil && node < len(l.Interferers); node++ {
		err = l.Interferers[node].check(nakagamiDomain)
	}
	if bad, ok := errors.AsType[*FieldError](err); ok {
		return &NodeError{index, node, bad}
	}
	return nil
}

func (l Layout) radius() float64 {
	r := l.Source.distance()
	for _, n := range l.Interferers {
		r = max(r, n.distance())
	}
	return r
}

func (l Layout) link(env Environment) link {
	// ln Ω of (5).
	logPower := func(n Node) float64 {
		return (n.PowerdB-l.Source.PowerdB+n.ShadowdB)*nepersPerdB - env.PathLoss*math.Log(n.distance())
	}
	source := logPower(l.Source)
	result := newLink(int(l.Source.M), env.SNRdB*nepersPerdB+source, len(l.Interferers))
	for _, n := range l.Interferers {
		result.add(logPower(n)-source, n.M)
	}
	return result
}

func (n Node) distance() float64 { return math.Hypot(n.X, n.Y) }

func (n Node) check(m domain) error {
	if math.Abs(n.X) < lengthDomain.min && n.distance() < lengthDomain.min {
		return badField("X", "and Y put the node on the receiver, where its power would be infinite")
	}
	return cmp.Or(
		coordinateDomain.check("X", n.X),
		coordinateDomain.check("Y", n.Y),
		m.check("M", n.M),
		decibelDomain.check("PowerdB", n.PowerdB),
		decibelDomain.check("ShadowdB", n.ShadowdB),
	)
}
