package figure

import (
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
)

// step is a round interval between ticks: digit × 10^exponent.
type step struct {
	digit    int // 1, 2 or 5
	exponent int
}

func (s step) size() float64 { return float64(s.digit) * math.Pow10(s.exponent) }

// roundStep returns the round interval nearest to size.
func roundStep(size float64) step {
	exponent := int(math.Floor(math.Log10(size)))
	switch digit := size / math.Pow10(exponent); {
	case digit < 1.45:
		return step{1, exponent}
	case digit < 3.2:
		return step{2, exponent}
	case digit < 7.1:
		return step{5, exponent}
	}
	return step{1, exponent + 1}
}

// slack lets a tick at the very end of an axis survive rounding.
const slack = 1e-9

// linearTicks returns about count labelled ticks, and unlabelled ones between.
func linearTicks(low, high, count float64) (ticks []plot.Tick) {
	s := roundStep((high - low) / count)
	for math.Floor(high/s.size()+slack)-math.Ceil(low/s.size()-slack) < 1 { // a lone label gives no scale
		s = roundStep(s.size() / 2)
	}
	parts := int64(5)
	if s.digit == 2 {
		parts = 4
	}
	minor := s.size() / float64(parts)
	largest := max(-low, high)
	scientific := largest >= 1e6 && s.exponent >= 4 || largest < 1e-3
	for k := int64(math.Ceil(low/minor - slack)); float64(k) <= high/minor+slack; k++ {
		tick := plot.Tick{Value: max(low, min(float64(k)*minor, high))}
		if k%parts == 0 {
			tick.Label = tickLabel(k/parts*int64(s.digit), s.exponent, scientific)
		}
		ticks = append(ticks, tick)
	}
	return ticks
}

// tickLabel writes n × 10^exponent from its digits, so no rounding can show.
func tickLabel(n int64, exponent int, scientific bool) string {
	if n < 0 {
		return "−" + tickLabel(-n, exponent, scientific)
	}
	digits := strconv.FormatInt(n, 10)
	switch {
	case n == 0 && (scientific || exponent >= 0):
		return "0"
	case scientific:
		return strings.TrimSuffix(digits[:1]+"."+digits[1:], ".") + "×" + power(exponent+len(digits)-1)
	case exponent >= 0:
		return digits + strings.Repeat("0", exponent)
	}
	digits = strings.Repeat("0", max(0, 1-exponent-len(digits))) + digits
	return digits[:len(digits)+exponent] + "." + digits[len(digits)+exponent:]
}

func power(exponent int) string {
	return "10" + strings.Map(func(r rune) rune {
		return []rune("⁻⁰¹²³⁴⁵⁶⁷⁸⁹")[strings.IndexRune("-0123456789", r)]
	}, strconv.Itoa(exponent))
}

// logTicks returns about count labelled ticks from 10^low to 10^high. Their
// values are logarithms too.
func logTicks(low, high, count float64) (ticks []plot.Tick) {
	decades := high - low
	if decades < 0.9 {
		ticks = linearTicks(math.Pow(10, low), math.Pow(10, high), count)
		for i := range ticks {
			ticks[i].Value = math.Log10(ticks[i].Value)
		}
		return ticks
	}
	stride := max(1, int(roundStep(decades/count/1.3).size()))
	for stride > 1 && decades < 2*float64(stride) {
		stride /= 2
	}
	between := decades < 2 || decades*3 <= count*1.2 // label 2 and 5 too
	scientific := low < -3.5 || high > 4.5
	for e := int(math.Floor(low)); float64(e) <= high+slack; e++ {
		for digit := 1; digit <= 9; digit++ {
			tick := plot.Tick{Value: float64(e) + math.Log10(float64(digit))}
			switch {
			case tick.Value < low-slack || tick.Value > high+slack:
				continue
			case digit == 1 && e%stride == 0 && scientific:
				tick.Label = power(e)
			case digit == 1 && e%stride == 0, between && (digit == 2 || digit == 5):
				tick.Label = tickLabel(int64(digit), e, scientific)
			case digit > 1 && (stride > 1 || decades > 1.5*count), stride > 10:
				continue
			}
			ticks = append(ticks, tick)
		}
	}
	return ticks
}
