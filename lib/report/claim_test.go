package report

import (
	"math"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/hopbook/hopbook/internal/output"
)

// recorded returns the claim that state makes.
func recorded(state func(*ClaimGroup)) (claim output.Claim) {
	state(&ClaimGroup{emit: func(item output.Item) { claim = *item.Claim }})
	return claim
}

func TestLedger(t *testing.T) {
	for want, state := range map[string]func(*ClaimGroup){
		"3.7|3.684|−0.016|±0.05|holds":              func(g *ClaimGroup) { g.Near("c", 3.7, 3.68412, 0.05) },
		"1|1.1|+0.1|±0.1|holds":                     func(g *ClaimGroup) { g.Near("c", 1, 1.1, 0.1) },
		"1|1.100001|+0.100001|±0.1|fails":           func(g *ClaimGroup) { g.Near("c", 1, 1.100001, 0.1) },
		"−20|−20.2|−1%|±1%|holds":                   func(g *ClaimGroup) { g.NearPercent("c", -20, -20.2, 1) },
		"17.74|21.1|+19%|±1%|fails":                 func(g *ClaimGroup) { g.NearPercent("c", 17.74, 21.1, 1) },
		"≥ 2|2|0|0|holds":                           func(g *ClaimGroup) { g.AtLeast("c", 2, 2) },
		"≤ 2|2.00001|+0.00001|0|fails":              func(g *ClaimGroup) { g.AtMost("c", 2, 2.00001) },
		"optimal|99% of best|−1%|−1%|holds":         func(g *ClaimGroup) { g.Reaches("c", 19.8, 20, 99) },
		"optimal|98.999% of best|−1.001%|−1%|fails": func(g *ClaimGroup) { g.Reaches("c", 98.999, 100, 99) },
		"optimal|99.99% of best|−0.01%|0%|fails":    func(g *ClaimGroup) { g.Reaches("c", 99.99, 100, 100) },
		"0|0|0|±0|holds":                            func(g *ClaimGroup) { g.Near("c", 0, math.Copysign(0, -1), 0) },
		"0|−1e−9|−1e−9|±0|fails":                    func(g *ClaimGroup) { g.Near("c", 0, -1e-9, 0) },
		"299792458|299792457.6|−0.4|±1|holds":       func(g *ClaimGroup) { g.Near("c", 299792458, 299792457.6, 1) },
		"1|1.0000004|+4e−7|±1e−6|holds":             func(g *ClaimGroup) { g.Near("c", 1, 1.0000004, 1e-6) },
		"1|1|+4e−7|±0.1|holds":                      func(g *ClaimGroup) { g.Near("c", 1, 1.0000004, 0.1) },
		"true|false|||fails":                        func(g *ClaimGroup) { g.True("c", false, "") },
		"true|at 3|||holds":                         func(g *ClaimGroup) { g.True("c", true, "at 3") },
	} {
		c := recorded(state)
		verdict := map[bool]string{true: "holds", false: "fails"}[c.Holds]
		if got := strings.Join([]string{c.Stated, c.Computed, c.Deviation, c.Tolerance, verdict}, "|"); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestNonFiniteNeverHolds(t *testing.T) {
	for _, v := range []float64{nan, inf, -inf} {
		for i, state := range []func(*ClaimGroup){
			func(g *ClaimGroup) { g.Near("c", 1, v, math.MaxFloat64) },
			func(g *ClaimGroup) { g.NearPercent("c", 1, v, 1) },
			func(g *ClaimGroup) { g.AtLeast("c", 1, v) },
			func(g *ClaimGroup) { g.AtMost("c", 1, v) },
			func(g *ClaimGroup) { g.Reaches("c", v, 1, 99) },
			func(g *ClaimGroup) { g.Reaches("c", 1, v, 99) },
		} {
			if c := recorded(state); c.Holds || c.Deviation != "none" {
				t.Errorf("claim %d about %v: %+v", i, v, c)
			}
		}
	}
}

// A reader who checks the ledger's rounded numbers reaches its verdict.
func TestLedgerBearsOutItsVerdict(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	read := func(s string) *big.Rat {
		r, _ := new(big.Rat).SetString(strings.NewReplacer("±", "", "−", "-").Replace(s))
		return r
	}
	for range 500 {
		stated, tolerance := random.NormFloat64()*math.Pow10(random.IntN(12)-6), math.Pow10(random.IntN(8)-6)
		computed := stated + tolerance*(1+random.NormFloat64()*math.Pow10(-random.IntN(12)))
		c := recorded(func(g *ClaimGroup) { g.Near("c", stated, computed, tolerance) })
		for _, deviation := range []*big.Rat{sub(read(c.Computed), read(c.Stated)), read(c.Deviation)} {
			if abs(deviation).Cmp(read(c.Tolerance)) <= 0 != c.Holds {
				t.Fatalf("%+v", c)
			}
		}
	}
}

func TestWrongClaims(t *testing.T) {
	g := Claims("")
	for want, call := range map[string]func(){
		"the tolerance must be finite":    func() { g.Near("c", 1, 1, inf) },
		"not negative, not -0.1":          func() { g.Near("c", 1, 1, -0.1) },
		"not negative, not NaN":           func() { g.NearPercent("c", 1, 1, nan) },
		"the stated value must be finite": func() { g.Near("c", nan, 1, 1) },
		"a percentage of 0":               func() { g.NearPercent("c", 0, 0, 1) },
		"the optimum must be above 0":     func() { g.Reaches("c", -1, -1, 99) },
		"a claim needs a text":            func() { g.True(" ", true, "") },
	} {
		if got := failure(call); !strings.Contains(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
