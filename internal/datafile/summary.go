package datafile

import (
	"math"
	"slices"
	"strings"
)

const (
	totals = " total totals grandtotal sum summe gesamt totale totaal somme "
	means  = " mean average avg mittelwert durchschnitt moyenne "
)

// dropSummaries leaves out the totals and means that a spreadsheet has under
// its data. The heading alone is no proof, since a row of data may be so named.
func (t *Table) dropSummaries() error {
	const most = 4
	end := len(t.rows)
	for end > max(1, len(t.rows)-most) && strings.Contains(totals+means, headingKey(t.rows[end-1])) {
		end--
	}
	data := t.rows[:end]
	for i := len(t.rows) - 1; i >= end; i-- {
		switch r := t.rows[i]; {
		case strings.Contains(means, headingKey(r)):
			if !sumsUp(r, data, true) {
				return nil
			}
		case hasNumber(r) && !sumsUp(r, data, false):
			return t.Errorf(i, "", "it is headed %s, but does not add up the rows above it; remove it, or rename it if it is data", quote(heading(r)))
		}
		t.rows = t.rows[:i]
	}
	return nil
}

func heading(r record) string {
	return r.fields[slices.IndexFunc(r.fields, func(f string) bool { return f != "" })]
}

// headingKey is between spaces, to be looked for in a list of words.
func headingKey(r record) string {
	if k := key(heading(r)); k != "" {
		return " " + k + " "
	}
	return "?"
}

// sumsUp reports whether a number of r is the sum or the mean of its column,
// but for rounding, with either decimal mark.
func sumsUp(r record, rows []record, mean bool) bool {
	for j, field := range r.fields {
		for _, mark := range []byte{'.', ','} {
			stated := parseNumber(field).with(mark)
			if !stated.ok {
				continue
			}
			var sum, size, count float64
			for _, row := range rows {
				if n := parseNumber(row.field(j)).with(mark); n.ok {
					sum, size, count = sum+n.value, size+math.Abs(n.value), count+1
				}
			}
			if mean {
				sum, size = sum/count, size/count
			}
			_, decimals, _ := strings.Cut(field, string(mark))
			if math.Abs(sum-stated.value) <= 0.5*math.Pow10(-len(decimals))+0.001*size {
				return true
			}
		}
	}
	return false
}
