package report

import "math/big"

// comparison holds when computed lies at most below under stated, and at most
// above over it.
type comparison struct {
	stated, computed float64
	below, above     float64 // or unlimited
	relative         bool    // the deviation is in percent of stated
}

const unlimited = -1

// shown is a comparison's numbers as the ledger gives them.
type shown struct {
	stated, computed, deviation, tolerance string
}

// judge returns the verdict, and the numbers to as many digits as it takes for
// a reader who checks them by hand to reach that verdict too.
func (c comparison) judge() (s shown, holds bool) {
	const (
		valueDigits     = 4
		statedDigits    = 6 // a source's own figure is rarely longer, and is quoted whole
		deviationDigits = 2
		allDigits       = 17
	)
	if !isFinite(c.computed) {
		return shown{stated: significant(c.stated, -1), tolerance: significant(c.below, statedDigits)}, false
	}
	exact := c.deviation(-1, -1)
	holds = c.allows(exact, -1)
	for extra := 0; extra <= allDigits; extra++ {
		forStated, forComputed := statedDigits+extra, valueDigits+extra
		s = shown{
			stated:    significant(c.stated, forStated),
			computed:  significant(c.computed, forComputed),
			tolerance: significant(c.below, forStated),
		}
		// Equal-looking values beside a deviation, or a deviation of the wrong
		// size, would puzzle a reader, unless it is far inside the tolerance.
		seen := c.deviation(forStated, forComputed)
		slip := abs(sub(seen, exact))
		ten := big.NewRat(10, 1)
		faithful := slip.Cmp(quo(abs(exact), ten)) <= 0 || forComputed >= statedDigits && c.allows(mul(exact, ten), -1)
		if faithful && c.allows(seen, forStated) == holds {
			for digits := deviationDigits; digits <= allDigits; digits++ {
				s.deviation = signed(float(exact), digits)
				if rounded, ok := new(big.Rat).SetString(s.deviation); !ok || c.allows(rounded, forStated) == holds {
					break
				}
			}
			break
		}
	}
	return s, holds
}

// deviation is computed less stated, each rounded to so many digits.
func (c comparison) deviation(statedDigits, computedDigits int) *big.Rat {
	stated := decimal(c.stated, statedDigits)
	d := sub(decimal(c.computed, computedDigits), stated)
	if c.relative {
		return percentOf(d, abs(stated))
	}
	return d
}

func (c comparison) allows(deviation *big.Rat, toleranceDigits int) bool {
	limit := c.above
	if deviation.Sign() < 0 {
		limit = c.below
	}
	return limit == unlimited || abs(deviation).Cmp(decimal(limit, toleranceDigits)) <= 0
}

func percentOf(part, whole *big.Rat) *big.Rat { return mul(quo(part, whole), big.NewRat(100, 1)) }

func signed(v float64, digits int) string {
	if v > 0 && isFinite(v) {
		return "+" + significant(v, digits)
	}
	return significant(v, digits)
}
