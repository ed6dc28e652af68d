package fhaci

import "testing"

// The oracle is the same search without the table.
func TestInterpolatedFindsTheOptimum(t *testing.T) {
	shortfall := newGauge(t, "throughput", 1e-3)
	eachCase(40, 36, func(r dice) {
		m, at := r.model()
		if r.IntN(4) == 0 {
			n := r.network()
			n.SourceM = int(r.spread(8, 60))
			m, at = must(NewModel(n)), n
		}
		if r.IntN(2) == 0 {
			m = m.WideChannels()
		}
		s := r.search()
		s.MaxOutage = r.oneOf(0, r.spread(0.003, 0.9))
		want, wantErr := m.Optimize(s)
		got, err := m.Interpolated().Optimize(s)
		if err != nil || wantErr != nil {
			if (err == nil) != (wantErr == nil) {
				t.Errorf("err = %v, want %v", err, wantErr)
			}
			return
		}
		exact := must(m.Evaluate(got.Design))
		if exact.Outage != got.Outage || s.MaxOutage > 0 && got.Outage > s.MaxOutage {
			t.Errorf("%+v has the outage %v, at %+v", got, exact.Outage, s)
		}
		shortfall.relative(min(got.Throughput, want.Throughput), want.Throughput, []any{got, want, s, at})
	})
}

func TestInterpolatedDoesNotDependOnEarlierSearches(t *testing.T) {
	m := must(NewProcessModel(PaperNetwork(), Poisson(), 10, 1))
	searches := []Search{{MaxOutage: 0.5}, {}, {MaxOutage: 0.3}, {MaxOutage: 0.2}}
	for i, got := range must(m.Interpolated().OptimizeAll(searches)) {
		if want := must(m.Interpolated().Optimize(searches[i])); got != want {
			t.Errorf("a shared table gives %+v, and a new one %+v", got, want)
		}
	}
}
