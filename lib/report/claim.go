package report

import (
	"math/big"
	"strings"

	"github.com/hopbook/hopbook/internal/host"
	"github.com/hopbook/hopbook/internal/output"
)

// ClaimGroup records claims: what a source states, set against what the report
// computes. The page lists them in a ledger, and counts each group's verdicts
// in a scoreboard. A claim that does not hold is a finding, not an error.
//
// Numbers are compared as the decimals that they print as, so 1.1 is within 0.1
// of 1. A computed value that is NaN or infinite never holds.
type ClaimGroup struct {
	name string
	emit func(output.Item) // nil for the running cell
}

// Claims returns the group of that name, which may be "".
func Claims(group string) *ClaimGroup { return &ClaimGroup{name: group} }

// Near claims that computed is within tolerance of stated.
func (g *ClaimGroup) Near(text string, stated, computed, tolerance float64) {
	requireTolerance("Near", tolerance)
	g.compare("Near", text, comparison{stated: stated, computed: computed, below: tolerance, above: tolerance},
		func(s shown) output.Claim {
			return output.Claim{Stated: s.stated, Computed: s.computed, Deviation: s.deviation,
				Tolerance: "±" + s.tolerance}
		})
}

// NearPercent claims that computed is within percent of stated: 1 is 1%.
func (g *ClaimGroup) NearPercent(text string, stated, computed, percent float64) {
	requireTolerance("NearPercent", percent)
	require(stated != 0, "NearPercent", "a percentage of 0 is no tolerance; use Near")
	g.compare("NearPercent", text,
		comparison{stated: stated, computed: computed, below: percent, above: percent, relative: true},
		func(s shown) output.Claim {
			return output.Claim{Stated: s.stated, Computed: s.computed, Deviation: s.deviation + "%",
				Tolerance: "±" + s.tolerance + "%"}
		})
}

// AtLeast claims that computed is not below the stated bound.
func (g *ClaimGroup) AtLeast(text string, bound, computed float64) {
	g.compare("AtLeast", text, comparison{stated: bound, computed: computed, above: unlimited}, bounded("≥ "))
}

// AtMost claims that computed is not above the stated bound.
func (g *ClaimGroup) AtMost(text string, bound, computed float64) {
	g.compare("AtMost", text, comparison{stated: bound, computed: computed, below: unlimited}, bounded("≤ "))
}

func bounded(sign string) func(shown) output.Claim {
	return func(s shown) output.Claim {
		return output.Claim{Stated: sign + s.stated, Computed: s.computed, Deviation: s.deviation, Tolerance: "0"}
	}
}

// Reaches claims that a choice which the source calls optimal is as good as
// that: what it achieves is at least percent (99 is 99%) of the optimum, which
// is a positive maximum.
func (g *ClaimGroup) Reaches(text string, achieved, optimum, percent float64) {
	require(percent > 0 && percent <= 100, "Reaches", "the percentage must be above 0 and at most 100, not %v", percent)
	require(!isFinite(optimum) || optimum > 0, "Reaches", "the optimum must be above 0, not %v", optimum)
	share := achieved * (optimum / optimum) // not finite, unless both are
	if isFinite(share) {
		share = float(percentOf(decimal(achieved, -1), decimal(optimum, -1)))
	}
	slack := float(sub(big.NewRat(100, 1), decimal(percent, -1)))
	g.compare("Reaches", text, comparison{stated: 100, computed: share, below: slack, above: unlimited},
		func(s shown) output.Claim {
			return output.Claim{Stated: "optimal", Computed: s.computed + "% of best", Deviation: s.deviation + "%",
				Tolerance: signed(-slack, -1) + "%"}
		})
}

// True claims that a statement is true. found says in plain text what was
// computed, such as "peaks at 21.1, 19.7 and 17.9"; it may be "".
func (g *ClaimGroup) True(text string, holds bool, found string) {
	if found == "" {
		found = "false"
		if holds {
			found = "true"
		}
	}
	g.record("True", text, output.Claim{Stated: "true", Computed: found, Holds: holds})
}

func (g *ClaimGroup) compare(called, text string, c comparison, describe func(shown) output.Claim) {
	require(isFinite(c.stated), called, "the stated value must be finite, not %v", c.stated)
	s, holds := c.judge()
	claim := describe(s)
	claim.Exact, claim.Holds = significant(c.computed, -1), holds
	if !isFinite(c.computed) {
		claim.Computed, claim.Deviation = claim.Exact, "none"
	}
	for _, number := range [...]*string{&claim.Stated, &claim.Computed, &claim.Deviation, &claim.Tolerance} {
		*number = withMinus(*number)
	}
	g.record(called, text, claim)
}

func (g *ClaimGroup) record(called, text string, claim output.Claim) {
	require(strings.TrimSpace(text) != "", called, "a claim needs a text that says what is claimed")
	claim.Group, claim.Text = g.name, text
	emit := g.emit
	if emit == nil {
		emit = host.Emit
	}
	emit(output.Item{Claim: &claim})
}

func requireTolerance(called string, tolerance float64) {
	require(tolerance >= 0 && isFinite(tolerance), called, "the tolerance must be finite and not negative, not %v",
		tolerance)
}
