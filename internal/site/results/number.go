package results

import (
	"math"
	"strconv"
	"strings"
)

// Processors round differently where one fuses a multiplication with an
// addition. That changes the 16th digit of a step, and a long calculation
// carries the change a few digits up.
const (
	tolerance = 1e-9 // relative
	// A number with fewer digits was rounded for show, or is exact, such as a sum
	// of money: any change in it is real.
	leastDigits = 12
	// Cancellation leaves a residue of this order, relative to its terms.
	residue = 1e-14
)

// same reports whether two texts differ at most in the last digits of their
// numbers. Numbers no larger than zero count as equal.
func same(a, b string, zero float64) bool {
	for a != b {
		textA, numberA, restA := cutNumber(a)
		textB, numberB, restB := cutNumber(b)
		if textA != textB || !sameNumber(numberA, numberB, zero) {
			return false
		}
		a, b = restA, restB
	}
	return true
}

func sameNumber(a, b string, zero float64) bool {
	if a == b {
		return true
	}
	x, errX := strconv.ParseFloat(a, 64)
	y, errY := strconv.ParseFloat(b, 64)
	size := max(math.Abs(x), math.Abs(y))
	switch {
	case errX != nil || errY != nil:
		return false
	case size <= zero: // which takes in 0 against -0
		return true
	case !strings.ContainsAny(a+b, ".eE") || max(digits(a), digits(b)) < leastDigits:
		return false
	}
	return math.Abs(x-y) <= tolerance*size
}

// digits counts the significant digits of a number as it is written.
func digits(number string) int {
	if i := strings.IndexAny(number, "eE"); i >= 0 {
		number = number[:i]
	}
	return len(strings.TrimLeft(strings.Replace(number, ".", "", 1), "-0"))
}

// cutNumber splits s around its first decimal number, if it has one.
func cutNumber(s string) (before, number, after string) {
	start := strings.IndexAny(s, "0123456789")
	if start < 0 {
		return s, "", ""
	}
	end := skipDigits(s, start)
	if strings.HasPrefix(s[end:], ".") && skipDigits(s, end+1) > end+1 {
		end = skipDigits(s, end+1)
	}
	for _, mark := range []string{"e+", "e-", "E+", "E-", "e", "E"} {
		if at := end + len(mark); strings.HasPrefix(s[end:], mark) && skipDigits(s, at) > at {
			end = skipDigits(s, at)
			break
		}
	}
	if start > 0 && s[start-1] == '-' {
		start--
	}
	return s[:start], s[start:end], s[end:]
}

func skipDigits(s string, i int) int {
	for i < len(s) && '0' <= s[i] && s[i] <= '9' {
		i++
	}
	return i
}

// zeros returns, for each column, the size below which a number is a residue.
// That is 0 unless the column reaches or crosses zero: in one that only falls
// towards it, as a probability does, the smallest values matter most.
func zeros(tables ...[][]string) map[int]float64 {
	low, high := map[int]float64{}, map[int]float64{}
	for _, rows := range tables {
		for _, row := range rows {
			for col, field := range row {
				x, err := strconv.ParseFloat(field, 64)
				if err != nil || math.IsNaN(x) || math.IsInf(x, 0) {
					continue
				}
				if _, seen := low[col]; !seen {
					low[col], high[col] = x, x
				}
				low[col], high[col] = min(low[col], x), max(high[col], x)
			}
		}
	}
	zero := map[int]float64{}
	for col := range low {
		if low[col] <= 0 && high[col] >= 0 {
			zero[col] = residue * max(-low[col], high[col])
		}
	}
	return zero
}
