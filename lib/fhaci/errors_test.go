package fhaci

import (
	"errors"
	"math"
	"reflect"
	"strings"
	"testing"
)

func failure[T any](_ T, err error) error { return err }

func wantField(t *testing.T, err error, field string) {
	t.Helper()
	bad, ok := errors.AsType[*FieldError](err)
	if !ok || bad.Field != field || !strings.Contains(err.Error(), field) {
		t.Errorf("err = %v, want one that names %s", err, field)
	}
}

// spoil puts an absurd value in each number of a valid struct in turn.
func spoil[T any](t *testing.T, valid T, prefix string, use func(T) error) {
	t.Helper()
	if err := use(valid); err != nil {
		t.Fatal(err)
	}
	for _, field := range reflect.VisibleFields(reflect.TypeFor[T]()) {
		for _, bad := range []float64{math.NaN(), math.Inf(1), math.Inf(-1), -1e200} {
			spoilt := valid
			switch v := reflect.ValueOf(&spoilt).Elem().FieldByIndex(field.Index); {
			case v.CanFloat():
				v.SetFloat(bad)
			case v.CanInt():
				v.SetInt(-1)
			default:
				continue
			}
			wantField(t, use(spoilt), prefix+field.Name)
		}
	}
}

func TestEveryFieldIsChecked(t *testing.T) {
	m, source := must(NewModel(PaperNetwork())), Node{X: 1, Y: 1, M: 1}
	env := Environment{PathLoss: 3, DutyFactor: 1}
	spoil(t, PaperNetwork(), "", func(n Network) error { return failure(NewModel(n)) })
	spoil(t, PaperNetwork(), "", func(n Network) error { return failure(Draw(n, Binomial(), 1, 1)) })
	spoil(t, printedDesign, "", func(d Design) error { return failure(m.Evaluate(d)) })
	spoil(t, printedDesign, "", func(d Design) error { return failure(m.Simulate(d, 1, 1)) })
	spoil(t, Search{}, "", func(s Search) error { return failure(m.Optimize(s)) })
	spoil(t, Design{}, "Fixed.", func(d Design) error { return failure(m.Optimize(Search{Fixed: d})) })
	spoil(t, Design{}, "Min.", func(d Design) error { return failure(m.Optimize(Search{Min: d})) })
	spoil(t, Design{}, "Max.", func(d Design) error { return failure(m.Safest(Search{Max: d})) })
	spoil(t, env, "", func(e Environment) error { return failure(NewLayoutModel(e, Layout{Source: source})) })
	spoil(t, source, "", func(n Node) error { return failure(NewLayoutModel(env, Layout{Source: n})) })
	spoil(t, source, "", func(n Node) error { return failure(NewLayoutModel(env, Layout{source, []Node{n}})) })
	spoil(t, Snapshot{SourcePower: 1, SourceM: 1, DutyFactor: 1, Channels: 1, InBandPower: 1}, "",
		func(s Snapshot) error { return failure(ConditionalOutage(s)) })
}

func TestMessages(t *testing.T) {
	m, env := must(NewModel(PaperNetwork())), Environment{PathLoss: 3, DutyFactor: 1}
	network := func(change func(*Network)) error {
		n := PaperNetwork()
		change(&n)
		return failure(NewModel(n))
	}
	draw := func(p Process, count int) error { return failure(NewProcessModel(PaperNetwork(), p, count, 1)) }
	source := Node{X: 1, M: 1}
	for _, c := range []struct {
		err  error
		want string
	}{
		{network(func(n *Network) { n.PathLoss = 2 }), "PathLoss must be above 2 and at most 12, not 2"},
		{network(func(n *Network) { n.ExclusionRadius = 3 }), "ExclusionRadius must be less than Radius (2), not 3"},
		{failure(m.Evaluate(Design{38, 0.5, 0.5, 1.01, false})), "InBandPower must be from 0.01 to 0.999999, not 1.01"},
		{failure(m.EvaluateAll([]Design{printedDesign, {}})), "designs[1]: Channels must be"},
		{failure(OptimizeNetworks([]Network{{}}, Search{})), "networks[0]: Radius must be"},
		{failure(m.Optimize(Search{Min: Design{ModIndex: 0.9}, Max: Design{ModIndex: 0.8}})),
			"Min.ModIndex must be at most Max.ModIndex"},
		{failure(m.Optimize(Search{Min: Design{Channels: 2.2}, Max: Design{Channels: 2.8}})), "hold no whole number"},
		{failure(m.Optimize(Search{MaxOutage: 0.01})),
			"no design is feasible: MaxOutage is 0.01, but the least outage within the bounds is 0.07297"},
		{failure(m.SimplexPath(Search{MaxOutage: 0.5})), "MaxOutage must be 0"},
		{failure(m.SearchGrid(PaperGrid())), "InBandPowers must hold at least one value"},
		{failure(m.SearchGrid(PaperGrid(0.9, 2))), "InBandPowers[1] must be"},
		{failure(m.Simulate(Design{2.5, 0.5, 0.5, 0.9, false}, 1, 1)), "Channels must be a whole number"},
		{failure(m.Simulate(printedDesign, 0, 1)), "trials must be"},
		{failure(m.RankInterferers(printedDesign)), "single layout"},
		{failure(ClosedFormOutage(PaperNetwork(), printedDesign)), "ShadowdB must be 0"},
		{failure(ConditionalOutage(Snapshot{Powers: []float64{1}})), "M must have one entry for each"},
		{failure(Bandwidth(0, 0.9)), "ModIndex must be"},
		{failure(SpectralEfficiency(1, 1)), "InBandPower must be"},
		{failure(Spectrum(1, math.NaN())), "f must be"},
		{failure(InformationRate(1, math.NaN())), "SNRdB must be"},
		{failure(ThresholddB(1, 1)), "CodeRate must be"},
		{failure(NewLayoutModel(env)), "layouts must hold at least one"},
		{failure(NewLayoutModel(env, Layout{Source: Node{X: 1, M: 1.5}})),
			"layouts[0].Source: M must be a whole number"},
		{failure(NewLayoutModel(env, Layout{Source: source}, Layout{source, []Node{source, {M: 1}}})),
			"layouts[1].Interferers[1]: X and Y put the node on the receiver"},
		{draw(nil, 1), "process must not be nil"},
		{draw(Binomial(), 0), "count must be"},
		{draw(Binomial(), 1_000_000), "exceeds the limit"},
		{draw(HardCore(1), 1), "guard of 1 leaves room for only"},
		{draw(HardCore(-1), 1), "guard must be"},
		{draw(Clustered(0, 1), 1), "clusters must be"},
		{draw(Clustered(1, 1e6), 1), "spread of 1e+06 throws"},
	} {
		if c.err == nil || !strings.Contains(c.err.Error(), c.want) {
			t.Errorf("err = %v, want %q", c.err, c.want)
		}
	}
}
